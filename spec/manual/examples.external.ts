// The manual's examples that need more than Node: a shell, a browser or the type checker.
import assert from 'node:assert/strict';
import { cpSync, existsSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { buildSync } from 'esbuild';
import { test } from 'uvu';
import { launch, openPage } from '../browser/chromium.js';
import { run, temporaryFolder } from '../support/external.js';
import { installedPackage, packedTarball } from '../support/package.js';
import { blocksOf, PAGES, ROOT, textOf } from '../support/pages.js';

/** A project that has the packed package, and beside it the packages that the examples import. */
function newProject(): string {
  const project = temporaryFolder();
  cpSync(installedPackage(), project, { recursive: true, verbatimSymlinks: true });
  for (const name of readdirSync(join(ROOT, 'node_modules'))) {
    const link = join(project, 'node_modules', name);
    if (!existsSync(link)) symlinkSync(join(ROOT, 'node_modules', name), link, 'junction');
  }
  return project;
}

const inShell = (script: string, cwd: string) => run('bash', ['-euo', 'pipefail', '-c', script], { cwd });

test("each page's examples type-check against the package", () => {
  const cwd = newProject();
  const modules = PAGES.flatMap((page) =>
    [blocksOf(page, 'ts').join('\n'), ...blocksOf(page, 'ts browser')].map((code, index) => ({
      file: `${basename(page, '.md')}-${index}.mts`,
      code,
    })),
  );
  for (const { file, code } of modules) writeFileSync(join(cwd, file), code);
  const flags = '--strict --module nodenext --target es2022 --types node --skipLibCheck --noEmit'.split(' ');
  assert.equal(
    run(join(ROOT, 'node_modules/.bin/tsc'), [...flags, ...modules.map(({ file }) => file)], { cwd }),
    '',
  );
});

for (const page of PAGES.filter((one) => blocksOf(one, 'sh').length > 0)) {
  test(`the shell blocks of ${page} run, in a project that has the package`, () => {
    assert.doesNotThrow(() => inShell(blocksOf(page, 'sh').join(''), newProject()));
  });
}

test("the README's commands install the package, and start its example", () => {
  const project = temporaryFolder();
  writeFileSync(join(project, 'package.json'), '{}');
  cpSync(packedTarball(), join(project, basename(packedTarball())));
  // Installing from a git URL has a test of its own.
  inShell(
    blocksOf('README.md', 'sh install')
      .join('')
      .replace(/^npm install git.*/m, ''),
    project,
  );
  assert.ok(existsSync(join(project, 'node_modules/domarchive')));

  // CI itself begins with `npm ci`, and runs `npm test`.
  const commands = blocksOf('README.md', 'sh checkout').join('');
  assert.ok(
    ['npm ci', 'npm test'].every(
      (command) => commands.includes(command) && textOf('.ci/run').includes(command),
    ),
  );
  assert.match(inShell(commands.replace(/npm (ci|test)\b/g, 'true'), ROOT), /link/i);
});

test('each recipe for browsers keeps its state from one visit to the next', async () => {
  const recipes = blocksOf('docs/recipes.md', 'ts browser');
  assert.equal(recipes.length, 2);
  const browser = await launch();
  try {
    for (const contents of recipes) {
      const stdin = { contents, loader: 'ts', resolveDir: installedPackage() };
      const [{ text }] = buildSync({
        stdin,
        bundle: true,
        minify: true,
        format: 'esm',
        write: false,
      }).outputFiles;
      const errors = [];
      const page = await openPage(browser, errors);
      await page.route('**/*', (route) =>
        route.request().url().endsWith('.js')
          ? route.fulfill({ contentType: 'text/javascript', body: text })
          : route.fulfill({ contentType: 'text/html', body: '<script type="module" src="app.js"></script>' }),
      );
      const visit = async () => {
        const [message] = await Promise.all([page.waitForEvent('console'), page.goto('http://localhost/')]);
        return message.text();
      };
      assert.deepEqual([await visit(), await visit(), errors], ['Visit 1', 'Visit 1,Visit 2', []]);
    }
  } finally {
    await browser.close();
  }
});

test.run();
