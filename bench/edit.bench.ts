import assert from 'node:assert/strict';
import { XmlEditor } from '../lib/index.js';
import { Account, archiveOfAccounts, registry } from './accounts.js';
import { reportRatio, time } from './measure.js';

// Another account refers to each of these, so a definition that loses its place has to move.
const TENTH = "array/*[field('id') mod 10 = 5]";
const EDITS: Record<string, (editor: XmlEditor) => number> = {
  'set a field of every tenth object': (editor) => editor.set(`field(${TENTH}, 'owner')`, 'Ada'),
  'set every tenth object': (editor) => editor.set(TENTH, new Account()),
  'remove every tenth object': (editor) => editor.remove(TENTH),
};

console.log('100,000 / 10,000 objects:');
for (const [label, edit] of Object.entries(EDITS)) {
  const [small, large] = [10_000, 100_000].map((count) =>
    time((editor: XmlEditor) => assert.equal(edit(editor), count / 10), {
      runs: 3,
      prepare: () => new XmlEditor(archiveOfAccounts(count).getDocument(), { registry }),
    }),
  ) as [number, number];
  reportRatio(label, large, small, 15);
}
