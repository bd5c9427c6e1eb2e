import { entriesOf, membersOf } from './builtins/collections.js';

const PROTOTYPES = new Set<unknown>([null, Object.prototype, Array.prototype, Map.prototype, Set.prototype]);

/** Whether a value is a plain object, array, Map or Set, which holds values and runs no code on them. */
export function isContainer(value: unknown): value is object {
  return typeof value === 'object' && value !== null && PROTOTYPES.has(Object.getPrototypeOf(value));
}

/** The values directly in an object. It goes through descriptors, so that no getter runs. */
export function valuesWithin(object: object): unknown[] {
  if (ArrayBuffer.isView(object)) return [];
  const values = Object.keys(object).map((key) => Object.getOwnPropertyDescriptor(object, key)?.value);
  if (object instanceof Map) return values.concat(entriesOf(object).flat());
  return object instanceof Set ? values.concat(membersOf(object)) : values;
}

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}
