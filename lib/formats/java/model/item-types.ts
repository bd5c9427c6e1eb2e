import { countIndexes, entriesOf, membersOf } from '../../../classes/builtins/collections.js';
import { holds, primitiveOf } from '../../java-primitives.js';
import { alignItems, markOfItem, markOfKey, matchMarks } from './item-matching.js';
import { isObject } from './java-object.js';
import type { Facts } from './metadata.js';
import { suits } from './primitive-values.js';
import { type Kind, primitiveOfArray, typeArgumentsOf } from './type-table.js';

const KINDS_BY_TAG = new Map<string, Kind>([
  ['[object Map]', 'map'],
  ['[object Set]', 'set'],
  ['[object Date]', 'date'],
]);

/** Which of Java's kinds a JavaScript value is by nature. An Array is a list; a typed array is an array. */
export function kindOfValue(value: unknown): Kind | undefined {
  if (Array.isArray(value)) return 'list';
  if (!isObject(value)) return undefined;
  return primitiveOfArray(value) ? 'array' : KINDS_BY_TAG.get(Object.prototype.toString.call(value));
}

function holdsItems(kind: Kind | undefined): boolean {
  return kind === 'list' || kind === 'set';
}

/** Whether a value of the kind `actual` can be written as a Java value of the kind `wanted`. */
export function canBe(actual: Kind | undefined, wanted: Kind | undefined): boolean {
  if (actual === undefined) return false;
  return actual === wanted || (holdsItems(actual) && (holdsItems(wanted) || wanted === 'array'));
}

/** The indexes that an array fills, without a look at each hole of a very sparse one. */
export function filledIndexes(array: readonly unknown[]): number[] {
  // Listing keys is slow, and a hole is found at once in an array that is mostly holes.
  if (!array.includes(undefined)) return array.map((_, index) => index);
  const keys = Object.keys(array);
  return keys.slice(0, countIndexes(keys)).map(Number);
}

/** A value in a container, with the type that is known for its place. */
export interface Item {
  readonly index: number;
  readonly value: unknown;
  readonly type: string | undefined;
}

/** The items of an Array or a Set whose Java type is `type`. Holes are left out. */
export function typedItems(container: object, type: string | undefined, facts: Facts): Item[] {
  const isArray = Array.isArray(container);
  const values: unknown[] = isArray ? container : membersOf(container);
  const indexes = filledIndexes(values);
  const [common] = typeArgumentsOf(type);
  const { items, entries, parameters } = facts;
  let records: ReturnType<typeof matchMarks> = [];
  if (entries) records = matchMarks(entries, indexes.map(markOfKey));
  else if (items) {
    const filled = indexes.map((index) => values[index]);
    records = isArray ? alignItems(items, filled) : matchMarks(items, filled.map(markOfItem));
  }
  return indexes.map((index, at) => ({
    index,
    value: values[index],
    type: parameters?.[index] || records[at]?.[1] || common,
  }));
}

/** The keys and values of a Map, or of a plain object's `entries`, whose Java type is `type`. */
export function typedEntries(
  map: object,
  type: string | undefined,
  facts: Facts,
  entries = entriesOf(map),
): Array<[key: Item, value: Item]> {
  const [keyType, valueType] = typeArgumentsOf(type);
  const marks = entries.map(([key]) => markOfKey(key));
  const records = matchMarks(facts.entries ?? [], marks);
  // What the entries that were read had in common says nothing against a new one that differs.
  const orCommon = (
    known: string | undefined,
    common: string | undefined,
    value: unknown,
  ): string | undefined => {
    const primitive = facts.entries && suits(common, value) ? primitiveOf(common) : undefined;
    return known || (primitive && !holds(primitive, value) ? undefined : common);
  };
  return entries.map(([key, value], index) => [
    { index, value: key, type: orCommon(records[index]?.[1], keyType, key) },
    { index, value, type: orCommon(records[index]?.[2], valueType, value) },
  ]);
}
