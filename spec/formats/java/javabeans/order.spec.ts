import assert from 'node:assert/strict';
import { suite } from 'uvu';
import {
  asJava,
  type JavaObject,
  readJavaBeans,
  writeJavaBeans,
} from '../../../../lib/formats/java/javabeans/index.js';
import { parse, Registry, stringify, type XmlArchiveError } from '../../../../lib/index.js';
import { additions, bean, compact, dataOf, inJava } from './samples.js';

// The JDK judges the order in jdk.external.ts. These hold the same without it, and say what the data looks like.

const test = suite("the order of a JavaBeans file's calls");
const int = (value: number) => `<int>${value}</int>`;
const set = (name: string, xml: string) => `<void property="${name}">${xml}</void>`;
const object = (className: string, ...parts: string[]) =>
  `<object class="${className}">${parts.join('')}</object>`;
const read = (body: string, options = {}) => readJavaBeans(inJava(body), options) as JavaObject[];
const written = (values: unknown[], options = {}) => compact(writeJavaBeans(values, options));
const integers = (xml: string) => Array.from(xml.matchAll(/<int>(\d+)/g), ([, digits]) => Number(digits));

class Choice extends Array<unknown> {
  first = -1;
  second = -1;
}
const options = { registry: new Registry().register(Choice, { name: 'a.Choice' }) };

test("within an object, properties, items and calls keep the file's order, with its class or without", () => {
  const bodies = [
    additions(int(1)) + set('first', int(2)),
    set('first', int(1)) + additions(int(2)),
    set('second', int(1)) + set('first', int(2)),
    additions(int(1), int(2)) +
      set('second', int(3)) +
      additions(int(4)) +
      '<void method="sort"/>' +
      set('first', int(5)),
  ];
  for (const className of ['a.Choice', 'java.util.Vector']) {
    for (const xml of bodies.map((body) => object(className, body))) {
      assert.equal(written(read(xml, options), options), xml);
      assert.equal(
        written(parse(stringify(read(xml, options), options), options) as unknown[], options),
        xml,
      );
    }
  }
});

test('a new item follows the other items, and a new list has its items before its properties', () => {
  const [choice] = read(object('a.Choice', additions(int(1)), set('first', int(3))), options) as never as [
    Choice,
  ];
  choice.push(2);
  choice.second = 4;
  assert.deepEqual(integers(written([choice], options)), [1, 2, 3, 4]);
  assert.deepEqual(integers(written([Object.assign(new Choice(), [1], { first: 2 })], options)), [1, 2]);
});

test('a value that the file replaces stays as a call, if anything can have seen it', () => {
  const seen = read(object('a.B', set('x', int(1)), set('y', int(2)), set('x', int(3))));
  assert.deepEqual(integers(written(seen)), [1, 2, 3]);
  assert.deepEqual(dataOf(seen), [
    { $class: 'a.B', x: 3, y: 2, $calls: [{ method: 'setX', arguments: [1] }] },
  ]);
  assert.deepEqual(dataOf(read(object('a.B', set('x', int(1)), set('x', int(2))))), [
    { $class: 'a.B', x: 2 },
  ]);
});

test('deleting a property or an entry also leaves out the calls that gave it earlier values', () => {
  const put = (key: string, xml: string) => `<void method="put"><string>${key}</string>${xml}</void>`;
  const map = object(
    'java.util.HashMap',
    put('x', object('a.C', set('z', int(4)))),
    put('y', int(5)),
    put('x', int(6)),
  );
  const values = read(object('a.B', set('x', int(1)), set('y', int(2)), set('x', int(3))) + map);
  assert.deepEqual(integers(written(values)), [1, 2, 3, 4, 5, 6]);
  delete values[0]?.x;
  (values[1] as never as Map<string, unknown>).delete('x');
  assert.deepEqual(integers(written(values)), [2, 5]);
});

test("a getter's result comes from its holder, though the file discards that", () => {
  const holder = `<void property="items" id="l">${additions(int(1))}</void>`;
  const ways = [
    object('a.Outer', set('inner', object('a.B', holder)), set('inner', '<null/>')),
    object('java.util.ArrayList', additions(object('a.B', holder)), '<void method="clear"/>'),
    `<void class="a.B" id="b"/><void idref="b">${holder}</void>`,
  ];
  for (const way of ways) {
    const xml = written(read(`${way}<object idref="l"/>`), { onWarning: assert.fail });
    assert.match(xml, /class="a\.B".*<void property="items" id="Object0".*<object idref="Object0"\/>/);
  }
});

test("a getter's list that is written without its holder is warned of, until it is given a class", () => {
  const items = read(bean('a.B', { items: additions(int(1)) }))[0]?.items as unknown[];
  const warnings: XmlArchiveError[] = [];
  written([{ $class: 'a.C', items }], { onWarning: (warning: XmlArchiveError) => warnings.push(warning) });
  assert.deepEqual(
    warnings.map(({ code, path }) => [code, path]),
    [['STATE_LOSS', '[0].items']],
  );
  written([asJava('ArrayList', items)], { onWarning: assert.fail });
});

const BACK_AND_FORTH = `<object class="a.B" id="b">${set('x', int(1))}</object>
  ${object('a.C', `<void method="copy"><object idref="b"/>${int(2)}</void>`)}
  <void idref="b">${set('y', `<object class="java.util.Vector">${additions(int(3))}</object>`)}</void>`;

test('a file that goes back and forth between objects keeps its order, and only such a file pays for it', () => {
  assert.deepEqual(integers(written(read(BACK_AND_FORTH))), [1, 2, 3]);
  assert.deepEqual(integers(written([...read(BACK_AND_FORTH)])), [1, 2, 3]);
  assert.doesNotMatch(stringify(read(BACK_AND_FORTH.replace(/<void idref.*/s, ''))), /order/);
});

test('a list that an edit moves to an earlier setter is filled before it is passed', () => {
  const values = read(BACK_AND_FORTH);
  const first = values[0] as JavaObject;
  first.x = first.y;
  assert.match(
    written(values),
    /"x"><object class="java.util.Vector" id="Vector0"><void method="add"><int>3/,
  );
});

test('a statement that went through a getter goes through it again, since the setter may have copied', () => {
  const xml = object(
    'a.B',
    set('items', '<object class="java.util.Vector"/>'),
    set('items', additions(int(1))),
  );
  assert.deepEqual(read(xml)[0]?.items, [1]);
  assert.match(
    written(read(xml)),
    /<object class="java.util.Vector"\/><\/void>.*<void property="items"><void method="add">/,
  );
});

test('with onError, a failure in such a file costs only its own statement', () => {
  const values = read(BACK_AND_FORTH);
  values[1]?.$calls?.[0]?.arguments.push(Symbol());
  const errors: XmlArchiveError[] = [];
  assert.deepEqual(
    integers(written(values, { onError: (error: XmlArchiveError) => errors.push(error) })),
    [1, 3],
  );
  assert.equal(errors.length, 1);
});

test.run();
