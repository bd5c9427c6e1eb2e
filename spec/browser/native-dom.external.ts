import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import type { Browser, Page } from 'playwright-core';
import { test } from 'uvu';
import { embed, parse, Registry, stringify } from '../../lib/index.js';
import { Account, CASES, registry } from '../support/cases.js';
import { QUERIED_ARCHIVE, QUERIES } from '../support/queries.js';
import { bytesOf, writerOf } from '../support/round-trip.js';
import { assertSameGraph } from '../support/same-graph.js';
import { launch, openPage } from './chromium.js';
import type { inPage } from './in-page.js';

const LAYOUTS = [
  {},
  { namespace: { uri: 'urn:a' } },
  { namespace: { uri: 'urn:a', prefix: 'a' }, classNameAsTagName: true },
];
const PICTURE = '<svg xmlns="http://www.w3.org/2000/svg"><metadata/><rect width="9" height="9"/></svg>';
const errors: string[] = [];
let browser: Browser;
let page: Page;

function call<K extends keyof typeof inPage>(
  name: K,
  argument?: unknown,
): Promise<ReturnType<(typeof inPage)[K]>> {
  return page.evaluate(([name, argument]) => globalThis.inPage[name](argument), [name, argument]);
}

test('the library bundles for a browser, and loads there', async () => {
  const entryPoints = [fileURLToPath(new URL('in-page.ts', import.meta.url))];
  const { outputFiles } = await build({ entryPoints, bundle: true, platform: 'browser', write: false });
  browser = await launch();
  page = await openPage(browser, errors);
  await page.addScriptTag({ content: outputFiles[0].text });
  assert.equal(await page.evaluate('typeof inPage'), 'object');
});

test.after(() => browser?.close());
test.after.each(() => assert.deepEqual(errors.splice(0), []));

test('Node reads each case from what the native XMLSerializer printed', async () => {
  for (const layout of LAYOUTS) {
    const texts = await call('writeCases', layout);
    for (const [index, { make }] of CASES.entries())
      assertSameGraph(parse(Buffer.from(texts[index]), { registry }), make());
  }
});

test('the browser reads each case that Node wrote', async () => {
  for (const layout of LAYOUTS) {
    const texts = CASES.map(({ make }) =>
      new TextDecoder().decode(bytesOf(writerOf(make(), { registry, ...layout }).getDocument())),
    );
    assert.deepEqual(await call('readCases', texts), []);
  }
  const embedded = CASES.map(({ make }) => embed(PICTURE, make(), { registry, at: 'metadata', indent: 2 }));
  assert.deepEqual(await call('readCases', embedded), []);
});

test('an empty native Document takes the archive as its root, and gives native nodes', async () => {
  const values =
    '<object field="first" objectREF="1" n="2"/>' +
    '<array field="second" objectID="1" length="1" n="3"><number n="1">7</number></array>';
  const text = `<archive objectArchive="true" format="1"><suids/>${values}</archive>`;
  assert.deepEqual(await call('writeAsRoot'), { isNative: true, text });
});

test('both write the same text for the same graph', async () => {
  assert.deepEqual(
    await call('stringifyCases'),
    CASES.map(({ make }) => stringify(make(), { registry })),
  );
});

test("select on a native document agrees with the browser's own XPath", async () => {
  // Browsers have no namespace axis.
  const queries = QUERIES.filter((query) => !query.includes('namespace::'));
  for (const [index, [ours, theirs]] of (await call('select', [QUERIED_ARCHIVE, queries])).entries())
    assert.deepEqual(ours, theirs, queries[index]);
});

test('the editor changes a native document', async () => {
  const shared = new Account().withPin(5);
  for (const layout of LAYOUTS) {
    const { text, problems } = await call(
      'edit',
      embed(PICTURE, [[shared], shared], { registry, ...layout }),
    );
    const partner = Object.assign(new Account(), { owner: 'New\r' });
    assertSameGraph(parse(text, { registry }), [Object.assign(new Account().withPin(5), { partner })]);
    assert.deepEqual(problems, []);
  }
});

test('embed gives the bytes that it gives in Node', async () => {
  const host = Buffer.from('<?xml version="1.0" encoding="windows-1252"?><a>\x80</a>', 'latin1');
  assert.deepEqual(await call('embed', [...embed(host, 'é')]), [...embed(host, 'é€')]);
});

test("an archive can stand in the page's own HTML document", async () => {
  assertSameGraph(
    parse(await call('writeIntoPage'), { registry }),
    CASES.map(({ make }) => make()),
  );
});

test('a picture that holds an archive stays whole when it is pasted into HTML', async () => {
  const names = [
    'table',
    'Meta',
    'p',
    'BR',
    'style',
    'script',
    'title',
    'svg',
    'foreignObject',
    'font',
    'Image',
    'rect',
    'textarea',
  ];
  const classes = Object.fromEntries(names.map((name) => [name, class {}]));
  const instances = Object.values(classes).map((type) => Object.assign(new type(), { text: '</svg><p>' }));
  const pictures = [
    ...LAYOUTS.map((layout) =>
      embed(
        PICTURE,
        CASES.map(({ make }) => make()),
        { registry, at: 'metadata', ...layout },
      ),
    ),
    embed(PICTURE, instances, {
      registry: new Registry().registerAll(classes),
      classNameAsTagName: true,
    }).replace(/(<rect [^>]*\/>)(.*)<\/svg>/, '$2$1</svg>'),
  ];
  for (const picture of pictures) assert.deepEqual(await call('shapesWhenInline', picture), ['9']);
});

test.run();
