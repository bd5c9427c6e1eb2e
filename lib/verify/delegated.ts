// A delegate builds its object anew, so the copy's caches, inner nodes and listeners may rightly differ.
// Where the class has a public way to look at an instance, the comparison takes that way.
import { isObject } from '../classes/containers.js';
import type { Member } from './members.js';

/** What a delegated object shows of itself. */
export interface PublicView {
  /** Its items, if it is a collection. */
  readonly items: unknown[] | undefined;
  readonly hasGetters: boolean;
  /** Whether its own `equals` accepts the copy. */
  readonly isEqual: boolean;
}

export function publicViewOf(original: object, copy: object, hasGetters: boolean): PublicView {
  const equals = (): unknown => (original as { equals?(other: object): unknown }).equals?.(copy);
  return { items: itemsOf(original), hasGetters, isEqual: orElse(equals, false) === true };
}

/** Whether a member is the class's own business. `isData` tells plain or saved objects from the library's parts. */
export function isInternal(view: PublicView, member: Member, isData: (value: object) => boolean): boolean {
  const { items, hasGetters, isEqual } = view;
  const { kind, key, value } = member;
  if (!items && !hasGetters && !isEqual) return false;
  if (typeof key === 'symbol' || /^[_$]|_$/.test(key)) return true;
  if (member.isAccessor) return false;
  if (kind === 'hidden' || (kind === 'private' && items)) return true;
  return isObject(value) && (items !== undefined || isEqual || !isData(value));
}

function orElse<T>(work: () => T, fallback: T): T {
  try {
    return work();
  } catch {
    return fallback;
  }
}

/** The items of a finite collection, or `undefined` for any other object. */
export function itemsOf(object: object): unknown[] | undefined {
  return orElse(() => {
    const { size, length, next } = object as Record<string, unknown>;
    const isCollection = Symbol.iterator in object && Number.isFinite(size ?? length) && !next;
    return isCollection ? [...(object as Iterable<unknown>)] : undefined;
  }, undefined);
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
  const items = Array.isArray(value) ? undefined : itemsOf(value);
  const parts = Object.entries(items ?? value).map(
    ([key, part]) => `${items ? '' : key}:${digest(part, idOf, depth - 1)}`,
  );
  return `{${parts.sort().join()}}`;
}
