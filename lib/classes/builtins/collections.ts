import { XmlArchiveError } from '../../errors/error.js';
import { limitExceeded } from '../../xml/limits.js';
import type { Builtin } from './builtin.js';

type AnyMap = Map<unknown, unknown>;

/**
 * Calls the built-in method, since a subclass's may do more: an LRU cache's `set` evicts.
 * A framework's proxy has no built-in contents, so there its own method is the only way in.
 */
function invoke<T>(type: { prototype: object }, method: string, target: object, ...parameters: unknown[]): T {
  const builtin = Reflect.get(type.prototype, method);
  try {
    return Reflect.apply(builtin, target, parameters);
  } catch {
    return Reflect.apply(Reflect.get(target, method), target, parameters);
  }
}

export const entriesOf = (map: object): Array<[unknown, unknown]> => [
  ...invoke<Iterable<[unknown, unknown]>>(Map, 'entries', map),
];
export const membersOf = (set: object): unknown[] => [...invoke<Iterable<unknown>>(Set, 'values', set)];
export const addEntry = (map: object, key: unknown, value: unknown): void =>
  invoke(Map, 'set', map, key, value);
export const addMember = (set: object, member: unknown): void => invoke(Set, 'add', set, member);
export const removeEntry = (map: object, key: unknown): void => invoke(Map, 'delete', map, key);
export const removeMember = (set: object, member: unknown): void => invoke(Set, 'delete', set, member);

/** How many of an array's own keys are indexes. They come first. */
export function countIndexes(keys: readonly string[]): number {
  let count = keys.length;
  while (count > 0 && !isIndex(keys[count - 1] as string)) count--;
  return count;
}

export function isIndex(key: string): boolean {
  return `${Number(key) >>> 0}` === key && key !== '4294967295';
}

/** Sets a length that few items fill, without the engine allocating a slot for each. */
export function setSparseLength(array: unknown[], length: number): void {
  if (length > array.length + 16) array.length = 2 ** 32 - 1;
  array.length = length;
}

function copyItems(target: unknown[], source: unknown[]): unknown[] {
  target.length = 0;
  const keys = Object.keys(source);
  for (const key of keys.slice(0, countIndexes(keys))) target[Number(key)] = source[Number(key)];
  setSparseLength(target, source.length);
  return target;
}

const arrayBuiltin: Builtin<unknown[]> = {
  tag: 'array',
  name: 'Array',
  type: Array,
  holds: 'items',
  describe(array, limits) {
    if (!Array.isArray(array)) throw new XmlArchiveError('UNSUPPORTED_VALUE', 'it is no array');
    if (array.length > limits.length) throw limitExceeded("the array's length", 'length', limits);
    return { attributes: { length: `${array.length}` } };
  },
  keys(array) {
    const keys = Object.keys(array);
    return keys.slice(countIndexes(keys));
  },
  argumentsFor: () => [],
  copy: copyItems,
  clone: (array) => copyItems([], array),
};

const mapBuiltin: Builtin<AnyMap> = {
  tag: 'map',
  name: 'Map',
  type: Map,
  holds: 'entries',
  describe(map) {
    invoke(Map, 'has', map);
    return {};
  },
  argumentsFor: () => [],
  copy(target, source) {
    invoke(Map, 'clear', target);
    for (const [key, value] of entriesOf(source)) addEntry(target, key, value);
  },
  clone: (map) => new Map(entriesOf(map)),
};

const setBuiltin: Builtin<Set<unknown>> = {
  tag: 'set',
  name: 'Set',
  type: Set,
  holds: 'items',
  describe(set) {
    invoke(Set, 'has', set);
    return {};
  },
  argumentsFor: () => [],
  copy(target, source) {
    invoke(Set, 'clear', target);
    for (const member of membersOf(source)) addMember(target, member);
  },
  clone: (set) => new Set(membersOf(set)),
};

export const collectionBuiltins: Builtin[] = [arrayBuiltin, mapBuiltin, setBuiltin];
