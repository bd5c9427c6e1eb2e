// Collections that are no built-ins, seen through their iterators, `keys` and `has`.
import { isContainer, isObject } from '../classes/containers.js';
import { orElse } from './getters.js';

/** The number of items in a finite collection, or `undefined` for any other object. */
export function sizeOf(object: object): unknown {
  return orElse(() => {
    const { size, length, next } = object as Record<string, unknown>;
    return Symbol.iterator in object && !next ? [size, length].find(Number.isFinite) : undefined;
  }, undefined);
}

export function itemsOf(object: object): unknown[] | undefined {
  return sizeOf(object) === undefined
    ? undefined
    : orElse(() => [...(object as Iterable<unknown>)], undefined);
}

/** Whether a collection finds the keys that it lists. One that has saved its hashes of objects does not. */
export function findsOwnKeys(object: object): boolean | undefined {
  const collection = object as Set<unknown>;
  if (!('has' in object && 'keys' in object) || sizeOf(object) === undefined) return undefined;
  return orElse(() => [...collection.keys()].every((key) => collection.has(key)), undefined);
}

/** Whether a collection has objects as keys. It may hash them by identity, and then no copy keeps their order. */
export function hasObjectKeys(collection: object, items: readonly unknown[]): boolean {
  const { has } = collection as { has?: (key: unknown) => boolean };
  const isObjectKey = (key: unknown): boolean => isObject(key) && has?.call(collection, key) === true;
  return orElse(
    () => items.some((item) => isObjectKey(item) || (Array.isArray(item) && isObjectKey(item[0]))),
    false,
  );
}

/** `items`, in an order that depends on what they hold. `idOf` numbers the objects that are matched already. */
export function sortByContent(items: unknown[], idOf: (object: object) => number | undefined): unknown[] {
  const keyed = items.map((item) => ({ item, key: digest(item, idOf, 4) }));
  return keyed.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key)).map(({ item }) => item);
}

function digest(value: unknown, idOf: (object: object) => number | undefined, depth: number): string {
  if (!isObject(value)) return String(value);
  const id = idOf(value);
  if (id !== undefined || depth === 0) return `@${id}`;
  if (value instanceof Date) return `${value.getTime()}`;
  const items = 'has' in value ? itemsOf(value) : undefined;
  const parts = (items ? Object.entries(items) : publicEntries(value)).map(
    ([key, part]) => `${items ? '' : key}:${digest(part, idOf, depth - 1)}`,
  );
  return `{${parts.sort().join()}}`;
}

/** Its properties. If it has none, as when its fields are `#private`, then what its getters give. */
function publicEntries(object: object): Array<[string, unknown]> {
  const entries = Object.entries(object);
  if (entries.length > 0 || isContainer(object)) return entries;
  return Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(object))).map(
    ([key, { get }]) => [key, orElse(() => get?.call(object), undefined)],
  );
}
