import assert from 'node:assert/strict';
import { test } from 'uvu';
import { PAGES, textOf } from './support/pages.js';

/** Programs depend on each of these. A name may be added here, but never changed or removed. */
const EXPORTS = {
  domarchive:
    'DeltaReader DeltaWriter Registry UnknownObject XmlArchiveError XmlEditor XmlReader XmlWriter archivable defaultRegistry ' +
    'embed normalizeClassName parse parseDocument serializeDocument stringify stringifyChunks writeEvents',
};

test('each entry point exports just these names, and the manual has each', async () => {
  const manual = PAGES.map(textOf).join('');
  for (const [entryPoint, names] of Object.entries(EXPORTS)) {
    assert.deepEqual(Object.keys(await import(entryPoint)), names.split(' '));
    for (const name of names.split(' ')) assert.match(manual, new RegExp(`\`(new )?${name}\\b`));
  }
});

test.run();
