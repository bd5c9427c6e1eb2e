import { quote, refuse, XmlArchiveError } from '../errors/error.js';
import { toLatin1 } from './base64.js';
import type { XmlInput } from './dom.js';
import { type Limits, withinSize } from './limits.js';
import { Lines } from './lines.js';
import { assertNotBinary, remedyFor } from './other-formats.js';
import { TextDecoder } from './text-codecs.js';

export interface DecodedXml {
  /** The document, without its byte-order mark. */
  readonly text: string;
  /** The encoding's name in lower case, such as `utf-16le`; absent where the input was text. */
  readonly encoding: string | undefined;
  readonly hasByteOrderMark: boolean;
}

// We decode Latin-1, ASCII and Windows-1252 ourselves. TextDecoder treats all three as Windows-1252, or in some
// Node releases as Latin-1.
const WINDOWS_1252_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';
const OWN_ENCODINGS: ReadonlyArray<readonly [RegExp, string]> = [
  [/^(iso[-_]?8859[-_]1|latin-?1|l1)$/, 'iso-8859-1'],
  [/^(windows-1252|(x-)?cp1252)$/, 'windows-1252'],
  [/^(us-)?ascii$/, 'us-ascii'],
  [/^utf-?8$/, 'utf-8'],
  [/^(utf-?16([lb]e)?|unicode|(iso-10646-)?ucs-2)$/, 'utf-16'],
  // The Encoding Standard decodes GBK as this superset of it. Node's own GBK table is out of date.
  [/^(x-)?gbk$|^(cs)?gb_?2312(-80)?$/, 'gb18030'],
];

/**
 * Node lacks parts of these encodings, such as most of windows-949 and the Hong Kong characters of Big5. It gives
 * control or private-use characters for them, rather than fail. In the last two it confuses three controls.
 */
const MISDECODED: ReadonlyArray<readonly [encoding: RegExp, characters: RegExp]> = [
  [/^(euc-kr|euc-jp|big5)$/, /[\x80-\x9F\uE000-\uF8FF]/],
  [/^windows-874$/, /[\uE000-\uF8FF]/],
  [/^(shift_jis|ibm866)$/, /\x7F/],
];

/** The text of a document. Bytes are decoded as their byte-order mark or declaration says. */
export function decodeXml(input: XmlInput, limits?: Limits): DecodedXml {
  const content = withinSize(typeof input === 'string' ? input : toBytes(input), limits);
  assertNotBinary(content);
  if (typeof content !== 'string') return decodeBytes(content);
  const hasByteOrderMark = content.startsWith('\uFEFF');
  return { text: hasByteOrderMark ? content.slice(1) : content, encoding: undefined, hasByteOrderMark };
}

export function toBytes(input: unknown): Uint8Array {
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  const type = Object.prototype.toString.call(input).slice(8, -1);
  if (type === 'ArrayBuffer') return new Uint8Array(input as ArrayBuffer);
  const problem = `expected XML text or its bytes, but found a value of type ${type}`;
  return refuse('BAD_ARGUMENT', problem, 'Pass a string or a Uint8Array.');
}

function decodeBytes(bytes: Uint8Array): DecodedXml {
  const [evident, markLength] = evidentEncoding(bytes);
  const body = bytes.subarray(markLength);
  const head = new TextDecoder(evident ?? 'utf-8').decode(body.subarray(0, 1024));
  const label = declaredEncoding(head);
  const declared = label === undefined ? undefined : canonicalEncoding(label);
  const contradicts = evident ? declared && !evident.startsWith(declared) : declared === 'utf-16';
  if (contradicts) throw contradiction(label, evident ? `are ${evident.toUpperCase()}` : 'are not UTF-16');

  const encoding = evident ?? declared ?? 'utf-8';
  return { text: decodeAs(encoding, body, label), encoding, hasByteOrderMark: markLength > 0 };
}

