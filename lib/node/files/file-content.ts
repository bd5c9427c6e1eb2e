import { constants } from 'node:buffer';
import { existsSync } from 'node:fs';
import { messageOf, XmlArchiveError } from '../../errors/error.js';
import { type Limits, limitExceeded, resolveLimits, withinSize } from '../../xml/limits.js';
import { targetOf } from './file-paths.js';
import { type FileSteps, runSteps, step } from './file-steps.js';

/** What a file holds, unpacked. */
export interface FileContent {
  readonly bytes: Uint8Array;
  readonly isCompressed: boolean;
}

/** Room for gzip's header, which makes a very small document larger. */
const GZIP_OVERHEAD = 1024;
const FIRST_CHUNK = 2 ** 14;

export function isCompressedName(name: string): boolean {
  return /\.gz$/i.test(name);
}

export function isGzip(stored: Uint8Array): boolean {
  return stored[0] === 0x1f && stored[1] === 0x8b;
}

/** Stops reading, and unpacking, as soon as `limits.size` is passed. Compression is known by its first bytes. */
export function* readContent(path: string, given: Limits | undefined): FileSteps<FileContent> {
  const limits = resolveLimits(given);
  // Saves go to the path's target. But a link to a pipe, such as /dev/stdin, has none, and must be opened itself.
  const readable = existsSync(path) ? path : targetOf(path);
  return yield* unpack(yield* readStart(readable, limits.size + GZIP_OVERHEAD), limits);
}

/** The same for a stream. */
export async function collectContent(
  open: () => AsyncIterable<Uint8Array>,
  given: Limits | undefined,
): Promise<FileContent> {
  const limits = resolveLimits(given);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of open()) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > limits.size + GZIP_OVERHEAD) break;
  }
  return runSteps(unpack(Buffer.concat(chunks), limits));
}

/** The bytes of a file or a pipe, up to its end or until there are more than `enough`. */
export function* readStart(path: string, enough: number): FileSteps<Uint8Array> {
  const file = yield* step((io) => io.open(path, 'r'));
  try {
    const chunks: Uint8Array[] = [];
    let room = Buffer.alloc(0);
    for (let size = 0; size <= enough; ) {
      if (room.length === 0) room = Buffer.allocUnsafe(Math.min(FIRST_CHUNK + size, 2 ** 22));
      const { bytesRead } = yield* step(() => file.read(room));
      if (bytesRead === 0) break;
      chunks.push(room.subarray(0, bytesRead));
      room = room.subarray(bytesRead);
      size += bytesRead;
    }
    return Buffer.concat(chunks);
  } finally {
    yield* step(() => file.close());
  }
}

/** The bytes to store. What could not be read again within the limits is refused. */
export function* pack(
  { bytes, isCompressed }: FileContent,
  limits: Limits | undefined,
): FileSteps<Uint8Array> {
  withinSize(bytes, limits);
  return isCompressed ? yield* step((io) => io.gzip(bytes)) : bytes;
}

function* unpack(stored: Uint8Array, limits: Required<Limits>): FileSteps<FileContent> {
  if (!isGzip(stored)) return { bytes: withinSize(stored, limits), isCompressed: false };
  // Reading has stopped short of the end of a larger file, which would look like damage.
  withinSize(stored.subarray(GZIP_OVERHEAD), limits);
  const maxOutputLength = Math.min(Math.floor(limits.size) || 1, constants.MAX_LENGTH);
  try {
    const bytes = yield* step((io) => io.gunzip(stored, { maxOutputLength }));
    return { bytes, isCompressed: true };
  } catch (cause) {
    if (Object(cause).code === 'ERR_BUFFER_TOO_LARGE')
      throw limitExceeded("the document's unpacked size", 'size', limits);
    throw new XmlArchiveError('BAD_ENCODING', `the compressed data is damaged: ${messageOf(cause)}`, {
      remedy: 'Restore the file from a copy.',
      cause,
    });
  }
}
