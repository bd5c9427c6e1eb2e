import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { type FieldSpec, type Mapping, mapping } from '../../../../lib/formats/mapped/index.js';
import { drawingMapping, drawings } from '../formats/drawing.js';
import { Box, box, boxOf, heard } from '../support.js';

const v = { element: 'v', type: 'int' } as const;
const items = { ...v, wrapper: 'all', list: true } as const;
const sparse = { index: 'i', length: 'n' };

function warningsOf<T>(mapped: Mapping<T>, value: T) {
  return heard((onWarning) => mapped.read(mapped.write(value, { onWarning }), { onWarning }));
}

function assertWarns<T>(mapped: Mapping<T>, value: T, path: string, message: RegExp): void {
  const warnings = warningsOf(mapped, value);
  assert.equal(warnings[0]?.path, path);
  assert.match(warnings[0].message, message);
  assert.equal(new Set(warnings.map(({ problem }) => problem)).size, 1);
}

/** Returns the copy. */
function assertComesBack<T>(mapped: Mapping<T>, value: T): T {
  assert.deepEqual(warningsOf(mapped, value), []);
  const copy = mapped.read(mapped.write(value));
  assert.deepEqual(copy, value);
  return copy;
}

const rounding = { toText: (value: number) => value.toFixed(), fromText: Number };

class Tags extends Array<number> {}

/** A field, a value that would be read back otherwise, the warning, and the value that its remedy asks for. */
const CASES: Array<[FieldSpec<unknown>, unknown, RegExp, unknown]> = [
  [v, null, /null is left out.*read back as undefined/, undefined],
  [{ ...v, list: true }, undefined, /read back as an empty Array/, []],
  [{ ...v, set: true }, null, /read back as an empty Set/, new Set()],
  [{ text: true, type: 'string' }, undefined, /read back as the string ""/, ''],
  [{ ...items, nillable: true }, [1, undefined], /an undefined item.*as null/, [1, null]],
  [{ ...items, sparse }, [null], /a null.*as a hole/, new Array(1)],
  [{ ...items, sparse: { ...sparse, fill: 0 } }, new Array(1), /a hole.*`fill`/, [0]],
  [{ ...v, type: rounding }, 1.25, /adapter would not read "1" back as the number 1.25/, 1],
  [{ text: true, list: true, type: rounding }, [2, 1.25], /adapter would not read/, [2, 1]],
  [{ ...v, type: { toText: String, fromText: String, schemaType: 'token' } }, ' a', /adapter/, 'a'],
  [items, Tags.of(1), /plain Array/, [1]],
  [{ attribute: 'v', list: true, type: 'int' }, Object.assign([1], { unit: 'cm' }), /plain Array/, [1]],
];

for (const [field, value, message, mended] of CASES) {
  test(`${JSON.stringify(field)} warns: ${message.source}`, () => {
    const mapped = boxOf<unknown>(field);
    assertWarns(mapped, box(value), 'value', message);
    assert.notDeepEqual(mapped.read(mapped.write(box(value), { onWarning() {} })), box(value));
    assertComesBack(mapped, box(mended));
  });
}

test('`default: null` brings a null back', () => {
  assertComesBack(boxOf<number | null>({ ...v, default: null }), box(null));
});

test('undefined over an initial value', () => {
  for (const initial of ['', null]) {
    class Note {
      value?: string | null = initial;
    }
    const field = { element: 'v', type: 'string' } as const;
    const note = mapping(Note, { element: 'n', fields: { value: field } });
    assertWarns(
      note,
      Object.assign(new Note(), { value: undefined }),
      'value',
      /undefined is left out.*\n.*initial value/,
    );
    assertComesBack(note, new Note());
    assertComesBack(boxOf<string>(field), new Box());
  }
});

class Person {
  id?: string;
  pets: Person[] = [];
}
class Pair {
  first = new Person();
  second = this.first;
}
const person: Mapping<Person> = mapping(Person, {
  fields: { id: { attribute: 'id', type: 'id' }, pets: { element: 'pet', list: true, type: () => person } },
});
const first = { element: 'first', type: person };

test('an object that two fields hold', () => {
  const twice = mapping(Pair, {
    element: 'pair',
    fields: { first, second: { element: 'second', type: person } },
  });
  const pair = new Pair();
  pair.first.pets.push(new Person());
  assertWarns(twice, pair, 'second', /first is the same object.*\n.*`ref`/);
  assertComesBack(twice, Object.assign(new Pair(), { first: pair.first, second: person.clone(pair.first) }));

  const linked = mapping(Pair, {
    element: 'pair',
    fields: { first, second: { attribute: 'to', type: { ref: person } } },
  });
  pair.first.id = 'a';
  const copy = assertComesBack(linked, pair);
  assert.equal(copy.first, copy.second);
});

test('an object that one list holds twice, and a list that two objects hold', () => {
  const people = boxOf<Person[]>({ element: 'p', list: true, type: person });
  const [one, other] = [new Person(), new Person()];
  assertWarns(people, box([one, one, one]), 'value[1]', /value\[0\] is the same object/);
  const lists = boxOf<Array<Box<number[]>>>({ element: 'b', list: true, type: boxOf<number[]>(items) });
  const shared = [1];
  assertWarns(lists, box([box(shared), box(shared)]), 'value[1].value', /value\[0\].value is the same/);
  assertComesBack(lists, box([box(shared), box([...shared])]));
  assertComesBack(people, box([one, other]));
});

