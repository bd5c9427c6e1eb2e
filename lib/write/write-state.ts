import type { Path, Step } from '../errors/path.js';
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

/** What a writer knows about its archive so far. It only grows, and a failed write takes back its part. */
export class WriteState {
  readonly ids = new Map<object, number>();
  readonly standIns = new Map<object, unknown>();
  readonly suids = new Map<string, number>();
  /** Objects that `omitDefaults` left out, and that nothing may mention after all. */
  readonly omitted = new Map<object, true>();
  /** The next three last for one top-level value. */
  deferred: Definition[] = [];
  awaitingAfterWrite: Definition[] = [];
  constructions: Definition[] = [];
  /** Changes at each rollback, so that what was remembered about the state is checked again. */
  epoch = 0;
  /** The keys that were added since the first checkpoint. Many writes never make one. */
  #added: Array<readonly [Map<unknown, unknown>, unknown]> | undefined;

  /** Adds to one of its maps, so that a rollback can take the entry out again. */
  add<K, V>(map: Map<K, V>, key: K, value: V): void {
    map.set(key, value);
    this.#added?.push([map, key]);
  }

  /** Gives an object its ID. */
  define(
    value: object,
    id: number,
    classWriter: ClassWriter,
    owner: Definition | undefined,
    step: Step,
    text?: string,
  ): Definition {
    const construction = classWriter.isBuiltFromValues ? [] : undefined;
    const definition = { owner, step, value, id, classWriter, text, construction };
    this.ids.set(value, id);
    this.#added?.push([this.ids, value]);
    if (construction) this.constructions.push(definition);
    return definition;
  }

  /** Enters a version in the SUID table. False if the table has another one for that name. */
  declare(name: string, suid: number): boolean {
    if (!this.suids.has(name)) this.add(this.suids, name, suid);
    return this.suids.get(name) === suid;
  }

  endValue(): void {
    this.deferred = [];
    this.awaitingAfterWrite = [];
    this.constructions = [];
    this.#added = undefined;
  }

  /** Returns a function that takes back all that is added from now on. */
  checkpoint(): () => void {
    this.#added ??= [];
    const [added, lists] = [this.#added, [this.deferred, this.awaitingAfterWrite, this.constructions]];
    const [count, lengths] = [added.length, lists.map(({ length }) => length)];
    return () => {
      for (const [map, key] of added.splice(count)) map.delete(key);
      for (const [index, list] of lists.entries()) list.length = lengths[index] as number;
      this.epoch++;
    };
  }
}
