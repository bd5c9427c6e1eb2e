// Chromium and pngcheck judge real pages and pictures.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import type { Browser, Page } from 'playwright-core';
import { test } from 'uvu';
import { embedInHtml, extractFromHtml } from '../../lib/hosts/html/index.js';
import { embedInPng, extractFromPng } from '../../lib/hosts/png/index.js';
import { embed, parse, stringify } from '../../lib/index.js';
import { launch } from '../browser/chromium.js';
import { corpusFiles, run, temporaryFolder } from '../support/external.js';
import { ROOT } from '../support/pages.js';

const STATE = { '</script><!--<script>': ['é€😀\\~', ' a\r\n b', new Map([[1n, new Date(0)]]), null] };
const ADDRESS = 'http://page.invalid/';
let browser: Browser;
let page: Page;
let library: string;
let served: Buffer;

test.before(async () => {
  const contents = ['', 'hosts/html/', 'hosts/png/']
    .map((folder) => `export * from './lib/${folder}index.ts';`)
    .join('');
  const options = { bundle: true, write: false, globalName: 'library', platform: 'browser' } as const;
  library = (await build({ stdin: { contents, resolveDir: ROOT }, ...options })).outputFiles[0].text;
  browser = await launch();
  page = await browser.newPage();
  // No request leaves the browser: the page is answered from here, and what it links to is refused.
  await page.route('**', (route) =>
    route.request().url() === ADDRESS
      ? route.fulfill({ body: served, contentType: 'text/html' })
      : route.abort(),
  );
});
test.after(() => browser?.close());

async function show(html: Uint8Array | string) {
  served = Buffer.from(html);
  await page.goto(ADDRESS);
  const facts = await page.evaluate(() => [document.compatMode, document.characterSet, document.title]);
  return { facts, screenshot: (await page.screenshot({ fullPage: true })).toString('base64') };
}

const withLibrary = (code: string) => page.evaluate(`${library};${code}`);

async function assertReadsBack(options = {}): Promise<void> {
  const live = await withLibrary('library.stringify(library.parse(library.extractFromHtml(document)))');
  assert.equal(live, stringify(STATE));
  const outerHtml = await page.evaluate(() => document.documentElement.outerHTML);
  assert.deepEqual(parse(extractFromHtml(outerHtml), options), STATE);
}

test('each page looks the same, and the state reads back from the live page and from its outerHTML', async () => {
  const awkward = [
    'no markup at all',
    '<p>quirks<table><td>a',
    '<!doctype html><p><meta charset=koi8-r>\xD1',
    '<meta charset=shift_jis><title>\x93\xFA</title><style>body > :last-child { color: red }</style><p>\x95\x5C',
    '<!doctype html><p>a<textarea>never closed',
  ];
  const pages = [
    ...corpusFiles('pages').map((file) => readFileSync(file)),
    ...awkward.map((text) => Buffer.from(text, 'latin1')),
  ];
  for (const bytes of pages) {
    const before = await show(bytes);
    const after = await show(embedInHtml(bytes, STATE, { indent: 2 }));
    assert.deepEqual(after.facts, before.facts);
    assert.ok(after.screenshot === before.screenshot, bytes.toString().slice(0, 200));
    await assertReadsBack();
  }
});

test('the archive of a pasted SVG reads back too', async () => {
  for (const namespace of [undefined, { uri: 'urn:s', prefix: 'myState' }]) {
    const svg = embed('<svg xmlns="http://www.w3.org/2000/svg"><metadata/></svg>', STATE, {
      at: 'metadata',
      namespace,
    });
    await show(`<!doctype html><meta charset=utf-8><p>${svg}`);
    await assertReadsBack();
  }
});

test('a page embeds in its own text, and finds an archive that was written into its DOM', async () => {
  await show('<!doctype html><p>a');
  const texts = await withLibrary(`
    const saved = library.embedInHtml(document.documentElement.outerHTML, [1]);
    new library.XmlWriter(document, document.head).writeObject([2]);
    [saved, document].map((source) => library.extractFromHtml(source))`);
  assert.deepEqual(
    texts.map((text) => parse(text)),
    [[1], [2]],
  );
});

test('pngcheck takes each picture, and Chromium shows the same pixels and reads the state', async () => {
  const file = join(temporaryFolder(), 'picture.png');
  for (const original of corpusFiles('pictures').map((path) => readFileSync(path))) {
    const picture = embedInPng(original, STATE);
    writeFileSync(file, picture);
    assert.match(run('pngcheck', ['-v', file]), /iTXt .* keyword: domarchive\s+compressed/);
    const image = (bytes) =>
      show(`<img src="data:image/png;base64,${Buffer.from(bytes).toString('base64')}">`);
    assert.deepEqual(await image(original), await image(picture));
    assert.equal(await page.$eval('img', (shown) => shown.naturalWidth), original.readUInt32BE(16));

    const [text, saved] = await withLibrary(`
      const picture = Uint8Array.from(${JSON.stringify([...picture])});
      [library.extractFromPng(picture), [...library.embedInPng(picture, 2, { name: 'b' })]]`);
    assert.deepEqual([parse(text), parse(extractFromPng(Uint8Array.from(saved), { name: 'b' }))], [STATE, 2]);
  }
});

test.run();
