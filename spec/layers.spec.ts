import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { test } from 'uvu';

/** From the top down. A folder imports from its own files, and from the rows below its own. */
const LAYERS = [
  ['cli'],
  ['node'],
  ['edit', 'delta', 'hosts', 'formats'],
  ['write'],
  ['verify'],
  ['read'],
  ['classes'],
  ['archive'],
  ['xpath'],
  ['xml'],
  ['errors'],
];
const rowOf = (folder: string): number => LAYERS.findIndex((row) => row.includes(folder));

const lib = new URL('../lib/', import.meta.url);
const files = readdirSync(lib, { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.ts') && name !== 'index.ts')
  .map((name) => name.replaceAll('\\', '/'));
const imports = files.flatMap((file) =>
  Array.from(
    readFileSync(new URL(file, lib), 'utf8').matchAll(/(?:from |import[ (])'([^']+)'/g),
    ([, specifier]) => ({
      file,
      folder: file.split('/')[0].replace('.ts', '.js'),
      target: specifier.startsWith('.') ? posix.join(posix.dirname(file), specifier) : undefined,
      specifier,
    }),
  ),
);

test('each folder imports only from the rows below its own', () => {
  assert.ok(imports.length > 500);
  const breaches = imports.filter(({ folder, target }) => {
    const targetFolder = target?.split('/')[0] ?? folder;
    return rowOf(folder) < 0 || (targetFolder !== folder && rowOf(targetFolder) <= rowOf(folder));
  });
  assert.deepEqual(breaches, []);
});

test("only node and cli import Node's modules", () => {
  const breaches = imports.filter(
    ({ folder, specifier }) => specifier.startsWith('node:') && rowOf(folder) > rowOf('node'),
  );
  assert.deepEqual(breaches, []);
});

test('every other import is a declared dependency', () => {
  const { dependencies } = JSON.parse(readFileSync(new URL('../package.json', lib), 'utf8'));
  const packages = imports.filter(({ target, specifier }) => !target && !specifier.startsWith('node:'));
  assert.deepEqual(new Set(packages.map(({ specifier }) => specifier)), new Set(Object.keys(dependencies)));
});

test.run();
