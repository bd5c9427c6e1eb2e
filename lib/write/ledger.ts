import type { Path } from '../format/path.js';
import type { Construction } from './cycles.js';
import type { Recipe } from './recipe.js';

/** An object that is being written, or waits to be. */
export interface Definition extends Path {
  readonly owner: Definition | undefined;
  readonly value: object;
  readonly id: number;
  readonly recipe: Recipe;
  /** What `marshal` or `toText` gave. */
  readonly text: string | undefined;
  /** Collects what is written into it, where that must exist before it can. */
  readonly construction: Construction | undefined;
}

/** A map that only grows, and can be cut back to an earlier size. */
class Journal<K, V> {
  readonly #entries = new Map<K, V>();
  readonly #keys: K[] = [];

  get size(): number {
    return this.#keys.length;
  }

  has(key: K): boolean {
    return this.#entries.has(key);
  }

  get(key: K): V | undefined {
    return this.#entries.get(key);
  }

  add(key: K, value: V): void {
    this.#entries.set(key, value);
    this.#keys.push(key);
  }

  since(size: number): Array<[K, V]> {
    return this.#keys.slice(size).map((key) => [key, this.#entries.get(key) as V]);
  }

  truncate(size: number): void {
    while (this.#keys.length > size) this.#entries.delete(this.#keys.pop() as K);
  }
}

/** What a writer knows about its archive so far. A failed write takes back its part. */
export class Ledger {
  readonly ids = new Journal<object, number>();
  readonly standIns = new Journal<object, unknown>();
  readonly suids = new Journal<string, number>();
  /** Objects that `omitDefaults` left out, and that nothing may mention after all. */
  readonly omitted = new Journal<object, true>();
  /** The next three last for one top-level value. */
  readonly deferred: Definition[] = [];
  readonly awaitingAfterWrite: Definition[] = [];
  readonly constructions: Definition[] = [];
  /** Changes at each rollback, so that what was remembered about the ledger is checked again. */
  epoch = 0;

  readonly #journals = [this.ids, this.standIns, this.suids, this.omitted];
  readonly #lists = [this.deferred, this.awaitingAfterWrite, this.constructions];

  /** Enters a version in the SUID table. False if the table has another one for that name. */
  declare(name: string, suid: number): boolean {
    if (!this.suids.has(name)) this.suids.add(name, suid);
    return this.suids.get(name) === suid;
  }

  endValue(): void {
    for (const list of this.#lists) list.length = 0;
  }

  mark(): number[] {
    return [...this.#journals.map(({ size }) => size), ...this.#lists.map(({ length }) => length)];
  }

  rollback(sizes: readonly number[]): void {
    for (const [index, journal] of this.#journals.entries()) journal.truncate(sizes[index] as number);
    for (const [index, list] of this.#lists.entries())
      list.length = sizes[this.#journals.length + index] as number;
    this.epoch++;
  }
}
