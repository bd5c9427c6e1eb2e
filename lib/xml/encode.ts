import { quote, refuse, unlessRefused } from '../errors/error.js';
import { fromLatin1 } from './base64.js';
import { hexOf } from './characters.js';
import { decodeXml } from './decode.js';
import { TextDecoder, TextEncoder } from './text-codecs.js';

/** A comment, CDATA section, instruction, tag or text. A `>` in an attribute must be escaped, as we print it. */
export const MARKUP_TOKEN = /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<[^>]*>|[^<]+/gs;

/** The bytes of `text`. `encoding` is a name in lower case. */
export function encodeText(text: string, encoding: string): Uint8Array {
  if (encoding.startsWith('utf-16')) {
    const units = new DataView(new ArrayBuffer(text.length * 2));
    for (let at = 0; at < text.length; at++)
      units.setUint16(at * 2, text.charCodeAt(at), encoding !== 'utf-16be');
    return new Uint8Array(units.buffer);
  }
  if (encoding.startsWith('utf') || !/\P{ASCII}/u.test(text)) return new TextEncoder().encode(text);
  const codes = codeTables.get(encoding) ?? codeTableOf(encoding);
  codeTables.set(encoding, codes);
  return fromLatin1(
    text.replace(/\P{ASCII}/gu, (found) => codes.get(found) ?? cannotEncode(found, encoding)),
  );
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}

/** A Buffer for a Buffer, since its methods are what the caller will use. */
export function likeInput(input: unknown, bytes: Uint8Array): Uint8Array {
  return globalThis.Buffer?.isBuffer(input)
    ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
    : bytes;
}

const codeTables = new Map<string, Map<string, string>>();

/** The one or two bytes of each character beyond ASCII. No runtime encodes the legacy encodings, but all decode them. */
function codeTableOf(encoding: string): Map<string, string> {
  const declaration = `<?xml encoding="${encoding}"?>`;
  const codes = new Map<string, string>();
  const leads: number[] = [];
  for (let byte = 0x80; byte <= 0xff; byte++) {
    const code = String.fromCharCode(byte);
    const decoded = unlessRefused(() => decodeXml(fromLatin1(declaration + code)));
    if (decoded) codes.set(decoded.text.slice(declaration.length), code);
    else leads.push(byte);
  }
  if (!/jis|euc|gb|big5/.test(encoding)) return codes;
  const decoder = new TextDecoder(encoding);
  for (const lead of leads) {
    for (let trail = 0x40; trail < 0xff; trail++) {
      const character = decoder.decode(Uint8Array.of(lead, trail));
      if (character !== '\uFFFD' && !codes.has(character))
        codes.set(character, String.fromCharCode(lead, trail));
    }
  }
  return codes;
}

export function cannotEncode(text: string, encoding: string): never {
  const remedy =
    'Keep names and processing instructions to ASCII. Only an XML document in UTF-8 or UTF-16 can hold others.';
  refuse('BAD_ENCODING', `${quote(text)} cannot be written in ${encoding}`, remedy);
}

/** A `printed` text or attribute value, with character references for whatever the encoding may lack. */
export function withReferences(printed: string, encoding: string): string {
  if (encoding.startsWith('utf')) return printed;
  return printed.replace(lackingIn(encoding), (found) => `&#${found.codePointAt(0)};`);
}

function lackingIn(encoding: string): RegExp {
  // Some decoders of Japanese take a backslash for a yen sign, and a tilde for an overline.
  return /jis|jp|932|31j/.test(encoding) ? /[\\~\P{ASCII}]/gu : /\P{ASCII}/gu;
}

/** The same for whole elements, where references serve only in text and in attribute values. */
export function fitMarkup(markup: string, encoding: string): string {
  if (encoding.startsWith('utf')) return markup;
  const lacking = lackingIn(encoding);
  const fit = (text: string): string => withReferences(text, encoding);
  return markup.replace(MARKUP_TOKEN, (token) => {
    if (token.search(lacking) < 0) return token;
    if (!token.startsWith('<')) return fit(token);
    if (token.startsWith('<![')) return token.replace(lacking, (found) => `]]>${fit(found)}<![CDATA[`);
    // A comment cannot hold references. It holds no data either, so an escape that people can read will do.
    if (token.startsWith('<!--')) return token.replace(/[\x80-\uFFFF]/g, (unit) => `\\u${hexOf(unit)}`);
    const tag = token.startsWith('<?') ? token : token.replace(/"[^"]*"/g, fit);
    return /\P{ASCII}/u.test(tag) ? cannotEncode(token, encoding) : tag;
  });
}
