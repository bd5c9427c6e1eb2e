import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { fromBase64 } from '../../lib/xml/base64.js';

const GRAMMAR = /^([A-Za-z\d+/]{4})*([A-Za-z\d+/]{2}==|[A-Za-z\d+/]{3}=)?$/;

test('Base64 is taken just where it fits the grammar, blanks aside', () => {
  const texts = fc.string({ unit: fc.constantFrom(...'AAAAbb77++//==  \n-_!Łé\0'), maxLength: 12 });
  const property = fc.property(texts, (text) => {
    const compact = text.replace(/[ \n]/g, '');
    const expected = GRAMMAR.test(compact)
      ? Uint8Array.from(atob(compact), (one) => one.charCodeAt(0))
      : undefined;
    assert.deepEqual(fromBase64(text), expected);
  });
  fc.assert(property, { seed: 1, numRuns: 20_000 });
});

test.run();
