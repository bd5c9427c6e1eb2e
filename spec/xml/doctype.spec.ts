import assert from 'node:assert/strict';
import { test } from 'uvu';
import { parseDocument } from '../../lib/index.js';
import { scanXml } from '../../lib/xml/scan.js';
import { MALFORMED_DECLARATIONS, SOUND_DECLARATIONS } from '../support/declarations.js';
import { fails } from '../support/failure.js';

const declaring = (subset: string) => parseDocument(`<!DOCTYPE a [${subset}]><a/>`).documentElement;

test('a malformed declaration that would be applied is refused', () => {
  for (const subset of MALFORMED_DECLARATIONS) fails(() => declaring(subset), 'MALFORMED_XML');
});

test('the declarations after a sound one are applied', () => {
  for (const subset of SOUND_DECLARATIONS)
    assert.equal(declaring(`${subset}<!ATTLIST a z CDATA "1">`).getAttribute('z'), '1');
});

test('a caller may supply the text of undeclared entities, and an error names any other', () => {
  for (const doctype of ['', '<!DOCTYPE a>', '<!DOCTYPE a SYSTEM "unopened.dtd">']) {
    const seen: string[] = [];
    const handler = {
      entities: new Map([['oslash', 'ø<']]),
      undeclaredEntityRemedy: 'Supply it.',
      open: ({ attributes }) => seen.push(attributes[0]?.value),
      text: (text) => seen.push(text),
      close() {},
    };
    scanXml(`${doctype}<a b="&oslash;">&amp;&oslash;</a>`, handler);
    assert.deepEqual(seen, ['ø<', '&ø<']);
    fails(() => scanXml(`${doctype}<a>&aring;</a>`, handler), 'MALFORMED_XML', /"aring".*\nSupply it/);
  }
});

test.run();
