import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { ENCODINGS, editedLists, list } from './encoded-lists.js';

const latin1 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('latin1');

for (const encoding of ENCODINGS) {
  test(`in ${encoding}, what is not changed keeps its bytes, wherever it moves`, () => {
    const property = fc.property(editedLists(encoding), ({ source, change, expected }) => {
      const read = list.read(source);
      assert.equal(latin1(list.writeBytes(read)), latin1(source));
      change(read);
      assert.equal(latin1(list.writeBytes(read)), latin1(expected));
    });
    fc.assert(property, { seed: 20240302, numRuns: 20 });
  });
}

test('comments keep their bytes when their items move, though they spell one character in two ways', () => {
  const items = [
    '\n<!--\xfa\x5c-->\n<item n="1"/> <!--\xed\x40-->',
    '\n<!--\xfa\x5c-->\n<item n="2"/> <!--\xfa\x5c-->',
    '\n<!--\xed\x40-->\n<item n="3"/> <!--\xed\x40-->',
  ];
  const documentOf = (lines: string[]) =>
    `<?xml version="1.0" encoding="Shift_JIS"?><list>${lines.join('')}\n</list>`;
  const read = list.read(Buffer.from(documentOf(items), 'latin1'));
  read.items.reverse();
  assert.equal(latin1(list.writeBytes(read)), documentOf(items.toReversed()));
});

test('the buffer that was read may be reused before writing', () => {
  const source = '<?xml version="1.0" encoding="Shift_JIS"?><list><!--\xfa\x40--></list>';
  const buffer = Buffer.from(source, 'latin1');
  const read = list.read(buffer);
  buffer.fill(0);
  assert.equal(latin1(list.writeBytes(read)), source);
});

test('an item from a document in another encoding takes on this one', () => {
  const { items } = list.read('<list><item n="1" label="€"><name>é € 日</name><!--é--></item></list>');
  for (const encoding of ['ISO-8859-1', 'Shift_JIS', 'ISO-2022-JP', 'us-ascii']) {
    const target = list.read(Buffer.from(`<?xml version="1.0" encoding="${encoding}"?><list/>`));
    assert.equal(list.read(list.writeBytes(Object.assign(target, { items }))).items[0]?.name, 'é € 日');
  }
});

test.run();
