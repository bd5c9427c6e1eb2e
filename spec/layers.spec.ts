import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { test } from 'uvu';
import { textOf } from './support/pages.js';

/** From the top down. A part imports from its own files, and from the rows below its own. */
const LAYERS = [
  ['cli/'],
  ['node/'],
  ['formats/java/', 'formats/xmi/', 'formats/mapped/', 'hosts/', 'edit/', 'delta/'],
  ['formats/'],
  ['write/'],
  ['verify/'],
  ['read/'],
  ['classes/'],
  ['archive/'],
  ['xpath/'],
  ['xml/'],
  ['errors/'],
];

/** Each recursive walk, and the folder of the steps that it calls and that call it. No other circle is allowed. */
const WALKS = { 'write/walk.ts': 'write/', 'read/walk.ts': 'read/' };

const partOf = (file: string) => LAYERS.flat().find((part) => file.startsWith(part));
const rowOf = (file: string): number => LAYERS.findIndex((row) => row.includes(partOf(file)));

const lib = new URL('../lib/', import.meta.url);
const files = readdirSync(lib, { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.ts') && name !== 'index.ts')
  .map((name) => name.replaceAll('\\', '/'));
// Imports of types count too.
const imports = files.flatMap((file) =>
  Array.from(
    readFileSync(new URL(file, lib), 'utf8').matchAll(
      /(?:^(?:import|export|\}).* from |import[ (])'([^']+)'/gm,
    ),
    ([, specifier]) => ({
      file,
      specifier,
      target: specifier.startsWith('.')
        ? posix.join(posix.dirname(file), specifier).replace(/js$/, 'ts')
        : undefined,
    }),
  ),
);
const links = imports.filter(({ target }) => target);

/** The groups of files that all import each other, directly or not. */
function circlesIn(edges: typeof links): string[][] {
  const targets = new Map(files.map((file) => [file, []]));
  for (const { file, target } of edges) targets.get(file).push(target);
  const reach = new Map(
    files.map((start) => {
      const reached = new Set(targets.get(start));
      for (const file of reached) for (const target of targets.get(file) ?? []) reached.add(target);
      return [start, reached];
    }),
  );
  const groups = files.map((file) =>
    [...reach.get(file)].filter((other) => reach.get(other)?.has(file)).sort(),
  );
  return [...new Map(groups.filter(({ length }) => length > 0).map((group) => [group[0], group])).values()];
}

test('each part imports only from the rows below its own', () => {
  assert.ok(links.length > 500);
  const breaches = links.filter(
    ({ file, target }) =>
      rowOf(file) < 0 || (partOf(target) !== partOf(file) && rowOf(target) <= rowOf(file)),
  );
  assert.deepEqual(breaches, []);
});

test("a format's model imports neither its reader nor its writer, and those do not import each other", () => {
  const sideOf = (file: string) => /^formats\/.*\/(model|read|write)\//.exec(file)?.[1];
  const crossings = links.filter(
    ({ file, target }) => sideOf(file) && sideOf(target) && sideOf(file) !== sideOf(target),
  );
  assert.ok(crossings.length > 0);
  assert.deepEqual(
    crossings.filter(({ target }) => sideOf(target) !== 'model'),
    [],
  );
});

test('the only circles of imports are a recursive walk and its own steps', () => {
  assert.ok(circlesIn(links).length > 0);
  const others = links.filter(({ file, target }) => !(target in WALKS && file.startsWith(WALKS[target])));
  assert.deepEqual(circlesIn(others), []);
});

test("only node and cli import Node's modules", () => {
  const breaches = imports.filter(
    ({ file, specifier }) => specifier.startsWith('node:') && !/^(node|cli)\//.test(file),
  );
  assert.deepEqual(breaches, []);
});

test('every other import is a declared dependency', () => {
  const { dependencies } = JSON.parse(textOf('package.json'));
  const packages = imports.filter(({ target, specifier }) => !target && !specifier.startsWith('node:'));
  assert.deepEqual(new Set(packages.map(({ specifier }) => specifier)), new Set(Object.keys(dependencies)));
});

test.run();
