import assert from 'node:assert/strict';
import { Registry, stringify, verify, XmlArchiveError } from '../../lib/index.js';

/**
 * A module to compile in several ways. A row has a value, its class's spec, and whether that spec saves all of it.
 * Names in a spec are the source's, whatever the build makes of them.
 */
export const TABLE = `
class Plain { title = ''; tags: string[] = []; }
class Parameters { constructor(public x: number, public y: number) {} }
class Deleted { kept = 1; gone?: number = 2; }
class ByHelper { gone?: number; constructor() { this.reset(); } reset() { this.gone = 1; } }
class Counter { #n = 0; bump() { this.#n++; return this; } get n() { return this.#n; } }
class Settable { #n = 0; get n() { return this.#n; } set n(n) { this.#n = n; } }
class Cached { n = 1; #cache = new Map(); size() { return this.#cache.size; } }
class AlsoCached { #cache: number[] = []; #n = 0; get n() { return this.#n; } set n(n) { this.#n = n; } note() { this.#cache.push(1); } }
class HalfCached { #cache = new Map(); #count = 0; bump() { this.#cache.set(1, ++this.#count); return this; } get count() { return this.#count; } }
class Given { #id: string; constructor(id: string) { this.#id = id; } get id() { return this.#id; } }
class Hooked { #n = 0; bump() { this.#n++; return this; } get n() { return this.#n; }
  writeXml(out: any) { out.writeInt(this.#n); } readXml(input: any) { this.#n = input.readInt(); } }
class PrivateMethod { constructor(public name: string) {} #shout() { return this.name.toUpperCase(); } get loud() { return this.#shout(); } }
class Money { constructor(readonly cents: number) { Object.freeze(this); } }
class Euro extends Money {}
class Labelled extends Parameters { label = 'a'; }
class Stack extends Array<number> { limit = 3; }
class Failure extends Error { code = 7; }
class Picky { name: string; constructor({ name } = {} as any) { this.name = name.trim(); } }
class Hidden { declare secret: number; constructor() { Object.defineProperty(this, 'secret', { value: 0, writable: true }); } }
class Shape { x = 0; marshal() { return String(this.x); } unmarshal(text: string) { this.x = Number(text); } }
class Circle extends Shape { radius = 0; }

const set = <T extends object>(object: T, fields: object) => Object.assign(object, fields);
const without = (object: any, key: string) => (delete object[key], object);

export const rows: Record<string, [value: object, spec: object, isSound: boolean, baseSpec?: object]> = {
  plain: [set(new Plain(), { title: 'a' }), {}, true],
  inferred: [new Plain(), { fields: 'infer' }, true],
  parameters: [new Parameters(1, 2), {}, true],
  deleted: [without(new Deleted(), 'gone'), {}, true],
  deletedFromHelper: [without(new ByHelper(), 'gone'), {}, true],
  privateField: [new Counter().bump(), {}, false],
  accessors: [set(new Settable(), { n: 5 }), { accessors: true }, true],
  transientPrivate: [new Cached(), { transient: ['#cache'] }, true],
  transientAndAccessors: [set(new AlsoCached(), { n: 5 }), { accessors: ['n'], transient: ['#cache'] }, true],
  oneOfTwoTransient: [new HalfCached().bump(), { transient: ['#cache'] }, false],
  constructorFields: [new Given('a'), { constructorFields: ['id'] }, true],
  privateWithoutConstructor: [new Given('a'), {}, false],
  hooks: [new Hooked().bump(), {}, true],
  privateMethod: [new PrivateMethod('a'), { constructorFields: ['name'] }, true],
  privateMethodWithoutConstructor: [new PrivateMethod('a'), {}, false],
  frozen: [new Money(5), { constructorFields: ['cents'] }, true],
  inheritedConstructorFields: [new Euro(5), {}, true, { constructorFields: ['cents'] }],
  subclassWithFields: [new Labelled(1, 2), {}, true, { fields: ['x', 'y'], constructorFields: ['x', 'y'] }],
  array: [set(new Stack(), [1, 2]), {}, true],
  error: [without(new Failure('no'), 'stack'), {}, true],
  needsArguments: [new Picky({ name: 'a' }), {}, false],
  hidden: [set(new Hidden(), { secret: 1 }), {}, false],
  hiddenListed: [set(new Hidden(), { secret: 1 }), { fields: ['secret'] }, true],
  inheritedHook: [set(new Circle(), { radius: 1 }), {}, false, {}],
};
`;

export const importText = (code: string) => import(`data:text/javascript,${encodeURIComponent(code)}`);

function optionsFor([value, spec, , baseSpec]) {
  const registry = new Registry().register(value.constructor, { name: 'Class', ...spec });
  if (baseSpec) registry.register(Object.getPrototypeOf(value.constructor), { name: 'Base', ...baseSpec });
  return { registry };
}

/** In any build, a sound row gives the reference build's bytes and no warning, and `verify` finds the others' loss. */
export function assertSameBehaviour({ rows }, reference): void {
  assert.deepEqual(Object.keys(rows), Object.keys(reference.rows));
  for (const [name, row] of Object.entries(rows)) {
    const [value, , isSound] = row;
    const problems = verify(value, { ...optionsFor(row), onWarning() {} });
    if (!isSound) {
      assert.ok(problems[0] instanceof XmlArchiveError, `${name} is lost in silence`);
      continue;
    }
    assert.deepEqual(
      problems.map(({ message }) => `${name}: ${message}`),
      [],
    );
    const expected = stringify(reference.rows[name][0], optionsFor(reference.rows[name]));
    assert.equal(stringify(value, { ...optionsFor(row), onWarning: assert.ifError }), expected, name);
  }
}
