import { quote, XmlArchiveError } from '../errors/error.js';
import { printNumber } from '../xml/decimal.js';
import type { LiteralTag, TypedTag } from './vocabulary.js';

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const INTEGER = /^[+-]?\d+$/;
const SPECIAL_NUMBERS = new Map([
  ['nan', Number.NaN],
  ...['infinity', '+infinity', 'inf', '+inf'].map((text) => [text, Number.POSITIVE_INFINITY] as const),
  ...['-infinity', '-inf'].map((text) => [text, Number.NEGATIVE_INFINITY] as const),
]);
const INTEGER_BITS = { byte: 8, short: 16, int: 32, long: 64 };

export function badLiteral(text: string, expected: string, example: string): XmlArchiveError {
  return new XmlArchiveError('BAD_LITERAL', `expected ${expected}, but found ${quote(text)}`, {
    remedy: `Spell it like ${example}.`,
  });
}

/** The value of up to nine plain digits with no leading zero; otherwise -1. */
export function smallInteger(text: string): number {
  const { length } = text;
  if (length === 0 || length > 9 || (length > 1 && text.charCodeAt(0) === 0x30)) return -1;
  let value = 0;
  for (let index = 0; index < length; index++) {
    const digit = text.charCodeAt(index) - 0x30;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

export function parseNumber(text: string): number {
  const small = smallInteger(text);
  if (small >= 0) return small;
  const trimmed = text.trim();
  const value = DECIMAL.test(trimmed) ? Number(trimmed) : SPECIAL_NUMBERS.get(trimmed.toLowerCase());
  if (value !== undefined) return value;
  throw badLiteral(text, 'a decimal number with a point and no grouping', '-1234.5, 1e21, NaN or Infinity');
}

export function parseBoolean(text: string): boolean {
  const word = text === 'true' || text === 'false' ? text : text.trim().toLowerCase();
  if (word === 'true' || word === '1') return true;
  if (word === 'false' || word === '0') return false;
  throw badLiteral(text, 'a boolean', 'true or false');
}

function parseBigInt(text: string): bigint {
  if (INTEGER.test(text.trim())) return BigInt(text);
  throw badLiteral(text, 'an integer', '-1234');
}

/** A length, an offset or a version. */
export function parseCount(text: string, attribute: string): number {
  const small = smallInteger(text);
  if (small >= 0) return small;
  if (/^\s*\d+\s*$/.test(text)) return Number(text);
  throw badLiteral(text, `a whole number as ${attribute}`, '0 or 12');
}

/** The value of a literal element with this text. */
export function parseLiteral(tag: LiteralTag, text: string): unknown {
  switch (tag) {
    case 'string':
      return text;
    case 'number':
    case 'double':
      return parseNumber(text);
    case 'boolean':
      return parseBoolean(text);
    case 'null':
    case 'undefined':
      if (text.trim() !== '') throw badLiteral(text, `no text in <${tag}>`, `<${tag}/>`);
      return tag === 'null' ? null : undefined;
    case 'bigint':
      return parseBigInt(text);
    case 'symbol':
      return Symbol.for(text);
    default:
      return parseTyped(tag, text);
  }
}

function parseTyped(tag: TypedTag, text: string): unknown {
  const value = tag === 'char' ? text : tag === 'long' ? parseBigInt(text) : parseNumber(text);
  if (fits(tag, value)) return value;
  throw badLiteral(text, rangeOf(tag), tag === 'char' ? 'x' : '12');
}

/** Whether a typed writer takes `value`. */
export function fits(tag: TypedTag, value: unknown): boolean {
  if (tag === 'char') return typeof value === 'string' && value.length === 1;
  if (tag === 'long' && typeof value === 'bigint') return BigInt.asIntN(64, value) === value;
  if (typeof value !== 'number') return false;
  if (tag === 'double') return true;
  if (tag === 'float') return Number.isFinite(Math.fround(value)) || !Number.isFinite(value);
  const bound = 2 ** (INTEGER_BITS[tag] - 1);
  return Number.isSafeInteger(value) && value >= -bound && value < bound;
}

/** What `fits` takes, in words. */
export function rangeOf(tag: TypedTag): string {
  if (tag === 'char') return 'one UTF-16 code unit';
  if (tag === 'double') return 'a number';
  if (tag === 'float') return 'a number within ±3.4e38';
  const bound = 2n ** BigInt(INTEGER_BITS[tag] - 1);
  return `${tag === 'long' ? 'a safe integer, or a bigint' : 'an integer'} from ${-bound} to ${bound - 1n}`;
}

/** The text of a value that `fits`. */
export function printTyped(value: unknown): string {
  return typeof value === 'number' ? printNumber(value) : `${value}`;
}
