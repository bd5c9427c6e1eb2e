import { countIndexes, entriesOf, membersOf } from '../../../classes/builtins/collections.js';
import { isObject } from '../../../classes/containers.js';
import { holds, primitiveOf } from '../../java-primitives.js';
import { alignItems, itemFingerprint, keyFingerprint, matchFingerprints } from './item-matching.js';
import type { Metadata } from './metadata.js';
import { suits } from './primitive-values.js';
import { type JavaKind, primitiveOfArray, typeArgumentsOf } from './type-table.js';

const KINDS_BY_TAG = new Map<string, JavaKind>([
  ['[object Map]', 'map'],
  ['[object Set]', 'set'],
  ['[object Date]', 'date'],
]);

/** Which of Java's kinds a JavaScript value is by nature. An Array is a list; a typed array is an array. */
export function kindOfValue(value: unknown): JavaKind | undefined {
  if (Array.isArray(value)) return 'list';
  if (!isObject(value)) return undefined;
  return primitiveOfArray(value) ? 'array' : KINDS_BY_TAG.get(Object.prototype.toString.call(value));
}

function holdsItems(kind: JavaKind | undefined): boolean {
  return kind === 'list' || kind === 'set';
}

/** Whether a value of the kind `actual` can be written as a Java value of the kind `wanted`. */
export function canBe(actual: JavaKind | undefined, wanted: JavaKind | undefined): boolean {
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
export interface TypedItem {
  readonly index: number;
  readonly value: unknown;
  readonly type: string | undefined;
}

/** The items of an Array or a Set whose Java type is `type`. Holes are left out. */
export function typedItems(container: object, type: string | undefined, metadata: Metadata): TypedItem[] {
  const isArray = Array.isArray(container);
  const values: unknown[] = isArray ? container : membersOf(container);
  const indexes = filledIndexes(values);
  const [common] = typeArgumentsOf(type);
  const { items, entries, parameters } = metadata;
  let records: ReturnType<typeof matchFingerprints> = [];
  if (entries) records = matchFingerprints(entries, indexes.map(keyFingerprint));
  else if (items) {
    const filled = indexes.map((index) => values[index]);
    records = isArray ? alignItems(items, filled) : matchFingerprints(items, filled.map(itemFingerprint));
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
  metadata: Metadata,
  entries = entriesOf(map),
): Array<[key: TypedItem, value: TypedItem]> {
  const [keyType, valueType] = typeArgumentsOf(type);
  const fingerprints = entries.map(([key]) => keyFingerprint(key));
  const records = matchFingerprints(metadata.entries ?? [], fingerprints);
  // A new entry gets the type that the old ones share, unless its value does not fit that type.
  const ifFits = (common: string | undefined, value: unknown): string | undefined => {
    const primitive = metadata.entries && suits(common, value) ? primitiveOf(common) : undefined;
    return primitive && !holds(primitive, value) ? undefined : common;
  };
  return entries.map(([key, value], index) => [
    { index, value: key, type: records[index]?.[1] || ifFits(keyType, key) },
    { index, value, type: records[index]?.[2] || ifFits(valueType, value) },
  ]);
}
