import { parseLiteral } from '../../../archive/literals.js';
import { unlessRefused } from '../../../errors/error.js';
import { parsePrimitive } from '../../../formats/java-primitives.js';
import { fromBase64, toBase64 } from '../../../xml/base64.js';
import { isBlank, isLegalText } from '../../../xml/characters.js';
import { printNumber } from '../../../xml/decimal.js';
import { COMMENT_NODE, type Element, isText } from '../../../xml/dom.js';

// Values that are one piece of text, written so that Java's getInt, getByteArray and their kin read them.

export interface TypedText {
  readonly type: string;
  readonly text: string;
}

interface TextConverter {
  print(value: never): string;
  /** Gives `undefined`, or throws, where the text is of another type. */
  parse(text: string): unknown;
}

const CONVERTERS = new Map<string, TextConverter>([
  ['string', { print: String, parse: String }],
  ['number', { print: printNumber, parse: (text) => parsePrimitive('double', text) }],
  ['boolean', { print: String, parse: (text) => parsePrimitive('boolean', text) }],
  ['bigint', { print: String, parse: (text) => parseLiteral('bigint', text) }],
  ['Uint8Array', { print: toBase64, parse: fromBase64 }],
  ['Buffer', { print: toBase64, parse: (text) => fromBase64(text) && Buffer.from(text, 'base64') }],
  ['Date', { print: (date: Date) => `${date.getTime()}`, parse: parseDate }],
]);
const CLASSES = new Map<unknown, string>(
  [Uint8Array, Buffer, Date].map((type) => [type.prototype, type.name]),
);

/** The type of `value`, if it is one that text can be converted to. */
export function textTypeOf(value: unknown): string | undefined {
  if (typeof value === 'object')
    return value === null ? undefined : CLASSES.get(Object.getPrototypeOf(value));
  return CONVERTERS.has(typeof value) ? typeof value : undefined;
}

export function printTyped(value: unknown): TypedText | undefined {
  const type = textTypeOf(value);
  const text = type && CONVERTERS.get(type)?.print(value as never);
  return type && text !== undefined && isLegalText(text) ? { type, text } : undefined;
}

/** `undefined` where the text is no value of that type. */
export function parseTyped(type: string, text: string): unknown {
  return unlessRefused(() => CONVERTERS.get(type)?.parse(text));
}

function parseDate(milliseconds: string): Date {
  return new Date(Number(parsePrimitive('long', milliseconds)));
}

// Java's formats have no place for a type, and the JDK refuses any attribute or instruction that it does not
// know. So types follow their element in a comment, which Java skips.

/** The comment for an element with these attributes; empty where all are strings. */
export function printTypes(attributes: ReadonlyArray<readonly [name: string, value: TypedText]>): string {
  const pairs = attributes.flatMap(([name, { type }]) => (type === 'string' ? [] : `${name}=${type}`));
  return pairs.length === 0 ? '' : `<!--types: ${pairs.join(' ')}-->`;
}

/** The comment that gives the types of an element's attributes, if we wrote one. */
export function typesComment(element: Element): string | undefined {
  let node = element.nextSibling;
  if (node && isText(node) && isBlank(node.nodeValue ?? '')) node = node.nextSibling;
  return node?.nodeType === COMMENT_NODE && node.nodeValue?.startsWith('types: ')
    ? node.nodeValue
    : undefined;
}

export function typesOf(element: Element): ReadonlyMap<string, string> {
  const pairs = typesComment(element)?.matchAll(/([^\s=]+)=(\w+)/g) ?? [];
  return new Map(Array.from(pairs, ([, name = '', type = '']) => [name, type]));
}
