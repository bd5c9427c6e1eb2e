import assert from 'node:assert/strict';
import { deflateSync, gzipSync, inflateSync } from 'node:zlib';
import { test } from 'uvu';
import { embedInPng, extractFromPng } from '../../../lib/hosts/png/index.js';
import { parse, stringify } from '../../../lib/index.js';
import { fails } from '../../support/failure.js';
import { chunkOf, pictureOf } from '../../support/pictures.js';

const HEADER = 'domarchive\0\x01\0\0\0';
const VALUE = {
  text: 'é€😀\0',
  bytes: Uint8Array.from({ length: 50_000 }, (_, at) => ((at * at) % 251) ^ (at >> 7)),
};
const holding = (...data: Array<Uint8Array | string>) => pictureOf(1, chunkOf('iTXt', ...data));

test('adds one compressed iTXt chunk before the end, and keeps every other byte', () => {
  const others = chunkOf('iTXt', 'domarchive 2\0\0\0\0\0text');
  const host = Buffer.concat([pictureOf(1, others), Buffer.from('after the end')]);
  const result = Buffer.from(embedInPng(host, VALUE));
  const start = host.indexOf('IEND') - 4;
  const stream = result.subarray(start + 8 + HEADER.length, start + 8 + result.readUInt32BE(start));
  assert.equal(inflateSync(stream).toString(), stringify(VALUE));
  assert.deepEqual(
    result,
    Buffer.concat([host.subarray(0, start), chunkOf('iTXt', HEADER, stream), host.subarray(start)]),
  );
  assert.equal(extractFromPng(result), stringify(VALUE));
});

test('takes an ArrayBuffer or a view, and gives a Buffer for a Buffer', () => {
  const padded = Uint8Array.of(0, ...pictureOf());
  assert.equal(embedInPng(padded.subarray(1), 1).constructor, Uint8Array);
  assert.equal(parse(extractFromPng(embedInPng(padded.slice(1).buffer, 1).buffer)), 1);
  assert.ok(Buffer.isBuffer(embedInPng(pictureOf(), 1)));
});

test('names tell archives apart, and `replace` saves over one in its place', () => {
  const long = `é"> ${Array.from({ length: 4000 }, (_, index) => Math.sin(index).toFixed(6))}`;
  const both = (first: number) =>
    embedInPng(embedInPng(pictureOf(), first, { name: long }), 2, { name: 'b' });
  assert.deepEqual(
    [long, 'b'].map((name) => parse(extractFromPng(both(1), { name }))),
    [1, 2],
  );
  assert.deepEqual(embedInPng(both(1), 3, { name: long, replace: true }), both(3));
  fails(() => embedInPng(both(1), 3, { name: 'b' }), 'ARCHIVE_EXISTS', /picture already holds.*"b"/);
  fails(() => extractFromPng(both(1)), 'AMBIGUOUS_ARCHIVE', /"b"/);
  fails(() => extractFromPng(both(1), { name: 'c' }), 'NO_ARCHIVE', /"c", only/);
  fails(() => extractFromPng(pictureOf()), 'NO_ARCHIVE', /picture holds no archive/);
});

test('reads a chunk that a tool stored without compression, or with a language', () => {
  assert.equal(parse(extractFromPng(holding('domarchive\0\0\0en\0state\0', stringify('é')))), 'é');
});

test('every cut and every changed byte is an error', () => {
  const whole = embedInPng(pictureOf(), 1);
  for (let at = 4; at < whole.length; at++) {
    fails(() => extractFromPng(whole.subarray(0, at)), 'BAD_ENCODING', /cut short/);
    const changed = whole.with(at, whole[at] ^ 1);
    fails(() => extractFromPng(changed), 'BAD_ENCODING', /bad CRC|cut short/);
    fails(() => embedInPng(changed, 2, { name: 'b' }), 'BAD_ENCODING');
  }
});

test('a chunk with a good CRC and bad content is an error', () => {
  const stream = deflateSync(stringify(12345), { level: 0 });
  const cases = [
    [HEADER, stream.subarray(0, -9)],
    [HEADER, Buffer.from(stream.toString('latin1').replace('12345', '12346'), 'latin1')],
    [HEADER, 'not zlib'],
    [HEADER],
    [HEADER, deflateSync('<other/>')],
    ['domarchive\0\x01\0en'],
  ];
  for (const data of cases) fails(() => extractFromPng(holding(...data)), 'BAD_ENCODING', /PNG is damaged/);
});

test('`limits.size` stops inflating, and refuses to save what it would not read', () => {
  const limits = { size: 20_000 };
  const large = embedInPng(pictureOf(), 'x'.repeat(100_000), { name: 'large' });
  fails(() => extractFromPng(large, { limits }), 'LIMIT_EXCEEDED', /inflated size/);
  fails(() => embedInPng(pictureOf(), 'x'.repeat(100_000), { limits }), 'LIMIT_EXCEEDED');
  assert.equal(parse(extractFromPng(embedInPng(large, 1), { limits })), 1);
});

test('says what it was given in place of a picture', () => {
  fails(() => extractFromPng(Buffer.from('<svg/>')), 'WRONG_FORMAT', /<svg.*\n.*embed and parse/);
  fails(() => extractFromPng(gzipSync(pictureOf())), 'WRONG_FORMAT', /gzip/);
  fails(() => embedInPng('a.png' as never, 1), 'BAD_ARGUMENT', /picture's bytes/);
});

test.run();
