import { quote, XmlArchiveError } from '../../../errors/error.js';
import { type DecodedXml, declaredEncoding, decodeXml } from '../../../xml/decode.js';

/** How a document is stored. */
export interface Encoding {
  /** In lower case: what its bytes were, or what its text declares. */
  readonly name: string;
  readonly isUnicode: boolean;
  readonly wasBytes: boolean;
  readonly hasByteOrderMark: boolean;
}

export const UTF_8: Encoding = {
  name: 'utf-8',
  isUnicode: true,
  wasBytes: false,
  hasByteOrderMark: false,
};

export function encodingOf({ text, encoding, hasByteOrderMark }: DecodedXml): Encoding {
  const name = encoding ?? declaredEncoding(text)?.toLowerCase() ?? 'utf-8';
  return { name, isUnicode: name.startsWith('utf'), wasBytes: encoding !== undefined, hasByteOrderMark };
}

/** Printed text with references for whatever the encoding may lack. */
export function fitEncoding(printed: string, { isUnicode }: Encoding): string {
  return isUnicode ? printed : printed.replace(/\P{ASCII}/gu, (found) => `&#${found.codePointAt(0)};`);
}

/** Whoever stores a string stores UTF-8, so the declaration of decoded bytes must not contradict that. */
export function asText(text: string, { name, isUnicode, wasBytes, hasByteOrderMark }: Encoding): string {
  if (!wasBytes || name === 'utf-8') return hasByteOrderMark ? `\uFEFF${text}` : text;
  if (!isUnicode && !/\P{ASCII}/u.test(text)) return text;
  return text.replace(/^(\s*<\?xml\s[^>]*?encoding\s*=\s*["'])[^"']*/, '$1UTF-8');
}

export function asBytes(text: string, encoding: Encoding): Uint8Array {
  const { name, isUnicode, hasByteOrderMark, wasBytes } = encoding;
  if (name.startsWith('utf-16')) {
    const marked = hasByteOrderMark || !wasBytes ? `\uFEFF${text}` : text;
    const units = new DataView(new ArrayBuffer(marked.length * 2));
    for (let at = 0; at < marked.length; at++)
      units.setUint16(at * 2, marked.charCodeAt(at), name !== 'utf-16be');
    return new Uint8Array(units.buffer);
  }
  if (isUnicode) return new TextEncoder().encode(hasByteOrderMark ? `\uFEFF${text}` : text);
  const codes = codesOf(name);
  const bytes = text.replace(/\P{ASCII}/gu, (character) => {
    const code = codes.get(character);
    if (code !== undefined) return code;
    throw new XmlArchiveError('BAD_ENCODING', `${quote(character)} cannot be written in ${name}`, {
      remedy: 'Call `write`, which returns text.',
    });
  });
  return bytesOf(bytes);
}

function bytesOf(units: string): Uint8Array {
  return Uint8Array.from(units, (unit) => unit.charCodeAt(0));
}

/** The one or two bytes of each character beyond ASCII. No runtime encodes older encodings, but all decode. */
function codesOf(name: string): Map<string, string> {
  const declaration = `<?xml encoding="${name}"?>`;
  const codes = new Map<string, string>();
  const leads: number[] = [];
  for (let byte = 0x80; byte <= 0xff; byte++) {
    const code = String.fromCharCode(byte);
    try {
      codes.set(decodeXml(bytesOf(declaration + code)).text.slice(declaration.length), code);
    } catch {
      leads.push(byte);
    }
  }
  if (!/jis|euc|gb|big5/.test(name)) return codes;
  const decoder = new TextDecoder(name);
  for (const lead of leads) {
    for (let trail = 0x40; trail < 0xff; trail++) {
      const character = decoder.decode(Uint8Array.of(lead, trail));
      if (character !== '\uFFFD' && !codes.has(character))
        codes.set(character, String.fromCharCode(lead, trail));
    }
  }
  return codes;
}
