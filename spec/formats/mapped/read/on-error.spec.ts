import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { type Mapping, mapping } from '../../../../lib/formats/mapped/index.js';
import { fails } from '../../../support/failure.js';
import { drawingMapping, drawings } from '../formats/drawing.js';
import { boxOf, changedLines, heard } from '../support.js';

class Part {
  id?: string;
  links?: Part[];
}
class Order {
  count = 1;
  due?: Date;
  owner?: string;
  note?: string;
  sizes: number[] = [];
  prices = new Map<string, number>();
  parts: Part[] = [];
}
const part: Mapping<Part> = mapping(Part, {
  subclassBy: { attribute: 'kind' },
  fields: {
    id: { attribute: 'id', type: 'id' },
    links: { attribute: 'links', list: true, type: { ref: () => part } },
  },
});
mapping(class Bolt extends Part {}, { extends: part, fields: {} });
const order = mapping(Order, {
  element: 'order',
  fields: {
    count: { attribute: 'count', type: 'int' },
    due: { element: 'due', wrapper: 'dates', type: 'date' },
    owner: { element: 'owner', type: 'string', required: true },
    note: { element: 'note', type: 'string' },
    sizes: { element: 'size', wrapper: 'sizes', list: true, type: 'int' },
    prices: { element: 'price', map: { key: { attribute: 'in', type: 'string' } }, type: 'number' },
    parts: { element: 'part', list: true, type: part },
  },
});

const FAULTY = `<order count="many">
  <dates><due>soon <b/></due></dates>
  <note>first</note>
  <note>second</note>
  <sizes><size>1</size><size>big</size><size>3</size><size>huge</size></sizes>
  <price in="EUR">1</price>
  <price in="EUR">2</price>
  <price in="USD">free</price>
  <part id="a" links="x a y"/>
  <part id="b" kind="Nut"/>
  <part id="a"/>
</order>`;
const readFaulty = (): Order => order.read(FAULTY, { onError() {} });

test('one read tells all the faults, each with its path and place', () => {
  const errors = heard((onError) => order.read(FAULTY, { onError, url: 'order.xml' }));
  assert.deepEqual(
    errors.map(({ line, code, path }) => `${line} ${code} ${path}`),
    [
      '4 BAD_STRUCTURE ',
      '1 BAD_LITERAL count',
      '2 BAD_STRUCTURE due',
      '1 MISSING_FIELD owner',
      '5 BAD_LITERAL sizes[1]',
      '5 BAD_LITERAL sizes[3]',
      '7 BAD_STRUCTURE prices.get("EUR")',
      '8 BAD_LITERAL prices.get("USD")',
      '10 UNKNOWN_CLASS parts[1]',
      '11 DUPLICATE_ID parts[2].id',
      '9 DANGLING_REFERENCE parts[0].links',
      '9 DANGLING_REFERENCE parts[0].links',
    ],
  );
  assert.ok(errors.every(({ source, remedy }) => source === 'order.xml' && remedy));
  assert.equal(
    fails(() => order.read(FAULTY, { url: 'order.xml' }), 'BAD_STRUCTURE').message,
    errors[0]?.message,
  );
});

test('a field that fails keeps its initial value, and an item that fails is left out', () => {
  const { count, due, note, sizes, prices, parts } = readFaulty();
  assert.deepEqual([count, due, note, sizes, [...prices]], [1, undefined, 'first', [1, 3], [['EUR', 1]]]);
  assert.deepEqual(
    parts.map(({ id }) => id),
    ['a', undefined],
  );
  assert.deepEqual(parts[0]?.links, [parts[0]]);
});

test('writing leaves the faulty text alone, until the program gives that field a value', () => {
  assert.equal(order.write(readFaulty()), FAULTY);
  const linesAfter = (change: Partial<Order>) =>
    changedLines(FAULTY, order.write(Object.assign(readFaulty(), change)));
  assert.deepEqual(linesAfter({ count: 2 }), ['<order count="2">']);
  assert.deepEqual(linesAfter({ due: new Date(0) }), ['<dates><due>1970-01-01T00:00:00Z</due></dates>']);
  assert.deepEqual(linesAfter({ sizes: [] }), ['<sizes><size>big</size><size>huge</size></sizes>']);
});

