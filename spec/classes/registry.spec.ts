import assert from 'node:assert/strict';
import { buildSync, transformSync } from 'esbuild';
import { test } from 'uvu';
import * as domarchive from '../../lib/index.js';
import { fails } from '../support/failure.js';
import { comesBack, refuses } from '../support/round-trip.js';

const { Registry, defaultRegistry, parse, stringify } = domarchive;

test('a class may be registered twice, but a reloaded copy needs `replace`', () => {
  const load = () => class Page {};
  const [Page, Reloaded] = [load(), load()];
  const registry = new Registry().register(Page).register(Page);
  const xml = stringify(new Page(), { registry });
  fails(() => registry.register(Reloaded), 'BAD_REGISTRATION', /`replace: true`/);
  registry.register(Reloaded, { replace: true });
  assert.ok(parse(xml, { registry }) instanceof Reloaded);
});

test('a spec that is misspelt or contradicts itself is refused', () => {
  for (const spec of [
    { transiant: ['a'] },
    { transient: 'a' },
    { suid: 1.5 },
    { name: '' },
    { create: 'blank', constructorFields: ['a'] },
    { suid: 'computed' },
    { migrations: { 1: (fields) => fields } },
  ]) {
    fails(() => new Registry().register(class A {}, spec), 'BAD_REGISTRATION');
  }
  fails(() => new Registry().register(Map), 'BAD_REGISTRATION', /built in/);
  fails(() => new Registry().delegate(class A {}, { toText: String }), 'BAD_REGISTRATION');
  fails(() => new Registry().constant('one', 1), 'BAD_REGISTRATION');
});

test('a subclass of a registered class is not registered by that', () => {
  class Base {}
  refuses(
    new (class Derived extends Base {})(),
    { registry: new Registry().register(Base) },
    'UNREGISTERED_CLASS',
  );
});

for (const experimentalDecorators of [false, true]) {
  test(`@archivable works as a ${experimentalDecorators ? 'legacy' : 'standard'} decorator`, () => {
    const source = `
      @archivable({ name: 'app.Note', transient: ['cache'], registry }) class Note { text = ''; cache = 0; }
      @archivable class Bare${experimentalDecorators} { a = 1; }
      var result = [Note, Bare${experimentalDecorators}];`;
    const options = {
      loader: 'ts',
      target: 'es2022',
      tsconfigRaw: { compilerOptions: { experimentalDecorators } },
    };
    const registry = new Registry();
    const load = new Function(
      'archivable',
      'registry',
      `${transformSync(source, options).code} return result;`,
    );
    const [Note, Bare] = load(domarchive.archivable, registry);
    const note = comesBack(Object.assign(new Note(), { text: 'x', cache: 1 }), { registry });
    assert.deepEqual(note, Object.assign(new Note(), { text: 'x' }));
    assert.ok(comesBack(new Bare(), { registry: defaultRegistry }) instanceof Bare);
  });
}

const bundled = (contents: string, options: object) => {
  const [{ text }] = buildSync({
    stdin: { contents },
    bundle: true,
    write: false,
    globalName: 'app',
    ...options,
  }).outputFiles;
  return new Function(`${text}; return app;`)();
};

test('a minified bundle reads what the plain build wrote', () => {
  const source = 'class Invoice { total = 0; } export const type = Invoice;';
  const [Plain, Minified] = [false, true].map((minify) => bundled(source, { minify }).type);
  const named = (type) => ({ registry: new Registry().register(type, { name: 'shop.Invoice' }) });
  assert.notEqual(Minified.name, 'Invoice');
  const copy = parse(stringify(Object.assign(new Plain(), { total: 3 }), named(Plain)), named(Minified));
  assert.deepEqual(copy, Object.assign(new Minified(), { total: 3 }));
});

test('private fields are noticed in minified code, and where a compiler has lowered them', () => {
  const source = 'export class Counter { #n = 1; get n() { return this.#n; } }';
  for (const options of [{ minify: true }, { target: 'es2020' }]) {
    const { Counter } = bundled(source, options);
    refuses(new Counter(), { registry: new Registry().register(Counter, { name: 'Counter' }) }, 'STATE_LOSS');
  }
});

test('registerAll refuses a list, whose indexes would become the names', () => {
  fails(() => new domarchive.Registry().registerAll([class Page {}]), 'BAD_REGISTRATION', /by name/);
});

test("registerAll takes a module's namespace, and skips what is no class", async () => {
  const source = `
    export default class Page {}
    export class Note {}
    export { Note as Memo };
    export function Point() { this.x = 1; }
    export function Origin() {}
    Origin.prototype = Point.prototype;
    export function helper() {}
    export function* Items() {}
    export const VERSION = 1, nothing = null, arrow = () => {}, table = {}, Dictionary = Map;`;
  const module = await import(`data:text/javascript,${encodeURIComponent(source)}`);
  for (const exports of [module, { ...module }]) {
    const registry = new Registry().registerAll(exports);
    const xml = stringify([new module.default(), new module.Memo(), new module.Point()], { registry });
    assert.deepEqual(xml.match(/(?<= class=")\w+/g), ['Page', 'Note', 'Point']);
    for (const name of ['helper', 'Origin', 'Items', 'Dictionary'])
      assert.equal(registry.classNamed(name), undefined);
  }
  function point() {}
  assert.ok(comesBack(new point(), { registry: new Registry().registerAll({ point }) }) instanceof point);
});

test('`transient` may name a getter or a symbol, for the whole chain', () => {
  const cache = Symbol('cache');
  class Base {
    constructor(id) {
      this.id = id;
      this[cache] = 1;
    }
    get age() {
      return performance.now();
    }
  }
  class Derived extends Base {}
  const registry = new Registry().register(Base, { transient: ['age', cache] }).register(Derived);
  assert.deepEqual({ ...comesBack(new Base(1), { registry }) }, { id: 1 });
  const plan = registry.planFor(Derived.prototype);
  assert.deepEqual(
    ['age', cache, 'id'].map((key) => plan.isTransient(key)),
    [true, true, false],
  );
});

test.run();
