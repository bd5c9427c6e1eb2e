import { refuse } from '../../errors/error.js';
import { hexOf, isLegalText } from '../../xml/characters.js';

// UIMA writes XML 1.1 for the sake of control characters in a text. That version differs from 1.0, which
// the scanner reads, in two ways that matter: it allows references to them, and it has two more line ends.

export type XmlVersion = '1.0' | '1.1';

const DECLARATION = /^\s*<\?xml\s+version\s*=\s*["']1\.1["']/;
/** A noncharacter. It takes the place of the `&` of a reference that the scanner would refuse. */
const MASK = '\uFDD0';
const UNPARSED = /(<!\[CDATA\[.*?(?:\]\]>|$)|<!--.*?(?:-->|$)|<\?.*?(?:\?>|$))|&(#\d+|#x[\da-fA-F]+);/gs;
const MASKED = /\uFDD0(#\d+|#x[\da-fA-F]+);/g;
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are the subject
const CONTROLS = /([\x01-\x08\x0B\x0C\x0E-\x1F\x7F-\x84\x86-\x9F])/;

export function declaresXml11(text: string): boolean {
  return DECLARATION.test(text);
}

/** An XML 1.0 document whose values, once passed through `unmask`, are those of the 1.1 document `text`. */
export function mask(text: string): string {
  return text
    .replace(/\r?\x85|\u2028/g, '\n')
    .replaceAll(MASK, `${MASK}#xFDD0;`)
    .replace(UNPARSED, (found, verbatim: string | undefined, number: string) => {
      const code = verbatim ? 0 : codeOf(number);
      return (code > 0 && code < 0x20) || code === MASK.charCodeAt(0) ? `${MASK}${number};` : found;
    });
}

export function unmask(value: string): string {
  return value.replace(MASKED, (_, number: string) => String.fromCharCode(codeOf(number)));
}

function codeOf(number: string): number {
  return Number(`0${number.slice(1)}`);
}

/** Prints `text` for XML 1.1, given the way to print it for 1.0. */
export function printXml11(text: string, print: (text: string) => string): string {
  const parts = text.split(CONTROLS);
  return parts.map((part, index) => (index % 2 === 0 ? print(part) : `&#${part.charCodeAt(0)};`)).join('');
}

/** Throws unless that version of XML can carry `text`. XMI has no escapes of its own. */
export function assertXmlText(text: string, version: XmlVersion): void {
  const never = /[\0\uFFFE\uFFFF\p{Surrogate}]/u.exec(text)?.[0];
  const illegal = never ?? (version === '1.0' ? [...text].find((each) => !isLegalText(each)) : undefined);
  if (illegal === undefined) return;
  const remedy = never ? 'Replace it in the text.' : "Replace it in the text, or pass `xmlVersion: '1.1'`.";
  refuse('UNSUPPORTED_VALUE', `XML ${version} cannot carry the character U+${hexOf(illegal)}`, remedy);
}
