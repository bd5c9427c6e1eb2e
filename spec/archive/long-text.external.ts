import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  DeltaReader,
  DeltaWriter,
  embed,
  parse,
  stringify,
  stringifyChunks,
  XmlEditor,
  XmlWriter,
} from '../../lib/index.js';
import { run } from '../support/external.js';

const assertTaken = (input: string) => run('xmllint', ['--noout', '-'], { input });

test('libxml2 takes a text of over 10 MB, and it comes back', () => {
  const values = [
    new Uint8Array(8e6).fill(7),
    '日'.repeat(3_333_334),
    `a${'😀'.repeat(2_600_000)}`,
    'a '.repeat(5_000_001),
    '\0'.repeat(2e6),
  ];
  for (const value of values) {
    const xml = stringify(value, { indent: 2 });
    assertTaken(xml);
    const copy = parse(xml);
    assert.ok(typeof value === 'string' ? copy === value : Buffer.compare(copy, value) === 0);
  }
});

test('so it is by every way of writing', () => {
  const text = 'x'.repeat(10_000_001);
  const editor = new XmlEditor(stringify([1]));
  editor.set('//number', text);
  const ways = [
    embed('<a/>', [text], { indent: 1 }),
    [...stringifyChunks([text])].join(''),
    editor.toString(),
  ];
  for (const xml of ways) {
    assertTaken(xml);
    assert.ok(parse(xml)[0] === text);
  }
  const delta = new DeltaWriter().write([text]);
  assertTaken(delta);
  assert.ok(new DeltaReader().read(delta)[0] === text);
});

test('and after a move, which escapes the text anew', () => {
  const [buffer, writer] = [new ArrayBuffer(8e6), new XmlWriter()];
  writer.writeObject({ deep: [[buffer]], '\t': buffer });
  writer.balanceDOM();
  assertTaken(writer.toString());
  assert.equal(parse(writer.toString())['\t'].byteLength, 8e6);
});

test('a text that just fits is not split', () => {
  const xml = stringify('é'.repeat(5e6));
  assertTaken(xml);
  assert.ok(!xml.includes('<!---->'));
});

test.run();
