import { badLiteral, fits, rangeOf } from '../../archive/literals.js';
import { quote, XmlArchiveError } from '../../errors/error.js';
import type { Typed } from './data.js';
import { PRIMITIVES, type Primitive, primitiveOf } from './types.js';

export type Scalar = string | number | bigint | boolean;

const FLOATING = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?)[fFdD]?$|^([+-]?(?:NaN|Infinity))$/;
const HEXADECIMAL_FLOATING =
  /^([+-]?)0[xX](?=\.?[\da-fA-F])([\da-fA-F]*)(?:\.([\da-fA-F]*))?[pP]([+-]?\d+)[fFdD]?$/;
/** The usual spellings, too short to be out of range. */
const SMALL_INTEGER = /^(?:0|-?[1-9]\d{0,8})$/;
const SHORT_LONG = /^(?:0|-?[1-9]\d{0,17})$/;
const DECIMAL_INTEGER = /^([+-]?)()(\d+)$/;
const CODED_INTEGER = /^([+-]?)(?:(0[xX]|#)([\da-fA-F]+)|(0)([0-7]+)|()(0|[1-9]\d*))$/;
/** No float needs more digits to be told from its neighbours. */
const FLOAT_DIGITS = 9;
const MAX_TIME = 8_640_000_000_000_000n;

/** The type of a value of which nothing else is known. */
export function inferType(value: Scalar): Primitive | undefined {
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

export function holds(type: Primitive, value: unknown): boolean {
  if (type === 'boolean') return typeof value === 'boolean';
  return fits(type, typeof value === 'bigint' && type !== 'long' ? Number(value) : value);
}

export function assertHolds(type: Primitive, value: unknown): asserts value is Scalar {
  if (holds(type, value)) return;
  const found =
    typeof value === 'string' ? quote(value) : Object(value) === value ? 'an object' : String(value);
  const expected = type === 'boolean' ? 'true or false' : rangeOf(type);
  throw new XmlArchiveError('OUT_OF_RANGE', `a Java ${type} is ${expected}, but this is ${found}`, {
    remedy: 'Change the value; or, if Java takes another type here, say so with asJava(type, value).',
  });
}

/** Java's own spelling of a value that `type` holds. */
export function printPrimitive(type: Primitive, value: Scalar): string {
  if (type !== 'float' && type !== 'double') return `${value}`;
  return printDouble(type === 'float' ? shortFloat(Number(value)) : Number(value));
}

export function printDouble(number: number): string {
  if (number === 0) return Object.is(number, -0) ? '-0.0' : '0.0';
  if (!Number.isFinite(number)) return `${number}`;
  const magnitude = Math.abs(number);
  if (magnitude >= 1e-3 && magnitude < 1e7) return Number.isInteger(number) ? `${number}.0` : `${number}`;
  const [mantissa = '', exponent] = number.toExponential().split('e');
  return `${mantissa}${mantissa.includes('.') ? '' : '.0'}E${Number(exponent)}`;
}

/** A number that is short already keeps its digits, so that what was read is written as it was. */
function shortFloat(value: number): number {
  if (value === 0 || Number(value.toPrecision(FLOAT_DIGITS)) === value) return value;
  const float = Math.fround(value);
  for (let digits = 1; digits <= FLOAT_DIGITS; digits++) {
    const candidate = Number(float.toPrecision(digits));
    if (Math.fround(candidate) === float) return candidate;
  }
  return float;
}

/** With `isCoded`, integers are read as by `Integer.decode`: `0x1F` and `#1F` in hexadecimal, `017` in octal. */
export function parsePrimitive(type: Primitive, text: string, isCoded = false): Scalar {
  if (type === 'int' && SMALL_INTEGER.test(text)) return Number(text);
  if (type === 'long' && SHORT_LONG.test(text)) return BigInt(text);
  if (type === 'char') {
    if (text.length === 1) return text;
    throw badLiteral(text, rangeOf(type), 'x');
  }
  const trimmed = text.trim();
  if (type === 'boolean') {
    const word = trimmed.toLowerCase();
    if (word === 'true' || word === 'false') return word === 'true';
    throw badLiteral(text, 'a boolean', 'true or false');
  }
  if (type === 'float' || type === 'double') return parseFloating(type, trimmed);
  const integer = parseInteger(trimmed, isCoded);
  if (integer === undefined || !holds(type, integer)) {
    const expected = type === 'long' ? 'a 64-bit integer' : rangeOf(type);
    throw badLiteral(text, `a Java ${type}, ${expected}`, isCoded ? '12, 0xC or, in octal, 014' : '12');
  }
  return type === 'long' ? BigInt(integer) : Number(integer);
}

function parseInteger(text: string, isCoded: boolean): bigint | undefined {
  const match = (isCoded ? CODED_INTEGER : DECIMAL_INTEGER).exec(text);
  if (!match) return undefined;
  const [sign, prefix, digits = ''] = match.slice(1).filter((group) => group !== undefined);
  // No long has more digits, and BigInt is slow on very many.
  if (digits.replace(/^0+/, '').length > 22) return undefined;
  const magnitude = BigInt((prefix === '' ? '' : prefix === '0' ? '0o' : '0x') + digits);
  return sign === '-' ? -magnitude : magnitude;
}

function parseFloating(type: 'float' | 'double', text: string): number {
  const [, decimal, word] = FLOATING.exec(text) ?? [];
  const value = (decimal ?? word) === undefined ? parseHexadecimal(text) : Number(decimal ?? word);
  return holds(type, value) ? value : Math.fround(value);
}

function parseHexadecimal(text: string): number {
  const [, sign, whole, fraction = '', exponent] = HEXADECIMAL_FLOATING.exec(text) ?? [];
  if (exponent === undefined) {
    throw badLiteral(
      text,
      'a decimal number with a point and no grouping',
      '-1234.5, 1.0E21, NaN or Infinity',
    );
  }
  const power = Number(exponent) - 4 * fraction.length;
  const half = Math.trunc(power / 2);
  // In two steps, since 2 ** power alone may be out of range where the product is not.
  const magnitude = Number(`0x${whole}${fraction}`) * 2 ** half * 2 ** (power - half);
  return sign === '-' ? -magnitude : magnitude;
}

/** A `long` as milliseconds, if a Date can hold it. */
export function timeOf({ value }: Typed): number | undefined {
  return typeof value === 'bigint' && value >= -MAX_TIME && value <= MAX_TIME ? Number(value) : undefined;
}

/** An item of an array of `type`, checked. Java's bytes are signed, and a Uint8Array's are not. */
export function itemOf(type: Primitive, items: ArrayLike<unknown>, index: number): Scalar {
  const item = index in items ? items[index] : PRIMITIVES[type].zero;
  if (type === 'byte' && ArrayBuffer.isView(items)) return ((item as number) << 24) >> 24;
  assertHolds(type, item);
  return item;
}
