import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { parse, parseDocument, Registry, stringify, XmlArchiveError, XmlReader } from '../../../lib/index.js';
import { resolveReadOptions } from '../../../lib/read/options.js';
import { readFully } from '../../../lib/read/parse.js';
import { readQuickly } from '../../../lib/read/quick/index.js';
import { OTHER } from '../../../lib/read/quick/scan/start-tags.js';
import * as cases from '../../support/cases.js';
import { mutantsOf } from '../../support/mutants.js';
import { assertSameGraph } from '../../support/same-graph.js';

const seed = Number(process.env.SEED ?? 12);
const numRuns = Number(process.env.RUNS ?? 100);

let constructions = 0;
class Base {
  id: unknown = 0;
  constructor() {
    constructions++;
  }
}
class Middle extends Base {}
class Leaf extends Middle {}
class Blank {
  constructor(given) {
    this.given = given;
  }
}
class Listed {
  constructor(given) {
    this.given = given;
  }
}

/** The calls of hooks and setters, in order, with what they saw. */
let hookCalls: string[] = [];
const nameOf = (value): string => value?.constructor?.name ?? typeof value;
/** Users' code fails at this value, which mutants move about. */
const picky = (value) => (value === 'toString' ? assert.fail('picky') : value);
class Money {
  constructor(given) {
    constructions++;
    this.given = isReading ? picky(given) : given;
    if (Array.isArray(given) && isReading) given.push('a side effect');
  }
}
class Made extends Blank {}
class Code {}
class Pair {}
class Hooked {
  given: unknown;
  writeXml(out) {
    out.writeInt(5);
    out.defaultWrite();
    out.writeObject([new Base()]);
  }
  readXml(input) {
    input.readInt();
    input.defaultRead();
    hookCalls.push(`readXml ${nameOf(picky(this.given))}`);
  }
}
class Told {
  given: unknown;
  afterXmlRead(parent) {
    hookCalls.push(`afterXmlRead ${nameOf(picky(this.given))} in ${nameOf(parent)} of ${nameOf(parent?.x)}`);
  }
}
class Clamped {
  #given: unknown;
  get given() {
    return this.#given;
  }
  set given(value) {
    hookCalls.push('set');
    this.#given = isReading && value === 'id' ? 'clamped' : value;
  }
}
let isReading = false;
function counted(made) {
  constructions++;
  return made;
}

const registry = new Registry()
  .register(Money, { constructorFields: ['given'] })
  .register(Made, { create: ({ given }) => counted(new Made(given)) })
  .delegate(Code, { toText: () => 'a&b', fromText: () => counted(new Code()) })
  .delegate(Pair, {
    write: (pair, out) => out.writeObject(pair.given),
    create: (input) => Object.assign(new Pair(), { given: input.readObject() }),
  })
  .register(Clamped, { accessors: ['given'] })
  .registerAll({ Hooked, Told })
  .register(Base, { fields: ['id'], suid: 2 })
  .register(Middle, { fields: ['a', 'b'] })
  .register(Leaf, { name: 'odd.$name(+)', transient: ['cache'] })
  .register(Blank)
  .register(Listed, { fields: ['given'] })
  .constant('floor', Math.floor);
let warnings: string[] = [];
const options = { registry, externals: { math: Math }, onWarning: ({ message }) => warnings.push(message) };

/** Also where it fails: the quick reader throws only what an island does. */
function isReadQuickly(xml: string, given: object = options): boolean {
  return outcomeOf(() => readQuickly(xml, resolveReadOptions(given))).value?.isRead ?? true;
}

function outcomeOf(read: () => unknown) {
  [constructions, warnings, hookCalls, isReading] = [0, [], [], true];
  try {
    return { value: read(), constructions, warnings, hookCalls };
  } catch (error) {
    if (!(error instanceof XmlArchiveError)) throw error;
    return { error: { code: error.code, message: error.message }, constructions, hookCalls };
  } finally {
    [warnings, hookCalls, isReading] = [[], [], false];
  }
}