test('a class that is read without its constructor', () => {
  class Counter {
    declare count: number;
    step = 1;
    constructor(start: number) {
      let count = start;
      const set = (value: number) => {
        count = value;
      };
      Object.defineProperty(this, 'count', { get: () => count, set, enumerable: true });
    }
  }
  const fields = { count: v, step: { attribute: 'step', type: 'int' } } as const;
  const blank = mapping(Counter, { element: 'c', fields });
  assertWarns(blank, new Counter(2), '', /own getters and setters.*count\.\n.*`create`/);
  const lacking = heard((onWarning) => blank.read('<c><v>2</v></c>', { onWarning }));
  assert.deepEqual(
    lacking.map(({ code, line }) => [code, line]),
    [['MISSING_FIELD', 1]],
  );

  const made = mapping(Counter, { element: 'c', fields, create: ({ count = 0 }) => new Counter(count) });
  assert.ok(Object.getOwnPropertyDescriptor(assertComesBack(made, new Counter(2)), 'count')?.get);
  const withDefault = mapping(Counter, {
    element: 'c',
    fields: { ...fields, step: { ...fields.step, default: 1 } },
  });
  for (const mended of [made, withDefault])
    assert.equal(mended.read('<c><v>2</v></c>', { onWarning: assert.fail }).step, 1);
  mapping(Counter, { element: 'c', fields, create: 'blank' }).read('<c/>', { onWarning: assert.fail });
});

test('a new text that the settings would fill', () => {
  const mapped = boxOf<string>({ element: 'v', type: 'string' });
  const warningsFor = (value: string, settings: Record<string, string>) =>
    heard((onWarning) =>
      mapped.write(Object.assign(mapped.read('<box/>', { settings }), { value }), { onWarning }),
    );
  const placeholder = ['$', '{name}'].join('');
  assert.match(warningsFor(placeholder, { name: 'Ann' })[0]?.message ?? '', /read back as "Ann"/);
  assert.deepEqual([...warningsFor('Ann', { name: 'Ann' }), ...warningsFor(placeholder, {})], []);
});

test('a misspelt field', () => {
  assertWarns(
    mapping(Box, { element: 'b', fields: { vaule: v } as never }),
    box(1),
    '',
    /"vaule", but the property is "value"/,
  );
});

test('the console hears of each cause once, and a listener in each call, which it may stop', () => {
  const mapped = boxOf<unknown>(v);
  const { warn } = console;
  const printed = heard((listener) => {
    console.warn = listener;
    try {
      for (const _ of [1, 2]) mapped.write(box(null));
    } finally {
      console.warn = warn;
    }
  });
  assert.equal(printed.length, 1);
  const stop = new Error('stop');
  const onWarning = () => {
    throw stop;
  };
  for (const _ of [1, 2])
    assert.throws(
      () => mapped.write(box(null), { onWarning }),
      (error) => error === stop,
    );
});

test('random objects that come back cause no warning', () => {
  const mapped = drawingMapping('element', null);
  fc.assert(
    fc.property(drawings, (drawing) => void assertComesBack(mapped, drawing)),
    { seed: 20240303, numRuns: 20 },
  );
});

test("a DTD that would change a new attribute's value is warned of", () => {
  const dtd = '<!DOCTYPE box [<!ATTLIST v a NMTOKENS #IMPLIED k NMTOKEN #IMPLIED xml:lang CDATA "en">]>';
  class Item {
    a?: string;
    lang?: string;
  }
  const warningsFor = (key: string, values: Partial<Item>, given?: string) => {
    const type = mapping(Item, {
      fields: {
        a: { attribute: 'a', type: 'string' },
        lang: { attribute: 'xml:lang', type: 'string', default: given },
      },
    });
    const mapped = boxOf<Map<string, Item>>({
      element: 'v',
      type,
      map: { key: { attribute: 'k', type: 'string' } },
    });
    const read = mapped.read(`${dtd}<box><v k="old" a=" x  y "/></box>`);
    read.value?.set(key, Object.assign(new Item(), values));
    return heard((onWarning) => mapped.write(read, { onWarning }))
      .map(({ path, problem }) => `${path}: ${problem}`)
      .join();
  };
  assert.match(
    warningsFor('k', { a: 'x  y', lang: 'de' }),
    /^value.get\("k"\).a: .*collapse the spaces in "x {2}y"$/,
  );
  assert.match(warningsFor('k ', { lang: 'de' }), /^value.get\("k "\): .*collapse/);
  assert.match(warningsFor('k', {}), /^value.get\("k"\).lang: .*DTD's default, "en"$/);
  assert.match(warningsFor('k', { lang: 'de' }, 'de'), /DTD's default/);
  assert.equal(warningsFor('k', { a: 'x y', lang: ' de ' }), '');
  assert.equal(warningsFor('k', { lang: 'en' }, 'en'), '');
});

test('an absent field whose initial value varies is warned of', () => {
  let count = 0;
  class Counted {
    serial = ++count;
    steady = [1];
  }
  class Derived extends Counted {
    afterXmlRead() {
      this.serial = 0;
    }
  }
  const fields = { serial: { attribute: 'n', type: 'int' }, steady: items } as const;
  const counted = mapping(Counted, { element: 'a', fields });
  const read = counted.read('<a/>');
  assertWarns(counted, read, 'serial', /each new Counted starts with another value/);
  read.serial = -1;
  assertComesBack(counted, read);
  const derived = mapping(Derived, { element: 'a', fields });
  assertComesBack(derived, derived.read('<a/>'));
});

test.run();
