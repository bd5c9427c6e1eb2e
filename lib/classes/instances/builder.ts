import type { Reporter } from '../../errors/reporter.js';
import { addEntry, addMember, setSparseLength } from '../builtins/collections.js';
import { isContainer, isObject, valuesWithin } from '../containers.js';
import { ClassPlan } from '../plan.js';
import { defineField, findDescriptor } from '../properties.js';
import type { Registry } from '../registry.js';
import { areSameContents, listContents, setContents } from './content-lists.js';
import { pairWithCollection, pairWithCopy } from './copies.js';
import { type Constructible, createInstance, type Ingredients } from './create-instance.js';
import { isLeftover, keepAside } from './foreign-fields.js';
import { Journal } from './journal.js';
import { Replacements } from './replacements.js';
import { reportStuckProperty, warnOfMissingFields } from './reports.js';
import { type Place, readQuietly, type SavedProperty } from './saved-properties.js';

export type { Place };

/** Says where the reader is. It is asked at once, and only about a property that has a setter or is read-only. */
export type Locator = () => Place;

/** What a read takes over from those before it, whose objects it may refer to. */
export interface EarlierReads {
  /** Constructors and setters must leave these as they are. */
  objects(): Iterable<unknown>;
  /** The builder adds to it. */
  readonly replacements: Map<unknown, object>;
}

/**
 * Makes the instances of one read, in any format, and gives them and their collections what was saved.
 * What was saved wins: once `finish` has run,
 * - no side effect of a constructor or a setter has overwritten a saved value, or added to it;
 * - setters that depend on each other have been called in an order that works;
 * - a copy that a setter stored has taken the original's place in every object, and so have the copy's parts;
 * - the object in a read-only property has taken the saved object's state, and its place.
 */
export class InstanceBuilder {
  readonly #reporter: Reporter;
  readonly #registry: Registry | undefined;
  readonly #journal: Journal;
  readonly #replacements: Replacements;
  /** The objects that may hold their saved values already: a constructor was given them, or they are live. */
  readonly #constructed = new Set<object>();
  readonly #live = new Set<object>();
  readonly #blanks: Array<readonly [instance: object, plan: ClassPlan, place: Place | undefined]> = [];

  #hasPublished = false;

