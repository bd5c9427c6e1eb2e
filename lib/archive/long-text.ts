import { TextEncoder } from '../xml/text-codecs.js';

/** libxml2, and so xmllint, lxml and PHP, refuse a document with a text node of more bytes than this. */
const MAX_TEXT_BYTES = 10_000_000;
/** A UTF-16 code unit takes at most three bytes of UTF-8, so a text of this length always fits. */
export const SAFE_TEXT_LENGTH = 3_333_333;
/** How far back a piece's end may move to avoid a blank. */
const LEEWAY = 1000;

/** `text` in pieces that each fit a text node. Empty comments go between them, and a reader joins them again. */
export function splitLongText(text: string): string[] {
  if (fits(text)) return [text];
  const pieces: string[] = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = endOfPiece(text, start + SAFE_TEXT_LENGTH);
    pieces.push(text.slice(start, end));
  }
  return pieces;
}

function fits(text: string): boolean {
  if (text.length <= SAFE_TEXT_LENGTH) return true;
  if (text.length > MAX_TEXT_BYTES) return false;
  return !/[\x80-\uFFFF]/.test(text) || new TextEncoder().encode(text).length <= MAX_TEXT_BYTES;
}

/** Never inside a surrogate pair; and if possible not beside a blank, since optimisers trim each piece. */
function endOfPiece(text: string, latest: number): number {
  if (latest >= text.length) return text.length;
  const start = latest - LEEWAY;
  const window = text.slice(start, latest + 1);
  const offset = window.search(/\S[^\s\uDC00-\uDFFF]/);
  return start + 1 + (offset >= 0 ? offset : window.search(/.[^\uDC00-\uDFFF]/s));
}
