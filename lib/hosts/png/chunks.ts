import { quote, XmlArchiveError } from '../../errors/error.js';
import { toLatin1 } from '../../xml/base64.js';
import { concatBytes, fromLatin1 } from '../../xml/encode.js';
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

export function printChunk(type: string, data: Uint8Array): Uint8Array {
  const body = concatBytes([fromLatin1(type), data]);
  return concatBytes([uint32(data.length), body, uint32(crc32(body))]);
}

export function uint32(value: number): Uint8Array {
  return Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
}

export function damagedPng(problem: string, cause?: unknown): XmlArchiveError {
  const remedy = 'Restore the file from a copy.';
  return new XmlArchiveError(
    'BAD_ENCODING',
    `the PNG is damaged: ${problem}`,
    cause ? { remedy, cause } : { remedy },
  );
}

function assertSignature(png: Uint8Array): void {
  const head = toLatin1(png.subarray(0, SIGNATURE.length));
  if (head === SIGNATURE) return;
  const format = binaryFormatOf(png);
  if (format === PNG) throw damagedPng('its signature is cut short, or was changed by a transfer as text');
  const found = format?.name ?? (head === '' ? 'no bytes' : `bytes that start ${quote(head)}`);
  throw new XmlArchiveError('WRONG_FORMAT', `expected a PNG picture, but found ${found}`, {
    remedy: format?.remedy ?? "Pass a PNG file's bytes. For an SVG, use embed and parse.",
  });
}

let crcTable: Uint32Array | undefined;

function crc32(bytes: Uint8Array): number {
  crcTable ??= Uint32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  });
  let crc = -1;
  for (let at = 0; at < bytes.length; at++)
    crc = (crcTable[(crc ^ (bytes[at] as number)) & 0xff] as number) ^ (crc >>> 8);
  return ~crc >>> 0;
}
