import { refuse } from '../errors/error.js';

const NAME_START =
  'A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
const LOCAL_NAME = new RegExp(
  `^[${NAME_START}][\\u0300-\\u036F${NAME_START}\\-.0-9\\xB7\\u203F\\u2040]*$`,
  'u',
);
const ILLEGAL = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;
const NEEDS_ATTENTION = /[^\x20\x21\x23-\x25\x27-\x3B\x3D\x3F-\x7E]/;

const REFERENCES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Whether `name` can be an element's or attribute's name without a prefix, or a prefix. */
export function isLocalName(name: string): boolean {
  return LOCAL_NAME.test(name);
}

export function isQualifiedName(name: string): boolean {
  const parts = name.split(':');
  return parts.length <= 2 && parts.every(isLocalName);
}

/** Whether XML 1.0 can carry `text` at all. */
export function isLegalText(text: string): boolean {
  return !ILLEGAL.test(text);
}

/** Whether `text` holds nothing but XML's four white-space characters. */
export function isBlank(text: string): boolean {
  return text === '' || !/[^ \t\r\n]/.test(text);
}

/** Where the white space that ends at `end` begins. */
export function startOfBlanks(text: string, end = text.length): number {
  let start = end;
  while (start > 0 && ' \t\r\n'.includes(text.charAt(start - 1))) start--;
  return start;
}

/** The blanks between the last line end and `end`; `undefined` if anything else stands there. */
export function indentBefore(text: string, end = text.length): string | undefined {
  let start = end;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  return text[start - 1] === '\n' || text[start - 1] === '\r' ? text.slice(start, end) : undefined;
}

/** The four hexadecimal digits of a UTF-16 code unit. */
export function hexOf(unit: string): string {
  return unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
}

export function assertLegalText(text: string): void {
  const illegal = ILLEGAL.exec(text)?.[0];
  if (illegal === undefined) return;
  const problem = `XML 1.0 cannot carry the character U+${hexOf(illegal)}`;
  refuse('UNSUPPORTED_VALUE', problem, 'Remove it from the text, or encode the text.');
}

function reference(character: string): string {
  return REFERENCES[character] ?? `&#${character.charCodeAt(0)};`;
}

/** `text` as it must stand between tags. Line ends that parsers rewrite become references. */
export function printText(text: string): string {
  if (!NEEDS_ATTENTION.test(text)) return text;
  assertLegalText(text);
  return text.replace(/[&<>\r\x85\u2028\u2029]/g, reference);
}

/** `text` as it must stand between double quotes. */
export function printAttributeValue(text: string): string {
  if (!NEEDS_ATTENTION.test(text)) return text;
  assertLegalText(text);
  return text.replace(/[&<>"\t\n\r\x85\u2028\u2029]/g, reference);
}
