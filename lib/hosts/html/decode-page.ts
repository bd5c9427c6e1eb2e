import { toLatin1 } from '../../xml/base64.js';
import {
  type DecodedXml,
  decodeStrictly,
  decodeXml,
  evidentEncoding,
  fromWindows1252,
  toBytes,
} from '../../xml/decode.js';
import type { XmlInput } from '../../xml/dom.js';
import { assertNotBinary } from '../../xml/other-formats.js';
import { TextDecoder } from '../../xml/text-codecs.js';

/** Browsers look for a charset in so many bytes, and Chromium in the rest of a longer head too. */
const SEARCHED_BYTES = 64 * 1024;
const DECLARATION =
  /<!--.*?(?:-->|$)|(?:<meta\s[^<>]*?charset|^<\?xml\s[^<>]*?encoding)\s*=\s*["']?\s*([\w:.-]+)/gis;

/** The text of a page. As in a browser, no byte is an error: one that is not valid becomes U+FFFD. */
export function decodePage(input: XmlInput): DecodedXml {
  if (typeof input === 'string') return decodeXml(input, { size: Infinity });
  const bytes = toBytes(input);
  assertNotBinary(bytes);
  const [evident, markLength] = evidentEncoding(bytes);
  const body = bytes.subarray(markLength);
  const encoding =
    evident ??
    declaredCharset(body) ??
    (decodeStrictly('utf-8', body) === undefined ? 'windows-1252' : 'utf-8');
  const text =
    encoding === 'windows-1252'
      ? fromWindows1252(toLatin1(body))
      : new TextDecoder(encoding, { ignoreBOM: true }).decode(body);
  return { text, encoding, hasByteOrderMark: markLength > 0 };
}

function declaredCharset(bytes: Uint8Array): string | undefined {
  for (const [, label] of toLatin1(bytes.subarray(0, SEARCHED_BYTES)).matchAll(DECLARATION)) {
    try {
      const encoding = label && new TextDecoder(label).encoding;
      // A declaration that could be read as ASCII is not in UTF-16.
      if (encoding) return encoding.startsWith('utf-16') ? 'utf-8' : encoding;
    } catch {
      // Browsers pass over a label that they do not know.
    }
  }
  return undefined;
}
