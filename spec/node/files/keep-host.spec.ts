import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { test } from 'uvu';
import { embedInHtml } from '../../../lib/hosts/html/index.js';
import { embedInPng } from '../../../lib/hosts/png/index.js';
import { embed, stringify, type XmlArchiveError } from '../../../lib/index.js';
import { load, loadSync, save, saveSync } from '../../../lib/node/index.js';
import { scratch } from '../support.js';

const PAGE = Buffer.from('<!DOCTYPE html><title>é</title><p>Hello');
const PIXEL = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);
const silent = { onWarning: assert.fail };

test('a page or a picture is kept, with its other archives', async () => {
  for (const [host, embedIn] of [
    [PAGE, embedInHtml],
    [Buffer.from('<!DOCTYPE html><title>Well-formed by chance</title>'), embedInHtml],
    [PIXEL, embedInPng],
  ] as const) {
    const other = embedIn(host, 'other', { name: 'b' });
    for (const write of [save, saveSync]) {
      const path = scratch('host', embedIn(other, 'old', { name: 'a' }));
      await write(path, ['</script>é'], { name: 'a', ...silent });
      assert.deepEqual(readFileSync(path), Buffer.from(embedIn(other, ['</script>é'], { name: 'a' })));
      assert.deepEqual(
        [await load(path, { name: 'a' }), await load(path, { name: 'b' })],
        [['</script>é'], 'other'],
      );
    }
    const packed = scratch('host.gz', gzipSync(host));
    await save(packed, 1, silent);
    assert.deepEqual(gunzipSync(readFileSync(packed)), Buffer.from(embedIn(host, 1)));
  }
});

test('saveSync and loadSync lose no pending save of another archive in the host', async () => {
  for (const host of [PAGE, PIXEL]) {
    for (const isQuitting of [true, false]) {
      const path = scratch('host', host);
      const saves = ['a', 'b', 'a'].map((name, index) => save(path, index, { name }));
      if (isQuitting) saveSync(path, 3, { name: 'b' });
      const contents = () => ['a', 'b'].map((name) => loadSync(path, { name }));
      assert.deepEqual(contents(), [2, isQuitting ? 3 : 1]);
      await Promise.all(saves);
      assert.deepEqual(contents(), [2, isQuitting ? 3 : 1]);
    }
  }
});

test('a damaged picture is left as it is', async () => {
  const path = scratch('cut.png', PIXEL.subarray(0, -5));
  await assert.rejects(save(path, 1), { name: 'XmlArchiveError', source: path });
  assert.deepEqual(readFileSync(path), PIXEL.subarray(0, -5));
});

test('an XML document is replaced with a warning, which can stop that, and which removing the file ends', async () => {
  const svg = embed('<svg><circle r="4"/></svg>', 'old');
  for (const content of [svg, gzipSync(svg), Buffer.from(`\uFEFF${svg}`, 'utf16le')]) {
    const [path, heard] = [scratch('drawing.svg', content), [] as XmlArchiveError[]];
    await assert.rejects(save(path, 'new', silent), /whole <svg> document.*embed/s);
    assert.equal(await load(path), 'old');
    await save(path, 'new', { onWarning: (warning) => heard.push(warning) });
    assert.deepEqual([readFileSync(path, 'utf8'), heard.length], [stringify('new'), 1]);
    rmSync(path);
    await save(path, 'new', silent);
  }
});

test('an archive or a damaged file is replaced in silence', async () => {
  const archive = stringify('old', { namespace: { uri: 'urn:a', prefix: 'a' } });
  const olds = [
    archive,
    Buffer.from(`\uFEFF${archive}`, 'utf16le'),
    gzipSync(archive).subarray(0, 20),
    '',
    '{}',
    '<cut',
  ];
  for (const old of olds) {
    const path = scratch('state.xml', old);
    await save(path, 'new', silent);
    assert.equal(readFileSync(path, 'utf8'), stringify('new'));
  }
});

test.run();
