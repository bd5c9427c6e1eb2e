import type { SourcePosition } from '../../errors/error.js';
import type { Path } from '../../errors/path.js';
import { isContainer, isObject } from '../containers.js';
import type { ClassPlan } from '../plan.js';
import { findDescriptor, isAssignable } from '../properties.js';
import { areSameContents, listContents, mapItems, setContents, storedValue } from './content-lists.js';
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

/** What a saved state needs from the read as a whole. */
export interface Surroundings {
  /** The object that has taken a value's place, or else the value. */
  resolve(value: unknown): unknown;
  /** Lets each copy take its original's place. */
  adopt(copies: ReadonlyMap<object, object>): void;
  /** Gives the object in a read-only property the state of a saved one, and lets it take that one's place. */
  merge(existing: unknown, saved: unknown): void;
  stateOf(value: unknown): SavedState | undefined;
  planOf(object: object): ClassPlan | undefined;
  /** Whether it was there before the read, and is being filled in place. */
  isLive(object: object): boolean;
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

/** What one object should hold when the read ends. It can tell whether the object does, and see to it. */
export class SavedState {
  target: object;
  readonly properties = new Map<string, SavedProperty>();
  /** As `listContents` gives them. */
  contents: unknown[] | undefined;
  /** Of an ArrayBuffer. */
  bytes: Uint8Array | undefined;
  /** Its keys that were not saved, where it may gain no further ones. */
  unsavedKeys: readonly string[] | undefined;
  /** Whether any of its properties has a setter or is read-only. */
  hasSpecialProperties = false;
  /** Whether an earlier read made it. */
  isEarlier = false;
  /** Whether its target has taken the place of the object that the reader made. */
  isCopy = false;
  /** Whether it is only what a constructor put in a read-only property, until the saved object comes. */
  isInitial = false;
  readonly #read: Surroundings;

  constructor(target: object, read: Surroundings) {
    this.target = target;
    this.#read = read;
  }

  /** How much there is to check. */
  get size(): number {
    return (
      1 + this.properties.size + Math.min(this.contents?.length ?? 0, 1e6) + (this.bytes?.length ?? 0) / 16
    );
  }

  get isLive(): boolean {
    return this.#read.isLive(this.target);
  }

  moveTo(replacement: object): void {
    this.target = replacement;
    this.isCopy = true;
    for (const property of this.properties.values())
      property.failure = property.stuck = property.wasTried = undefined;
  }

  /** Takes what the object holds now as saved: its contents, its keys and, for a plain object, their values. */
  record(): void {
    this.#recordShape();
    if (!this.contents && isContainer(this.target))
      for (const key of this.unsavedKeys ?? []) this.recordProperty(key);
  }

  recordProperty(key: string, initial?: unknown): void {
    if (key in this.target) this.properties.set(key, { value: readQuietly(this.target, key), initial });
  }

  /** The same for an object of an earlier read. All its properties count, unless only its hooks know which were saved. */
  recordEarlier(): void {
    const { target } = this;
    const plan = this.#read.planOf(target) as ClassPlan;
    this.isEarlier = true;
    this.#recordShape(true);
    const isCustom = plan.hasReadHook || plan.delegate || plan.hooks.readXmlExternal || plan.hooks.unmarshal;
    if (isCustom) this.unsavedKeys = undefined;
    else if (plan.isRegistered || plan.sections.length === 0) {
      for (const key of [...plan.keysOf(target), ...plan.getters]) {
        const isData = Object.getOwnPropertyDescriptor(target, key)?.writable;
        const access = isData ? undefined : isAssignable(target, key) ? 'setter' : 'readOnly';
        if (!plan.isTransient(key)) this.properties.set(key, { value: readQuietly(target, key), access });
      }
    }
  }

  #recordShape(mayBeImitation = this.contents !== undefined): void {
    const { target } = this;
    // A class that only imitates a collection is saved by its properties.
    const isBuiltin =
      Array.isArray(target) || target instanceof Map || target instanceof Set || target instanceof Date;
    this.contents = isBuiltin || mayBeImitation ? listContents(target) : undefined;
    if (target instanceof ArrayBuffer) this.bytes = new Uint8Array(target.slice(0));
    this.unsavedKeys = this.contents || ArrayBuffer.isView(target) ? undefined : Object.keys(target);
  }

