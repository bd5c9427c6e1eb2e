import assert from 'node:assert/strict';
import { test } from 'uvu';
import { SourceText } from '../../lib/xml/source-text.js';

const stored = (encoding: string, body: string): Buffer =>
  Buffer.from(`<?xml version="1.0" encoding="${encoding}"?>\r\n${body}`, 'latin1');
const open = (bytes: Uint8Array): SourceText => SourceText.open(bytes, 'MALFORMED_XML', undefined);

// In each encoding, two runs that encoding the text anew would not give back. The first pair is one character.
const RUNS: Array<[string, string, string]> = [
  ['Shift_JIS', '\x81\xE0', '\x87\x90'],
  ['EUC-JP', '\x8F\xB0\xA1', '\xC6\xFC'],
  ['GB18030', '\x90\x30\x81\x30', '\x81\x30\x81\x30'],
  ['ISO-2022-JP', '\x1B$@F|\x1B(B', '\x1B$B<!\x1B(B'],
  ['ISO-8859-1', '\xE9', '\xFF'],
];

for (const [encoding, first, second] of RUNS) {
  const document = (a: string, b: string): Buffer =>
    stored(encoding, `<r><i>${a}</i><i>${first}</i><i k="${second}">${b}</i><i>${second}</i></r>`);

  test(`edits keep all other bytes in ${encoding}`, () => {
    const source = open(document('1111', '2222'));
    const at = (text: string) => ({ start: source.text.indexOf(text), end: source.text.indexOf(text) + 4 });
    const edited = source.edit([
      { ...at('2222'), markup: '€' },
      { ...at('1111'), markup: 'a\nb' },
    ]);
    assert.deepEqual(edited, document('a\r\nb', '&#8364;'));
  });

  test(`a whole new version keeps the bytes of what it copied, in ${encoding}`, () => {
    const source = open(document('1111', '2222'));
    const [one, two] = [source.text.indexOf('1111'), source.text.indexOf('2222')];
    const pieces = [
      { start: 0, end: one },
      'a',
      { start: one + 4, end: two },
      'b',
      { start: two + 4, end: source.text.length },
    ];
    assert.deepEqual(Buffer.from(source.toBytes(pieces)), document('a', 'b'));
  });
}

test('a span may end between two characters of several bytes', () => {
  const source = open(stored('Shift_JIS', '<r>\x87\x90\x81\xE0</r>'));
  const middle = source.text.indexOf('≒') + 1;
  assert.deepEqual(
    source.edit([{ start: middle, end: middle, markup: '-' }]),
    stored('Shift_JIS', '<r>\x87\x90-\x81\xE0</r>'),
  );
});

test.run();
