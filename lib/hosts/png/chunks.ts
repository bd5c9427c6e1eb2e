import { gzipSync } from 'fflate';
import { type ErrorDetails, quote, refuse, XmlArchiveError } from '../../errors/error.js';
import { fromLatin1, toLatin1 } from '../../xml/base64.js';
import { concatBytes } from '../../xml/encode.js';
import { binaryFormatOf, PNG } from '../../xml/other-formats.js';
import type { Span } from '../../xml/scan.js';

const SIGNATURE = '\x89PNG\r\n\x1A\n';
/** A chunk is its data's length, its type, its data, and a CRC of the type and the data. Only the data varies in size. */
const FIELD = 4;

export interface Chunk extends Span {
  readonly type: string;
  readonly data: Uint8Array;
}

/** The chunks of a picture, from `IHDR` to `IEND`, each with its CRC checked. */
export function readChunks(png: Uint8Array): Chunk[] {
  assertSignature(png);
  const view = new DataView(png.buffer, png.byteOffset, png.byteLength);
  const chunks: Chunk[] = [];
  for (let start = SIGNATURE.length; chunks.at(-1)?.type !== 'IEND'; ) {
    const end = start + 3 * FIELD + (start + FIELD <= png.length ? view.getUint32(start) : 0);
    if (end > png.length) throw damagedPng(`it is cut short: the chunk at byte ${start} is not whole`);
    const body = png.subarray(start + FIELD, end - FIELD);
    const type = toLatin1(body.subarray(0, FIELD));
    if (crc32(body) !== view.getUint32(end - FIELD))
      throw damagedPng(`the chunk ${quote(type)} at byte ${start} has a bad CRC`);
    if (chunks.length === 0 && type !== 'IHDR') throw damagedPng('its first chunk is not IHDR');
    chunks.push({ type, data: body.subarray(FIELD), start, end });
    start = end;
  }
  return chunks;
}

export function printChunk(type: string, data: readonly Uint8Array[]): Uint8Array {
  const body = concatBytes([fromLatin1(type), ...data]);
  return concatBytes([uint32(body.length - FIELD), body, uint32(crc32(body))]);
}

function uint32(value: number): Uint8Array {
  return Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
}

export function damagedPng(problem: string, details?: ErrorDetails): XmlArchiveError {
  const remedy = 'Restore the file from a copy.';
  return new XmlArchiveError('BAD_ENCODING', `the PNG is damaged: ${problem}`, { ...details, remedy });
}

function assertSignature(png: Uint8Array): void {
  const head = toLatin1(png.subarray(0, SIGNATURE.length));
  if (head === SIGNATURE) return;
  const format = binaryFormatOf(png);
  if (format === PNG) throw damagedPng('its signature is cut short, or was changed by a transfer as text');
  const found = format?.name ?? (head === '' ? 'no bytes' : `bytes that start ${quote(head)}`);
  const remedy =
    format?.remedy ??
    "Pass a PNG file's bytes. For an SVG, use embed and parse; for a page, domarchive/html.";
  refuse('WRONG_FORMAT', `expected a PNG picture, but found ${found}`, remedy);
}

/** fflate exports no function for it, but a gzip stream ends with the same CRC, and then with a length. */
function crc32(bytes: Uint8Array): number {
  const gzip = gzipSync(bytes, { level: 0 });
  return new DataView(gzip.buffer, gzip.byteOffset).getUint32(gzip.length - 8, true);
}
