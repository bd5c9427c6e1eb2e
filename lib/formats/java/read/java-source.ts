import { quote, XmlArchiveError } from '../../../errors/error.js';
import { decodeXml } from '../../../xml/decode.js';
import { type Element, firstElement, isElement, type Node, type XmlInput } from '../../../xml/dom.js';
import type { Limits } from '../../../xml/limits.js';

function noXml(found: string): XmlArchiveError {
  return new XmlArchiveError('WRONG_FORMAT', `the source holds ${found}`, {
    remedy: 'Pass XML text or its bytes, a Document or an Element. To read a file, pass its contents.',
  });
}

/** The element that `node` is, or its root element. */
export function elementOf(node: Node): Element {
  const element = isElement(node) ? node : firstElement(node);
  if (element) return element;
  throw noXml('no element');
}

/** Says so where the input is plainly no XML, which helps more than a parser's complaint. */
export function xmlTextOf(input: XmlInput, limits: Limits | undefined): string {
  const { text } = decodeXml(input, limits);
  const start = text.search(/\S/);
  if (text[start] === '<') return text;
  throw noXml(start < 0 ? 'an empty text' : `no XML, but ${quote(text.slice(start, start + 30))}`);
}
