import { annotations } from '../../classes/annotations.js';
import { setSparseLength } from '../../classes/builtins/collections.js';
import { isObject, valuesWithin } from '../../classes/containers.js';
import { defineField } from '../../classes/properties.js';
import { badStructure } from '../../errors/error.js';
import { javaTypeOf } from '../../formats/java/model/as-java.js';
import { filledIndexes } from '../../formats/java/model/item-types.js';
import { entryIn, isPlain, type JavaObject } from '../../formats/java/model/java-object.js';
import { metadataOf } from '../../formats/java/model/metadata.js';
import { DEFAULT_CLASSES, isUnnamed, primitiveOfArray } from '../../formats/java/model/type-table.js';
import { type Limits, limitExceeded } from '../../xml/limits.js';
import { rewrite } from './replace-values.js';

// The Java readers keep the types of an Array, a Map or a Date beside it, where JSON has no place for them.
// These functions spell such a value as an object with `$java`, and read that back. Most need no such form.

const NO_METADATA = '{}';
const NOT_FINITE = /^(NaN|-?Infinity)$/;

export function hasJavaMetadata(root: unknown): boolean {
  const hasOwn = (value: object): boolean => annotations.has(value) || Object.hasOwn(value, '$java');
  return [...countMentions(root).keys()].some(hasOwn);
}