  /** Says that the object must not have this key. */
  forget(key: string): void {
    this.properties.delete(key);
    this.unsavedKeys &&= this.unsavedKeys.filter((other) => other !== key);
  }

  /** Whether it holds the very values that were saved. Nearly all do, so this is the quick test. */
  isIntact(): boolean {
    const { target, contents, properties } = this;
    const { resolve } = this.#read;
    try {
      for (const [key, { value, stuck }] of properties) {
        const actual = (target as Record<string, unknown>)[key];
        if (stuck || !Object.is(actual, resolve(value)) || (actual === undefined && !(key in target)))
          return false;
      }
    } catch {
      return false;
    }
    if (!contents) return this.#addedKeys().length === 0 && this.#hasBytes();
    const present = Array.isArray(target) ? target : (listContents(target) as unknown[]);
    if (present.length !== contents.length) return false;
    for (let index = 0; index < contents.length; index++) {
      const item = present[index];
      if (
        !Object.is(item, resolve(contents[index])) ||
        (item === undefined && !(index in present && index in contents))
      )
        return false;
    }
    return true;
  }

  /** Takes what a hook has changed as saved. Returns whether there was anything. */
  acceptChanges(): boolean {
    const { target, contents, unsavedKeys } = this;
    if (this.isIntact()) return false;
    let hasChanged =
      this.#addedKeys().length > 0 ||
      !this.#hasBytes() ||
      (contents !== undefined && !this.#hasContents(contents));
    if (hasChanged && (contents ?? unsavedKeys)) this.#recordShape();
    for (const [key, property] of this.properties) {
      const actual = readQuietly(target, key);
      const isStillStuck = property.stuck && (Object.is(actual, property.stuck.at) || isObject(actual));
      if (isStillStuck || this.#holds(key, property, true)) continue;
      hasChanged = true;
      if (key in target)
        this.properties.set(key, { ...property, value: actual, failure: undefined, stuck: undefined });
      else this.properties.delete(key);
    }
    return hasChanged;
  }

  /** Puts back whatever differs from what was saved. Returns whether anything became right. */
  restore(retriesStuck: boolean): boolean {
    const addedKeys = this.#addedKeys().filter((key) => Reflect.deleteProperty(this.target, key));
    const { target, bytes } = this;
    if (bytes && bytes.length === (target as ArrayBuffer).byteLength)
      new Uint8Array(target as ArrayBuffer).set(bytes);
    const hasRestoredContents = this.restoreContents();
    return this.restoreProperties(retriesStuck) || hasRestoredContents || addedKeys.length > 0;
  }

  restoreContents(): boolean {
    const { target, contents } = this;
    if (!contents) return false;
    const wanted = mapItems(contents, (index) => this.#read.resolve(contents[index]));
    const present = (): unknown[] => listContents(target) as unknown[];
    if (areSameContents(wanted, present()) || (Array.isArray(target) && !Object.isExtensible(target)))
      return false;
    // An observable collection copies its items, as a setter may.
    const adoptCopies = (): void => {
      const copies = pairWithCopy(wanted, present(), this.#read.resolve);
      if (copies) this.#read.adopt(copies);
    };
    storeDespiteCycles(wanted, () => setContents(target, wanted), adoptCopies);
    adoptCopies();
    return true;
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

  #wrongProperties(includesStuck: boolean): Array<[string, SavedProperty]> {
    const wrong: Array<[string, SavedProperty]> = [];
    for (const entry of this.properties) {
      if (entry[1].stuck && !includesStuck) continue;
      if (this.#holds(...entry)) entry[1].stuck = undefined;
      else wrong.push(entry);
    }
    return wrong;
  }

  /** Returns those that stay wrong. */
  #assignInRounds(
    first: Array<[string, SavedProperty]>,
    includesStuck: boolean,
  ): Array<[string, SavedProperty]> {
    let wrong = first;
    for (let round = 0; round < this.properties.size && wrong.length > 0; round++) {
      // A getter may choose its object by the other properties, so the read-only ones wait for them.
      const isLast = ([, { access }]: [string, SavedProperty]): number => Number(access === 'readOnly');
      for (const [key, property] of wrong.toSorted((a, b) => isLast(a) - isLast(b))) {
        if (!this.#holds(key, property)) this.assign(key, property);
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
  #unlock(wrong: ReadonlyArray<[string, SavedProperty]>): boolean {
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
    const value = this.#read.resolve(property.value);
    property.failure = undefined;
    if (property.access !== 'setter' && !isAssignable(target, key)) {
      property.access = 'readOnly';
      property.wasTried = true;
      const existing = readQuietly(target, key);
      if (existing === readQuietly(target, key)) this.#read.merge(existing, value);
      return;
    }
    try {
      const adoptCopy = (): void => void this.#holds(key, property);
      storeDespiteCycles(value, () => Reflect.set(target, key, value), adoptCopy);
      if (Object.is(readQuietly(target, key), value)) return;
      property.access = 'setter';
      adoptCopy();
    } catch (thrown) {
      property.failure = { thrown };
    }
  }

  /** Whether a property has its saved value, or a copy of it that its setter or the constructor made. */
  #holds(key: string, property: SavedProperty, allowsReplaced = false): boolean {
    const { target } = this;
    const { resolve } = this.#read;
    const actual = readQuietly(target, key);
    const wanted = resolve(property.value);
    if (actual === UNREADABLE) return !property.failure;
    if (Object.is(actual, wanted))
      return actual !== undefined || property.access === 'readOnly' || key in target;
    if (resolve(actual) !== actual) return allowsReplaced && resolve(actual) === wanted;
    if (!property.access || !isObject(actual)) return false;
    // Vue keeps a `ref` in its place, and stores the value in it.
    if (Object.is(Reflect.get(target, key), wanted)) return true;

    const isFresh = actual !== readQuietly(target, key);
    // Two objects may look alike and differ in private state, so moving the state comes first.
    if (property.access === 'readOnly' && !property.wasTried && !isFresh) return false;
    if (isFresh && this.#releaseIfConsumed(wanted, actual)) return true;
    const copies = pairWithCopy(wanted, actual, resolve);
    if (copies && !isFresh) this.#read.adopt(copies);
    return copies !== undefined;
  }

  /**
   * A class may use up the list that it is given, and have its getter make a new one each time. That list is then
   * its own to change. Returns whether the getter's `actual` list is the saved one.
   */
  #releaseIfConsumed(given: unknown, actual: object): boolean {
    const state = this.#read.stateOf(given);
    const saved = state?.contents;
    if (!saved || !areSameContents(saved, listContents(actual) ?? [])) return false;
    if (!state.#hasContents(saved)) {
      state.contents = undefined;
      for (const property of this.properties.values()) if (property.value === given) property.value = actual;
    }
    return true;
  }

  #hasBytes(): boolean {
    const { target, bytes } = this;
    if (!bytes || bytes.length === 0 || bytes.length !== (target as ArrayBuffer).byteLength) return true;
    const present = new Uint8Array(target as ArrayBuffer);
    for (let index = 0; index < bytes.length; index++) if (present[index] !== bytes[index]) return false;
    return true;
  }

  #hasContents(contents: readonly unknown[]): boolean {
    const resolved = (list: readonly unknown[]): unknown[] =>
      mapItems(list, (index) => this.#read.resolve(list[index]));
    return areSameContents(resolved(contents), resolved(listContents(this.target) ?? []));
  }

  isAddedKey(key: string): boolean {
    const { target, properties, unsavedKeys } = this;
    return (
      !properties.has(key) &&
      unsavedKeys?.includes(key) === false &&
      !this.#read.planOf(target)?.isTransient(key)
    );
  }

  /** The keys that it has gained. A class's own setters may keep their values in keys that are not saved. */
  #addedKeys(): string[] {
    const { target, properties, unsavedKeys } = this;
    const added = unsavedKeys ? Object.keys(target).filter((key) => this.isAddedKey(key)) : [];
    if (added.length === 0 || isContainer(target)) return added;
    return [...properties.values()].some(({ access }) => access === 'setter') ? [] : added;
  }
}
