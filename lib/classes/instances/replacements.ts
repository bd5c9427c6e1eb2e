import { annotations } from '../annotations.js';
import type { Registry } from '../registry.js';
import { leftovers } from '../unknown.js';
import { canMerge, mergeInto } from './merge.js';
import type { SavedState } from './saved-state.js';

/** Where `Replacements` finds the saved states, once the journal is open. */
interface States {
  readonly states: Map<unknown, SavedState> | undefined;
  stateOf(target: object): SavedState;
}

/** The objects that have taken the place of those the reader made: setters' copies, and read-only fields' objects. */
export class Replacements {
  readonly #journal: States;
  readonly #registry: Registry | undefined;
  /** By original, those of earlier reads included. */
  readonly #all: Map<unknown, object>;
  /** The originals of this read, each with how it was replaced. */
  readonly #own = new Map<unknown, 'copied' | 'merged'>();

  constructor(journal: States, registry: Registry | undefined, earlier: Map<unknown, object> = new Map()) {
    this.#journal = journal;
    this.#registry = registry;
    this.#all = earlier;
  }

  get isEmpty(): boolean {
    return this.#all.size === 0;
  }

  resolve<T>(value: T): T {
    if (this.#all.size === 0) return value;
    let current: unknown = value;
    while (this.#all.has(current)) current = this.#all.get(current);
    return current as T;
  }

  wasMerged(value: unknown): boolean {
    return this.#own.get(value) === 'merged';
  }

  /** Lets each copy take its original's place. */
  adopt(copies: ReadonlyMap<object, object>): void {
    const { states } = this.#journal;
    for (const [original, copy] of copies) {
      const state = states?.get(original);
      // What no read has made, such as an external, stays itself. So do a first copy, and the caller's own object.
      const canGo = state && !state.isCopy && (!state.isLive || state.isEarlier);
      if (canGo && !states?.has(copy) && !this.#all.has(copy)) this.#replace(state, copy, 'copied');
    }
  }

  /** Gives the object in a read-only property the state of a saved one, and lets it take that one's place. */
  merge(existing: unknown, saved: unknown): void {
    if (!canMerge(existing, saved) || existing === saved || this.#registry?.constantNames.has(saved)) return;
    const { states } = this.#journal;
    // Another saved object must keep its own state.
    const present = states?.get(existing);
    if ((present && !present.isEarlier && !present.isInitial) || this.#all.has(existing)) return;
    const isInitial = !states?.has(saved);
    const state = this.#journal.stateOf(saved as object);
    state.isInitial ||= isInitial;
    this.#replace(state, existing as object, 'merged');
    mergeInto(state, saved as object, this.#registry?.planOf(saved));
    if (!ArrayBuffer.isView(saved) || !ArrayBuffer.isView(existing)) return;
    const areWhole = [saved, existing].every((view) => view.byteLength === view.buffer.byteLength);
    if (areWhole) this.adopt(new Map([[saved.buffer, existing.buffer]]));
  }

  /** A hook may have put an original in a property of its own, which no saved state lists. */
  applyToUnsavedProperties(): void {
    for (const { target, contents } of this.#own.size > 0 ? (this.#journal.states?.values() ?? []) : []) {
      for (const key of contents || ArrayBuffer.isView(target) ? [] : Object.keys(target)) {
        const { value, writable } = Object.getOwnPropertyDescriptor(target, key) ?? {};
        if (writable && this.#own.has(value)) Reflect.set(target, key, this.resolve(value));
      }
    }
  }

  /** Forgets those of this read, which has failed. */
  takeBack(): void {
    for (const original of this.#own.keys()) this.#all.delete(original);
  }

  #replace(state: SavedState, replacement: object, how: 'copied' | 'merged'): void {
    const original = state.target;
    const [kept, annotation] = [leftovers.get(original), annotations.get(original)];
    if (kept) leftovers.set(replacement, kept);
    if (annotation !== undefined) annotations.set(replacement, annotation);
    this.#own.set(original, how);
    this.#all.set(original, replacement);
    this.#journal.states?.delete(original);
    this.#journal.states?.set(replacement, state);
    state.moveTo(replacement);
  }
}
