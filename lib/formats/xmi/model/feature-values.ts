import { badLiteral, fits, rangeOf, smallInteger } from '../../../archive/literals.js';
import { quote, refuse, XmlArchiveError } from '../../../errors/error.js';
import { PRIMITIVES, printDouble } from '../../java-primitives.js';
import type { ValueKind } from './builtin-types.js';
import type { Feature } from './type-system.js';

export const MAX_ID = 2 ** 31 - 1;

/** What a feature holds where a document does not mention it. */
export function defaultOf({ kind, collection }: Feature): unknown {
  return collection || kind === 'string' || kind === 'reference' ? null : PRIMITIVES[kind].zero;
}

export function splitWords(text: string): string[] {
  return text.match(/[^ \t\r\n]+/g) ?? [];
}

export function parseId(text: string): number {
  const small = smallInteger(text);
  if (small >= 0) return small;
  if (/^\d+$/.test(text.trim()) && Number(text) <= MAX_ID) return Number(text);
  throw badLiteral(text, `an ID from 0 to ${MAX_ID}`, '12');
}

/** Java's spelling. A float keeps all its digits: Java rounds it, and JavaScript reads back what it wrote. */
export function printPrimitive(kind: Exclude<ValueKind, 'reference'>, value: unknown): string {
  if (kind === 'string' || kind === 'boolean') {
    if (typeof value !== kind) throw wrongType(`a ${kind}`, value);
    return `${value}`;
  }
  if (typeof value !== 'number' && (kind !== 'long' || typeof value !== 'bigint')) {
    throw wrongType(rangeOf(kind), value);
  }
  if (!fits(kind, value)) {
    const remedy = "Change the value, or the feature's range.";
    refuse('OUT_OF_RANGE', `expected ${rangeOf(kind)}, but found ${value}`, remedy);
  }
  return kind === 'float' || kind === 'double' ? printDouble(value as number) : `${value}`;
}

export function parseHex(text: string): number[] {
  const digits = text.trim();
  if (digits.length % 2 !== 0 || /[^\da-f]/i.test(digits)) {
    throw badLiteral(text, 'two hexadecimal digits for each byte', '0FEE');
  }
  const byteAt = (index: number): number => Number.parseInt(digits.slice(2 * index, 2 * index + 2), 16);
  return Array.from({ length: digits.length / 2 }, (_, index) => (byteAt(index) << 24) >> 24);
}

export function printHexByte(value: unknown): string {
  return (Number(printPrimitive('byte', value)) & 0xff).toString(16).toUpperCase().padStart(2, '0');
}

export function assertAllowed({ allowedValues, range }: Feature, value: string): void {
  if (!allowedValues || allowedValues.has(value)) return;
  const remedy = `Use one of: ${[...allowedValues].slice(0, 20).map(quote).join(', ')}.`;
  refuse('OUT_OF_RANGE', `${range} does not allow ${quote(value)}`, remedy);
}

export function wrongType(
  expected: string,
  value: unknown,
  remedy = 'Give it a value of the type that the type system declares.',
): XmlArchiveError {
  return new XmlArchiveError('WRONG_TYPE', `expected ${expected}, but found ${describe(value)}`, { remedy });
}

function describe(value: unknown): string {
  if (typeof value === 'string') return `the string ${quote(value)}`;
  if (typeof value === 'function' || typeof value === 'symbol') return `a ${typeof value}`;
  if (typeof value !== 'object' || value === null) return String(value);
  const type = Reflect.get(value, '$type');
  if (typeof type === 'string') return `a ${type}`;
  return Array.isArray(value) ? 'an array' : `an object of the class ${value.constructor?.name ?? 'Object'}`;
}
