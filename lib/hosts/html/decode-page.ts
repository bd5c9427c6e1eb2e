import { refuse } from '../../errors/error.js';
import { toLatin1 } from '../../xml/base64.js';
import {
  assertDecodedRight,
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

/** Returns the text of an archive in a page, unless the page's lenient decoding may have changed it. */
export function assertArchiveDecoded(archive: string, page: XmlInput, encoding: string): string {
  if (typeof page === 'string') return archive;
  const isDamaged = archive.includes('\uFFFD') && decodeStrictly(encoding, toBytes(page)) === undefined;
  if (!isDamaged) return assertDecodedRight(archive, encoding);
  return refuse(
    'BAD_ENCODING',
    `the page's archive has bytes that are not valid ${encoding.toUpperCase()}`,
    'Make the page declare the charset that it is in, or decode it yourself and pass text.',
  );
}

function declaredCharset(bytes: Uint8Array): string | undefined {
  for (const [, label] of toLatin1(bytes.subarray(0, SEARCHED_BYTES)).matchAll(DECLARATION)) {
    try {
      const encoding = label && new TextDecoder(label).encoding;
      // A declaration that could be read as ASCII is not in UTF-16. GBK is decoded as its superset.
      if (encoding) return encoding.replace(/^utf-16.*/, 'utf-8').replace('gbk', 'gb18030');
    } catch {
      // Browsers pass over a label that they do not know.
    }
  }
  return undefined;
}
