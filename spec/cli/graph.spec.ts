import assert from 'node:assert/strict';
import { test } from 'uvu';
import { stringify } from '../../lib/index.js';
import { bankArchive, output, refused, TRICKY_TEXTS } from './support.js';

/** Mermaid's lines, with its entities decoded. */
async function drawn(archive: string, ...words: string[]): Promise<string[]> {
  const text = await output(['graph', '-', '--format', 'mermaid', ...words], archive);
  const decoded = text.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code)).replaceAll('\u2060', '');
  return decoded
    .split('\n')
    .slice(1, -1)
    .map((line) => line.trim());
}

test('each object is one box, and each reference an arrow, wherever the definitions stand', async () => {
  const account = (id: number, owner: string): string =>
    `["<b>bank.Account</b><br>id: ${id}<br>owner: "${owner}"<br>opened: 2024-03-01T00:00:00.000Z"]`;
  const expected = [
    'n0["<b>bank.Bank</b><br>name: "Fisher & Sons""]',
    'n1["<b>array</b>"]',
    `n2${account(7, 'Ada')}`,
    `n3${account(8, 'Grace')}`,
    ...['n0 -->|"accounts"| n1', 'n1 -->|"[0]"| n2', 'n1 -->|"[1]"| n3'],
    ...['n2 -->|"partner"| n3', 'n2 -->|"bank"| n0', 'n3 -->|"partner"| n2', 'n3 -->|"bank"| n0'],
    'style n0 stroke-width:3px',
  ];
  const balanced = await output(['format', '-', '--balance'], bankArchive());
  for (const archive of [bankArchive(), balanced, bankArchive({ classNameAsTagName: true })])
    assert.deepEqual(await drawn(archive), expected);
});

test('--depth counts references, and shows where it cuts', async () => {
  const [root] = await drawn(bankArchive(), '--depth', '0');
  assert.match(root as string, /accounts → array …/);
  assert.equal((await drawn(bankArchive(), '--depth', '1')).filter((line) => /^n\d+\[/.test(line)).length, 2);
});

test('maps, shared dates, long lists and bare values are drawn', async () => {
  const date = new Date(0);
  const lines = await drawn(
    stringify(
      new Map<unknown, unknown>([
        ['a', date],
        [date, null],
      ]),
    ),
  );
  assert.deepEqual(lines.slice(0, 4), [
    'n0["<b>map</b><br>value 1: null"]',
    'n1["<b>date</b><br>1970-01-01T00:00:00.000Z"]',
    'n0 -->|""a""| n1',
    'n0 -->|"key 1"| n1',
  ]);
  assert.match(`${await drawn(stringify(Array(100).fill(0)))}`, /\[14\]: 0<br>… and 85 more/);
  assert.equal((await drawn(stringify('\0\n')))[0], 'n0["<b>string</b><br>"\\u0000\\n""]');
});

test("users' text never reaches Mermaid as syntax", async () => {
  const archive = stringify(Object.fromEntries(TRICKY_TEXTS.map((text) => [text, [text]])));
  const text = await output(['graph', '-', '--format', 'mermaid'], archive);
  assert.doesNotMatch(text, /#36;#36;|#92;n|#58;fa/);
  for (const [, label = ''] of text.matchAll(/"(.*)"/g))
    assert.match(label, /^([\p{L}\d ,]|#\d+;|<\/?b>|<br>)+$/u);
});

test('a dangling reference is an error', async () => {
  await refused(
    ['graph', '-'],
    bankArchive().replace('objectREF="1"', 'objectREF="9"'),
    1,
    /:1:\d+: .*dangling/,
  );
});

test.run();
