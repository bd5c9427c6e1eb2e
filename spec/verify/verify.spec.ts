import assert from 'node:assert/strict';
import { transformSync } from 'esbuild';
import { test } from 'uvu';
import { Cas, readXmi, TypeSystem, writeXmi } from '../../lib/formats/xmi/index.js';
import {
  DeltaWriter,
  embed,
  Registry,
  stringify,
  stringifyChunks,
  verify,
  writeEvents,
  XmlWriter,
} from '../../lib/index.js';
import { verify as verifyInNode } from '../../lib/node/index.js';
import { CASES, registry as caseRegistry } from '../support/cases.js';
import { fails } from '../support/failure.js';

const quiet = { onWarning() {} };
const withClass = (type, spec = {}) => ({
  ...quiet,
  registry: new Registry().register(type, { name: 'C', ...spec }),
});
const pathsOf = (problems) => problems.map(({ path }) => path);

/** A class with state in a WeakMap, as compilers make of a `#private` field. */
function counterClass() {
  const counts = new WeakMap();
  return class Counter {
    label = '';
    constructor() {
      counts.set(this, 0);
    }
    get count() {
      if (!counts.has(this)) throw new TypeError('no such field');
      return counts.get(this);
    }
    bump() {
      counts.set(this, this.count + 1);
      return this;
    }
  };
}

test('each kind of value that comes back has no problem, in each layout', () => {
  const layouts = [
    {},
    { omitDefaults: true, name: 'n' },
    { classNameAsTagName: true, namespace: { uri: 'urn:x' } },
  ];
  for (const { name, make } of CASES) {
    for (const layout of layouts)
      assert.deepEqual(verify(make(), { registry: caseRegistry, ...layout }), [], name);
    assert.deepEqual(verifyInNode(make(), { registry: caseRegistry }), [], name);
  }
});

test('one run names each failure, each unregistered class once, and each loss', () => {
  class Inner {}
  class Outer {
    inner = new Inner();
    counter = new Counter().bump();
  }
  const Counter = counterClass();
  const value = { outer: new Outer(), again: new Inner(), run() {}, locks: new Set([1, new WeakMap(), 2]) };
  const problems = verify(value, withClass(Counter));
  assert.deepEqual(
    problems.map(({ code, path }) => `${code} ${path}`),
    [
      'UNREGISTERED_CLASS outer',
      'UNREGISTERED_CLASS outer.inner',
      'UNSUPPORTED_VALUE run',
      'UNSUPPORTED_VALUE locks[1]',
      'STATE_LOSS outer.counter.count',
    ],
  );
  assert.ok(problems.every(({ remedy }) => remedy));
});

test('hidden keys, symbol keys and accessors are compared, and `transient` excuses each', () => {
  const tag = Symbol('tag');
  class Holder {}
  const holder = Object.defineProperties(new Holder(), {
    hidden: { value: { a: 1, b: 2 } },
    [tag]: { value: 1, enumerable: true },
    live: { get: () => 1, enumerable: true },
  });
  assert.deepEqual(pathsOf(verify(holder, withClass(Holder))), ['hidden', 'live', '[Symbol(tag)]']);
  assert.deepEqual(verify(holder, withClass(Holder, { transient: ['hidden', 'live', tag] })), []);
  assert.deepEqual(pathsOf(verify([Object.defineProperty({}, 'hidden', { value: 1 })])), ['[0].hidden']);
});

test('a getter that throws, or disagrees with itself, proves nothing', () => {
  let calls = 0;
  class Clock {
    get broken() {
      throw new Error('no');
    }
    get ticks() {
      return ++calls;
    }
    get list() {
      return [++calls];
    }
    get later() {
      return Promise.reject(new Error('never awaited'));
    }
    get twin() {
      return new Clock();
    }
    get other() {
      return new Clock();
    }
  }
  assert.deepEqual(verify(new Clock(), withClass(Clock)), []);
});

