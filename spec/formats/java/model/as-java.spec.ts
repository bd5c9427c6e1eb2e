import assert from 'node:assert/strict';
import fc from 'fast-check';
import { suite } from 'uvu';
import {
  asJava,
  type JavaObject,
  javaTypeOf,
  readJavaBeans,
  writeJavaBeans,
} from '../../../../lib/formats/java/javabeans/index.js';
import { readUnidata, writeUnidata } from '../../../../lib/formats/java/unidata/index.js';
import { parse, stringify, XmlReader } from '../../../../lib/index.js';
import { fails } from '../../../support/failure.js';
import { assertSameGraph } from '../../../support/same-graph.js';
import { additions, bean, compact, dataOf, inJava } from '../javabeans/samples.js';

const test = suite("Java's types");
const readOne = <T = JavaObject>(body: string) => readJavaBeans(inJava(body))[0] as T;
const written = (value: unknown) => compact(writeJavaBeans([value]));
const vector = (...items: string[]) => `<object class="java.util.Vector">${additions(...items)}</object>`;
const typesOf = (list: unknown[]) => list.map((_, index) => javaTypeOf(list, index));

test('a property keeps its type when its value changes, or the object is copied', () => {
  const read = readOne(
    bean('a.B', { f: '<float>1</float>', l: '<long>1</long>', v: vector('<short>1</short>') }),
  );
  const expected = bean('a.B', {
    f: '<float>2.0</float>',
    l: '<long>3</long>',
    v: vector('<short>4</short>'),
  });
  assert.equal(written({ ...read, f: 2, l: 3, v: [4] }), expected);
  assert.equal(written(Object.assign(structuredClone(read), { f: 2, l: 3n, v: [4] })), expected);
  assert.equal(
    written({ ...read, f: 'text', l: asJava('byte', 1), v: undefined }),
    bean('a.B', { f: '<string>text</string>', l: '<byte>1</byte>' }),
  );
  assert.equal(fails(() => written({ ...read, l: 1.5 }), 'OUT_OF_RANGE', /asJava/).path, '[0].l');
});

test('items of mixed types take their types along, and a new value has that of its place', () => {
  const mixed = () => readOne<unknown[]>(vector('<float>1</float>', '<short>2</short>', '<char>c</char>'));
  assert.deepEqual(typesOf(mixed().reverse()), ['char', 'short', 'float']);
  assert.deepEqual(typesOf(mixed().fill(7, 1, 2)), ['float', 'short', 'char']);
  const edited = mixed();
  edited.shift();
  edited.push(9);
  assert.deepEqual(typesOf(edited), ['short', 'char', 'int']);
});

test("a map's values keep their types by key", () => {
  const put = (key: string, value: string) => `<void method="put"><string>${key}</string>${value}</void>`;
  const map = readOne<Map<string, number>>(
    `<object class="java.util.TreeMap">${put('a', '<float>1</float>')}${put('b', '<long>1</long>')}</object>`,
  );
  map.delete('a');
  map.set('b', 5).set('a', 6).set('c', 7);
  assert.deepEqual(
    [...map.keys()].map((key) => javaTypeOf(map, key)),
    ['long', 'float', 'int'],
  );
  assert.equal(javaTypeOf(map), 'java.util.TreeMap');
});

test('asJava says a type, and refuses one that cannot be', () => {
  assert.equal(written(asJava('Vector<float>', [1])), vector('<float>1.0</float>'));
  assert.equal(
    written(asJava('java.sql.Date', new Date(1))),
    '<object class="java.sql.Date"><long>1</long></object>',
  );
  assert.match(written(asJava('List<List<long>>', [[1]])), /<long>1</);
  assert.match(
    written(asJava('Properties', { k: 'v' })),
    /^<object class="java.util.Properties"><void method="put">/,
  );
  fails(() => asJava('byte', 300), 'OUT_OF_RANGE');
  fails(() => asJava('HashMap', []), 'BAD_ARGUMENT');
  fails(() => asJava('float[]', new Int32Array(1)), 'BAD_ARGUMENT');
  fails(() => asJava('', 1), 'BAD_ARGUMENT');
});

test('what was read can be archived, queried, read back and written for Java', () => {
  const xml = bean('a.B', {
    name: '<string>n</string>',
    sizes: vector('<float>1.0</float>', '<long>2</long>'),
  });
  const archive = stringify(readOne(xml));
  assert.deepEqual(new XmlReader(archive).query("//*[field('$class') = 'a.B']/*[@field = 'name']"), ['n']);
  assert.equal(written(parse(archive)), xml);
});

const text = fc.string({ unit: 'binary', maxLength: 6 });
const scalar = fc.oneof(
  text,
  fc.constantFrom(null, true, ' ', '\r\n', ']]>', '<', '\0'),
  fc.integer(),
  fc.double(),
  fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
);
const { value: graphs } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    scalar,
    fc.date({ noInvalidDate: true }),
    fc.oneof(
      fc.float32Array({ maxLength: 30 }),
      fc.bigInt64Array({ maxLength: 30 }),
      fc.int8Array({ maxLength: 30 }),
    ),
    fc
      .array(tie('value'), { maxLength: 4 })
      .map((items) => [...items, ...items.filter((item) => !ArrayBuffer.isView(item))]),
    fc.array(tie('value'), { maxLength: 4 }).map((items) => new Set(items)),
    fc.array(fc.tuple(tie('value'), tie('value')), { maxLength: 3 }).map((entries) => new Map(entries)),
    fc.tuple(tie('value'), tie('value')).map(([first, URL]) => ({ $class: 'a.B', $arguments: [first], URL })),
  ),
}));

test('any graph comes back through either format, and is then written the same', () => {
  const formats = [
    [(value: unknown) => writeJavaBeans([value]), (xml: Uint8Array) => readJavaBeans(xml)[0]],
    [writeUnidata, readUnidata],
  ] as const;
  const copied = (value: unknown) => parse(stringify(value));
  const property = fc.property(graphs, (value) => {
    for (const [write, read] of formats) {
      const xml = write([value]);
      const copy = read(Buffer.from(xml));
      assert.equal(write(copied(copy)), xml);
      assertSameGraph(dataOf(copy), [value]);
    }
  });
  fc.assert(property, { seed: 6, numRuns: 300 });
});

test.run();