  constructor(reporter: Reporter, registry?: Registry, earlier?: EarlierReads) {
    this.#reporter = reporter;
    this.#registry = registry;
    this.#journal = new Journal(
      {
        resolve: (value) => this.resolve(value),
        adopt: (copies) => this.#replacements.adopt(copies),
        merge: (existing, saved) => this.#replacements.merge(existing, saved),
        isRebuiltFrom: (given, rebuilt) => this.#journal.states?.get(given)?.yieldTo(rebuilt) ?? false,
        planOf: (object) => registry?.planOf(object),
        isLive: (object) => this.#live.has(object),
      },
      () => earlier?.objects() ?? [],
    );
    this.#replacements = new Replacements(this.#journal, registry, earlier?.replacements);
  }

  /** A new instance. Assign all its saved fields afterwards, those that it was given too. It may be `made` already. */
  create(type: Constructible, given?: Ingredients, locate?: Locator, made?: object): object {
    if (given && (Array.isArray(given) ? given : valuesWithin(given)).some(isObject))
      this.beforeConstructor();
    if (type instanceof ClassPlan) this.beforeNew(type);
    const instance = made ?? createInstance(type, given);
    const { by } = type.creation;
    if (by === 'factory' || by === 'constructor') this.#constructed.add(instance);
    this.#journal.note(instance, 'made');
    if (type instanceof ClassPlan) this.expectListedFields(instance, type, locate);
    return instance;
  }

  /** Even a constructor without arguments can reach an object that an earlier constructor has published. */
  beforeNew(plan: ClassPlan): void {
    if (plan.creation.by === 'blank') return;
    if (this.#hasPublished) this.beforeConstructor();
    else this.#hasPublished = plan.mayPublishItself;
  }

  /** If no constructor has run for this instance, `finish` warns should it lack one of its class's `fields`. */
  expectListedFields(instance: object, plan: ClassPlan, locate?: Locator): void {
    if (plan.creation.by !== 'blank' || plan.listedFields.length === 0 || plan.hooks.readResolve) return;
    this.#blanks.push([instance, plan, locate?.()]);
  }

  /** Says that an object that was there before the read is going to take saved values. */
  reuse(live: object): void {
    this.#live.add(live);
  }

  /**
   * Says that a plain object, an array, a Map, a Set or a Date holds just what was saved, so far. From here on,
   * the reader must change it through this builder, or else call this again. An instance may gain no further keys.
   */
  track<T extends object>(object: T): T {
    this.#journal.track(this.resolve(object));
    return object;
  }

  /** Says that a collection is no longer guarded, since users' code is going to use it up. */
  release(collection: object): void {
    this.#journal.note(collection, 'released');
  }

  /**
   * False until a constructor or a setter may have reached another object. Until then the reader may itself assign
   * the data properties of a tracked plain object, and those that it has named to `expectData`, which is quicker.
   */
  get isGuarding(): boolean {
    return this.#journal.states !== undefined;
  }

  expectData(instance: object, keys: ReadonlySet<string>): void {
    if (!this.isGuarding) this.#journal.note(instance, 'assigned', keys);
  }

  /** Gives a property its saved value. If it will not take it, `finish` reports that. */
  assign(object: object, key: string, given: unknown, locate?: Locator): void {
    const target = this.resolve(object);
    const value = this.resolve(given);
    const own = Object.getOwnPropertyDescriptor(target, key);
    const descriptor =
      own ?? (key !== '__proto__' && key in target ? findDescriptor(target, key) : undefined);
    const isOrdinary = descriptor ? descriptor.writable : Object.isExtensible(target);
    if (isOrdinary && this.#assignData(target, key, value, own)) return;

    const hasSetter = isOrdinary || descriptor?.set !== undefined;
    const initial = readQuietly(target, key);
    // A live object's setter may have worked something out from an object that has changed since.
    const needsNoCall =
      !hasSetter || this.#constructed.has(target) || (this.#live.has(target) && !isObject(value));
    const isRight = needsNoCall && Object.is(initial, value);
    // A frozen object that was made from primitives is no reason to open the journal.
    if (isRight && !hasSetter && !this.isGuarding && !isObject(value)) return;
    if (!isRight) this.#journal.beforeClassCode();
    const access = hasSetter ? 'setter' : 'readOnly';
    const property: SavedProperty = { value, initial, access, wasReadOnly: !hasSetter, place: locate?.() };
    const state = this.#journal.stateOf(target);
    state.properties.set(key, property);
    state.hasSpecialProperties = true;
    // What a getter with no setter gives may depend on the other properties, so it waits for `complete`.
    if (!isRight && (hasSetter || !descriptor?.get)) state.assign(key, property);
  }

  /** Returns false if the object turns out to be a proxy that refuses the value, or stores something else. */
  #assignData(target: object, key: string, value: unknown, own: PropertyDescriptor | undefined): boolean {
    const state = this.#journal.states && this.#journal.stateOf(target);
    // A side effect may have added the key out of turn.
    if (own && state && isContainer(target) && state.isAddedKey(key)) Reflect.deleteProperty(target, key);
    try {
      if (key === '__proto__') defineField(target, key, value);
      else (target as Record<string, unknown>)[key] = value;
    } catch {
      return false;
    }
    if (this.#live.size > 0 && this.#live.has(target) && !Object.is(readQuietly(target, key), value))
      return false;
    if (state) state.properties.set(key, { value, initial: own?.value });
    else this.#journal.note(target, 'assigned', key, own?.value);
    return true;
  }

  /** The same for a name from a foreign file. One that the class has no place for is kept beside the object. */
  assignOrKeep(
    target: object,
    plan: ClassPlan | undefined,
    key: string,
    value: unknown,
    locate?: Locator,
  ): void {
    if (plan && isLeftover(target, plan, key)) keepAside(target, plan, key, value);
    else this.assign(target, key, value, locate);
  }

  /** Deletes a property. Returns whether it is gone. */
  remove(object: object, key: string): boolean {
    const target = this.resolve(object);
    this.#journal.states?.get(target)?.forget(key);
    return Reflect.deleteProperty(target, key);
  }

  setItem(array: unknown[], index: number, item: unknown): void {
    const contents = this.#savedContents(array);
    this.resolve(array)[index] = this.resolve(item);
    if (contents) contents[index] = item;
  }

  setLength(array: unknown[], length: number): void {
    for (const list of [this.resolve(array), this.#savedContents(array)])
      if (list) setSparseLength(list, length);
  }

  /** Appends to an array, after the last item that was saved. Returns the item's index. */
  addItem(array: unknown[], item: unknown): number {
    const { length } = this.#savedContents(array) ?? array;
    this.setItem(array, length, item);
    return length;
  }

  addMember(set: object, member: unknown): void {
    addMember(this.resolve(set), this.resolve(member));
    this.#savedContents(set)?.push(member);
  }

  addEntry(map: object, key: unknown, value: unknown): void {
    addEntry(this.resolve(map), this.resolve(key), this.resolve(value));
    this.#savedContents(map)?.push(key, value);
  }

  #savedContents(collection: object): unknown[] | undefined {
    return this.#journal.states?.get(this.resolve(collection))?.contents;
  }

  /** Gives a collection or a Date the contents of another of its kind, in as few changes as it can. */
  replaceContents(object: object, source: object): void {
    const target = this.resolve(object);
    const contents = this.#savedContents(source) ?? listContents(source) ?? [];
    if (!this.isGuarding && holdsAfterSetting(target, contents)) return void this.track(target);
    // An observable collection copies its items, as a setter does.
    this.#journal.beforeClassCode();
    const state = this.#journal.stateOf(target);
    state.contents = contents;
    state.restoreContents();
  }

  /** A delegate has made `collection` from `values`. If it holds copies of them, as MobX's does, those take their place. */
  adoptCopiesIn(collection: object, values: readonly unknown[]): void {
    const paired = pairWithCollection(values, collection, (value) => this.resolve(value));
    if (!paired) return;
    this.#journal.beforeClassCode();
    const state = this.#journal.stateOf(collection);
    state.contents = paired.contents;
    this.#replacements.adopt(paired.copies);
    state.restoreContents();
  }

  /** A hook has passed `value` to a setter, which has stored `stored`. If that is a copy, it takes the value's place. */
  adoptCopy(value: unknown, stored: unknown): void {
    const copies = pairWithCopy(value, stored, (one) => this.resolve(one));
    if (!copies?.size) return;
    this.#journal.beforeClassCode();
    this.#replacements.adopt(copies);
  }

  /** Says that an instance has been assigned all its fields. Call it before a hook or a constructor may see it. */
  complete(instance: object): void {
    const state = this.#journal.states?.get(this.resolve(instance));
    if (!state?.hasSpecialProperties || state.isIntact()) return;
    this.#journal.beforeClassCode();
    state.restoreProperties(false);
  }

  /** Call it before users' code that makes an object from saved values, if `create` does not run that code. */
  beforeConstructor(): void {
    this.#journal.beforeClassCode();
  }

  /**
   * Call it before a hook or a migration of `owner` runs, and whenever one goes on with a value that it has asked
   * for. What they change stays changed. `afterXmlRead` needs no call, since it comes after `finish`.
   */
  beforeHook(owner: unknown, given?: unknown): void {
    this.#journal.beforeHook(owner, given);
  }

  /** The object that has taken a value's place, or else the value. Ask before a value goes to a hook or the caller. */
  resolve<T>(value: T): T {
    return this.#replacements.resolve(value);
  }

  get hasReplaced(): boolean {
    return !this.#replacements.isEmpty;
  }

  /** Whether an object's state has been moved into the one in a read-only property. */
  wasMerged(value: unknown): boolean {
    return this.#replacements.wasMerged(value);
  }

  /** Ends a read that has failed: undoes its side effects on the objects of earlier reads. */
  abandon(): void {
    this.#replacements.takeBack();
    this.#journal.abandon();
  }

  /** Ends the read: undoes the side effects, reports each property that would not take its value, and runs `afterRead`. */
  finish(afterRead?: () => void): void {
    for (const { target, properties } of this.#journal.close()) {
      const name = this.#registry?.planOf(target).name ?? Object.getPrototypeOf(target)?.constructor?.name;
      for (const [key, property] of properties) {
        if (property.stuck)
          reportStuckProperty(this.#reporter, target, name, key, property, this.#constructed.has(target));
      }
    }
    this.#replacements.applyToUnsavedProperties();
    afterRead?.();
    for (const [instance, plan, place] of this.#blanks)
      warnOfMissingFields(this.#reporter, instance, plan, place);
  }
}

/** False for an observable collection that copies its items, which takes the journal. */
function holdsAfterSetting(collection: object, contents: readonly unknown[]): boolean {
  try {
    setContents(collection, contents);
  } catch {
    return false;
  }
  return areSameContents(contents, listContents(collection) ?? []);
}
