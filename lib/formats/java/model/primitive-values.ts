import { rangeOf } from '../../../archive/literals.js';
import { badStructure, quote, refuse } from '../../../errors/error.js';
import {
  holds,
  isPrimitive,
  PRIMITIVES,
  type Primitive,
  type PrimitiveValue,
  parsePrimitive,
  primitiveOf,
} from '../../java-primitives.js';

const MAX_TIME = 8_640_000_000_000_000n;

/** The type of a value of which nothing else is known. */
export function inferType(value: PrimitiveValue): Primitive | undefined {
  if (typeof value === 'number') return Object.is(value | 0, value) ? 'int' : 'double';
  if (typeof value === 'bigint') return 'long';
  return typeof value === 'boolean' ? 'boolean' : undefined;
}

/** Whether `type` is a primitive, or a box, for values of this JavaScript type. */
export function suits(type: string | undefined, value: unknown): boolean {
  const primitive = primitiveOf(type);
  if (primitive === 'boolean') return typeof value === 'boolean';
  if (primitive === 'char') return typeof value === 'string';
  return primitive !== undefined && (typeof value === 'number' || typeof value === 'bigint');
}

export function assertHolds(type: Primitive, value: unknown): asserts value is PrimitiveValue {
  if (holds(type, value)) return;
  const found =
    typeof value === 'string' ? quote(value) : Object(value) === value ? 'an object' : String(value);
  const expected = type === 'boolean' ? 'true or false' : rangeOf(type);
  const remedy = 'Change the value; or, if Java takes another type here, say so with asJava(type, value).';
  refuse('OUT_OF_RANGE', `a Java ${type} is ${expected}, but this is ${found}`, remedy);
}

/** An array's `length` attribute. */
export function parseLength(text: string): number {
  const length = parsePrimitive('int', text) as number;
  if (length >= 0) return length;
  throw badStructure(`an array cannot have the length ${length}`, 'Correct it.');
}

/** A `long` as milliseconds, if a Date can hold it. */
export function timeOf(value: unknown): number | undefined {
  return typeof value === 'bigint' && value >= -MAX_TIME && value <= MAX_TIME ? Number(value) : undefined;
}

/** What fills a new array of this `component`. */
export function zeroOf(component: string): unknown {
  return isPrimitive(component) ? PRIMITIVES[component].zero : null;
}

/** An item of an array of `type`, checked. Java's bytes are signed, and a Uint8Array's are not. */
export function itemOf(type: Primitive, items: ArrayLike<unknown>, index: number): PrimitiveValue {
  const item = index in items ? items[index] : PRIMITIVES[type].zero;
  if (type === 'byte' && ArrayBuffer.isView(items)) return ((item as number) << 24) >> 24;
  assertHolds(type, item);
  return item;
}
