import { Unzlib, zlibSync } from 'fflate';
import { messageOf } from '../../errors/error.js';
import { concatBytes } from '../../xml/encode.js';
import { type Limits, limitExceeded } from '../../xml/limits.js';
import { damagedPng } from './chunks.js';

/** Deflate expands its input at most about 1,000 times, so a step of this size overshoots a limit by 4 MB at most. */
const STEP = 4096;

/** What a zlib stream holds. With `isEnough`, only as far as the first piece that passes that test. */
export function inflate(
  stream: Uint8Array,
  limits: Required<Limits>,
  isEnough?: (piece: Uint8Array) => boolean,
): Uint8Array {
  const pieces: Uint8Array[] = [];
  let [size, isStopped] = [0, false];
  const inflater = new Unzlib((piece) => {
    pieces.push(piece);
    size += piece.length;
    isStopped ||= isEnough?.(piece) === true;
  });
  for (let at = 0; at < stream.length && !isStopped; at += STEP) {
    try {
      inflater.push(stream.subarray(at, at + STEP), at + STEP >= stream.length);
    } catch (cause) {
      throw damagedPng(`its archive cannot be inflated: ${messageOf(cause)}`, { cause });
    }
    if (size > limits.size && !isStopped) throw limitExceeded("the archive's inflated size", 'size', limits);
  }
  const bytes = concatBytes(pieces);
  if (isStopped || checksumOf(zlibSync(bytes, { level: 0 })) === checksumOf(stream)) return bytes;
  throw damagedPng('its archive does not match its checksum');
}

/** A zlib stream ends with a checksum of its content. fflate writes it, but does not check it. */
function checksumOf(stream: Uint8Array): string {
  return stream.subarray(-4).join();
}
