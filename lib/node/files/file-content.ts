import { constants } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { messageOf, XmlArchiveError } from '../../errors/error.js';
import { type Limits, limitExceeded, resolveLimits } from '../../xml/limits.js';

/** What a file holds, unpacked. */
export interface FileContent {
  readonly bytes: Uint8Array;
  readonly isCompressed: boolean;
}

/** Room for gzip's header, which makes a very small document larger. */
const GZIP_OVERHEAD = 1024;

export function isCompressedName(name: string): boolean {
  return /\.gz$/i.test(name);
}

export function readContent(path: string, limits: Limits | undefined): Promise<FileContent> {
  return collectContent(() => createReadStream(path, { highWaterMark: 2 ** 20 }), limits);
}

/** Stops reading, and unpacking, as soon as `limits.size` is passed. Compression is known by its first bytes. */
export async function collectContent(
  open: () => AsyncIterable<Uint8Array>,
  given: Limits | undefined,
): Promise<FileContent> {
  const limits = resolveLimits(given);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of open()) {
    size += chunk.length;
    assertSize(size - GZIP_OVERHEAD, limits);
    chunks.push(chunk);
  }
  const stored = Buffer.concat(chunks);
  const isCompressed = stored[0] === 0x1f && stored[1] === 0x8b;
  const bytes = isCompressed ? await unpack(stored, limits) : stored;
  assertSize(bytes.length, limits);
  return { bytes, isCompressed };
}

/** The bytes to store. What could not be read again within the limits is refused. */
export async function pack(
  { bytes, isCompressed }: FileContent,
  limits: Limits | undefined,
): Promise<Uint8Array> {
  assertSize(bytes.length, resolveLimits(limits));
  return isCompressed ? promisify(gzip)(bytes) : bytes;
}

async function unpack(stored: Uint8Array, limits: Required<Limits>): Promise<Uint8Array> {
  const maxOutputLength = Math.min(Math.floor(limits.size) + 1, constants.MAX_LENGTH);
  try {
    return await promisify(gunzip)(stored, { maxOutputLength });
  } catch (cause) {
    if (Object(cause).code === 'ERR_BUFFER_TOO_LARGE')
      throw limitExceeded("the document's unpacked size", 'size', limits);
    throw new XmlArchiveError('BAD_ENCODING', `the compressed data is damaged: ${messageOf(cause)}`, {
      remedy: 'Restore the file from a copy.',
      cause,
    });
  }
}

function assertSize(size: number, limits: Required<Limits>): void {
  if (size > limits.size) throw limitExceeded("the document's size", 'size', limits);
}
