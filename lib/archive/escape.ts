import { quote, XmlArchiveError } from '../errors/error.js';
import { hexOf } from '../xml/characters.js';

// Users print the DOM with serializers of their own, so what XML cannot carry, and what parsers
// rewrite, is escaped in the DOM's values: as `\uXXXX`, with `\\` for the backslash.

const UNSAFE = '[^\\t\\n\\x20-\\x7E\\xA0-\\u2027\\u202A-\\uD7FF\\uE000-\\uFFFD\\u{10000}-\\u{10FFFF}]';
const UNSAFE_TEXT = new RegExp(UNSAFE, 'u');
const TO_ESCAPE_IN_TEXT = new RegExp(`\\\\|${UNSAFE}`, 'gu');
const TO_ESCAPE_IN_NAME = new RegExp(`[\\\\\\t\\n]|${UNSAFE}`, 'gu');
const TO_ESCAPE_IN_COMMENT = new RegExp(UNSAFE, 'gu');
const BLANKS_ONLY = /^[ \t\n]+$/;

/** Matches all that the format or XML may escape, and is quick for most text. */
const NOT_PLAIN = /^ |[^\x20-\x25\x27-\x3B\x3D\x3F-\x7E\xA0-\u2027\u202A-\uD7FF]/;

/** Whether `text` surely stands for itself between two tags. */
export function isPlainText(text: string): boolean {
  return !NOT_PLAIN.test(text);
}

export function textNeedsEscape(text: string): boolean {
  return UNSAFE_TEXT.test(text) || (text !== '' && text.charCodeAt(0) <= 0x20 && BLANKS_ONLY.test(text));
}

/** In an attribute, parsers also turn tabs and line feeds into spaces. */
export function nameNeedsEscape(name: string): boolean {
  return !isPlainText(name) && (textNeedsEscape(name) || /[\t\n]/.test(name));
}

function escapeCharacter(character: string): string {
  return character === '\\' ? '\\\\' : `\\u${hexOf(character)}`;
}

export function escapeText(text: string): string {
  return text.replace(BLANKS_ONLY.test(text) ? /\s/g : TO_ESCAPE_IN_TEXT, escapeCharacter);
}

export function escapeName(name: string): string {
  return name.replace(BLANKS_ONLY.test(name) ? /\s/g : TO_ESCAPE_IN_NAME, escapeCharacter);
}

/** The rules for one archive. */
export interface Escaper {
  textNeedsEscape(text: string): boolean;
  nameNeedsEscape(name: string): boolean;
  escapeText(text: string): string;
  escapeName(name: string): string;
}

/** Every blank but a single space between two other characters. Optimisers trim these, or collapse them. */
const FRAGILE_BLANK = /[^\S ]|(?<!\S) | (?!\S)/g;
/** The same, and the first character of a name such as `007` or `1.50px`, which svgo would shorten as a number. */
const FRAGILE_IN_NAME = new RegExp(`${FRAGILE_BLANK.source}|^(?!(?:0|[1-9]\\d{0,14})$)[-+.\\d]`, 'g');

const USUAL: Escaper = { textNeedsEscape, nameNeedsEscape, escapeText, escapeName };
const WITH_BLANKS: Escaper = {
  textNeedsEscape: (text) => textNeedsEscape(text) || text.search(FRAGILE_BLANK) >= 0,
  nameNeedsEscape: (name) => nameNeedsEscape(name) || name.search(FRAGILE_IN_NAME) >= 0,
  escapeText: (text) => escapeText(text).replace(FRAGILE_BLANK, escapeCharacter),
  escapeName: (name) => escapeName(name).replace(FRAGILE_IN_NAME, escapeCharacter),
};

export function escaperFor({ escapeBlanks }: { readonly escapeBlanks: boolean }): Escaper {
  return escapeBlanks ? WITH_BLANKS : USUAL;
}

export function unescapeText(escaped: string): string {
  return escaped.replace(/\\(\\|u[\da-fA-F]{4})?/g, (_, sequence?: string) => {
    if (sequence === '\\') return sequence;
    if (sequence) return String.fromCharCode(Number.parseInt(sequence.slice(1), 16));
    throw new XmlArchiveError('BAD_LITERAL', `${quote(escaped)} has a backslash that escapes nothing`, {
      remedy: 'Where escaped="true", write \\\\ for a backslash and \\uXXXX for any character.',
    });
  });
}

/** `text`, changed so that it cannot end its comment, for an HTML parser either. A second pass changes nothing. */
export function safeComment(text: string): string {
  return text
    .replace(TO_ESCAPE_IN_COMMENT, escapeCharacter)
    .replace(/-(?=-|$)/g, '- ')
    .replace(/^-?>/, ' $&');
}
