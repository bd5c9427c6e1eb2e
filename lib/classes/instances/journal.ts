import { isContainer, isObject, valuesWithin } from '../containers.js';
import { SavedState, type Surroundings } from './saved-state.js';

/** What the reader has done with an object. An `assigned` note has the key and its former value, or several keys. */
type Event = 'made' | 'released' | 'assigned';

/** So many values may be checked for the sake of telling hooks' changes from side effects. It takes about 5 ms. */
const FREE_CHECKS = 50_000;
/** Past that, the first calls of each class's hooks are still looked at. */
const CHECKED_CALLS = 4;
/** Properties that stay wrong are tried again in so many of the last passes, in case they wait for another object. */
const RETRIES = 3;
const MAX_PASSES = 12;

/**
 * The saved state of each object of one read. A constructor or a setter may change objects that have been read
 * already, and the journal undoes that. A hook or a migration changes them on purpose, and the journal lets it.
 *
 * Most reads run no constructor or setter that can reach another object. So the journal starts as a cheap list of
 * what was assigned, and is opened, with a state for each object, only before the first that can.
 */
export class Journal {
  /** Absent until it is opened. */
  states: Map<unknown, SavedState> | undefined;
  readonly #read: Surroundings;
  readonly #earlier: () => Iterable<unknown>;
  /** The arguments of each call of `note`, flattened. */
  #notes: unknown[] = [];
  readonly #tracked: object[] = [];
  /** Whose code has run since the last check. */
  #actor: 'class' | 'hook' = 'hook';
  #checks = 0;
  #owedChecks = 0;
  readonly #callsByClass = new Map<unknown, number>();
  /** What hooks were given while checks were being skipped. */
  readonly #givenUnchecked = new Set<unknown>();
  #hasSkippedCheck = false;
  #hooksChangeValues = false;

  /** `earlier` lists the objects of earlier reads. */
  constructor(read: Surroundings, earlier: () => Iterable<unknown>) {
    this.#read = read;
    this.#earlier = earlier;
  }

  track(target: object): void {
    if (this.states) this.stateOf(target).record();
    else this.#tracked.push(target);
  }

  note(target: object, event: Event, keys?: string | ReadonlySet<string>, initial?: unknown): void {
    if (this.states) this.#apply(target, event, keys, initial);
    else this.#notes.push(target, event, keys, initial);
  }

  #apply(target: object, event: Event, keys?: string | Iterable<string>, initial?: unknown): void {
    const state = this.stateOf(target);
    if (event === 'released') state.contents = undefined;
    else if (typeof keys === 'string') state.recordProperty(keys, initial);
    else for (const key of keys ?? []) state.recordProperty(key);
  }

  /** An object's state, which is new if it has none. Opens the journal. */
  stateOf(target: object): SavedState {
    const states = this.states ?? this.#open();
    const known = states.get(target);
    if (known) return known;
    const state = new SavedState(target, this.#read);
    states.set(target, state);
    return state;
  }

  #open(): Map<unknown, SavedState> {
    const notes = this.#notes;
    this.#notes = [];
    this.states = new Map();
    for (const value of this.#earlier())
      if (isObject(value)) this.stateOf(this.#read.resolve(value) as object).recordEarlier();
    for (const target of this.#tracked.splice(0)) this.stateOf(target).record();
    for (let at = 0; at < notes.length; at += 4) {
      this.#apply(
        notes[at] as object,
        notes[at + 1] as Event,
        notes[at + 2] as string | undefined,
        notes[at + 3],
      );
    }
    return this.states;
  }

  /** A constructor or a setter is about to run, or a saved value is about to be put back. */
  beforeClassCode(): void {
    if (!this.states) this.#open();
    else if (this.#actor === 'hook') this.#checkIfAffordable();
    this.#actor = 'class';
  }

  /** A hook of `owner` is about to run, or to go on with `given`. */
  beforeHook(owner: unknown, given?: unknown): void {
    if (!this.states) return;
    const type = isObject(owner) ? Object.getPrototypeOf(owner) : owner;
    const calls = this.#callsByClass.get(type) ?? 0;
    const isDue = this.#actor === 'class' || this.#hasSkippedCheck;
    // One check before the hook, if any is due, and one after it.
    if (calls < CHECKED_CALLS) this.#owedChecks = isDue ? 2 : 1;
    if (isDue) {
      this.#callsByClass.set(type, calls + 1);
      this.#checkIfAffordable();
    }
    this.#actor = 'hook';
    if (this.#checks >= FREE_CHECKS && this.#owedChecks === 0) this.#givenUnchecked.add(owner).add(given);
  }

  /**
   * Undoes the last side effects, and gives the setters that wait for other objects their turn.
   * Returns the states with a property that stays wrong.
   */
  close(): SavedState[] {
    if (!this.states) return [];
    if (this.#actor === 'hook' || this.#hasSkippedCheck) this.#acceptHooksChanges();
    return this.#restoreAll(RETRIES);
  }

  /** Undoes the last side effects on the objects of earlier reads. */
  abandon(): void {
    if (this.#actor === 'class') for (const state of this.#all()) if (state.isEarlier) state.restore(false);
  }

  /** A check looks at every object. To make one at each of many turns would take quadratic time. */
  #checkIfAffordable(): void {
    if (this.#checks >= FREE_CHECKS && this.#owedChecks === 0) {
      this.#hasSkippedCheck = true;
      return;
    }
    this.#owedChecks = Math.max(0, this.#owedChecks - 1);
    const mayHaveSideEffects = this.#actor === 'class' || this.#hasSkippedCheck;
    if (this.#actor === 'hook' || this.#hasSkippedCheck) this.#acceptHooksChanges();
    if (mayHaveSideEffects) this.#restoreAll(0);
    for (const state of this.#all()) this.#checks += state.size;
  }

  /**
   * Where checks were skipped, nobody saw who changed what. If hooks have been seen to change values, all changes
   * count as theirs. If not, only those do that are in what the hooks were given.
   */
  #acceptHooksChanges(): void {
    const given = this.#givenUnchecked;
    const wasSeen = !this.#hasSkippedCheck;
    if (wasSeen || this.#hooksChangeValues) {
      for (const state of this.#all()) if (state.acceptChanges() && wasSeen) this.#hooksChangeValues = true;
    } else {
      for (const value of given) {
        if (!isObject(value)) continue;
        this.states?.get(value)?.acceptChanges();
        for (const inner of valuesWithin(value)) if (isContainer(inner)) given.add(inner);
      }
    }
    given.clear();
    this.#hasSkippedCheck = false;
  }

  /** Putting a value back may call a setter, which has side effects again. Passes alternate in direction, for chains. */
  #restoreAll(retries: number): SavedState[] {
    let changed: SavedState[] = [];
    for (let pass = 0, goesOn = true; goesOn && pass < MAX_PASSES; pass++) {
      changed = this.#all().filter((state) => !state.isIntact());
      if (pass % 2 === 1) changed.reverse();
      const restored = changed.filter((state) => state.restore(pass < retries));
      // A setter that failed again may have had its side effects again.
      goesOn = restored.length > 0 || (pass < retries && changed.some(isStuck));
    }
    return changed.filter(isStuck);
  }

  #all(): SavedState[] {
    return [...(this.states?.values() ?? [])];
  }
}

function isStuck({ properties }: SavedState): boolean {
  for (const { stuck } of properties.values()) if (stuck) return true;
  return false;
}
