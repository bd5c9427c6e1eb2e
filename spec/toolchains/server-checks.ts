// The table, with the rows that need a file system.
import { pathToFileURL } from 'node:url';
import { load, openPreferences, save } from '../../lib/node/index.js';
import { Account } from '../support/cases.js';
import { assertSameGraph } from '../support/same-graph.js';
import { options, CHECKS as PORTABLE } from './checks.js';

export { runAll } from './checks.js';

const folder = `saved-${Math.random().toString(36).slice(2)}`;

export const CHECKS = {
  ...PORTABLE,
  async 'a file comes back, by its name and by its URL'() {
    const account = new Account().withPin(7);
    for (const path of [`${folder}/a.xml`, `${folder}/b.xml.gz`, pathToFileURL(`${folder}/c.xml`)]) {
      await save(path, account, { ...options, verify: true });
      assertSameGraph(await load(path, options), account);
    }
  },
  async 'preferences come back'() {
    const preferences = await openPreferences(`${folder}/preferences.xml`);
    preferences.put('recent', ['a', new Date(0), Uint8Array.of(1)]);
    await preferences.save();
    const recent = (await openPreferences(`${folder}/preferences.xml`)).get('recent');
    assertSameGraph(recent.map(String), ['a', new Date(0), 1].map(String));
  },
};
