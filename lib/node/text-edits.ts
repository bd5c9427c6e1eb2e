import type { DecodedXml } from '../xml/decode.js';
import { assemble, type Piece } from '../xml/encode.js';
import type { Span } from '../xml/scan.js';

/** New markup in place of a span of a document's text. */
export interface Cut extends Span {
  readonly markup: string;
}

/** The document after these cuts, which must not overlap. Every other byte stays as it was. */
export function applyCuts(bytes: Uint8Array, decoded: DecodedXml, cuts: readonly Cut[]): Uint8Array {
  const pieces: Piece[] = [];
  let start = 0;
  for (const cut of cuts.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    pieces.push({ start, end: cut.start }, cut.markup);
    start = cut.end;
  }
  pieces.push({ start, end: decoded.text.length });
  // As text, UTF-8 is spared a search for each span among the bytes.
  const encoding = decoded.encoding === 'utf-8' ? undefined : decoded.encoding;
  const result = assemble(bytes, { ...decoded, encoding }, pieces);
  return typeof result === 'string' ? Buffer.from(result) : result;
}

/** The blanks between `offset` and the start of its line; none where anything else stands there. */
export function marginAt(text: string, offset: number): string {
  const lines = text.slice(startOfBlanks(text, offset), offset).split(/[\r\n]/);
  return lines.length > 1 ? (lines.at(-1) as string) : '';
}

export function startOfBlanks(text: string, end: number): number {
  let start = end;
  while (/[ \t\r\n]/.test(text.charAt(start - 1))) start--;
  return start;
}
