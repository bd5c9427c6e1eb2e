import { badOption } from '../errors/options.js';
import { callUserCode } from '../errors/user-code.js';
import { equalByStructure } from './equal.js';
import type { Registry } from './registry.js';

/** The `seeds` option: existing objects that stand for equal ones of their class. */
export class Seeds {
  readonly #registry: Registry;
  readonly #ignoredKey: string | undefined;
  readonly #byPrototype = new Map<object | null, object[]>();

  constructor(seeds: Iterable<object>, registry: Registry, ignoredKey?: string) {
    if (typeof seeds !== 'object' || !(Symbol.iterator in Object(seeds))) {
      throw badOption('seeds', 'a list of objects');
    }
    this.#registry = registry;
    this.#ignoredKey = ignoredKey;
    for (const seed of seeds) {
      if (typeof seed !== 'object' || seed === null) continue;
      const prototype = Object.getPrototypeOf(seed);
      if (!this.#byPrototype.get(prototype)?.push(seed)) this.#byPrototype.set(prototype, [seed]);
    }
  }

  /** The first seed that equals `value`: by its `equals` method, or else by structure. */
  find(value: unknown): object | undefined {
    if (typeof value !== 'object' || value === null) return undefined;
    return this.#byPrototype.get(Object.getPrototypeOf(value))?.find((seed) => {
      const equals: unknown = Reflect.get(seed, 'equals');
      return typeof equals === 'function'
        ? callUserCode("a seed's equals", () => equals.call(seed, value))
        : equalByStructure(seed, value, this.#registry, this.#ignoredKey);
    });
  }
}