test('a getter that throws only on the copy is a problem', () => {
  const Counter = counterClass();
  const [problem] = verify(new Counter(), withClass(Counter, { create: 'blank' }));
  assert.match(problem.message, /count: the copy's getter throws: no such field/);
});

test('what the user left out is no problem, and hides no other', () => {
  const Counter = counterClass();
  class Session extends Counter {
    token = '';
    cache = new Map();
    items = [];
    get summary() {
      return [this.token.length, this.cache.size, this.items.filter(Boolean).length];
    }
  }
  const db = new WeakMap();
  const make = () =>
    Object.assign(new Session(), {
      token: 't',
      cache: new Map([[1, 2]]),
      items: [
        /a/,
        db,
        new Set([/b/, 1]),
        new Map([
          [/c/, 1],
          [2, /d/],
        ]),
      ],
    });
  const options = {
    ...withClass(Session, { transient: ['cache'] }),
    externals: { db },
    filter: { fields: ['token'], classes: [RegExp] },
  };
  assert.deepEqual(verify(make(), options), []);
  assert.deepEqual(pathsOf(verify(make().bump(), options)), ['count']);
  assert.deepEqual(
    verify(make().bump(), { ...options, ...withClass(Session, { transient: ['cache', 'count'] }) }),
    [],
  );
});

test('a getter that only now and then gives another answer proves nothing either', () => {
  const rolls = { rare: 0, fresh: 0 };
  class Dice {
    get rare() {
      return ++rolls.rare % 7 === 2;
    }
    get fresh() {
      return { side: ++rolls.fresh % 2 };
    }
  }
  assert.deepEqual(
    verify(
      Array.from({ length: 30 }, () => new Dice()),
      withClass(Dice),
    ),
    [],
  );
});

test('a getter under a symbol is compared, and one that remembers its result is no problem', () => {
  const [key, Counter] = [Symbol('count'), counterClass()];
  class Keyed extends Counter {
    get [key]() {
      return this.count;
    }
    get memo() {
      return Object.defineProperty(this, 'memo', { value: [this.label] }).memo;
    }
  }
  const [keyed, options] = [new Keyed(), withClass(Keyed, { transient: ['count'] })];
  assert.deepEqual(keyed.memo, ['']);
  assert.deepEqual(verify(keyed, { ...options, onWarning: assert.fail }), []);
  assert.deepEqual(pathsOf(verify(keyed.bump(), options)), ['[Symbol(count)]']);
});

test('a getter may echo what is left out of its parent, or of an object that was met earlier', () => {
  class Part {
    hits = 0;
    other = this;
    get otherHits() {
      return this.other.hits;
    }
  }
  const options = withClass(Part, { transient: ['hits'] });
  const [parent, child, late] = [new Part(), new Part(), new Part()];
  [parent.hits, parent.other, child.other, late.other] = [3, child, parent, parent];
  assert.deepEqual(verify([parent, late], options), []);
});

test('a filtered root, a field that a delegate passes on, and a declined value are left out on purpose', () => {
  class Login {
    constructor(readonly password) {}
  }
  const registry = new Registry().delegate(Login, {
    write: (login, out) => out.writeObject({ ...login }),
    create: (input) => new Login(input.readObject().password),
  });
  assert.deepEqual(verify(new Login('secret'), { registry, filter: { fields: ['password'] } }), []);
  assert.deepEqual(verify({}, { filter: () => false }), []);
  class Unset {
    marshal() {
      return null;
    }
    unmarshal() {}
  }
  const unset = new Unset();
  assert.deepEqual(verify({ first: unset, second: unset }, withClass(Unset)), []);
});

test('a hook that changes the object before each write is no problem', () => {
  class Revised {
    revision = 0;
    beforeXmlWrite() {
      this.revision++;
    }
  }
  assert.deepEqual(verify(new Revised(), withClass(Revised)), []);
});

test('a class that is refused is named once, and so are the unregistered ones in its instances', () => {
  class Part {}
  class Lone {
    part = new Part();
    #count = 0;
    bump() {
      return this.#count++;
    }
  }
  assert.deepEqual(pathsOf(verify([new Lone(), new Lone()], withClass(Lone))), ['[0]', '[0].part']);
});

test("an iterator that empties its collection never runs on the user's", () => {
  class Queue {
    constructor(readonly items) {}
    get size() {
      return this.items.length;
    }
    *[Symbol.iterator]() {
      while (this.size > 0) yield this.items.shift();
    }
  }
  const registry = new Registry().delegate(Queue, {
    write: ({ items }, out) => out.writeObject(items),
    create: (input) => new Queue(input.readObject()),
  });
  const queue = new Queue([1, 2]);
  assert.deepEqual([verify({ queue }, { registry }), queue.items], [[], [1, 2]]);
});

test('sharing is compared, both ways', () => {
  const standard = { x: 0 };
  class Flat {
    at = { x: 0 };
    writeXml(out) {
      out.writeInt(this.at.x);
    }
    readXml(input) {
      const x = input.readInt();
      this.at = x === 0 ? standard : { x };
    }
  }
  const flat = (at) => Object.assign(new Flat(), { at });
  const shared = { x: 1 };
  assert.match(verify([flat(shared), shared], withClass(Flat))[0].message, /\[1\].*two objects/);
  assert.match(
    verify([flat({ x: 0 }), flat({ x: 0 })], withClass(Flat))[0].message,
    /\[1\]\.at.*same object/,
  );
});

test("the contents of built-ins are compared, and each object's class", () => {
  for (const [value, copy] of [
    [new Date(1), new Date(2)],
    [new Map([[1, 2]]), new Map([[1, 3]])],
    [new Set([1, 2]), new Set([2, 1])],
    [Uint8Array.of(1), Uint8Array.of(2)],
    [/a/g, /a/],
    [new URL('urn:a'), new URL('urn:b')],
    [Object(1), Object(2)],
    [[undefined], Array(1)],
    [[], {}],
    [Object.create(null), {}],
    [0, -0],
  ]) {
    class Box {
      held = undefined;
      afterXmlRead() {
        this.held = copy;
      }
    }
    const problems = verify(Object.assign(new Box(), { held: value }), withClass(Box));
    assert.ok(problems.length > 0 && problems.every(({ path }) => path.startsWith('held')), String(problems));
  }
});

test("the copy's archive shows what a read hook drops, but not what a hook writes anew each time", () => {
  let stamp = 0;
  class Vault {
    #code = 0;
    constructor(code = 0) {
      this.#code = code;
    }
    writeXml(out) {
      out.writeInt(++stamp);
      out.writeField('code', this.#code);
    }
    readXml(input) {
      const code = input.readField('code');
      if (!input.context) this.#code = code;
    }
  }
  assert.deepEqual(verify({ vault: new Vault(7) }, withClass(Vault)), []);
  const problems = verify({ vault: new Vault(7) }, { ...withClass(Vault), context: 'forget' });
  assert.equal(problems.length, 1);
  assert.match(problems[0].message, /vault.*it is 7, and comes back as 0/);
});

test('a delegate that forgets a field is found, whatever the `equals` of its class says', () => {
  class User {
    constructor(
      readonly id,
      readonly nickname = '',
    ) {}
    equals(other) {
      return this.id === other.id;
    }
  }
  const registry = new Registry().delegate(User, { toText: ({ id }) => id, fromText: (id) => new User(id) });
  assert.deepEqual(verify(new User('a'), { registry }), []);
  assert.match(verify(new User('a', 'Ada'), { registry })[0].message, /nickname[\s\S]*delegate of User/);
});

test("a delegated class's toJSON may tell the time, or make further instances", () => {
  let time = 0;
  class Stamped {
    toJSON() {
      return { time: ++time };
    }
  }
  class Endless {
    toJSON() {
      return { next: new Endless() };
    }
  }
  for (const type of [Stamped, Endless]) {
    const registry = new Registry().delegate(type, { toText: () => '', fromText: () => new type() });
    assert.deepEqual(verify(new type(), { registry }), []);
  }
});

test("a delegated class's cache is no problem once the remedy is followed", () => {
  class Table {
    #cache = new Map();
    lookUp(key) {
      return this.#cache.set(key, 1) && this;
    }
  }
  const registry = new Registry().delegate(Table, { toText: () => '', fromText: () => new Table() });
  const table = new Table().lookUp('a');
  assert.match(
    verifyInNode(table, { registry })[0].remedy,
    /register the class, with "#cache" in `transient`/,
  );
  assert.deepEqual(
    verifyInNode(table, { registry: registry.register(Table, { transient: ['#cache'] }) }),
    [],
  );
});

test('a CAS has no problem, whether it was built or read', () => {
  const features = [{ name: 'text', range: 'uima.cas.String' }];
  const cas = new Cas(new TypeSystem([{ name: 't.Note', supertype: 'uima.cas.TOP', features }]));
  cas.add('t.Note', { text: 'a' });
  assert.deepEqual(
    [cas, readXmi(writeXmi(cas), cas.typeSystem)].flatMap((one) => verifyInNode(one)),
    [],
  );
});

test('a hidden index that a read hook builds is no problem, but a field that it adds is', () => {
  class Indexed {
    readXml(input) {
      input.defaultRead();
      Object.defineProperty(this, 'index', { value: new Set(), enumerable: input.context });
    }
  }
  assert.deepEqual(verify(new Indexed(), { ...withClass(Indexed), context: false }), []);
  assert.deepEqual(pathsOf(verify(new Indexed(), { ...withClass(Indexed), context: true })), ['index']);
});

test("a Blob's error leads to its recipe", () => {
  for (const blob of [new Blob(['a']), new File(['a'], 'a.txt')]) {
    assert.match(verify({ blob })[0].message, /only asynchronously.*\n.*arrayBuffer\(\).*docs\/recipes\.md/);
  }
});

test('hooks that need a DOM get one', () => {
  class Styled {
    color = '';
    writeXml(out) {
      out.getCurrentElement().setAttribute('color', this.color);
    }
    readXml(input) {
      this.color = input.getCurrentElement().getAttribute('color').toLowerCase();
    }
  }
  assert.deepEqual(verify(Object.assign(new Styled(), { color: 'red' }), withClass(Styled)), []);
  assert.deepEqual(pathsOf(verify(Object.assign(new Styled(), { color: 'RED' }), withClass(Styled))), [
    'color',
  ]);
});

test('depth costs no stack', () => {
  const Counter = counterClass();
  let chain = { next: new Counter().bump() };
  for (let count = 0; count < 12_000; count++) chain = { next: chain };
  assert.deepEqual(pathsOf(verify(chain, withClass(Counter))), [`${'next.'.repeat(12_001)}count`]);
});

test("Node's verify sees #private fields, those of a base and of any value included", () => {
  class Base {
    #value;
    #read = () => this.#value;
    read() {
      return this.#read();
    }
    set(value) {
      this.#value = value;
      return this;
    }
    writeXml(out) {
      out.defaultWrite();
    }
    readXml(input) {
      input.defaultRead();
    }
  }
  class Derived extends Base {
    #value = 1;
    own() {
      return this.#value;
    }
  }
  const options = withClass(Derived);
  assert.deepEqual(verifyInNode(new Derived(), options), []);
  for (const value of [null, -0, Number.NaN, 1n, '\ud800', Symbol.for('s'), { a: 1 }]) {
    assert.deepEqual(verify(new Derived().set(value), options), []);
    assert.deepEqual(pathsOf(verifyInNode({ one: new Derived().set(value) }, options)), ['one.#value']);
  }
});

test("Node's verify takes a `transient` accessor for its #private field, and a symbol made for each instance", () => {
  class Pane {
    #width = 0;
    #key = Symbol('pane');
    get width() {
      return this.#key && this.#width;
    }
    set width(width) {
      this.#width = width;
    }
  }
  const options = withClass(Pane, { accessors: true, transient: ['width'] });
  assert.deepEqual(verifyInNode(Object.assign(new Pane(), { width: 2 }), options), []);
});

test("Node's verify takes a `transient` #private field whose name a minifier has changed", async () => {
  const source = 'export class Page { #cache = new Map(); fill() { this.#cache.set(1, 2); return this; } }';
  const { code } = transformSync(source, { minify: true });
  const { Page } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  assert.deepEqual(verifyInNode(new Page().fill(), withClass(Page, { transient: ['#cache'] })), []);
});

test('`verify: true` throws the first problem from each writer, and nothing is written', () => {
  const Counter = counterClass();
  const options = { ...withClass(Counter), verify: true };
  const writer = new XmlWriter(options);
  const [empty, events] = [writer.toString(), []];
  for (const write of [
    (value) => stringify(value, options),
    (value) => stringifyChunks(value, options),
    (value) => writeEvents(value, { startElement: (name) => events.push(name) }, options),
    (value) => new DeltaWriter(options).write(value),
    (value) => embed('<host/>', value, options),
    (value) => writer.writeObject(value),
    (value) => writer.writeField('counter', value),
  ]) {
    fails(() => write(new Counter().bump()), 'STATE_LOSS', /count: it is 1, and comes back as 0/);
  }
  assert.deepEqual([writer.toString(), events], [empty, []]);
  assert.equal(stringify(new Counter(), options), stringify(new Counter(), { ...options, verify: false }));
});

test('`onElement` sees only the elements that are written', () => {
  const values = [];
  new XmlWriter({ verify: true, onElement: (_, value) => values.push(value) }).writeObject(1);
  assert.deepEqual(values, [1]);
});

test('a misspelt option gives one warning', () => {
  for (const run of [verify, (value, options) => stringify(value, { ...options, verify: true })]) {
    const warnings = [];
    run(1, { indnet: 2, onWarning: ({ message }) => warnings.push(message) });
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /indnet[\s\S]*`indent`/);
  }
});

test.run();