function assertBothAgree(xml: string, given: object = options): void {
  const { value, ...quick } = outcomeOf(() => parse(xml, given));
  const { value: expected, ...full } = outcomeOf(() => readFully(xml, resolveReadOptions(given)));
  // An island fails only once the ordinary instances after it have been made too.
  if (quick.error && isReadQuickly(xml, given)) {
    assert.ok(quick.constructions < xml.split(' class=').length);
    quick.constructions = full.constructions;
  }
  assert.deepEqual(quick, full);
  assertSameGraph(value, expected);
  // The bytes show the order of an instance's keys too.
  const write = (graph) => outcomeOf(() => stringify(graph, given)).value;
  assert.equal(write(value), write(expected));
}

const word = fc.oneof(
  fc.constantFrom('id', 'a', 'b', 'x', 'y', '0', '7', '', 'toString', 'a&b', '"<>"', '(.*)', '\\d', 'é😀'),
  fc.string({ maxLength: 3 }).filter((text) => text === '' || text.trim() !== ''),
);
const primitive = fc.oneof(
  word,
  fc.double(),
  fc.integer(),
  fc.bigInt(),
  fc.constantFrom(
    null,
    undefined,
    true,
    false,
    -0,
    Symbol.for('s'),
    ' ',
    'a\r\nb',
    '\0',
    ']]>',
    Math.floor,
    Math,
  ),
);
const MAKERS = [
  ...[Object, Array, Map, Set, Leaf].flatMap((type) => [() => new type(), () => new type()]),
  () => Object.create(null),
  () => new Blank(1),
  () => new Listed(1),
  () => new Date(86_400_000),
  () => /a[<&]/gu,
  () => new URL('https://example.com/?a=1&b=2'),
  () => new Int16Array(new ArrayBuffer(8), 2, 2).fill(-3),
];

const SPECIAL_CLASSES = [Money, Made, Pair, Hooked, Told, Clamped];
const SPECIAL_MAKERS = [
  ...SPECIAL_CLASSES.map((type) => () => Object.assign(new type(), { given: 1 })),
  () => new Code(),
  () => new Money([1, { at: new Date(0) }]),
  () => Object.assign(new RangeError('far', { cause: [new Told()] }), { stack: 'at' }),
  () => Object.assign(new Array(3), { 1: new Leaf() }),
];

function link(target, key, value): void {
  if (target instanceof Code) return;
  if (target instanceof Map) target.set(value, key);
  else if (target instanceof Set) target.add(value);
  else if (Array.isArray(target)) target.push(value);
  else if ([Listed, ...SPECIAL_CLASSES].includes(target.constructor)) target.given = value;
  else if (Object.prototype.toString.call(target) === '[object Object]') target[key] = value;
}

/** Archives with sharing and cycles. Some lie so deep that their definitions are deferred. */
const archivesOf = (makers, maxLinks, depths) =>
  fc
    .record({
      makers: fc.array(fc.constantFrom(...makers), { minLength: 1, maxLength: 12, size: 'max' }),
      links: fc.array(fc.tuple(fc.nat(), word, fc.oneof(fc.nat(), fc.tuple(primitive))), {
        maxLength: maxLinks,
        size: 'max',
      }),
      depth: fc.constantFrom(...depths),
      indent: fc.constantFrom(0, 0, 1),
    })
    .map(({ makers, links, depth, indent }) => {
      const objects = makers.map((make) => make());
      const pick = (at) => (Array.isArray(at) ? at[0] : objects[at % objects.length]);
      for (const [target, key, value] of links) link(pick(target), key, pick(value));
      let root: unknown = objects;
      for (let level = 0; level < depth; level++) root = [root];
      try {
        return stringify(root, { ...options, indent });
      } catch (error) {
        return error.code === 'UNCLOSABLE_CYCLE' ? '' : assert.fail(error);
      }
    })
    .filter(Boolean);
const archives = archivesOf(MAKERS, 40, [0, 0, 0, 123]);
const mixedArchives = archivesOf([...MAKERS, ...SPECIAL_MAKERS, ...SPECIAL_MAKERS], 16, [0]);

