import { crc32, deflateSync } from 'node:zlib';

export function chunkOf(type: string, ...data: Array<Uint8Array | string>): Buffer {
  const body = Buffer.concat([type, ...data].map((part) => Buffer.from(part)));
  const chunk = Buffer.concat([Buffer.alloc(4), body, Buffer.alloc(4)]);
  chunk.writeUInt32BE(body.length - 4);
  chunk.writeUInt32BE(crc32(body), chunk.length - 4);
  return chunk;
}

/** A grey square, with these chunks before its end. Its pixels are stored without compression. */
export function pictureOf(side = 1, ...chunks: Buffer[]): Buffer {
  const header = Buffer.from([0, 0, side >> 8, side, 0, 0, side >> 8, side, 8, 0, 0, 0, 0]);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1A\n', 'latin1'),
    chunkOf('IHDR', header),
    chunkOf('IDAT', deflateSync(Buffer.alloc(side * (side + 1)), { level: 0 })),
    ...chunks,
    chunkOf('IEND'),
  ]);
}
