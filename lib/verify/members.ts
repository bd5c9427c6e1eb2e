import { isIndex } from '../classes/builtins/collections.js';
import { isPlatformKey } from '../classes/builtins/index.js';
import { isObject } from '../classes/containers.js';
import { builtinContentsOf } from '../classes/equal.js';
import { sourceTextOf } from '../classes/hints/tokens.js';
import type { ClassPlan } from '../classes/plan.js';
import { isAdministration } from '../classes/properties.js';
import { UnknownObject } from '../classes/unknown.js';
import { type Key, orElse } from './getters.js';

/** An object's native `#private` fields, by their names with the `#`. Only a debugger's interface gives them. */
export type PrivateFieldsOf = (object: object) => ReadonlyMap<string, unknown>;

/** One place where an object keeps state. A `field` is an own, enumerable property with a string key. */
export interface Member {
  readonly kind: 'field' | 'hidden' | 'private' | 'getter';
  readonly key: Key;
  readonly isAccessor: boolean;
  /** Absent for an accessor, which is run later. */
  readonly value: unknown;
}

/** Every own property, and the `#private` fields if there is a way to see them. */
export function ownMembers(
  object: object,
  plan: ClassPlan,
  privateFieldsOf: PrivateFieldsOf | undefined,
): Map<Key, Member> {
  if (object instanceof UnknownObject) return ownMembers(object.fields, plan, undefined);
  const members = new Map<Key, Member>();
  for (const key of ownKeys(object, plan)) {
    const descriptor = Reflect.getOwnPropertyDescriptor(object, key);
    if (!descriptor) continue;
    const kind = descriptor.enumerable && typeof key === 'string' ? 'field' : 'hidden';
    if (kind === 'hidden' && holdsNoState(object, plan, key, descriptor)) continue;
    // Engines differ on whether an error's `stack` is an accessor.
    const isAccessor = !('value' in descriptor) && !plan.builtin.hiddenFields?.includes(key as string);
    // It is read as the writer reads it, since a proxy may give another object than its descriptor holds.
    members.set(key, { kind, key, isAccessor, value: isAccessor ? undefined : Reflect.get(object, key) });
  }
  if (privateFieldsOf && plan.sections.length > 0) {
    for (const [key, value] of privateFieldsOf(object)) {
      members.set(key, { kind: 'private', key, value, isAccessor: false });
    }
  }
  return members;
}

/** The platform's own keys, a getter's memo of its result, and the methods by which Immer freezes a Map or a Set. */
function holdsNoState(object: object, plan: ClassPlan, key: Key, descriptor: PropertyDescriptor): boolean {
  if (isPlatformKey(plan.builtin, key)) return true;
  if (plan.sections.length === 0) return typeof descriptor.value === 'function' && isFrozenCollection(object);
  return 'value' in descriptor && plan.guarded.get(key as string)?.get !== undefined;
}

const isFrozenCollection = (object: object): boolean =>
  (object instanceof Map || object instanceof Set) && Object.isFrozen(object);

/** What a framework such as MobX made for both the original and the copy. No archive holds a container's symbol key. */
export function isBookkeeping(owner: object, plan: ClassPlan, { key, value }: Member): boolean {
  return (
    typeof key === 'symbol' &&
    isObject(value) &&
    (plan.sections.length === 0 || isAdministration(owner, value))
  );
}

/** A constructor makes closures and symbols anew for each instance, so they are compared by their text. */
export function areMadeAlike(first: unknown, second: unknown): boolean {
  const textOf = (value: unknown): unknown => {
    if (typeof value === 'function') return sourceTextOf(value);
    return typeof value === 'symbol' && Symbol.keyFor(value) === undefined ? value.toString() : undefined;
  };
  return textOf(first) !== undefined && textOf(first) === textOf(second);
}

function ownKeys(object: object, plan: ClassPlan): Array<Key> {
  // Listing every index of a large typed array takes seconds.
  if (ArrayBuffer.isView(object)) return [...plan.keysOf(object), ...Object.getOwnPropertySymbols(object)];
  return Reflect.ownKeys(object);
}

/** The keys of the getters that an object's classes declare. */
export function gettersOf(plan: ClassPlan): Key[] {
  if (plan.prototype === UnknownObject.prototype) return [];
  const prototypes = plan.sections.flatMap((section) => section.prototypes);
  const names = prototypes.flatMap((prototype) =>
    Reflect.ownKeys(prototype).filter((name) => Object.getOwnPropertyDescriptor(prototype, name)?.get),
  );
  return [...new Set(names)];
}

/** What a built-in, or an instance of an unknown class, holds outside its properties. */
export function contentsOf(object: object, { builtin }: ClassPlan): unknown[] {
  if (object instanceof UnknownObject) return object.text === undefined ? [...object.values] : [object.text];
  if (builtin.tag === 'object' || builtin.tag === 'array') return [];
  // It may only have the built-in's prototype, or its buffer may be detached.
  return orElse(() => builtinContentsOf(object, builtin), []);
}

export function isArrayIndex(object: object, key: Key): key is string {
  return typeof key === 'string' && Array.isArray(object) && isIndex(key);
}
