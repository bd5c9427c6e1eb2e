import type { SourcePosition } from '../../errors/error.js';
import type { Path } from '../../errors/path.js';
import { isObject } from '../containers.js';
import { findDescriptor, isAssignable } from '../properties.js';
import { storedValue } from './content-lists.js';
import { pairWithCopy, storeDespiteCycles } from './copies.js';

/** Where a property stands in the document, for an error or a warning. */
export interface Place extends Path {
  readonly position?: SourcePosition | undefined;
}

/** A property's saved value, and how assigning it has gone. */
export interface SavedProperty {
  value: unknown;
  /** What it held before it was first assigned. */
  readonly initial?: unknown;
  /** Absent for an ordinary data property. */
  access?: 'setter' | 'readOnly' | undefined;
  /** Whether it was read-only from the start, and not frozen by a side effect. */
  readonly wasReadOnly?: boolean;
  place?: Place | undefined;
  /** Whether the object in a read-only property has been offered the saved state. */
  wasTried?: boolean | undefined;
  /** What its setter threw at the last try. */
  failure?: { readonly thrown: unknown } | undefined;
  /** Set once no order of assigning has helped, with what it holds instead. */
  stuck?: { readonly at: unknown } | undefined;
}

type Entry = [key: string, property: SavedProperty];

/** Which object stands for which, in the read as a whole. */
export interface Identities {
  /** The object that has taken a value's place, or else the value. */
  resolve(value: unknown): unknown;
  /** Lets each copy take its original's place. */
  adopt(copies: ReadonlyMap<object, object>): void;
  /** Gives the object in a read-only property the state of a saved one, and lets it take that one's place. */
  merge(existing: unknown, saved: unknown): void;
  /** Whether a getter has rebuilt the saved list that its class was given, and may have used up. */
  isRebuiltFrom(given: unknown, rebuilt: object): boolean;
}

/** Stands for the value of a property that has no getter, or whose getter throws. That proves nothing. */
const UNREADABLE = Symbol('unreadable');

export function readQuietly(object: object, key: string): unknown {
  try {
    const value = storedValue(object, key);
    const descriptor = value === undefined ? findDescriptor(object, key) : undefined;
    return descriptor?.set && !descriptor.get ? UNREADABLE : value;
  } catch {
    return UNREADABLE;
  }
}

/** One object's saved properties, and the ways to get each to hold its value despite its setter. */
export class SavedProperties<Read extends Identities> {
  target: object;
  readonly properties = new Map<string, SavedProperty>();
  protected readonly read: Read;

  constructor(target: object, read: Read) {
    this.target = target;
    this.read = read;
  }

  /**
   * Assigns each property that does not hold its value, round after round while that helps: a setter may clamp
   * to a limit that was assigned after it, or reset a property that was assigned before.
   */
  restoreProperties(retriesStuck: boolean): boolean {
    let wrong = this.#wrongProperties(retriesStuck);
    if (wrong.length === 0) return false;
    const first = wrong;
    const areNew = wrong.some(([, { stuck }]) => !stuck);
    wrong = this.#assignInRounds(wrong, retriesStuck);
    if (areNew && wrong.some(([, { access }]) => access === 'setter') && this.#unlock(wrong)) {
      for (const [key, property] of wrong) this.assign(key, property);
      wrong = this.#assignInRounds(this.#wrongProperties(true), true);
    }
    for (const [, property] of first) property.stuck = undefined;
    for (const [key, property] of wrong) property.stuck = { at: readQuietly(this.target, key) };
    return first.some(([, { stuck }]) => !stuck);
  }

  #wrongProperties(includesStuck: boolean): Array<Entry> {
    const wrong: Array<Entry> = [];
    for (const entry of this.properties) {
      if (entry[1].stuck && !includesStuck) continue;
      if (this.holds(...entry)) entry[1].stuck = undefined;
      else wrong.push(entry);
    }
    return wrong;
  }

  /** Returns those that stay wrong. */
  #assignInRounds(first: Array<Entry>, includesStuck: boolean): Array<Entry> {
    let wrong = first;
    for (let round = 0; round < this.properties.size && wrong.length > 0; round++) {
      // A getter may choose its object by the other properties, so the read-only ones wait for them.
      const isLast = ([, { access }]: Entry): number => Number(access === 'readOnly');
      for (const [key, property] of wrong.toSorted((a, b) => isLast(a) - isLast(b))) {
        if (!this.holds(key, property)) this.assign(key, property);
      }
      const before = wrong;
      wrong = this.#wrongProperties(includesStuck);
      if (wrong.length === before.length && wrong.every(([key], at) => key === before[at]?.[0])) break;
    }
    return wrong;
  }

  /**
   * A setter may refuse every value once a flag such as `locked` is set. This takes the other primitive properties
   * back to what they were, or a flag to its opposite, and returns whether there were any.
   */
  #unlock(wrong: ReadonlyArray<Entry>): boolean {
    const skipped = new Set(wrong.map(([key]) => key));
    let hasUnlocked = false;
    for (const [key, { value, initial, access }] of [...this.properties].reverse()) {
      const earlier = value === true ? false : initial;
      if (skipped.has(key) || access === 'readOnly' || isObject(value)) continue;
      if (earlier === undefined || earlier === UNREADABLE || Object.is(earlier, value)) continue;
      try {
        hasUnlocked = Reflect.set(this.target, key, earlier) || hasUnlocked;
      } catch {
        // It keeps its saved value, then.
      }
    }
    return hasUnlocked;
  }

  /** Makes one try. If a setter stores a copy, the copy takes the value's place. */
  assign(key: string, property: SavedProperty): void {
    const { target } = this;
    const value = this.read.resolve(property.value);
    property.failure = undefined;
    if (property.access !== 'setter' && !isAssignable(target, key)) {
      property.access = 'readOnly';
      property.wasTried = true;
      const existing = readQuietly(target, key);
      if (existing === readQuietly(target, key)) this.read.merge(existing, value);
      return;
    }
    try {
      const adoptCopy = (): void => void this.holds(key, property);
      storeDespiteCycles(value, () => Reflect.set(target, key, value), adoptCopy);
      if (Object.is(readQuietly(target, key), value)) return;
      property.access = 'setter';
      adoptCopy();
    } catch (thrown) {
      property.failure = { thrown };
    }
  }

  /** Whether a property has its saved value, or a copy of it that its setter or the constructor made. */
  protected holds(key: string, property: SavedProperty, allowsReplaced = false): boolean {
    const { target } = this;
    const { resolve } = this.read;
    const actual = readQuietly(target, key);
    const wanted = resolve(property.value);
    if (actual === UNREADABLE) return !property.failure;
    if (Object.is(actual, wanted))
      return actual !== undefined || property.access === 'readOnly' || key in target;
    if (resolve(actual) !== actual) return allowsReplaced && resolve(actual) === wanted;
    if (!property.access) return false;
    // Vue's proxy gives a `ref`'s value in place of the `ref`, and stores a plain value inside it.
    if (isObject(wanted) && Object.getOwnPropertyDescriptor(target, key)?.value === wanted) return true;
    if (!isObject(actual)) return false;
    if (Object.is(Reflect.get(target, key), wanted)) return true;

    const isFresh = actual !== readQuietly(target, key);
    // Two objects may look alike and differ in private state, so moving the state comes first.
    if (property.access === 'readOnly' && !property.wasTried && !isFresh) return false;
    if (isFresh && this.read.isRebuiltFrom(wanted, actual)) return true;
    const copies = pairWithCopy(wanted, actual, resolve);
    if (copies && !isFresh) this.read.adopt(copies);
    return copies !== undefined;
  }
}
