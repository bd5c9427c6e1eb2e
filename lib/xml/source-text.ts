import type { ErrorCode } from '../errors/error.js';
import { type DecodedXml, declaredEncoding, decodeXml, toBytes } from './decode.js';
import type { XmlInput } from './dom.js';
import { cannotEncode, concatBytes, encodeText, fitMarkup, likeInput } from './encode.js';
import type { Limits } from './limits.js';
import { assertXml } from './open.js';
import type { Span } from './scan.js';
import { TextDecoder } from './text-codecs.js';

/** New text, or a span of the source to copy. */
export type Piece = string | Span;

/** New markup in place of a span. Its line ends and characters are fitted to the document. */
export interface TextEdit extends Span {
  readonly markup: string | readonly Piece[];
}

/** The text of a document that is going to be changed. What is not changed keeps its bytes, in every encoding. */
export class SourceText {
  /** Without its byte-order mark. */
  readonly text: string;
  /** In lower case: what its bytes were, or else what it declares, since text is going to be stored that way. */
  readonly encoding: string;
  readonly newline: string;
  readonly #input: XmlInput;
  readonly #mark: string;

  static open(input: XmlInput, code: ErrorCode, limits: Limits | undefined): SourceText {
    const decoded = decodeXml(input, limits);
    assertXml(decoded.text, code);
    return new SourceText(input, decoded);
  }

  constructor(input: XmlInput, { text, encoding, hasByteOrderMark }: DecodedXml) {
    this.text = text;
    this.encoding = encoding ?? declaredEncoding(text)?.toLowerCase() ?? 'utf-8';
    this.newline = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
    this.#input = input;
    this.#mark = hasByteOrderMark ? '\uFEFF' : '';
  }

  /** The document after these edits, which must not overlap. Text gives text, and bytes give bytes. */
  edit(edits: readonly TextEdit[]): string | Uint8Array {
    const fit = (piece: Piece): Piece => {
      if (typeof piece !== 'string') return piece;
      const markup = fitMarkup(piece, this.encoding);
      return this.newline === '\n' ? markup : markup.replace(/(?<!\r)\n/g, this.newline);
    };
    const pieces: Piece[] = [];
    let start = 0;
    for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
      pieces.push({ start, end: edit.start }, ...[edit.markup].flat().map(fit));
      start = edit.end;
    }
    pieces.push({ start, end: this.text.length });
    if (typeof this.#input === 'string') return this.#mark + this.#join(pieces);
    return likeInput(this.#input, this.#joinBytes(pieces));
  }

  /** A whole new version of the text, as a string. Strings are stored as UTF-8, so it may have to declare that. */
  toText(text: string): string {
    if (typeof this.#input === 'string' || this.encoding === 'utf-8') return this.#mark + text;
    if (!this.encoding.startsWith('utf') && !/\P{ASCII}/u.test(text)) return text;
    return text.replace(/^(\s*<\?xml\s[^>]*?encoding\s*=\s*["'])[^"']*/, '$1UTF-8');
  }

  /** A whole new version, in the document's encoding. */
  toBytes(version: readonly Piece[]): Uint8Array {
    const { encoding } = this;
    const text = this.#join(version);
    if (typeof this.#input === 'string')
      return encodeText((encoding.startsWith('utf-16') ? '\uFEFF' : this.#mark) + text, encoding);
    if (encoding.startsWith('utf')) return this.#joinBytes([text]);
    const bytes = this.#joinBytes(version);
    // In ISO-2022-JP, a copied span may leave a shift in force that changes the meaning of what follows.
    const isSound = encoding !== 'iso-2022-jp' || new TextDecoder(encoding).decode(bytes) === text;
    return isSound ? bytes : cannotEncode(text, encoding);
  }

  #join(pieces: readonly Piece[]): string {
    return pieces.map((it) => (typeof it === 'string' ? it : this.text.slice(it.start, it.end))).join('');
  }

  #joinBytes(pieces: readonly Piece[]): Uint8Array {
    const { text, encoding } = this;
    const mark = encodeText(this.#mark, encoding);
    const bytes = toBytes(this.#input).subarray(mark.length);
    const ends = pieces.flatMap((piece) => (typeof piece === 'string' ? [] : [piece.start, piece.end]));
    const offsets = byteOffsets(bytes, text, encoding, ends);
    const bytesOf = (piece: Piece): Uint8Array =>
      typeof piece === 'string'
        ? encodeText(piece, encoding)
        : bytes.subarray(offsets.get(piece.start), offsets.get(piece.end));
    return concatBytes([mark, ...pieces.map(bytesOf)]);
  }
}

/** For each of these offsets in `text`, the offset in its bytes. One pass of a decoder finds them all. */
function byteOffsets(
  bytes: Uint8Array,
  text: string,
  encoding: string,
  offsets: number[],
): Map<number, number> {
  if (bytes.length === text.length) return new Map(offsets.map((offset) => [offset, offset]));
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  let [read, decoded] = [0, 0];
  const bytesFor = (characters: number): number => {
    while (decoded < characters && read < bytes.length) {
      // No byte completes more than four characters, even after invalid bytes, so this step cannot go too far.
      const end = read + Math.ceil((characters - decoded) / 4);
      decoded += decoder.decode(bytes.subarray(read, end), { stream: true }).length;
      read = end;
    }
    return read;
  };
  const byteOffset = (offset: number): number => {
    if (offset === text.length) return bytes.length;
    // ISO-2022-JP has shifts between characters. Cutting right beside the ASCII one keeps them with their run.
    const endsRun =
      encoding === 'iso-2022-jp' && text.charCodeAt(offset - 1) >= 0x80 && text.charCodeAt(offset) < 0x80;
    return endsRun ? bytesFor(offset + 1) - 1 : bytesFor(offset);
  };
  return new Map(offsets.sort((a, b) => a - b).map((offset) => [offset, byteOffset(offset)]));
}
