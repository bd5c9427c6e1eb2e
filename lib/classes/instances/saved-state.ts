import { isContainer, isObject } from '../containers.js';
import type { ClassPlan } from '../plan.js';
import { isAssignable } from '../properties.js';
import { areSameContents, listContents, mapItems, setContents } from './content-lists.js';
import { pairWithCopy, storeDespiteCycles } from './copies.js';
import { type Identities, readQuietly, SavedProperties } from './saved-properties.js';

/** What a saved state needs from the read as a whole. */
export interface Surroundings extends Identities {
  planOf(object: object): ClassPlan | undefined;
  /** Whether it was there before the read, and is being filled in place. */
  isLive(object: object): boolean;
}

/** What one object should hold when the read ends. It can tell whether the object does, and see to it. */
export class SavedState extends SavedProperties<Surroundings> {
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
  /** Its saved contents, once a class has used them up. */
  #usedUp: unknown[] | undefined;

  /** How much there is to check. */
  get size(): number {
    return (
      1 + this.properties.size + Math.min(this.contents?.length ?? 0, 1e6) + (this.bytes?.length ?? 0) / 16
    );
  }

  get isLive(): boolean {
    return this.read.isLive(this.target);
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
    const plan = this.read.planOf(target) as ClassPlan;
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
    const { resolve } = this.read;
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
      if (isStillStuck || this.holds(key, property, true)) continue;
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
    const wanted = mapItems(contents, (index) => this.read.resolve(contents[index]));
    const present = (): unknown[] => listContents(target) as unknown[];
    if (areSameContents(wanted, present()) || (Array.isArray(target) && !Object.isExtensible(target)))
      return false;
    // An observable collection copies its items, as a setter may.
    const adoptCopies = (): void => {
      const copies = pairWithCopy(wanted, present(), this.read.resolve);
      if (copies) this.read.adopt(copies);
    };
    storeDespiteCycles(wanted, () => setContents(target, wanted), adoptCopies);
    adoptCopies();
    return true;
  }

  /**
   * A class may use up the list that it is given, and have its getter make a new one each time. This list is then
   * the class's own to change. Returns whether the getter's `rebuilt` list holds what was saved.
   */
  yieldTo(rebuilt: object): boolean {
    const saved = this.contents ?? this.#usedUp;
    if (!saved || !areSameContents(saved, listContents(rebuilt) ?? [])) return false;
    if (this.contents && !this.#hasContents(saved)) [this.contents, this.#usedUp] = [undefined, saved];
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
      mapItems(list, (index) => this.read.resolve(list[index]));
    return areSameContents(resolved(contents), resolved(listContents(this.target) ?? []));
  }

  isAddedKey(key: string): boolean {
    const { target, properties, unsavedKeys } = this;
    return (
      !properties.has(key) &&
      unsavedKeys?.includes(key) === false &&
      !this.read.planOf(target)?.isTransient(key)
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