/** The label in a document's XML declaration, as it is written. */
export function declaredEncoding(text: string): string | undefined {
  return /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']/.exec(text)?.[1];
}

/** The encoding that the first bytes give away, and the length of the byte-order mark. */
export function evidentEncoding([first, second, third]: Uint8Array): [string | undefined, number] {
  if (first === 0xef && second === 0xbb && third === 0xbf) return ['utf-8', 3];
  if (first === 0xff && second === 0xfe) return ['utf-16le', 2];
  if (first === 0xfe && second === 0xff) return ['utf-16be', 2];
  if (first && second === 0) return ['utf-16le', 0];
  if (first === 0 && second) return ['utf-16be', 0];
  return [undefined, 0];
}

function canonicalEncoding(label: string): string {
  const name = label.toLowerCase();
  try {
    return OWN_ENCODINGS.find(([pattern]) => pattern.test(name))?.[1] ?? new TextDecoder(name).encoding;
  } catch (cause) {
    throw new XmlArchiveError('BAD_ENCODING', `the declared encoding ${quote(label)} is not known`, {
      line: 1,
      remedy: 'Convert the document to UTF-8, and declare that.',
      cause,
    });
  }
}

function decodeAs(encoding: string, bytes: Uint8Array, label: string | undefined): string {
  if (encoding === 'iso-8859-1' || encoding === 'windows-1252' || encoding === 'us-ascii') {
    return decodeSingleBytes(encoding, bytes, label);
  }
  const text = decodeStrictly(encoding, bytes);
  if (text !== undefined) return assertDecodedRight(text, encoding, label);
  const damaged = new TextDecoder(encoding).decode(bytes);
  throw contradiction(label, `are not valid ${encoding.toUpperCase()}`, damaged, damaged.indexOf('\uFFFD'));
}

export function assertDecodedRight(text: string, encoding: string, label = encoding): string {
  const wrong = MISDECODED.find(([name]) => name.test(encoding))?.[1];
  const offset = wrong ? text.search(wrong) : -1;
  if (offset < 0) return text;
  const problem = `this runtime cannot decode a character of the ${quote(label)} document`;
  const remedy =
    'Convert the document to UTF-8, or decode it with a library such as iconv-lite and pass text.';
  throw new XmlArchiveError('BAD_ENCODING', problem, { ...new Lines(text).positionAt(offset), remedy });
}

export function decodeStrictly(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function decodeSingleBytes(encoding: string, bytes: Uint8Array, label: string | undefined): string {
  const text = toLatin1(bytes);
  const firstHigh = text.search(/[\x80-\xFF]/);
  if (firstHigh < 0) return text;
  if (encoding === 'us-ascii') throw contradiction(label, 'are not ASCII', text, firstHigh);
  // Real Latin-1 is all but never valid UTF-8: an editor saved this without minding the declaration.
  if (decodeStrictly('utf-8', bytes) !== undefined) throw contradiction(label, 'are UTF-8', text, firstHigh);
  return encoding === 'iso-8859-1' ? text : fromWindows1252(text);
}

/** The text that bytes mean in Windows-1252, given what they mean in Latin-1. */
export function fromWindows1252(latin1: string): string {
  return latin1.replace(/[\x80-\x9F]/g, (high) => WINDOWS_1252_HIGH.charAt(high.charCodeAt(0) - 0x80));
}

function contradiction(label: string | undefined, fact: string, text = '', offset = 0): XmlArchiveError {
  const claim = label === undefined ? 'declares no encoding' : `declares the encoding ${quote(label)}`;
  return new XmlArchiveError('BAD_ENCODING', `the document ${claim}, but its bytes ${fact}`, {
    ...new Lines(text).positionAt(Math.max(offset, 0)),
    remedy: remedyFor(
      text,
      'Make the XML declaration name the encoding that the file is in, or decode it yourself and pass text.',
    ),
  });
}