test('a skipped element goes once it would hide or undo a change', () => {
  const read = Object.assign(readFaulty(), { note: undefined, prices: new Map([['USD', 5]]) });
  const written = order.write(read);
  assert.deepEqual(written.match(/<(note|price).*/g), ['<price in="USD">5</price>']);
});

test('a fault inside an entry costs the entry, and one in a hook costs nothing else', () => {
  const entries = boxOf<Map<string, number>>({
    element: 'e',
    map: { key: { element: 'k', type: 'string' }, value: { element: 'v', type: 'int' } },
  });
  const xml = '<box><e><k>a</k><v>x</v></e><e><v>1</v></e><e><k>c</k><v>3</v></e></box>';
  assert.equal(
    heard((onError) => assert.deepEqual(entries.read(xml, { onError }).value, new Map([['c', 3]]))).length,
    2,
  );

  class Touchy {
    afterXmlRead(): void {
      throw new Error('no');
    }
  }
  const list = boxOf<Touchy[]>({ element: 't', list: true, type: mapping(Touchy, { fields: {} }) });
  const errors = heard((onError) =>
    assert.equal(list.read('<box><t/><t/></box>', { onError }).value?.length, 2),
  );
  assert.deepEqual(
    errors.map(({ path }) => path),
    ['value[0]', 'value[1]'],
  );
});

test('a value that a setter refuses is a fault like any other', () => {
  class Person {
    #age = 0;
    get age(): number {
      return this.#age;
    }
    set age(age: number) {
      if (age < 0) throw new RangeError('negative');
      this.#age = age;
    }
  }
  const person = mapping(Person, { element: 'p', fields: { age: { attribute: 'age', type: 'int' } } });
  const xml = '<p age="-1"/>';
  const errors = heard((onError) => assert.equal(person.write(person.read(xml, { onError })), xml));
  assert.deepEqual(
    errors.map(({ code, path }) => [code, path]),
    [['HOOK_FAILED', 'age']],
  );
});

test('what leaves nothing to read is thrown, and so is what the listener throws', () => {
  const onError = assert.fail;
  fails(() => order.read('<order>', { onError }), 'MALFORMED_XML');
  fails(() => order.read('<invoice/>', { onError }), 'WRONG_FORMAT');
  const sparse = boxOf<number[]>({
    element: 'v',
    wrapper: 'all',
    list: true,
    type: 'int',
    sparse: { index: 'i', length: 'n' },
  });
  fails(() => sparse.read('<box><all n="99999999999"/></box>', { onError }), 'LIMIT_EXCEEDED');
  const stop = new Error('stop');
  const stopAtSize = ({ path }: { path?: string }) => {
    if (path === 'sizes[1]') throw stop;
  };
  assert.throws(
    () => order.read(FAULTY, { onError: stopAtSize }),
    (error) => error === stop,
  );
});

test('randomly damaged documents give the error that a strict read throws, and are written back as they were', () => {
  const mapped = drawingMapping('xsi:type', null);
  let faultyCount = 0;
  const property = fc.property(drawings, fc.nat(), (drawing, pick) => {
    let at = pick;
    const damage = (value: string) => (at++ % 3 === 0 ? `${value}? ?` : value);
    const text = mapped
      .write(drawing)
      .replace(/(?<=>)[^<\s]+(?=<)|(?<= (?:r|at|of|key|id|twin|xsi:type)=")[^"]*/g, damage);
    const [first] = heard((onError) => assert.equal(mapped.write(mapped.read(text, { onError })), text));
    if (first) assert.equal(fails(() => mapped.read(text), first.code).message, first.message);
    faultyCount += Number(first !== undefined);
  });
  fc.assert(property, { seed: 20240304, numRuns: 40 });
  assert.ok(faultyCount > 20);
});

test.run();
