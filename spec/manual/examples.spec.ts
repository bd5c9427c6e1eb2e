import assert from 'node:assert/strict';
import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import { test } from 'uvu';
import { run, temporaryFolder } from '../support/external.js';
import { blocksOf, ENTRY_POINTS, PAGES, ROOT, textOf } from '../support/pages.js';

/** Runs a page's examples as one module, in an empty folder. A warning that an example does not handle fails it. */
function runExamples(page: string): string {
  const folder = temporaryFolder();
  const { outputFiles } = buildSync({
    stdin: { contents: blocksOf(page, 'ts', 'js').join('\n'), loader: 'ts', resolveDir: ROOT },
    alias: Object.fromEntries(Object.entries(ENTRY_POINTS).map(([name, path]) => [name, join(ROOT, path)])),
    banner: { js: 'console.warn = (warning) => { throw new Error(warning); };' },
    packages: 'external',
    bundle: true,
    keepNames: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    write: false,
  });
  const program = temporaryFolder();
  symlinkSync(join(ROOT, 'node_modules'), join(program, 'node_modules'), 'junction');
  writeFileSync(join(program, 'page.mjs'), outputFiles[0].text);
  return run(process.execPath, [join(program, 'page.mjs')], { cwd: folder });
}

for (const page of PAGES.filter((one) => blocksOf(one, 'ts', 'js').length > 0)) {
  test(`the examples of ${page} run, and print what it shows as output`, () => {
    const printed = runExamples(page);
    for (const shown of blocksOf(page, 'xml output', 'text output'))
      assert.ok(printed.includes(shown), printed);
  });
}

test('each link leads to a file, and to a heading in it', () => {
  const anchorsOf = (path: string) =>
    Array.from(readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w\- ]/g, '')
        .replaceAll(' ', '-'),
    );
  for (const page of PAGES) {
    const prose = textOf(page).replace(/^```[\s\S]*?^```$|`[^`\n]*`/gm, '');
    for (const [link, file, anchor] of prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const path = file ? join(ROOT, dirname(page), file) : join(ROOT, page);
      assert.ok(existsSync(path) && (!anchor || anchorsOf(path).includes(anchor)), `${page}: ${link}`);
    }
  }
});

test('each file and folder that the code map names exists', () => {
  const paths = Array.from(textOf('docs/code-map.md').matchAll(/`(\w+\/[\w./-]*)`/g), ([, path]) => path);
  assert.ok(paths.length > 80);
  const exists = (path: string) =>
    ['', 'lib', 'lib/formats/xmi'].some((base) => existsSync(join(ROOT, base, path)));
  assert.deepEqual(
    paths.filter((path) => path !== 'dist/' && !exists(path)),
    [],
  );
});

test('the page of errors has each code, and no other', () => {
  const codes = (text: string, pattern: RegExp) =>
    Array.from(text.matchAll(pattern), ([, code]) => code).sort();
  assert.deepEqual(
    codes(textOf('docs/errors.md'), /^\| `([A-Z_]+)`/gm),
    codes(textOf('lib/errors/error.ts'), /\| '([A-Z_]+)'/g),
  );
});

test.run();
