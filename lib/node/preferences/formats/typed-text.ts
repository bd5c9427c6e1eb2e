import { parseLiteral } from '../../../archive/literals.js';
import { XmlArchiveError } from '../../../errors/error.js';
import { parsePrimitive } from '../../../formats/java-primitives.js';
import { fromBase64, toBase64 } from '../../../xml/base64.js';
import { isLegalText } from '../../../xml/characters.js';
import { printNumber } from '../../../xml/decimal.js';

// Values that are one piece of text, spelled so that Java's getInt, getByteArray and their kin read them.

export interface Scalar {
  readonly type: string;
  readonly text: string;
}

interface Spelling {
  print(value: never): string;
  /** Gives `undefined`, or throws, where the text is of another type. */
  parse(text: string): unknown;
}

const SPELLINGS = new Map<string, Spelling>([
  ['string', { print: String, parse: String }],
  ['number', { print: printNumber, parse: (text) => parsePrimitive('double', text) }],
  ['boolean', { print: String, parse: (text) => parsePrimitive('boolean', text) }],
  ['bigint', { print: String, parse: (text) => parseLiteral('bigint', text) }],
  ['Uint8Array', { print: toBase64, parse: fromBase64 }],
  ['Buffer', { print: toBase64, parse: (text) => fromBase64(text) && Buffer.from(text, 'base64') }],
  ['Date', { print: (date: Date) => `${date.getTime()}`, parse: (text) => new Date(Number(BigInt(text))) }],
]);
const CLASSES = new Map<unknown, string>(
  [Uint8Array, Buffer, Date].map((type) => [type.prototype, type.name]),
);

/** The type of `value`, if it is one that text can be converted to. */
export function scalarTypeOf(value: unknown): string | undefined {
  if (typeof value === 'object')
    return value === null ? undefined : CLASSES.get(Object.getPrototypeOf(value));
  return SPELLINGS.has(typeof value) ? typeof value : undefined;
}

export function printScalar(value: unknown): Scalar | undefined {
  const type = scalarTypeOf(value);
  const text = type && SPELLINGS.get(type)?.print(value as never);
  return type && text !== undefined && isLegalText(text) ? { type, text } : undefined;
}

/** `undefined` where the text spells no value of that type. */
export function parseScalar(type: string, text: string): unknown {
  try {
    return type === 'Date' && text.trim() === '' ? undefined : SPELLINGS.get(type)?.parse(text);
  } catch (error) {
    if (error instanceof XmlArchiveError || error instanceof SyntaxError) return undefined;
    throw error;
  }
}

// Java's formats have no place for a type, and the JDK refuses any attribute or instruction that it does not
// know. So types follow their element in a comment, which Java skips.

const TYPES_COMMENT = /\s*<!--types: ([^>]*)-->/y;

/** The comment for an element with these attributes; empty where all are strings. */
export function printTypes(attributes: ReadonlyArray<readonly [name: string, value: Scalar]>): string {
  const pairs = attributes.flatMap(([name, { type }]) => (type === 'string' ? [] : `${name}=${type}`));
  return pairs.length === 0 ? '' : `<!--types: ${pairs.join(' ')}-->`;
}

/** The types in the comment that follows `offset`, if one does, and the offset after it. */
export function typesAt(text: string, offset: number): { types: Map<string, string>; end: number } {
  TYPES_COMMENT.lastIndex = offset;
  const [comment = '', pairs = ''] = TYPES_COMMENT.exec(text) ?? [];
  const types = Array.from(
    pairs.matchAll(/([^\s=]+)=(\w+)/g),
    ([, name = '', type = '']) => [name, type] as const,
  );
  return { types: new Map(types), end: offset + comment.length };
}