/** Mutants that keep the writer's spelling, and so get furthest: one value of a kind is put in another's place. */
function swapsOf(originals: readonly string[]): fc.Arbitrary<string> {
  const kinds = [
    /(?<=object(ID|REF)=")\d+/g,
    /(?<=(length|value)=")\d+/g,
    /(?<=field=")[^"]*/g,
    /(?<=(class|name)=")[^"]*/g,
    /(?<=>)[^<]+/g,
    /<(\w+)[^>]*(\/>|>[^<]*<\/\1>)/g,
  ];
  const place = fc.noBias(fc.nat(9999));
  return fc
    .tuple(fc.constantFrom(...originals), fc.constantFrom(...kinds), place, place)
    .map(([xml, kind, from, to]) => {
      const found = [...xml.matchAll(kind)];
      if (found.length === 0) return xml;
      const [source, target] = [found[from % found.length], found[to % found.length]];
      return xml.slice(0, target.index) + source[0] + xml.slice(target.index + target[0].length);
    });
}

test('it takes every archive of ordinary values, and reads what the full reader does', () => {
  fc.assert(
    fc.property(archives, (xml) => {
      // A view cannot be made before its buffer.
      assert.ok(isReadQuickly(xml) || /<deferred>.*<arrayBuffer/s.test(xml));
      assertBothAgree(xml);
    }),
    { seed, numRuns, endOnFailure: true },
  );
});

test('it takes most archives that have other values too, and runs their hooks as the full reader does', () => {
  let taken = 0;
  fc.assert(
    fc.property(mixedArchives, (xml) => {
      taken += Number(isReadQuickly(xml));
      assertBothAgree(xml);
    }),
    { seed, numRuns: 2 * numRuns, endOnFailure: true },
  );
  assert.ok(taken > numRuns, `${taken}`);
});

test('an island below the depth at which definitions are deferred is read, and its failure has the whole path', () => {
  for (const given of ['fine', 'toString']) {
    let root: unknown = new Map([['key', Object.assign(new Hooked(), { given })]]);
    for (let level = 0; level < 300; level++) root = { next: root };
    const xml = stringify(root, options);
    assert.ok(xml.includes('<deferred>') && isReadQuickly(xml));
    assertBothAgree(xml);
  }
});

test('islands are read in the order of their first mentions, also where definitions are deferred', () => {
  const buried = (value, depth) => (depth === 0 ? value : buried([value], depth - 1));
  const hooked = (given) => Object.assign(new Hooked(), { given });
  for (const given of [1, 'toString']) {
    const shared = { island: hooked(given) };
    const xml = stringify([buried(shared, 300), buried(shared, 130), hooked('toString')], options);
    assert.ok(isReadQuickly(xml));
    assertBothAgree(xml);
  }
  const deepArchives = archivesOf([...MAKERS, ...SPECIAL_MAKERS], 16, [122, 123, 124, 125]);
  fc.assert(
    fc.property(deepArchives, (xml) => assertBothAgree(xml)),
    { seed, numRuns, endOnFailure: true },
  );
});

test('a handover keeps the objects that a constructor was given', () => {
  class Sealed {
    constructor() {
      if (isReading) Object.seal(this);
    }
  }
  class Queue {
    constructor(items) {
      this.items = items;
      this.first = isReading ? items.shift() : items?.[0];
    }
  }
  const given = {
    registry: new Registry()
      .register(Sealed)
      .register(Queue, { constructorFields: ['items'], transient: ['first'] }),
  };
  const xml = stringify([new Queue([{ n: 1 }]), new Sealed()], given);
  for (const read of [() => parse(xml, given), () => new XmlReader(xml, given).readObject()]) {
    const [queue] = outcomeOf(read).value;
    assert.deepEqual(queue.items, [{ n: 1 }]);
    assert.equal(queue.first, queue.items[0]);
  }
});

test('an XmlReader reads islands as parse does, and a query then finds those very objects', () => {
  fc.assert(
    fc.property(mixedArchives, (xml) => {
      const reader = new XmlReader(xml, options);
      const { value, ...outcome } = outcomeOf(() => reader.readObject());
      const { value: expected, ...parsed } = outcomeOf(() => parse(xml, options));
      assert.deepEqual(outcome, parsed);
      assertSameGraph(value, expected);
      if (outcome.error) return assert.deepEqual(outcomeOf(() => reader.readObject()).error, outcome.error);

      // A reader of a DOM is the full one.
      const full = new XmlReader(parseDocument(xml), options);
      const whole = outcomeOf(() => full.readObject()).value;
      const [{ value: found, ...ours }, { value: wanted, ...theirs }] = [reader, full].map((one) =>
        outcomeOf(() => one.query('//*[@objectID]')),
      );
      assert.deepEqual(ours, theirs);
      assertSameGraph([value, found], [whole, wanted]);
    }),
    { seed, numRuns, endOnFailure: true },
  );
});

test("in an XmlReader, an island's hook gets the document's own element, and reads what it has changed there", () => {
  const elements: unknown[] = [];
  class Edited {
    n = 1;
    readXml(input) {
      const element = input.getCurrentElement();
      elements.push(element);
      element.firstChild.textContent = element.previousSibling.textContent;
      input.defaultRead();
    }
  }
  const given = { registry: new Registry().register(Edited) };
  const xml = stringify({ a: [5, new Edited()], b: [7, new Edited()] }, given);
  assert.ok(isReadQuickly(xml, given));
  const reader = new XmlReader(xml, given);
  const { a, b } = reader.readObject();
  assert.deepEqual([a[1].n, b[1].n], [5, 7]);
  assert.ok(reader.select('//*[@class]').every((element, index) => element === elements[index]));
  assert.equal(reader.query('//*[@class]')[1], b[1]);
});

test('a setter that only a later instance has is told of if it drops its value', () => {
  class Later {
    constructor(n) {
      this.n = n;
      if (isReading && n === 2) Object.defineProperty(this, 'x', { get: () => 0, set() {} });
    }
  }
  const given = { ...options, registry: new Registry().register(Later, { constructorFields: ['n'] }) };
  const xml = stringify(
    [1, 2].map((n) => Object.assign(new Later(n), { x: 5 })),
    given,
  );
  assertBothAgree(xml, given);
  const { error, warnings } = outcomeOf(() => parse(xml, given));
  assert.match(error?.message ?? warnings[0], /\[1\]\.x/);
});

test('an XmlReader tries a failed constructor again at the next read', () => {
  let failures = 0;
  class Flaky {
    constructor() {
      if (failures-- > 0) throw new Error('not yet');
    }
  }
  const given = { registry: new Registry().register(Flaky) };
  const reader = new XmlReader(stringify([new Flaky()], given), given);
  failures = 1;
  assert.throws(() => reader.readObject(), { code: 'HOOK_FAILED' });
  assert.ok(reader.readObject()[0] instanceof Flaky);
});

test('readObject(Class) checks the object that a factory has really made', () => {
  class Wanted {}
  const given = {
    registry: new Registry().register(Wanted, { create: () => (isReading ? {} : new Wanted()) }),
  };
  const reader = new XmlReader(stringify(new Wanted(), given), given);
  assert.equal(outcomeOf(() => reader.readObject(Wanted)).error?.code, 'WRONG_TYPE');
});

test('an XmlReader follows changes to the registry up to its first read', () => {
  class Note {}
  const given = { registry: new Registry().register(Note) };
  const reader = new XmlReader(stringify([new Note()], given), given);
  given.registry.register(Note, { suid: 2 });
  assert.throws(() => reader.readObject(), { code: 'VERSION_MISMATCH' });
});

test('typed arrays share the buffers of earlier islands, and an error in any island has its position', () => {
  const rows = (bad) =>
    Array.from({ length: 5 }, (_, at) => {
      const buffer = new ArrayBuffer(2);
      const island = Object.assign(new Hooked(), { given: at === bad ? 'toString' : buffer });
      return [island, new Uint8Array(buffer), new Money(new Uint8Array(1))];
    });
  for (let bad = -1; bad < 5; bad++) {
    const xml = stringify(rows(bad), { ...options, indent: 1 });
    assert.ok(isReadQuickly(xml));
    assertBothAgree(xml);
  }
});

test('what a constructor does to plain data of its own is undone, also after a handover', () => {
  class Odd {
    constructor() {
      if (isReading) Object.freeze(this);
    }
  }
  class Trip {
    constructor(start, stops, next) {
      Object.assign(this, { start, stops, next });
      if (!isReading) return;
      start.setTime(5);
      stops.pop().name = 'changed';
    }
  }
  const given = {
    registry: new Registry().register(Trip, { constructorFields: ['start', 'stops'] }).register(Odd),
  };
  const trip = new Trip(new Date(0), [{ name: 'saved' }]);
  trip.next = trip;
  for (const graph of [
    [trip, trip.stops],
    [trip, trip.stops, new Odd()],
  ]) {
    const xml = stringify(graph, given);
    assert.equal(isReadQuickly(xml, given), graph.length === 2);
    assertSameGraph(outcomeOf(() => parse(xml, given)).value, graph);
  }
});

test('on mutants, the two give the same values and errors, and run as many constructors', () => {
  const originals = fc
    .sample(fc.oneof(archives, mixedArchives), { seed, numRuns: 200 })
    .filter((xml) => xml.length < 1500);
  const limits = fc.constantFrom(undefined, undefined, { depth: 4 }, { length: 2 });
  const taken = [0, 0];
  fc.assert(
    fc.property(fc.oneof(mutantsOf(originals), swapsOf(originals)), limits, (xml, limits) => {
      taken[Number(isReadQuickly(xml, { ...options, limits }))]++;
      assertBothAgree(xml, { ...options, limits });
    }),
    { seed, numRuns: 6 * numRuns },
  );
  assert.ok(Math.min(...taken) > numRuns, `both ways are tried: ${taken}`);
});

test('they agree whichever character is dropped or changed, also once the tags are learned', () => {
  const leaf = Object.assign(new Leaf(), { id: 1.5, a: 'x', c: [true, null, new Map([[new Date(0), {}]])] });
  const xml = stringify([leaf, leaf], options);
  for (let call = 0; call < 250; call++) assert.ok(isReadQuickly(xml));
  for (let at = 0; at < xml.length; at++) {
    for (const text of ['', '"<>/ &0'.charAt(at % 7)])
      assertBothAgree(xml.slice(0, at) + text + xml.slice(at + 1));
  }
});

test('they agree on every kind of value', () => {
  for (const { make } of cases.CASES) {
    const given = { registry: cases.registry, onWarning() {} };
    assertBothAgree(stringify(make(), given), given);
  }
});

test('a handover runs no constructor, setter or hook twice', () => {
  const calls: string[] = [];
  const misbehaviours = {
    throws: () => assert.fail('broken'),
    freezes: (self) => Object.freeze(self),
    'makes a field read-only': (self) => Object.defineProperty(self, 'n', { writable: false }),
    'has a setter': (self) =>
      Object.defineProperty(self, 'n', { get: () => 1, set: () => calls.push('set') }),
  };
  for (const [name, misbehave] of Object.entries(misbehaviours)) {
    let isReading = false;
    class Sound {
      n = 0;
      constructor() {
        calls.push('Sound');
      }
    }
    class Odd {
      n = 0;
      constructor() {
        calls.push('Odd');
        if (isReading) misbehave(this);
      }
    }
    const given = { registry: new Registry().registerAll({ Sound, Odd }) };
    const xml = stringify([new Sound(), Object.assign(new Odd(), { n: 1 }), new Sound()], given);
    isReading = true;
    assert.ok(!isReadQuickly(xml, given), name);
    const [quick, full] = [() => parse(xml, given), () => readFully(xml, resolveReadOptions(given))].map(
      (read) => {
        calls.length = 0;
        return { error: outcomeOf(read).error, calls: [...calls] };
      },
    );
    assert.deepEqual(quick, full, name);
  }
});

test('a text that the writer has cut into pieces is taken too', () => {
  const long = `${'x'.repeat(3_400_000)}&${'€'.repeat(3_400_000)}`;
  const xml = stringify({ long });
  assert.match(xml, /<!---->/);
  assert.ok(readQuickly(xml, resolveReadOptions()).value.long === long);
});

test('a constructor that reaches an earlier instance cannot overwrite what was saved', () => {
  let previous: Link | undefined;
  class Link {
    count = 0;
    constructor() {
      if (previous) previous.count++;
      previous = this;
    }
  }
  const given = { registry: new Registry().register(Link) };
  const links = [new Link(), new Link()].map((link) => Object.assign(link, { count: 7 }));
  assert.deepEqual(
    parse(stringify(links, given), given).map(({ count }) => count),
    [7, 7],
  );
});

test('nor can the constructor of an island, and a constructor that only fills or freezes itself is no hindrance', () => {
  let latest: Open | undefined;
  class Open {
    items = [1];
    constructor() {
      latest = this;
    }
  }
  class Closed {
    constructor(n) {
      Object.assign(this, { n });
      Object.freeze(this);
    }
  }
  class Meddler {
    constructor() {
      if (isReading) latest?.items.push(2);
    }
    readXml(input) {
      input.defaultRead();
    }
  }
  const given = {
    registry: new Registry().registerAll({ Open, Meddler }).register(Closed, { constructorFields: ['n'] }),
  };
  const xml = stringify([new Open(), new Meddler()], given);
  assert.deepEqual(outcomeOf(() => parse(xml, given)).value[0].items, [1]);
  assert.ok(isReadQuickly(stringify([new Closed(1), new Meddler()], given), given));
});

test('under onError, and in an XmlReader, hooks run once and what fails is left out', () => {
  const xml = stringify([Object.assign(new Hooked(), { given: 'toString' }), new Told()], options);
  assertBothAgree(xml, { ...options, onError: ({ message }) => warnings.push(message) });
  const sound = xml.replace('toString', 'fine');
  const read = outcomeOf(() => new XmlReader(sound, options).readObject());
  assert.deepEqual(read.hookCalls, ['readXml String', 'afterXmlRead undefined in undefined of undefined']);
});

test('no constructor runs for a file that is cut short', () => {
  const xml = stringify([new Leaf(), new Leaf()], options);
  assert.equal(outcomeOf(() => parse(xml.slice(0, -3), options)).constructions, 0);
});

test('it follows changes to the registry', () => {
  class Note {
    text = '';
  }
  const given = { registry: new Registry().register(Note) };
  const xml = stringify(
    Array.from({ length: 50 }, () => Object.assign(new Note(), { text: 'saved' })),
    given,
  );
  assert.equal(parse(xml, given)[0].text, 'saved');
  given.registry.register(Note, { transient: ['text'] });
  assert.equal(parse(xml, given)[0].text, '');
  given.registry.register(Note, { suid: 2 });
  assert.throws(() => parse(xml, given), { code: 'VERSION_MISMATCH' });
});

test('it reads on when it has met more names than it keeps', () => {
  const wide = Object.fromEntries(Array.from({ length: 10_000 }, (_, at) => [`key${at}`, { at }]));
  const xml = stringify(wide);
  assert.deepEqual(readQuickly(xml, resolveReadOptions()), { isRead: true, value: wide });
});

test('the tags that it forgets are not kept through an element that it does not know', () => {
  const xml = stringify([{ view: new DataView(new ArrayBuffer(1)), next: null }]);
  for (let call = 0; call < 250; call++) parse(xml);
  assert.ok(OTHER.element.after.known.length > 0);
  parse(stringify(Array.from({ length: 10_000 }, (_, at) => ({ [`key${at}`]: null }))));
  assert.equal(OTHER.element.after.known.length, 0);
});

test.run();
