import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { test } from 'uvu';
import { run, temporaryFolder } from './support/external.js';
import { installedPackage } from './support/package.js';
import { blocksOf, ENTRY_POINTS, ROOT } from './support/pages.js';

const [example] = blocksOf('README.md', 'ts');
const [printed] = blocksOf('README.md', 'xml output');
const TSC = join(ROOT, 'node_modules/.bin/tsc');
const STRICT = ['--strict', '--module', 'nodenext', '--target', 'es2022'];

/** The working tree's files, committed to a repository of their own, and installed from its URL. */
function installedFromGit(): string {
  const [repository, project] = [temporaryFolder(), temporaryFolder()];
  const files = run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: ROOT });
  for (const file of files.split('\0').filter(Boolean)) cpSync(join(ROOT, file), join(repository, file));
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Test']])
    run('git', args, { cwd: repository });
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', `git+${pathToFileURL(repository)}`], {
    cwd: project,
  });
  return project;
}

for (const [source, install] of Object.entries({
  'a tarball': installedPackage,
  'a git URL': installedFromGit,
})) {
  test(`from ${source}, the first example type-checks, and runs through import and require`, () => {
    const project = install();
    const entries = Object.keys(ENTRY_POINTS)
      .map((name, index) => `export * as entry${index} from '${name}';\n`)
      .join('');
    for (const name of ['example.mts', 'example.cts']) writeFileSync(join(project, name), example + entries);
    run(TSC, [...STRICT, '--types', '', 'example.mts', 'example.cts'], { cwd: project });
    for (const name of ['example.mjs', 'example.cjs']) {
      assert.ok(run(process.execPath, [name], { cwd: project }).includes(printed));
    }
  });
}

test('the entry points share one copy of the code', () => {
  const script = `
    import { XmlArchiveError } from 'domarchive';
    import { load } from 'domarchive/node';
    import { readJavaBeans } from 'domarchive/javabeans';
    const errors = [await load('missing.xml').catch((error) => error)];
    try { readJavaBeans('<'); } catch (error) { errors.push(error); }
    console.log(errors.map((error) => error instanceof XmlArchiveError).join());`;
  assert.equal(
    run(process.execPath, ['--input-type=module', '-e', script], { cwd: installedPackage() }),
    'true,true\n',
  );
});

const inNode = (script: string) =>
  spawnSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd: installedPackage(),
    encoding: 'utf8',
  });

test('Node loads one copy for import and require, and the core loads no dependency until it is needed', () => {
  const { stdout, stderr } = inNode(`
    import { createRequire } from 'node:module';
    const require = createRequire(import.meta.url);
    const loaded = () => ['xmldom', 'saxes', 'js-tokens', 'parse5', 'fflate'].filter((name) => Object.keys(require.cache).some((file) => file.includes(name)));
    const { parse, stringify, XmlWriter } = require('domarchive');
    parse(stringify({ a: [1] }));
    console.log(loaded());
    new XmlWriter();
    console.log(loaded());
    for (const name of ${JSON.stringify(Object.keys(ENTRY_POINTS))}) {
      const [imported, required] = [await import(name), require(name)];
      if (Object.keys(imported).some((key) => imported[key] !== required[key])) console.log('two copies of', name);
    }`);
  assert.equal(stdout + stderr, "[]\n[ 'xmldom' ]\n");
});

test('an uncaught error prints under its name, and its stack names readable files', () => {
  const { stderr } = inNode("import { stringify } from 'domarchive'; stringify(new WeakMap());");
  assert.match(stderr, /^XmlArchiveError: Cannot write/m);
  assert.match(stderr, /at stringify \(.*domarchive\/dist\/bundled\/shared-core\.js:/);
});

test('a bundle of stringify, parse and Registry holds no DOM and no XPath, and is at most 98 kB gzipped', () => {
  for (const platform of ['browser', 'node']) {
    const { outputFiles, metafile } = buildSync({
      stdin: {
        contents: "export { parse, Registry, stringify } from 'domarchive';",
        resolveDir: installedPackage(),
      },
      bundle: true,
      minify: true,
      format: 'esm',
      platform,
      metafile: true,
      write: false,
    });
    const [{ inputs }] = Object.values(metafile.outputs);
    const files = Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0);
    assert.deepEqual(
      files.filter((file) => /xmldom|xpath|parse5|fflate|hosts\//.test(file)),
      [],
    );
    const { length } = gzipSync(outputFiles[0].contents);
    assert.ok(length <= 98_000, `${length} bytes`);
  }
});

test.run();
