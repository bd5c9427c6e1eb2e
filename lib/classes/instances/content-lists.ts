import {
  addEntry,
  addMember,
  entriesOf,
  isIndex,
  membersOf,
  removeEntry,
  removeMember,
  setSparseLength,
} from '../builtins/collections.js';
import { isObject } from '../containers.js';

// What an array, a Map, a Set or a Date holds, as one list that can be kept, compared and put back.
// A framework's observable collection counts as the built-in that it imitates.

export type ContentKind = 'Array' | 'Map' | 'Set' | 'Date';

/** More arguments than this may overflow the stack. */
const MAX_SPLICED = 10_000;

export function contentKindOf(object: object): ContentKind | undefined {
  if (Array.isArray(object)) return 'Array';
  if (object instanceof Date) return 'Date';
  const tag: unknown = Reflect.get(object, Symbol.toStringTag);
  if (object instanceof Map || tag === 'Map') return 'Map';
  return object instanceof Set || tag === 'Set' ? 'Set' : undefined;
}

/** A property's value as it is stored. A proxy such as Vue's wraps an object anew on the way out. */
export function storedValue(object: object, key: PropertyKey): unknown {
  const value = Reflect.get(object, key);
  const descriptor = isObject(value) ? Object.getOwnPropertyDescriptor(object, key) : undefined;
  return descriptor && 'value' in descriptor ? descriptor.value : value;
}

/** The indexes that hold an item. The cost does not depend on the number of holes. */
export function indexesOf(array: readonly unknown[]): number[] {
  const indexes: number[] = [];
  for (let index = 0; index < array.length; index++) {
    if (!(index in array)) return Object.keys(array).filter(isIndex).map(Number);
    indexes.push(index);
  }
  return indexes;
}

/** Like `map`, and as quick for a long array that is mostly holes. */
export function mapItems(array: readonly unknown[], map: (index: number) => unknown): unknown[] {
  const items: unknown[] = [];
  if (array.length === 0) return items;
  for (const index of indexesOf(array)) items[index] = map(index);
  setSparseLength(items, array.length);
  return items;
}

/** An array's items and holes, a Set's members, a Map's keys and values in turn, or a Date's time. */
export function listContents(object: object): unknown[] | undefined {
  switch (contentKindOf(object)) {
    case 'Array':
      return mapItems(object as unknown[], (index) => storedValue(object, index));
    case 'Map':
      return entriesOf(object).flat();
    case 'Set':
      return membersOf(object);
    case 'Date':
      return [Date.prototype.getTime.call(object)];
    default:
      return undefined;
  }
}

export function areSameContents(first: readonly unknown[], second: readonly unknown[]): boolean {
  if (first.length !== second.length) return false;
  const indexes = indexesOf(first);
  const isSameItem = (index: number): boolean => index in second && Object.is(first[index], second[index]);
  return (
    indexes.every(isSameItem) &&
    (indexes.length === first.length || indexes.length === indexesOf(second).length)
  );
}

/** Gives an object these contents. It changes only what differs, so that a watcher never sees it emptied. */
export function setContents(object: object, contents: readonly unknown[]): void {
  const kind = contentKindOf(object);
  if (kind === 'Array') setItems(object as unknown[], contents);
  else if (kind === 'Date') Date.prototype.setTime.call(object, contents[0] as number);
  else if (kind === 'Set') {
    for (const member of misplacedKeys(membersOf(object), contents)) removeMember(object, member);
    for (const member of contents) addMember(object, member);
  } else if (kind === 'Map') {
    const keys = contents.filter((_, index) => index % 2 === 0);
    const present = entriesOf(object).map(([key]) => key);
    for (const key of misplacedKeys(present, keys)) removeEntry(object, key);
    for (const [index, key] of keys.entries()) addEntry(object, key, contents[2 * index + 1]);
  }
}

function setItems(array: unknown[], items: readonly unknown[]): void {
  const [wanted, present] = [indexesOf(items), indexesOf(array)];
  const differs = (index: number): boolean =>
    !(index in array) || !Object.is(storedValue(array, index), items[index]);
  const isDense = wanted.length === items.length && present.length === array.length;
  if (isDense && items.length - array.length <= MAX_SPLICED && items.length > array.length) {
    // Frameworks take one call of `splice` as one change, so the length goes straight to its new value.
    const splice = Object.getPrototypeOf(array) === Array.prototype ? array.splice : Array.prototype.splice;
    splice.call(array, array.length, 0, ...items.slice(array.length));
  }
  if (array.length !== items.length) setSparseLength(array, items.length);
  for (const index of present) if (!(index in items) && index < items.length) delete array[index];
  for (const index of wanted) if (differs(index)) array[index] = items[index];
}

/** Keys can be added only at the end, so those stay that make up the start of the wanted order. */
export function misplacedKeys<T>(present: readonly T[], wanted: readonly T[]): T[] {
  let kept = 0;
  return present.filter((key) => {
    const stays = kept < wanted.length && Object.is(key, wanted[kept]);
    if (stays) kept++;
    return !stays;
  });
}
