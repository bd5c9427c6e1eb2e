import { refuse } from '../errors/error.js';

// Recognises what is often passed in place of XML, so that an error can name the way to read it.

export interface BinaryFormat {
  readonly name: string;
  readonly remedy: string;
}

export const PNG: BinaryFormat = {
  name: 'a PNG picture',
  remedy: 'Use extractFromPng or embedInPng, from domarchive/png.',
};
const GZIP: BinaryFormat = {
  name: 'data that is compressed with gzip',
  remedy: 'Unpack it first, with gunzipSync or DecompressionStream; or use load, from domarchive/node.',
};
const ZIP: BinaryFormat = {
  name: 'a zip file, as Office and OpenDocument files are',
  remedy: 'Unzip it, with a library such as fflate, and pass one XML file from inside.',
};

export const HTML_REMEDY = 'For an HTML page, use extractFromHtml or embedInHtml, from domarchive/html.';

/** The format that the first bytes give away, even if they were read as text by mistake. */
export function binaryFormatOf(content: string | Uint8Array): BinaryFormat | undefined {
  const head =
    typeof content === 'string' ? content.slice(0, 4) : String.fromCharCode(...content.subarray(0, 4));
  if (head === '\x89PNG' || head === '\uFFFDPNG') return PNG;
  if (head.startsWith('\x1F\x8B') || head.startsWith('\x1F\uFFFD')) return GZIP;
  return head === 'PK\x03\x04' || head === 'PK\x05\x06' ? ZIP : undefined;
}

export function assertNotBinary(content: string | Uint8Array): void {
  const format = binaryFormatOf(content);
  if (format) refuse('BAD_ENCODING', `expected text, but found ${format.name}`, format.remedy);
}

/** Tags with which pages begin. `a`, `b` and `table` are left out, since XML documents begin with them too. */
const HTML_START =
  /^<(?:!doctype\s+html|html|head|body|meta|link|base|title|script|style|template|div|h1|p|br|main|section)[\s/>]/i;

export function looksLikeHtml(text: string): boolean {
  return HTML_START.test(text.slice(prologLength(text)));
}

/** Whether `text` has a block as `embedInHtml` writes it, which shows a page whatever that begins with. */
export function holdsArchiveBlock(text: string): boolean {
  return /<script type="application\/xml"><([^\s<>:]+:)?archive /.test(text);
}

/** The remedy for a fault in `text`, which may be no fault at all if the text is HTML. */
export function remedyFor(text: string, usual: string): string {
  return looksLikeHtml(text) || holdsArchiveBlock(text)
    ? `This looks like HTML. ${HTML_REMEDY}\nIf it is meant to be XML: ${usual}`
    : usual;
}

/** The length of the blanks, comments and processing instructions with which `text` begins. */
export function prologLength(text: string): number {
  let length = 0;
  for (const part = /\s+|<!--.*?-->|<\?[^>]*>/sy; part.test(text); ) length = part.lastIndex;
  return length;
}
