import { quote, XmlArchiveError } from '../errors/error.js';
import { type DecodedXml, declaredEncoding, toBytes } from './decode.js';
import type { XmlInput } from './dom.js';
import type { Span } from './scan.js';

/** New markup, as `printNode` prints it, or a span of the document's text that has ASCII next to each end. */
export type Piece = string | Span;

/** A document made of `pieces`: text for text, and bytes in the same encoding for bytes. Spans are copied as they are. */
export function assemble(
  input: XmlInput,
  decoded: DecodedXml,
  pieces: readonly Piece[],
): string | Uint8Array {
  const { text, encoding } = decoded;
  const mark = decoded.hasByteOrderMark ? '\uFEFF' : '';
  // Text is going to be stored in the encoding that it declares.
  const label = encoding ?? declaredEncoding(text) ?? 'utf-8';
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const fit = (markup: string): string =>
    (/^utf/i.test(label) ? markup : toAscii(markup, label)).replaceAll('\n', lineEnd);
  if (encoding === undefined) {
    const parts = pieces.map((piece) =>
      typeof piece === 'string' ? fit(piece) : text.slice(piece.start, piece.end),
    );
    return mark + parts.join('');
  }

  const markBytes = encode(mark, encoding);
  const body = toBytes(input).subarray(markBytes.length);
  const at = (offset: number): number => byteOffset(body, text, encoding, offset);
  const parts = pieces.map((piece) =>
    typeof piece === 'string' ? encode(fit(piece), encoding) : body.subarray(at(piece.start), at(piece.end)),
  );
  const bytes = concatenate([markBytes, ...parts]);
  return globalThis.Buffer?.isBuffer(input) ? Buffer.from(bytes.buffer) : bytes;
}

function concatenate(parts: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}

/** Into UTF-16 or UTF-8, which for ASCII is every other encoding too. */
function encode(text: string, encoding: string): Uint8Array {
  if (!encoding.startsWith('utf-16')) return new TextEncoder().encode(text);
  const units = new DataView(new ArrayBuffer(text.length * 2));
  for (let index = 0; index < text.length; index++)
    units.setUint16(index * 2, text.charCodeAt(index), encoding === 'utf-16le');
  return new Uint8Array(units.buffer);
}

function byteOffset(bytes: Uint8Array, text: string, encoding: string, offset: number): number {
  if (offset === text.length) return bytes.length;
  if (offset === 0 || bytes.length === text.length) return offset;
  if (encoding.startsWith('utf')) return encode(text.slice(0, offset), encoding).length;
  // The cut goes right beside the ASCII character, since ISO-2022-JP has shifts between characters.
  const followsAscii = text.charCodeAt(offset - 1) < 0x80;
  return followsAscii ? bytesFor(offset, bytes, encoding) : bytesFor(offset + 1, bytes, encoding) - 1;
}

/** The fewest bytes that give so many characters. It searches, since no runtime encodes Shift_JIS and its kin. */
function bytesFor(characters: number, bytes: Uint8Array, encoding: string): number {
  let enough = bytes.length;
  for (let tooFew = 0; enough - tooFew > 1; ) {
    const middle = (tooFew + enough) >>> 1;
    const { length } = new TextDecoder(encoding).decode(bytes.subarray(0, middle), { stream: true });
    if (length < characters) tooFew = middle;
    else enough = middle;
  }
  return enough;
}

/** The same markup in the characters that all the older encodings share. */
function toAscii(markup: string, label: string): string {
  // Some decoders of Japanese take a backslash for a yen sign, and a tilde for an overline.
  const lacking = /jis|jp|932|31j/i.test(label) ? /[\\~\P{ASCII}]/gu : /\P{ASCII}/gu;
  const withReferences = (text: string): string =>
    text.replace(lacking, (found) => `&#${found.codePointAt(0)};`);

  return markup.replace(/<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<[^>]*>|[^<]+/gs, (token) => {
    if (token.search(lacking) < 0) return token;
    if (!token.startsWith('<')) return withReferences(token);
    if (token.startsWith('<!['))
      return token.replace(lacking, (found) => `]]>${withReferences(found)}<![CDATA[`);
    // A comment has no references, and holds no data.
    if (token.startsWith('<!--')) return token.replace(/[\x80-\uFFFF]/g, spelledOut);
    const tag = token.startsWith('<?') ? token : token.replace(/"[^"]*"/g, withReferences);
    if (!/\P{ASCII}/u.test(tag)) return tag;
    throw new XmlArchiveError('BAD_ENCODING', `${quote(token)} cannot be written in ${label}`, {
      remedy: 'Keep names and processing instructions to ASCII, or convert the host to UTF-8.',
    });
  });
}

function spelledOut(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
}
