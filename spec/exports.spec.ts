import assert from 'node:assert/strict';
import { test } from 'uvu';
import { PAGES, textOf } from './support/pages.js';

/** Programs depend on each of these. A name may be added here, but never changed or removed. */
const EXPORTS = {
  domarchive:
    'DeltaReader DeltaWriter Registry UnknownObject XmlArchiveError XmlEditor XmlReader XmlWriter archivable defaultRegistry ' +
    'embed normalizeClassName parse parseDocument serializeDocument stringify stringifyChunks verify vocabulary writeEvents',
  'domarchive/node': 'load loadSync openPreferences save saveSync verify',
  'domarchive/html': 'embedInHtml extractFromHtml',
  'domarchive/png': 'embedInPng extractFromPng',
  'domarchive/mapped': 'loadXmlBean mapping sourceOf',
  'domarchive/javabeans': 'asJava javaTypeOf readJavaBeans writeJavaBeans',
  'domarchive/unidata': 'asJava javaTypeOf readUnidata writeUnidata',
  'domarchive/xmi':
    'Cas TypeSystem itemsOf mergeXmi readTypeSystem readXmi registerXmi writeXmi writeXmiEvents',
};

test('each entry point exports just these names, and the manual has each', async () => {
  const manual = PAGES.map(textOf).join('');
  for (const [entryPoint, names] of Object.entries(EXPORTS)) {
    assert.deepEqual(Object.keys(await import(entryPoint)), names.split(' '));
    for (const name of names.split(' ')) assert.match(manual, new RegExp(`\`(new |await )?${name}\\b`));
  }
});

test.run();
