// The table, with the rows that need a file system.
import { mkdtempSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { load, openPreferences, save } from '../../lib/node/index.js';
import { Account } from '../support/cases.js';
import { assertSameGraph } from '../support/same-graph.js';
import { options, CHECKS as PORTABLE } from './checks.js';

export { runAll } from './checks.js';

export const CHECKS = {
  ...PORTABLE,
  async 'a file comes back, by its name and by its URL'() {
    const folder = mkdtempSync('saved-');
    const account = new Account().withPin(7);
    for (const path of [`${folder}/a.xml`, `${folder}/b.xml.gz`, pathToFileURL(`${folder}/c.xml`)]) {
      // Bun and Deno warn that they cannot look into #private fields.
      await save(path, account, { ...options, verify: true, onWarning() {} });
      assertSameGraph(await load(path, options), account);
    }
  },
  async 'preferences come back'() {
    const folder = mkdtempSync('saved-');
    const preferences = await openPreferences(`${folder}/preferences.xml`);
    preferences.put('recent', ['a', new Date(0), Uint8Array.of(1)]);
    await preferences.save();
    const recent = (await openPreferences(`${folder}/preferences.xml`)).get('recent');
    assertSameGraph(recent.map(String), ['a', new Date(0), 1].map(String));
  },
};
