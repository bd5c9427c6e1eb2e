import { crc32 } from 'node:zlib';
import { embedInHtml, extractFromHtml } from '../lib/hosts/html/index.js';
import { embedInPng, extractFromPng } from '../lib/hosts/png/index.js';
import { embed } from '../lib/index.js';
import { reportRatio, timeInTurns } from './measure.js';

function pageOf(rows: number, end = ''): Buffer {
  const row = (_: unknown, index: number) =>
    `<tr><td>${index}<td><a href="/item/${index}">Café &amp; more</a>\n`;
  return Buffer.from(
    `<!doctype html><meta charset=utf-8><title>Items</title><table>${Array.from({ length: rows }, row).join('')}${end}`,
  );
}

/** The chunks of a picture, with data that nothing here decodes. */
function pictureOf(chunks: number): Buffer {
  const chunk = (type: string, length: number): Buffer => {
    const bytes = Buffer.alloc(length + 12, 1);
    bytes.writeUInt32BE(length);
    bytes.write(type, 4);
    bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), length + 8);
    return bytes;
  };
  const signature = Buffer.from('\x89PNG\r\n\x1A\n', 'latin1');
  return Buffer.concat([
    signature,
    chunk('IHDR', 13),
    ...Array(chunks).fill(chunk('IDAT', 8192)),
    chunk('IEND', 0),
  ]);
}

const recordsOf = (count: number) =>
  Array.from({ length: count }, (_, id) => ({ id, label: `Shape ${id}`, x: id / 7 }));
const bytesOf = (count: number) =>
  Uint32Array.from({ length: count }, (_, at) => Math.imul(at, at * 2654435761));

const PAGE = { embed: embedInHtml, extract: extractFromHtml };
const PICTURE = { embed: embedInPng, extract: extractFromPng };
const CASES = [
  ['page', PAGE, (scale: number) => [pageOf(2000 * scale), 1]],
  [
    'page that ends in an SVG',
    PAGE,
    (scale: number) => [pageOf(2000 * scale, embed('<svg/>', 1, { name: 'svg' })), 1],
  ],
  ['records in a page', PAGE, (scale: number) => [pageOf(1), recordsOf(2000 * scale)]],
  ['bytes in a page', PAGE, (scale: number) => [pageOf(1), bytesOf(100_000 * scale)]],
  ['picture', PICTURE, (scale: number) => [pictureOf(200 * scale), 1]],
  ['records in a picture', PICTURE, (scale: number) => [pictureOf(1), recordsOf(2000 * scale)]],
  ['bytes in a picture', PICTURE, (scale: number) => [pictureOf(1), bytesOf(100_000 * scale)]],
] as const;

for (const [label, way, make] of CASES) {
  const sizes = [10, 1].map((scale) => {
    const [host, value] = make(scale) as [Buffer, unknown];
    const saved = way.embed(host, value);
    return { embed: () => way.embed(host, value), extract: () => way.extract(saved) };
  });
  for (const action of ['embed', 'extract'] as const) {
    const [large, small] = timeInTurns(
      sizes.map((size) => size[action]),
      5,
    );
    reportRatio(`Ten times the ${label}: ${action}`, large, small, 13);
  }
}
