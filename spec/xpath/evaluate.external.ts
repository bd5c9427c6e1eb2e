import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { parseTable } from '../../lib/xml/parse-table.js';
import { evaluateXPath } from '../../lib/xpath/evaluate.js';
import { EXPRESSIONS, MIXED_DOCUMENT } from '../support/expressions.js';
import { run } from '../support/external.js';

const BATCH = 25;
const tree = parseTable(MIXED_DOCUMENT);

/** Tells node-sets apart by their size, and by the name, the place and the text of their first and last nodes. */
function summaryOf(nodes: string): string {
  const ends = ['1', 'last()'].map((position) => `(${nodes})[${position}]`);
  const parts = ends.map((node) => `name(${node}), count(${node}/../node()), ${node}`);
  return `concat(count(${nodes}), ' ', ${parts.join(', ')})`;
}

/** xmllint starts at `/`, and we at the root element, so each expression starts from `/` in both. */
test('a seeded sample of expressions gives what xmllint gives', () => {
  const sample = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 600) };
  const queries = [
    ...fc.sample(EXPRESSIONS.nodes, sample).map(summaryOf),
    ...fc.sample(EXPRESSIONS.any, sample).map((any) => summaryOf(`//node()[${any}]`)),
    ...fc.sample(fc.oneof(EXPRESSIONS.number, EXPRESSIONS.text, EXPRESSIONS.boolean), sample),
  ];
  const answers = new Set<string>();
  for (let start = 0; start < queries.length; start += BATCH) {
    const batch = queries.slice(start, start + BATCH);
    const joined = `concat(${batch.map((query) => `${query}, '¦'`).join(', ')})`;
    const theirs = run('xmllint', ['--nocdata', '--xpath', joined, '-'], { input: MIXED_DOCUMENT }).split(
      '¦',
    );
    for (const [index, query] of batch.entries()) {
      const expected = theirs[index];
      const isSame = evaluateXPath({ tree, root: 0 }, `boolean((/)[string(${query}) = $expected])`, {
        expected,
      });
      assert.ok(isSame, `xmllint gives ${JSON.stringify(expected)} for ${query}`);
      answers.add(expected);
    }
  }
  assert.ok(answers.size > 100, `${answers.size}`);
});

test.run();
