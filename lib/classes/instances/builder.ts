import { quote, XmlArchiveError } from '../../errors/error.js';
import type { Reporter } from '../../errors/reporter.js';
import { hookFailure } from '../../errors/user-code.js';
import { annotations } from '../annotations.js';
import { addEntry, addMember, setSparseLength } from '../builtins/collections.js';
import { isContainer, isObject, valuesWithin } from '../containers.js';
import { ClassPlan } from '../plan.js';
import { defineField, findDescriptor } from '../properties.js';
import type { Registry } from '../registry.js';
import { leftovers } from '../unknown.js';
import { areSameContents, listContents, setContents } from './content-lists.js';
import { type Constructible, createInstance, type Ingredients } from './create-instance.js';
import { isLeftover, keepAside } from './foreign-fields.js';
import { Journal, MADE, RELEASED, TRACKED } from './journal.js';
import { canMerge, mergeInto } from './merge.js';
import {
  type Place,
  readQuietly,
  type SavedProperty,
  type SavedState,
  type Surroundings,
} from './saved-state.js';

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
  readonly #replacements: Map<unknown, object>;
  /** The objects that this read has replaced, each with whether its state was moved. */
  readonly #replaced = new Map<unknown, 'copied' | 'merged'>();
  readonly #blanks: Array<readonly [instance: object, plan: ClassPlan, locate: Locator | undefined]> = [];
  /** The objects that may hold their saved values already: a constructor was given them, or they are `live`. */
  readonly #prefilled = new Map<object, 'constructed' | 'live'>();

  constructor(reporter: Reporter, registry?: Registry, earlier?: EarlierReads) {
    this.#replacements = earlier?.replacements ?? new Map();
    this.#reporter = reporter;
    this.#registry = registry;
    const surroundings: Surroundings = {
      resolve: (value) => this.resolve(value),
      adopt: (copies) => this.#adopt(copies),
      merge: (existing, saved) => this.#merge(existing, saved),
      stateOf: (value) => this.#journal.states?.get(value),
      isTransient: (object, key) => registry?.planOf(object).isTransient(key) ?? false,
    };
    this.#journal = new Journal(surroundings, () => {
      for (const value of earlier?.objects() ?? [])
        if (isObject(value)) this.#recordEarlier(this.resolve(value));
    });
  }

  /** A new instance. Assign all its saved fields afterwards, those that it was given too. */
  create(type: Constructible, given?: Ingredients, locate?: Locator): object {
    if (given && (Array.isArray(given) ? given : valuesWithin(given)).some(isObject))
      this.beforeConstructor();
    const instance = createInstance(type, given);
    if (type.creation.by === 'factory' || type.creation.by === 'constructor')
      this.#prefilled.set(instance, 'constructed');
    if (this.#journal.states) this.#journal.stateOf(instance);
    else this.#journal.note(instance, MADE);
    if (type.creation.by === 'blank' && type instanceof ClassPlan) {
      const place = type.listedFields.length > 0 ? locate?.() : undefined;
      this.expectListedFields(instance, type, place && (() => place));
    }
    return instance;
  }

  /** No constructor has run for this instance, so `finish` warns if it lacks one of its class's `fields`. */
  expectListedFields(instance: object, plan: ClassPlan, locate?: Locator): void {
    if (plan.listedFields.length > 0) this.#blanks.push([instance, plan, locate]);
  }

  /** Says that a collection is no longer guarded, since users' code is going to use it up. */
  release(collection: object): void {
    const state = this.#journal.states?.get(collection);
    if (state) state.contents = undefined;
    else this.#journal.note(collection, RELEASED);
  }

  /** Says that an object that was there before the read is going to take saved values. */
  reuse(live: object): void {
    this.#prefilled.set(live, 'live');
  }

  /**
   * Says that a plain object, an array, a Map, a Set or a Date holds just what was saved, so far. From here on,
   * the reader must change it through this builder, or else call this again. An instance may gain no further keys.
   */
  track<T extends object>(object: T): T {
    if (this.#journal.states) this.#journal.stateOf(this.resolve(object)).recordShape();
    else this.#journal.note(object, TRACKED);
    return object;
  }

  /** Gives a property its saved value. If it will not take it, `finish` reports that. */
  assign(object: object, key: string, given: unknown, locate?: Locator): void {
    const [target, value] = [this.resolve(object), this.resolve(given)];
    const own = Object.getOwnPropertyDescriptor(target, key);
    const descriptor =
      own ?? (key !== '__proto__' && key in target ? findDescriptor(target, key) : undefined);
    const isOrdinary = descriptor ? descriptor.writable : Object.isExtensible(target);
    if (isOrdinary && this.#assignData(target, key, value, own)) return;

    const hasSetter = isOrdinary || descriptor?.set !== undefined;
    const initial = readQuietly(target, key);
    // A live object's setter may have worked something out from an object that has changed since.
    const origin = this.#prefilled.get(target);
    const isRight =
      Object.is(initial, value) &&
      (!hasSetter || origin === 'constructed' || (origin === 'live' && !isObject(value)));
    // A frozen object that was made from primitives is no reason to open the journal.
    if (isRight && !hasSetter && !this.#journal.states && !isObject(value)) return;
    if (!isRight) this.#journal.beforeClassCode();
    const property: SavedProperty = {
      value,
      initial,
      access: hasSetter ? 'setter' : 'readOnly',
      place: locate?.(),
    };
    const state = this.#journal.stateOf(target);
    state.properties.set(key, property);
    // What a getter with no setter gives may depend on the other properties, so it waits for `complete`.
    if (!isRight && (hasSetter || !descriptor?.get)) state.assign(key, property);
  }

  /** Returns false if the object turns out to be a proxy that refuses the value, or stores something else. */
  #assignData(target: object, key: string, value: unknown, own: PropertyDescriptor | undefined): boolean {
    const state = this.#journal.states && this.#journal.stateOf(target);
    // A side effect may have added the key out of turn.
    if (own && state?.unsavedKeys?.has(key) === false && !state.properties.has(key) && isContainer(target))
      Reflect.deleteProperty(target, key);
    try {
      if (key === '__proto__') defineField(target, key, value);
      else (target as Record<string, unknown>)[key] = value;
    } catch {
      return false;
    }
    const isLive = this.#prefilled.size > 0 && this.#prefilled.get(target) === 'live';
    if (isLive && !Object.is(readQuietly(target, key), value)) return false;
    if (state) state.properties.set(key, { value, initial: own?.value });
    else this.#journal.note(target, key, own?.value);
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
    const state = this.#journal.states?.get(target);
    state?.properties.delete(key);
    state?.unsavedKeys?.delete(key);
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
    if (!this.#journal.states && holdsAfterSetting(target, contents)) return void this.track(target);
    const state = this.#journal.stateOf(target);
    state.contents = contents;
    state.restoreContents();
  }

  /** Says that an instance has been assigned all its fields. Call it before a hook or a constructor may see it. */
  complete(instance: object): void {
    const state = this.#journal.states?.get(this.resolve(instance));
    if (!state || ![...state.properties.values()].some(({ access }) => access)) return;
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
    if (this.#replacements.size === 0) return value;
    let current: unknown = value;
    while (this.#replacements.has(current)) current = this.#replacements.get(current);
    return current as T;
  }

  get hasReplaced(): boolean {
    return this.#replacements.size > 0;
  }

  /** Whether an object's state has been moved into the one in a read-only property. */
  wasMerged(value: unknown): boolean {
    return this.#replaced.get(value) === 'merged';
  }

  /** Ends a read that has failed: undoes its side effects on the objects of earlier reads. */
  abandon(): void {
    for (const original of this.#replaced.keys()) this.#replacements.delete(original);
    this.#journal.abandon();
  }

  /** Ends the read: undoes the side effects, reports each property that would not take its value, and runs `afterRead`. */
  finish(afterRead?: () => void): void {
    this.#journal.close();
    for (const state of this.#journal.states?.values() ?? []) {
      for (const [key, property] of state.properties)
        if (property.stuck) this.#reportStuck(state, key, property);
    }
    afterRead?.();
    for (const [instance, plan, locate] of this.#blanks) {
      const missing = plan.hooks.readResolve
        ? []
        : plan.listedFields.filter((field) => !(field in instance) && !plan.transient.has(field));
      const place = missing.length > 0 ? locate?.() : undefined;
      const describe = (): XmlArchiveError => lacksFields(plan.name, missing).within({ ...place?.position });
      if (missing.length > 0)
        this.#reporter.warn(plan.prototype, 'missing fields', describe, place?.owner, place?.step);
    }
  }

  #reportStuck({ target }: SavedState, key: string, { access, failure, place }: SavedProperty): void {
    const prototype = Object.getPrototypeOf(target) ?? Object.prototype;
    const name = `${this.#registry?.planOf(target).name ?? prototype.constructor?.name}.${key}`;
    const where = [place?.owner, place?.step, place?.position] as const;
    const isConstructed = this.#prefilled.get(target) === 'constructed';
    const isGetter = findDescriptor(target, key)?.get !== undefined;
    if (failure) this.#reporter.reportAt(hookFailure(`the setter ${name}`, failure.thrown), ...where);
    else if (access === 'setter')
      this.#reporter.warn(prototype, `setter ${key}`, () => changedBySetter(name), ...where);
    // A getter that the constructor made, or whose value it was given, works that value out for itself.
    else if (isGetter && (isConstructed || Object.hasOwn(target, key))) return;
    else if (isConstructed || !access)
      this.#reporter.warn(prototype, `read-only ${key}`, () => readOnly(key), ...where);
    else this.#reporter.reportAt(readOnly(key), ...where);
  }

  #recordEarlier(object: object): void {
    const state = this.#journal.stateOf(object);
    const plan = this.#registry?.planOf(object);
    state.isEarlier = true;
    state.recordShape(true);
    // Only its hooks know which of an object's properties were saved.
    if (!plan || plan.hasReadHook || plan.delegate || plan.hooks.readXmlExternal || plan.hooks.unmarshal) {
      state.unsavedKeys = undefined;
    } else if (plan.isRegistered || plan.sections.length === 0) {
      for (const key of [...plan.keysOf(object), ...plan.getters]) {
        const isDerived =
          !Object.hasOwn(object, key) || !Object.getOwnPropertyDescriptor(object, key)?.writable;
        if (plan.isTransient(key)) continue;
        state.properties.set(key, {
          value: readQuietly(object, key),
          ...(isDerived && { access: 'setter' }),
        });
      }
    }
  }

  /** What this read did not make, such as an external, stays itself. So does the first copy of what is copied again. */
  #adopt(copies: ReadonlyMap<object, object>): void {
    const states = this.#journal.states as Map<unknown, SavedState>;
    for (const [original, copy] of copies) {
      const state = states.get(original);
      const isFree = !states.has(copy) && !this.#replacements.has(copy) && !this.#prefilled.has(copy);
      const mustStay = this.#prefilled.get(original) === 'live' && !state?.isEarlier;
      if (state && isFree && !state.isCopy && !mustStay) this.#replace(state, copy, 'copied');
    }
  }

  #merge(existing: unknown, saved: unknown): void {
    const states = this.#journal.states as Map<unknown, SavedState>;
    if (!canMerge(existing, saved) || existing === saved || this.#registry?.constantNames.has(saved)) return;
    const [target, source] = [existing, saved] as [object, object];
    // Another saved object must keep its own state.
    const present = states.get(target);
    if ((present && !present.isEarlier && !present.isInitial) || this.#replacements.has(target)) return;
    const isInitial = !states.has(source);
    const state = this.#journal.stateOf(source);
    state.isInitial ||= isInitial;
    const plan = this.#registry?.planOf(source);
    states.delete(target);
    this.#replace(state, target, 'merged');
    mergeInto(state, source, plan);
  }

  #replace(state: SavedState, replacement: object, how: 'copied' | 'merged'): void {
    const states = this.#journal.states as Map<unknown, SavedState>;
    const [kept, annotation] = [leftovers.get(state.target), annotations.get(state.target)];
    if (kept) leftovers.set(replacement, kept);
    if (annotation !== undefined) annotations.set(replacement, annotation);
    this.#replaced.set(state.target, how);
    this.#replacements.set(state.target, replacement);
    states.delete(state.target);
    states.set(replacement, state);
    state.moveTo(replacement);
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

function changedBySetter(name: string): XmlArchiveError {
  return new XmlArchiveError('STATE_LOSS', `the setter ${name} does not keep the saved value`, {
    remedy:
      'Let it keep every value that its getter can give, convert the old values in a migration, or give its class a delegate.',
  });
}

function readOnly(key: string): XmlArchiveError {
  const problem = `the property ${quote(key)} is frozen or read-only, and cannot take its saved value`;
  return new XmlArchiveError('STATE_LOSS', problem, {
    remedy:
      'Give it a setter, pass it to the constructor by `constructorFields` or `create`, or give its class a delegate.',
  });
}

function lacksFields(name: string, fields: readonly string[]): XmlArchiveError {
  const problem = `${name} is read without its constructor, and the file has no value for ${fields.join(', ')}`;
  return new XmlArchiveError('STATE_LOSS', problem, {
    remedy: `Give ${name} \`constructorFields\` or \`create\`, so that its initial values apply; or set them in a migration or in afterXmlRead.`,
  });
}
