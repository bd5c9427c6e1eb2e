import type { Path } from '../errors/path.js';
import type { ClassWriter } from './class-writer.js';

/** What was written into an object that is built from values, in order. */
export type Construction = Array<{ readonly field: string | undefined; readonly value: unknown }>;

/** An object that is being written, or waits to be. */
export interface Definition extends Path {
  readonly owner: Definition | undefined;
  readonly value: object;
  readonly id: number;
  readonly classWriter: ClassWriter;
  /** What `marshal` or `toText` gave. */
  readonly text: string | undefined;
  /** Collects what is written into it, where that must exist before it can. */
  readonly construction: Construction | undefined;
}

/** A map that only grows, and can be cut back to a mark. */
class UndoableMap<K, V> {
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
export class WriteState {
  readonly ids = new UndoableMap<object, number>();
  readonly standIns = new UndoableMap<object, unknown>();
  readonly suids = new UndoableMap<string, number>();
  /** Objects that `omitDefaults` left out, and that nothing may mention after all. */
  readonly omitted = new UndoableMap<object, true>();
  /** The next three last for one top-level value. */
  readonly deferred: Definition[] = [];
  readonly awaitingAfterWrite: Definition[] = [];
  readonly constructions: Definition[] = [];
  /** Changes at each rollback, so that what was remembered about the state is checked again. */
  epoch = 0;

  readonly #maps = [this.ids, this.standIns, this.suids, this.omitted];
  readonly #lists = [this.deferred, this.awaitingAfterWrite, this.constructions];

  /** Enters a version in the SUID table. False if the table has another one for that name. */
  declare(name: string, suid: number): boolean {
    if (!this.suids.has(name)) this.suids.add(name, suid);
    return this.suids.get(name) === suid;
  }

  declareVersions(classWriter: ClassWriter): void {
    if (classWriter.declaredInEpoch === this.epoch) return;
    for (const { name, suid } of classWriter.versions) this.declare(name, suid);
    classWriter.declaredInEpoch = this.epoch;
  }

  endValue(): void {
    for (const list of this.#lists) list.length = 0;
  }

  mark(): number[] {
    return [...this.#maps.map((map) => map.mark()), ...this.#lists.map(({ length }) => length)];
  }

  rollback(sizes: readonly number[]): void {
    for (const [index, map] of this.#maps.entries()) map.truncate(sizes[index] as number);
    for (const [index, list] of this.#lists.entries())
      list.length = sizes[this.#maps.length + index] as number;
    this.epoch++;
  }
}
