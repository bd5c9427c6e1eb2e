import { isContainer, isObject } from '../containers.js';
import { contentKindOf, indexesOf, listContents, storedValue } from './content-lists.js';

// A setter may store a copy of the value that it is given. MobX does so at every depth.

type Pair = readonly [original: unknown, copy: unknown];

/**
 * Pairs each object in `original` with its counterpart in `copy`. Returns nothing unless the two hold the same.
 * An object that was copied twice is paired with its first copy.
 */
export function pairWithCopy(
  original: unknown,
  copy: unknown,
  resolve: (value: unknown) => unknown,
): Map<object, object> | undefined {
  const copies = new Map<object, object>();
  const pending: Pair[] = [[original, copy]];
  for (const [given, theirs] of pending) {
    const ours = resolve(given);
    if (Object.is(ours, resolve(theirs)) || copies.has(ours as object)) continue;
    if (!isObject(ours) || !isObject(theirs)) return undefined;
    const parts = pairParts(ours, theirs);
    if (!parts) return undefined;
    copies.set(ours, theirs);
    for (const part of parts) pending.push(part);
  }
  return copies;
}

/**
 * Pairs the objects among `values` with their copies in a Map or a Set that was made from them. The values are one
 * collection, one list of entries, or the keys and values in turn, perhaps after their number. Returns nothing if
 * there is no copy.
 */
export function pairWithCollection(
  values: readonly unknown[],
  collection: object,
  resolve: (value: unknown) => unknown,
): { readonly contents: unknown[]; readonly copies: Map<object, object> } | undefined {
  const kind = contentKindOf(collection);
  if ((kind !== 'Map' && kind !== 'Set') || typeof Reflect.get(collection, 'clear') !== 'function')
    return undefined;
  const present = listContents(collection) as unknown[];
  const lists = values.filter(isContainer).map((value) => listContents(value) ?? []);
  for (const contents of [...lists, ...lists.map((list) => list.flat()), [...values], values.slice(1)]) {
    const copies = pairWithCopy(contents, present, resolve);
    if (copies?.delete(contents) && copies.size > 0) return { contents, copies };
  }
  return undefined;
}

function pairParts(original: object, copy: object): Pair[] | undefined {
  const kind = contentKindOf(original);
  const isSameClass = Object.getPrototypeOf(original) === Object.getPrototypeOf(copy);
  const isSameKind =
    isContainer(original) &&
    (kind ? kind === contentKindOf(copy) : isContainer(copy) && !contentKindOf(copy));
  if (!isSameClass && !isSameKind) return undefined;
  if (kind) {
    const [ours, theirs] = [listContents(original), listContents(copy)] as [unknown[], unknown[]];
    if (ours.length !== theirs.length) return undefined;
    return indexesOf(ours).map((index) => [ours[index], theirs[index]]);
  }
  const keys = Object.keys(original);
  if (keys.length !== Object.keys(copy).length) return undefined;
  // Each instance makes its own functions, and none of them is saved.
  const pairs = keys
    .map((key): Pair => [storedValue(original, key), storedValue(copy, key)])
    .filter(([ours]) => typeof ours !== 'function');
  // A URL, a RegExp or a class with only #private fields shows its state in no key, but mostly in its text.
  return keys.length > 0 || isContainer(original) ? pairs : [[String(original), String(copy)]];
}

/**
 * Runs `store`, which hands `value` to a setter. One that copies at every depth overflows the stack on a cycle,
 * and is then given the value again, without the properties that lead back. The journal puts those into the copy.
 */
export function storeDespiteCycles(value: unknown, store: () => void, afterStore: () => void): void {
  try {
    store();
  } catch (error) {
    const links = error instanceof Error && /stack|recursion/i.test(error.message) ? backLinksIn(value) : [];
    if (links.length === 0) throw error;
    for (const [holder, key] of links) Reflect.set(holder, key, undefined);
    try {
      store();
      afterStore();
    } finally {
      for (const [holder, key, target] of links) Reflect.set(holder, key, target);
    }
  }
}

type Link = readonly [holder: object, key: string, target: unknown];

/** The properties and items that close a cycle of plain containers. */
function backLinksIn(root: unknown): Link[] {
  const links: Link[] = [];
  const isOpen = new Map<unknown, boolean>();
  const stack: Array<{ readonly value: unknown; readonly isLeaving?: true }> = [{ value: root }];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { value, isLeaving } = top;
    if (isLeaving) isOpen.set(value, false);
    if (!isContainer(value) || isOpen.has(value)) continue;
    isOpen.set(value, true);
    stack.push({ value, isLeaving: true });
    for (const [key, part] of Object.entries(value)) {
      if (isOpen.get(part)) links.push([value, key, part]);
      else stack.push({ value: part });
    }
    if (!Array.isArray(value)) for (const part of listContents(value) ?? []) stack.push({ value: part });
  }
  return links;
}
