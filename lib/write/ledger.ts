import type { Path } from '../errors/path.js';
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

/** A map that only grows, and can be cut back to a mark. */
class Journal<K, V> {
  readonly #entries = new Map<K, V>();
  /** Those added since the first mark. Many writes never make one. */
  #keys: K[] | undefined;

  get size(): number {
    return this.#entries.size;
  }

  has(key: K): boolean {
    return this.#entries.has(key);
  }

  get(key: K): V | undefined {
    return this.#entries.get(key);
  }

  add(key: K, value: V): void {
    this.#entries.set(key, value);
    this.#keys?.push(key);
  }

  /** The entries that came after the first `size`. */
  since(size: number): Array<[K, V]> {
    return size === this.size ? [] : [...this.#entries].slice(size);
  }

  mark(): number {
    this.#keys ??= [];
    return this.#keys.length;
  }

  truncate(mark: number): void {
    for (const key of this.#keys?.splice(mark) ?? []) this.#entries.delete(key);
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
    return [...this.#journals.map((journal) => journal.mark()), ...this.#lists.map(({ length }) => length)];
  }

  rollback(sizes: readonly number[]): void {
    for (const [index, journal] of this.#journals.entries()) journal.truncate(sizes[index] as number);
    for (const [index, list] of this.#lists.entries())
      list.length = sizes[this.#journals.length + index] as number;
    this.epoch++;
  }
}
