import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { Registry, stringify, XmlArchiveError } from '../../lib/index.js';
import { resolveWriteOptions } from '../../lib/write/options.js';
import { TextSink } from '../../lib/write/sinks/text-sink.js';
import { WriteWalk } from '../../lib/write/walk.js';

const seed = Number(process.env.SEED ?? 12);
const numRuns = Number(process.env.RUNS ?? 400);

class Base {}
class Leaf extends Base {}
class Odd {}
class Given {
  constructor(a) {
    this.a = a instanceof Given ? a.a && a : a;
  }
}
/** It is left out, which can leave a section or an object empty. */
class Declines {
  marshal() {
    return null;
  }
  unmarshal() {}
}
class Hooked {
  writeXml(out) {
    out.writeObject([new Leaf()]);
    out.defaultWrite();
  }
  readXml() {}
}
const registry = new Registry()
  .register(Base, { fields: ['a', 'b'] })
  .register(Leaf, { name: 'a&"b' })
  .register(Odd, { name: 'odd\0' })
  .register(Given, { constructorFields: ['a'] })
  .registerAll({ Declines, Hooked })
  .constant('floor', Math.floor);

const MAKERS = [
  ...[Object, Array, Map, Set, Leaf].flatMap((type) => [() => new type(), () => new type()]),
  ...[Odd, Given, Hooked].map((type) => () => new type()),
  () => Object.create(null),
  () => new Date(86_400_000),
  () => new Array(2),
];
const word = fc.constantFrom(
  'a',
  'a',
  'b',
  'c',
  '0',
  '',
  ' ',
  'named',
  '<&">',
  'line\nbreak',
  '\0',
  'é😀',
  '\uD800',
);
const primitive = fc.oneof(word, fc.double(), fc.constantFrom(null, undefined, true, false, 1n, Math.floor));

/** Each spoils an object. Most make it fail. */
const FAULTS = [
  (target) => Object.assign(target, { c: () => {} }),
  (target) => Object.assign(target, { [Symbol('key')]: 1 }),
  (target) => Object.defineProperty(target, 'hidden', { value: 1 }),
  (target) => Object.defineProperty(target, 'b', { get: () => assert.fail('getter'), enumerable: true }),
  (target) => Object.freeze(target),
  (target) => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    target.c = proxy;
  },
];

function link(target, key, value): void {
  if (target instanceof Map) target.set(value, key);
  else if (target instanceof Set) target.add(value);
  else if (Array.isArray(target)) target.push(value);
  else if (!(target instanceof Date) || key === 'c') target[key] = value;
}

const graphs = fc
  .record({
    makers: fc.array(fc.constantFrom(...MAKERS), { minLength: 1, maxLength: 14, size: 'max' }),
    links: fc.array(fc.tuple(fc.nat(), word, fc.oneof(fc.nat(), fc.tuple(primitive))), {
      maxLength: 24,
      size: 'max',
    }),
    declined: fc.array(fc.nat(), { maxLength: 3 }),
    fault: fc.option(fc.tuple(fc.nat(), fc.constantFrom(...FAULTS)), { freq: 2 }),
    depth: fc.constantFrom(0, 0, 0, 122),
  })
  .map(({ makers, links, declined, fault, depth }) => {
    const objects = makers.map((make) => make());
    const pick = (at) => (Array.isArray(at) ? at[0] : objects[at % objects.length]);
    for (const [target, key, value] of links) link(pick(target), key, pick(value));
    for (const at of declined) pick(at).a = new Declines();
    fault?.[1](pick(fault[0]));
    let root: unknown = objects;
    for (let level = 0; level < depth; level++) root = [root];
    return { graph: () => root };
  });

function outcomeOf(graph: unknown, options: object) {
  const warnings: string[] = [];
  const onWarning = ({ message }) => warnings.push(message);
  try {
    return { xml: stringify(graph, { registry, onWarning, ...options }), warnings };
  } catch (error) {
    if (!(error instanceof XmlArchiveError)) throw error;
    return { error: `${error.code} ${error.message}`, warnings };
  }
}

/** An option that changes nothing, and keeps the quick writer out. */
const IN_FULL = { unwrap: (value) => value };

test('the tests below compare two different ways', () => {
  const isQuick = (options) => {
    const settings = resolveWriteOptions(options);
    return new WriteWalk(new TextSink(settings), settings).quickSink !== undefined;
  };
  assert.deepEqual([{}, { indent: 2 }, IN_FULL].map(isQuick), [true, true, false]);
});

test('the quick writer gives the bytes, errors and warnings of the other steps', () => {
  const layouts = fc.constantFrom(
    {},
    { indent: 2 },
    { externals: { text: 'named' } },
    { fullClassNameAsAttribute: false },
    { classNameAsTagName: true, indent: 1 },
  );
  const counts = { written: 0, refused: 0 };
  fc.assert(
    fc.property(graphs, layouts, ({ graph }, layout) => {
      const quick = outcomeOf(graph(), layout);
      assert.deepEqual(quick, outcomeOf(graph(), { ...layout, ...IN_FULL }));
      counts[quick.error ? 'refused' : 'written']++;
    }),
    { seed, numRuns, endOnFailure: true },
  );
  assert.ok(Math.min(counts.written, counts.refused) > numRuns / 8, JSON.stringify(counts));
});

test('an element that stays empty is closed at once, wherever a long text is cut into chunks', () => {
  const leaves = Array.from({ length: 3000 }, (_, index) =>
    Object.assign(new Leaf(), index % 3 === 0 ? { c: index } : { a: new Declines() }),
  );
  const { xml } = outcomeOf(leaves, { indent: 1 });
  assert.equal(xml, outcomeOf(leaves, { indent: 1, ...IN_FULL }).xml);
  assert.equal(xml.match(/class="[^"]*"\/>/g).length, 2000);
});

test.run();
