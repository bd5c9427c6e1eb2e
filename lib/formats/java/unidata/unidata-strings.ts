import { quote, refuse } from '../../../errors/error.js';
import { fromBase64, toBase64, toLatin1 } from '../../../xml/base64.js';
import { isLegalText, printText } from '../../../xml/characters.js';
import { declaredEncoding, decodeStrictly, toBytes } from '../../../xml/decode.js';
import { isNode, type Source } from '../../../xml/dom.js';
import { withReferences } from '../../../xml/encode.js';
import { TextEncoder } from '../../../xml/text-codecs.js';
import { unsupported } from '../model/java-errors.js';
import type { UnidataElement } from './unidata-element.js';

// Unidata's code goes by the charset of the machine that it runs on, whatever a file declares.

/** XmlEncoder declares ISO-8859-1 also where the file is then saved as UTF-8. */
export function withTrueEncoding(source: Source, maxSize: number): Source {
  if (typeof source === 'string' || isNode(source)) return source;
  const bytes = toBytes(source);
  const label = declaredEncoding(toLatin1(bytes.subarray(0, 256)).replace(/^\xEF\xBB\xBF/, ''));
  return (
    (label?.toUpperCase() === 'ISO-8859-1' && bytes.length <= maxSize && decodeStrictly('utf-8', bytes)) ||
    source
  );
}

/** The first CDATA section, since old files have blanks around it; or else the text. */
export function contentOf(element: UnidataElement): string {
  const text = element.cdata ?? element.text;
  if (element.attribute('encode') !== 'base64') return text;
  const bytes = fromBase64(text);
  if (bytes) return decodeStrictly('utf-8', bytes) ?? toLatin1(bytes);
  refuse('BAD_LITERAL', `${quote(text)} is not Base64`, 'Restore the text, or remove `encode`.');
}

/** With references for all but ASCII, which every charset reads alike. */
export function inAscii(markup: string): string {
  return withReferences(markup, 'us-ascii');
}

/** The attributes and content of the element for a string or a character. */
export function printString(text: string): [attributes: string, content?: string] {
  if (text === '') return [' stringvalue=""'];
  if (!text.isWellFormed()) {
    throw unsupported(
      "Unidata's format cannot carry half of a surrogate pair",
      'Mend it with toWellFormed().',
    );
  }
  if (isLegalText(text) && /[\r\P{ASCII}]/u.test(text)) return ['', inAscii(printText(text))];
  if (isLegalText(text) && !/<|\]\]>/.test(text)) return ['', `<![CDATA[${text}]]>`];
  return [' encode="base64"', `<![CDATA[${toBase64(new TextEncoder().encode(text))}]]>`];
}
