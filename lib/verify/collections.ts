// A library's collection, such as an Immutable.js Map, is saved through a delegate. Its copy holds the same items
// in other internal nodes, so the two are compared by their items.

/** The items of a finite collection, or `undefined` for any other object. */
export function itemsOf(object: object): unknown[] | undefined {
  try {
    const { size, length, next } = object as Record<string, unknown>;
    const isCollection = Symbol.iterator in object && Number.isFinite(size ?? length) && !next;
    return isCollection ? [...(object as Iterable<unknown>)] : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a collection has objects as keys. It may hash them by identity, and then no copy keeps their order. */
export function hasObjectKeys(collection: object, items: readonly unknown[]): boolean {
  const { has } = collection as { has?: (key: unknown) => boolean };
  const isObjectKey = (key: unknown): boolean => Object(key) === key && has?.call(collection, key) === true;
  try {
    return items.some((item) => isObjectKey(item) || (Array.isArray(item) && isObjectKey(item[0])));
  } catch {
    return false;
  }
}

/** `items`, in an order that depends on what they hold. `idOf` numbers the objects that are matched already. */
export function sortByContent(items: unknown[], idOf: (object: object) => number | undefined): unknown[] {
  const keyed = items.map((item) => ({ item, key: digest(item, idOf, 4) }));
  return keyed.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key)).map(({ item }) => item);
}

function digest(value: unknown, idOf: (object: object) => number | undefined, depth: number): string {
  if (typeof value !== 'object' || value === null) return String(value);
  const id = idOf(value);
  if (id !== undefined || depth === 0) return `@${id}`;
  if (value instanceof Date) return `${value.getTime()}`;
  const items = Array.isArray(value) ? undefined : itemsOf(value);
  const parts = Object.entries(items ?? value).map(
    ([key, part]) => `${items ? '' : key}:${digest(part, idOf, depth - 1)}`,
  );
  return `{${parts.sort().join()}}`;
}
