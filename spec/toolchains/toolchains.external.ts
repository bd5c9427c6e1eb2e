// Each tool runs with no configuration, in a project that has installed the packed tarball.
import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { test } from 'uvu';
import { launch } from '../browser/chromium.js';
import { run, temporaryFolder } from '../support/external.js';
import { packedTarball } from '../support/package.js';
import { ENTRY_POINTS, ROOT } from '../support/pages.js';
import { CHECKS as PORTABLE } from './checks.js';
import { CHECKS } from './server-checks.js';

const project = temporaryFolder();
const inProject = (tool: string, ...args: string[]) =>
  run(join(project, 'node_modules/.bin', tool), args, { cwd: project });
const put = (name: string, text: string) => writeFileSync(join(project, name), text);
const COUNT = Object.keys(CHECKS).length;

/** Compiles a table into the project. Where it imports one of lib's entry points, it gets the package's. */
async function compile(source: string, outfile: string, format: 'cjs' | 'esm') {
  const names = new Map(Object.entries(ENTRY_POINTS).map(([name, file]) => [join(ROOT, file), name]));
  const usePackage = ({ onResolve }) =>
    onResolve({ filter: /\/lib\// }, ({ path, resolveDir }) => ({
      path: names.get(resolve(resolveDir, path).replace(/\.js$/, '.ts')),
      external: true,
    }));
  await build({
    entryPoints: [join(ROOT, 'spec/toolchains', source)],
    outfile: join(project, outfile),
    plugins: [{ name: 'use-package', setup: usePackage }],
    tsconfigRaw: {},
    bundle: true,
    platform: 'node',
    format,
  });
}

test.before(async () => {
  cpSync(join(ROOT, 'spec/toolchains/project'), project, { recursive: true });
  run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', packedTarball()], { cwd: project });
  await compile('server-checks.ts', 'checks.cjs', 'cjs');
  await compile('server-checks.ts', 'checks.mjs', 'esm');
  await compile('checks.ts', 'portable.mjs', 'esm');
  put('run.mjs', "import { CHECKS, runAll } from './checks.mjs'; console.log(await runAll(CHECKS));");
});

const EACH_CHECK = 'for (const [name, check] of Object.entries(CHECKS)) test(name, check);';

test('Jest runs the table in CommonJS: in its node and jsdom environments, with real and fake timers', () => {
  for (const environment of ['node', 'jsdom']) {
    for (const timers of ['Real', 'Fake']) {
      const docblock = `/** @jest-environment ${environment} */`;
      const code = `jest.use${timers}Timers(); const { CHECKS } = require('./checks.cjs'); ${EACH_CHECK}`;
      put(`${environment}-${timers}.jest.test.js`, `${docblock}\n${code}`);
    }
  }
  assert.equal(JSON.parse(inProject('jest', '--json', '--runInBand', 'jest.test')).numPassedTests, 4 * COUNT);
});

test('Vitest runs the table', () => {
  put('vi.test.mjs', `import { test } from 'vitest'; import { CHECKS } from './checks.mjs'; ${EACH_CHECK}`);
  inProject('vitest', 'run', '--reporter=default', '--reporter=json', '--outputFile=vitest.json', 'vi.test');
  assert.equal(JSON.parse(readFileSync(join(project, 'vitest.json'), 'utf8')).numPassedTests, COUNT);
});

test('Bun runs the table', () => {
  assert.equal(inProject('bun', 'run.mjs'), `${COUNT} passed\n`);
});

test('Deno runs the table', () => {
  const allowed = ['--allow-read', '--allow-write', '--allow-env', '--allow-sys'];
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1' };
  const deno = join(project, 'node_modules/.bin/deno');
  assert.equal(run(deno, ['run', ...allowed, 'run.mjs'], { cwd: project, env }), `${COUNT} passed\n`);
});

test("Chromium runs the table from Vite's production build", async () => {
  put('main.js', "import { CHECKS, runAll } from './portable.mjs'; globalThis.report = runAll(CHECKS);");
  put('index.html', '<!doctype html><meta charset="utf-8"><script type="module" src="./main.js"></script>');
  inProject('vite', 'build');
  const browser = await launch();
  try {
    const page = await browser.newPage();
    await page.route('**/*', (route) =>
      route.fulfill({ path: join(project, 'dist', new URL(route.request().url()).pathname) }),
    );
    await page.goto('http://localhost/index.html');
    assert.equal(await page.evaluate('report'), `${Object.keys(PORTABLE).length} passed`);
  } finally {
    await browser.close();
  }
});

test('publint and arethetypeswrong find nothing', () => {
  assert.match(inProject('publint', 'run', '--strict', packedTarball()), /All good/);
  assert.match(inProject('attw', '--no-definitely-typed', packedTarball()), /No problems found/);
});

test.run();
