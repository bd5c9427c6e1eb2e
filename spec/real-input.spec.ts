import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as acorn from 'acorn';
import { test } from 'uvu';
import { parse, Registry, stringify, XmlReader } from '../lib/index.js';
import { run } from './support/external.js';
import { writerOf } from './support/round-trip.js';
import { assertSameGraph } from './support/same-graph.js';

test("acorn's syntax tree of its own source comes back, and XPath finds its functions", () => {
  const source = readFileSync(fileURLToPath(import.meta.resolve('acorn')), 'utf8');
  const tree = acorn.parse(source, { ecmaVersion: 'latest', sourceType: 'module' });
  const options = { registry: new Registry().register(acorn.Node) };
  assertSameGraph(parse(stringify(tree, options), options), tree);

  const writer = writerOf(tree, options);
  writer.balanceDOM();
  const reader = new XmlReader(writer.toString(), options);
  const names = reader.query(
    "field(field(field(*, 'body')/*[field('type') = 'FunctionDeclaration'], 'id'), 'name')",
  );
  const declared = tree.body.filter(({ type }) => type === 'FunctionDeclaration').map(({ id }) => id.name);
  assert.ok(declared.length > 10);
  assert.deepEqual(names, declared);
  assertSameGraph(reader.readObject(), tree);
});

test('the example archives a page, lists its links and reads it back', () => {
  const example = fileURLToPath(new URL('../docs/examples/html-page.ts', import.meta.url));
  const output = run(process.execPath, ['--import', 'tsx', example]);
  assert.match(output, /^ {2}https:\/\/.*^Objects: \d+.*same HTML: yes$/ms);
});

test.run();