function countMentions(root: unknown): Map<object, number> {
  const counts = new Map(isObject(root) ? [[root, 1]] : []);
  for (const holder of counts.keys())
    for (const value of valuesWithin(holder))
      if (isObject(value)) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

/** The values of a document of XMLEncoder's as one value, which is its only one if that loses nothing. */
export function joinDocument(values: unknown[]): unknown {
  // The array's metadata has a bare number's type, and the times in a file that goes back and forth.
  const needsMetadata = isObject(values[0]) ? metadataOf(values).passedAt : annotations.has(values);
  const isAlone = Object.keys(values).length === 1 && !needsMetadata;
  return isAlone ? values[0] : { $java: NO_METADATA, $document: values };
}

/** Undoes `joinDocument`. */
export function splitDocument(root: unknown): unknown[] {
  return isPlain(root) && root.$java !== undefined && Array.isArray(root.$document) ? root.$document : [root];
}

/** A graph, which it changes, with each value in a form from which `restoreJava` gets the same for Java. */
export function spellJava(root: unknown): unknown {
  const mentions = countMentions(root);
  /** The containers whose one holder has their type in its own `$java`. */
  const typedByHolder = new Set<unknown>();
  for (const [holder] of mentions) {
    if (!isPlain(holder)) continue;
    const { types } = metadataOf(holder);
    for (const [key, value] of Object.entries(holder)) {
      const type = isObject(value) && mentions.get(value) === 1 ? metadataOf(value).type : undefined;
      if (type !== undefined && type === entryIn(types, key)) typedByHolder.add(value);
    }
  }
  return rewrite(root, (value) => {
    if (typeof value === 'number' && !Number.isFinite(value)) return pair('double', `${value}`);
    if (!isObject(value)) return value;
    if (isPlain(value))
      return annotations.has(value) ? Object.assign(value, { $java: annotations.get(value) }) : value;
    if (value instanceof Date) return { ...pair(DEFAULT_CLASSES.date, value.toJSON()), ...partsOf(value) };
    if (value instanceof Map) return spellMap(value);
    const isList = Array.isArray(value) || value instanceof Set || primitiveOfArray(value) !== undefined;
    return isList && !Buffer.isBuffer(value)
      ? spellList(value as Iterable<unknown>, typedByHolder.has(value))
      : value;
  });
}

function pair($class: string, $value: string): JavaObject {
  return { $class, $value };
}

/** A built-in's metadata, and its properties that are no items. */
function partsOf(value: object): JavaObject {
  const $java = annotations.get(value);
  const keys = ArrayBuffer.isView(value) ? ['$calls'].filter((key) => key in value) : Object.keys(value);
  const own = Array.isArray(value) ? keys.slice(filledIndexes(value).length) : keys;
  return { ...($java && { $java }), ...Object.fromEntries(own.map((key) => [key, Reflect.get(value, key)])) };
}

function spellMap(map: Map<unknown, unknown>): JavaObject {
  const { $java = NO_METADATA, ...properties } = partsOf(map);
  // Not as an object if a key is a number, which would move to the front; nor for a getter's map, which would
  // be read back as a bean.
  const isName = (key: unknown): boolean => typeof key === 'string' && !/^[$\d]/.test(key);
  if (
    [...map.keys()].every(isName) &&
    Object.keys(properties).length === 0 &&
    !isUnnamed(metadataOf(map).type)
  )
    return { ...Object.fromEntries(map), $java };
  // The long 1 and the int 1 are two keys.
  const entries = Array.from(map, ([key, value]) => [
    typeof key === 'bigint' ? pair('long', `${key}`) : key,
    value,
  ]);
  return { $java, ...properties, $entries: entries };
}

function spellList(list: Iterable<unknown>, isTypedByHolder: boolean): object {
  const parts = partsOf(list);
  if (Array.isArray(list) && filledIndexes(list).length < list.length) {
    const slots = filledIndexes(list).map((index) => [index, list[index]]);
    return { $java: NO_METADATA, ...parts, $length: list.length, $slots: Object.fromEntries(slots) };
  }
  const items = [...list];
  const { type, parameters = [], ...rest } = metadataOf(list);
  const isEvident = (given: string, at: number): boolean =>
    isObject(items[at]) || (typeof items[at] !== 'bigint' && given === (javaTypeOf(items[at]) ?? ''));
  const isUsual = Array.isArray(list) && (type === undefined || type === DEFAULT_CLASSES.list);
  const isBare = (isUsual || isTypedByHolder) && parameters.every(isEvident);
  const hasMore = Object.keys(rest).length > 0 || Object.keys(parts).some((key) => key !== '$java');
  return isBare && !hasMore
    ? items
    : { $java: JSON.stringify({ type: javaTypeOf(list) }), ...parts, $items: items };
}

/** Undoes `spellJava`, in a graph that it changes. `readJson` has made each `$items` an array already. */
export function restoreJava(root: unknown, limits: Required<Limits>): unknown {
  return rewrite(root, (value) => {
    if (Array.isArray(value)) return withParts(value, value as object as JavaObject);
    if (!isPlain(value)) return value;
    const { $class, $value, ...dateParts } = value;
    if ($class === DEFAULT_CLASSES.date && typeof $value === 'string')
      return withParts(new Date($value), dateParts);
    if (typeof $value === 'string') return restoreNumber($class, $value) ?? value;
    if (value.$java === undefined) return value;
    const { $entries, $slots, $length, ...parts } = value;
    if (Array.isArray($entries) && $entries.every(Array.isArray))
      return withParts(new Map($entries as []), parts);
    return isPlain($slots) ? withParts(restoreSlots($slots, $length, limits), parts) : value;
  });
}

function restoreNumber(type: string | undefined, text: string): number | bigint | undefined {
  if (type === 'long') return /^-?\d{1,19}$/.test(text) ? BigInt(text) : undefined;
  return type === 'double' && NOT_FINITE.test(text) ? Number(text) : undefined;
}

function restoreSlots(slots: JavaObject, length: unknown, limits: Required<Limits>): unknown[] {
  const isIndex = (key: string): boolean => /^(0|[1-9]\d*)$/.test(key) && Number(key) < (length as number);
  if (!Number.isInteger(length) || (length as number) < 0 || !Object.keys(slots).every(isIndex))
    throw badStructure('an array has `$slots` that are not indexes below its `$length`', 'Correct them.');
  if ((length as number) > limits.length) throw limitExceeded("the array's length", 'length', limits);
  const array: unknown[] = [];
  setSparseLength(array, length as number);
  return Object.assign(array, slots);
}

function withParts(target: object, parts: JavaObject): object {
  const { $java } = parts;
  if (target !== parts)
    for (const [key, part] of Object.entries(parts)) if (key !== 'length') defineField(target, key, part);
  Reflect.deleteProperty(target, '$java');
  if (typeof $java === 'string' && $java !== NO_METADATA) annotations.set(target, $java);
  return target;
}
