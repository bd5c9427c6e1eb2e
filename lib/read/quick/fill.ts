import { defineField } from '../../classes/properties.js';
import { handOver } from './hand-over.js';
import { assignAfterConstructor } from './ordinary-class.js';
import { classAt, type Outline, valueAt } from './outline.js';
import type { Role } from './scan/element-types.js';
import type { StartTag } from './scan/start-tags.js';

type Properties = Record<string, unknown>;

type Filler = (outline: Outline, row: number, object: never, isAgain: boolean) => boolean;

const FILLERS: Partial<Record<Role, Filler>> = {
  instance: fillInstance,
  array: fillArray,
  object: fillObject,
  map: fillMap,
  set: fillSet,
};

/**
 * Gives the object at a row its children's values. It returns false if one of them is not final, and must then be
 * called again. An object that is still to be made is not final. Nor is the root: `readInto` puts a live one in its place.
 */
export function fill(outline: Outline, row: number, object: unknown, isAgain: boolean): boolean {
  return (FILLERS[(outline.tags[row] as StartTag).role] as Filler)(outline, row, object as never, isAgain);
}

function fillInstance(outline: Outline, row: number, instance: Properties): true {
  const { tags, values, nexts, objects } = outline;
  const { isBuiltFromFields } = classAt(outline, row);
  for (let child = row + 1, end = nexts[row] as number; child < end; ) {
    const { field, hasId } = tags[child] as StartTag;
    const value = hasId ? objects[values[child] as number] : values[child];
    // What has no field is a section, and its fields follow.
    child = field === undefined ? child + 1 : (nexts[child] as number);
    if (field === undefined) continue;
    if (isBuiltFromFields) assignAfterConstructor(instance, field, value);
    else instance[field] = value;
  }
  return true;
}

function fillObject(outline: Outline, row: number, object: Properties, isAgain: boolean): boolean {
  const { tags, values, nexts, objects, rootId } = outline;
  let isFinal = true;
  for (let child = row + 1, end = nexts[row] as number; child < end; child = nexts[child] as number) {
    const { field = handOver(), hasId } = tags[child] as StartTag;
    let value = values[child];
    if (hasId) {
      if (value === rootId) isFinal = false;
      value = objects[value as number];
      if (value === null) isFinal = false;
    }
    if (isAgain || !(field in object)) object[field] = value;
    else if (Object.hasOwn(object, field)) handOver();
    else defineField(object, field, value);
  }
  return isFinal;
}

function fillArray(outline: Outline, row: number, array: unknown[]): boolean {
  const { tags, values, nexts, objects, rootId } = outline;
  let index = 0;
  let isFinal = true;
  for (let child = row + 1, end = nexts[row] as number; child < end; child = nexts[child] as number) {
    let value = values[child];
    if ((tags[child] as StartTag).hasId) {
      if (value === rootId) isFinal = false;
      value = objects[value as number];
      if (value === null) return false;
    }
    array[index++] = value;
  }
  return isFinal;
}

function fillSet(outline: Outline, row: number, set: Set<unknown>): true {
  const { nexts } = outline;
  if (set.size > 0) set.clear();
  for (let child = row + 1, end = nexts[row] as number; child < end; child = nexts[child] as number)
    set.add(valueAt(outline, child));
  return true;
}

function fillMap(outline: Outline, row: number, map: Map<unknown, unknown>): true {
  const { nexts } = outline;
  if (map.size > 0) map.clear();
  for (let entry = row + 1, end = nexts[row] as number; entry < end; entry = nexts[entry] as number)
    map.set(valueAt(outline, entry + 1), valueAt(outline, nexts[entry + 1] as number));
  return true;
}
