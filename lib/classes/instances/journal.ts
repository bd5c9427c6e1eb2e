import { isContainer, isObject, valuesWithin } from '../containers.js';
import { readQuietly, SavedState, type Surroundings } from './saved-state.js';

/** An object, and the key that was assigned with its former value; or no key, where the object itself is noted. */
type Note = [target: object, key: string | typeof MADE | typeof TRACKED | typeof RELEASED, initial: unknown];
export const MADE = 0;
export const TRACKED = 1;
export const RELEASED = 2;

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
  readonly #openEarlier: () => void;
  /** Each `Note`, flattened. */
  #notes: unknown[] = [];
  /** Whose code has run since the last check. */
  #actor: 'class' | 'hook' = 'hook';
  #checks = 0;
  #owedChecks = 0;
  readonly #callsByClass = new Map<unknown, number>();
  /** What hooks were given while checks were being skipped. */
  readonly #givenUnchecked = new Set<unknown>();
  #hasSkippedCheck = false;
  #hooksChangeValues = false;

  constructor(read: Surroundings, openEarlier: () => void) {
    this.#read = read;
    this.#openEarlier = openEarlier;
  }

  /** Only for as long as it is not open. */
  note(target: object, key: Note[1], initial?: unknown): void {
    if (!this.states) this.#notes.push(target, key, initial);
  }

  /** An object's state, which is new if it has none. Opens the journal. */
  stateOf(target: object): SavedState {
    const states = this.states ?? this.#open();
    if (!states.has(target)) states.set(target, new SavedState(target, this.#read));
    return states.get(target) as SavedState;
  }

  #open(): Map<unknown, SavedState> {
    const notes = this.#notes;
    this.#notes = [];
    this.states = new Map();
    this.#openEarlier();
    for (let at = 0; at < notes.length; at += 3) {
      const [target, key, initial] = [notes[at], notes[at + 1], notes[at + 2]] as Note;
      const state = this.stateOf(target);
      if (key === TRACKED) state.recordShape();
      else if (key === RELEASED) state.contents = undefined;
      else if (key !== MADE && key in target)
        state.properties.set(key, { value: readQuietly(target, key), initial });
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

  /** Undoes the last side effects, and gives the setters that wait for other objects their turn. */
  close(): void {
    if (!this.states) return;
    if (this.#actor === 'hook' || this.#hasSkippedCheck) this.#acceptHooksChanges();
    this.#restoreAll(RETRIES);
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
  #restoreAll(retries: number): void {
    for (let pass = 0, hasRestored = true; hasRestored && pass < MAX_PASSES; pass++) {
      const states = pass % 2 === 0 ? this.#all() : this.#all().reverse();
      hasRestored = states.filter((state) => state.restore(pass < retries)).length > 0;
      // A setter that failed again may have had its side effects again.
      hasRestored ||= pass < retries && states.some(isStuck);
    }
  }

  #all(): SavedState[] {
    return [...(this.states?.values() ?? [])];
  }
}

function isStuck({ properties }: SavedState): boolean {
  for (const { stuck } of properties.values()) if (stuck) return true;
  return false;
}
