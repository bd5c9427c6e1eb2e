// Java's eight primitive types, with their ranges and their text as the JDK reads and writes it.
// JavaBeans, Unidata, XMI and Coherence all use them.

import { badLiteral, fits, rangeOf } from '../archive/literals.js';

export type Primitive = 'boolean' | 'byte' | 'char' | 'short' | 'int' | 'long' | 'float' | 'double';
export type PrimitiveValue = string | number | bigint | boolean;

type NumberArray = Int8Array | Int16Array | Int32Array | BigInt64Array | Float32Array | Float64Array;

interface PrimitiveInfo {
  readonly box: string;
  /** Its letter in the binary names of arrays. */
  readonly letter: string;
  readonly zero: unknown;
  readonly bytes: number;
  readonly array?: new (length: number) => NumberArray;
}

export const PRIMITIVES: Readonly<Record<Primitive, PrimitiveInfo>> = {
  boolean: { box: 'java.lang.Boolean', letter: 'Z', zero: false, bytes: 1 },
  byte: { box: 'java.lang.Byte', letter: 'B', zero: 0, bytes: 1, array: Int8Array },
  char: { box: 'java.lang.Character', letter: 'C', zero: '\0', bytes: 2 },
  short: { box: 'java.lang.Short', letter: 'S', zero: 0, bytes: 2, array: Int16Array },
  int: { box: 'java.lang.Integer', letter: 'I', zero: 0, bytes: 4, array: Int32Array },
  long: { box: 'java.lang.Long', letter: 'J', zero: 0n, bytes: 8, array: BigInt64Array },
  float: { box: 'java.lang.Float', letter: 'F', zero: 0, bytes: 4, array: Float32Array },
  double: { box: 'java.lang.Double', letter: 'D', zero: 0, bytes: 8, array: Float64Array },
};

export const PRIMITIVE_NAMES = Object.keys(PRIMITIVES) as Primitive[];
const BY_NAME_OR_BOX = new Map<string | undefined, Primitive>(
  PRIMITIVE_NAMES.flatMap((name) => [[name, name] as const, [PRIMITIVES[name].box, name] as const]),
);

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

/** The primitive that `type` is, or is the box of. */
export function primitiveOf(type: string | undefined): Primitive | undefined {
  return BY_NAME_OR_BOX.get(type);
}

export function isPrimitive(type: string | undefined): type is Primitive {
  return type !== undefined && BY_NAME_OR_BOX.get(type) === type;
}

export function holds(type: Primitive, value: unknown): boolean {
  if (type === 'boolean') return typeof value === 'boolean';
  return fits(type, typeof value === 'bigint' && type !== 'long' ? Number(value) : value);
}

/** Java's own spelling of a value that `type` holds. */
export function printPrimitive(type: Primitive, value: PrimitiveValue): string {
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
export function parsePrimitive(type: Primitive, text: string, isCoded = false): PrimitiveValue {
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
  // To Java, a float that is too large is infinite.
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
