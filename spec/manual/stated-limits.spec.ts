import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { test } from 'uvu';
import { resolveLimits } from '../../lib/xml/limits.js';
import { ROOT, textOf } from '../support/pages.js';

const numberIn = (text: string): number => Number(text.replace(/[,_]/g, ''));

/** A page, the words in which it states a number, the constant that holds it, and the folder of that constant. */
const STATED = [
  ['limits', /needs at most (\d+)/, 'MAX_DEPTH', 'archive'],
  ['format', /nests deeper than (\d+)/, 'MAX_DEPTH', 'archive'],
  ['limits', /expansion costs (\d+)/, 'EXPANSION_COST', 'xml'],
  ['limits', /attribute that it adds (\d+)/, 'NODE_COST', 'xml'],
  ['limits', /Entities may nest (\d+)/, 'MAX_ENTITY_NESTING', 'xml'],
  ['classes', /(\d+) nested hooks/, 'MAX_NESTED_HOOKS', 'read'],
  ['errors', /more than (\d+) items/, 'MAX_LISTED_ITEMS', 'classes'],
  ['preferences', /Nodes nest (\d+)/, 'MAX_NODE_DEPTH', 'node'],
  ['preferences', /(\d+) characters in a key/, 'MAX_NAME_LENGTH', 'node'],
  ['preferences', /([\d,]+) in a value/, 'MAX_VALUE_LENGTH', 'node'],
  ['cli', /up to (\d+) rows/, 'MAX_ROWS', 'cli'],
  ['cli', /a text up to (\d+) characters/, 'MAX_TEXT', 'cli'],
];

function constantIn(folder: string, name: string): number {
  const files = readdirSync(`${ROOT}lib/${folder}`, { recursive: true }).filter((file) =>
    file.endsWith('.ts'),
  );
  const source = files.map((file) => textOf(`lib/${folder}/${file}`)).join('');
  const matches = [...source.matchAll(new RegExp(`const ${name} = ([\\d_]+);`, 'g'))];
  assert.equal(matches.length, 1, name);
  return numberIn(matches[0][1]);
}

test('the page of limits gives each default that the code has', () => {
  const rows = [...textOf('docs/limits.md').matchAll(/^\| `(\w+)` \| ([\d,]+)/gm)];
  const stated = Object.fromEntries(rows.map(([, name, value]) => [name, numberIn(value)]));
  assert.deepEqual(stated, { ...resolveLimits(undefined) });
});

test('each fixed limit that a page states is the one in the code', () => {
  for (const [page, words, name, folder] of STATED) {
    const [, stated] =
      words.exec(textOf(`docs/${page}.md`).replaceAll('\n', ' ')) ?? assert.fail(`${page}: ${words}`);
    assert.equal(numberIn(stated), constantIn(folder, name), `${page}: ${words}`);
  }
});

test.run();
