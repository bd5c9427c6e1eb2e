import assert from 'node:assert/strict';
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { test } from 'uvu';
import { Diagram, Oval, registry } from '../../docs/examples/diagram-editor/model.js';
import { XmlEditor, XmlReader } from '../../lib/index.js';
import { run, temporaryFolder } from '../support/external.js';
import { launch, openPage } from './chromium.js';

const saved = join(temporaryFolder(), 'diagram.svg');
const errors: string[] = [];
let server: ChildProcess;
let browser: Browser;
let page: Page;

const shape = (label: string) => page.locator('[data-shape]', { hasText: label });
const fillsOf = (): Promise<string[]> =>
  page.$$eval('[data-shape] > :first-child', (outlines) =>
    outlines.map((outline) => outline.getAttribute('fill')),
  );

async function centreOf(label: string): Promise<[number, number]> {
  const { x, y, width, height } = await shape(label).boundingBox();
  return [x + width / 2, y + height / 2];
}

async function open(name: string, buffer: Buffer, status: RegExp): Promise<void> {
  await page.setInputFiles('#file', { name, mimeType: 'image/svg+xml', buffer });
  await page.locator('#status', { hasText: status }).waitFor();
}

test('the example is served, and shows its sample', async () => {
  const program = fileURLToPath(new URL('../../docs/examples/diagram-editor/serve.ts', import.meta.url));
  server = spawn(process.execPath, ['--import', 'tsx', program], { stdio: ['ignore', 'pipe', 'inherit'] });
  const [address] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
  browser = await launch();
  page = await openPage(browser, errors);
  await page.goto(`${address}`.trim());
  await shape('Shipped').waitFor();
  assert.equal(await page.locator('[data-shape]').count(), 5);
  // This is how docs/images/diagram-editor.png is made.
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
});

test.after(async () => {
  server?.kill();
  await browser?.close();
});
test.after.each(() => assert.deepEqual(errors.splice(0), []));

test('a diagram is changed and saved, and Node reads its objects', async () => {
  await page.click('#oval');
  await page.fill('#label', 'R&D <5>');
  await page.click('#link');
  await page.mouse.click(...(await centreOf('Pack parcel')));
  const [x, y] = await centreOf('R&D');
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x - 20, y + 40);
  await page.mouse.up();
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#save')]);
  await download.saveAs(saved);

  run('xmllint', ['--noout', saved]);
  const { shapes, styles } = new XmlReader(readFileSync(saved), { registry }).readObject(Diagram);
  const added = shapes[5];
  assert.ok(added instanceof Oval);
  assert.deepEqual([added.label, added.x, added.y], ['R&D <5>', 510, 90]);
  assert.ok(added.style === styles[0] && added.links[0].from === added && added.links[0].to === shapes[3]);
});

test('the saved file is a plain picture, which shows nothing of its archive', async () => {
  const viewer = await openPage(browser, errors);
  await viewer.goto(pathToFileURL(saved).href);
  assert.equal(await viewer.locator('svg > g').count(), 6);
  const withArchive = await viewer.screenshot();
  await viewer.$eval('metadata', (metadata) => metadata.remove());
  assert.ok(withArchive.equals(await viewer.screenshot()));

  await viewer.goto('about:blank');
  await viewer.setContent(`<img src="data:image/svg+xml;base64,${readFileSync(saved, 'base64')}">`);
  assert.equal(await viewer.$eval('img', (image) => image.naturalWidth), 640);
});

test('it reopens with live objects: one shared style colours all its shapes', async () => {
  await page.reload();
  await open('diagram.svg', readFileSync(saved), /Opened diagram.svg/);
  await page.mouse.click(...(await centreOf('R&D')));
  await page.fill('#fill', '#ff0000');
  assert.deepEqual(
    (await fillsOf()).map((fill) => fill === '#ff0000'),
    [true, false, false, false, true, true],
  );
  await page.mouse.click(...(await centreOf('Pack parcel')));
  await page.click('#delete');
  assert.equal(await page.locator('#canvas line').count(), 3);
});

test('it opens a file that was edited with XPath', async () => {
  const editor = new XmlEditor(readFileSync(saved));
  editor.set("field(//*[@class = 'Oval'], 'label')", 'Edited');
  await open('edited.svg', Buffer.from(editor.toString()), /Opened edited.svg/);
  assert.equal(await shape('Edited').count(), 3);
});

test('it saves a PNG that shows the diagram, and reopens it', async () => {
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#save-png')]);
  const file = saved.replace(/svg$/, 'png');
  await download.saveAs(file);
  assert.match(run('pngcheck', [file]), /640x480/);
  const [x, y] = await page.$eval('[data-shape] > :first-child', (outline) => {
    const [own, whole] = [outline, outline.ownerSVGElement].map((node) => node.getBoundingClientRect());
    return [own.x - whole.x + own.width / 2, own.y - whole.y + 6];
  });
  const pixel = await page.evaluate(
    async ([bytes, x, y]) => {
      const context = new OffscreenCanvas(640, 480).getContext('2d');
      context.drawImage(await createImageBitmap(new Blob([Uint8Array.from(bytes)])), 0, 0);
      return [...context.getImageData(x, y, 1, 1).data];
    },
    [[...readFileSync(file)], x, y],
  );
  assert.equal(`#${Buffer.from(pixel).toString('hex')}`, `${(await fillsOf())[0]}ff`);

  await page.reload();
  await open('diagram.png', readFileSync(file), /Opened diagram.png/);
  assert.equal(await shape('Edited').count(), 3);
});

test('a picture with no archive is refused, and the diagram stays', async () => {
  await open('other.svg', Buffer.from('<svg xmlns="http://www.w3.org/2000/svg"/>'), /holds no archive/);
  assert.equal(await page.locator('[data-shape]').count(), 6);
});

test.run();
