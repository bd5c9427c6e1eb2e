import { Registry, XmlWriter } from '../lib/index.js';

class Entity {
  id = 0;
}

export class Account extends Entity {
  owner = '';
  partner: Account | null = null;
  all: Account[] = [];
}

export const registry = new Registry().register(Entity, { fields: ['id'] }).register(Account);

/** An archive of `count` accounts side by side. Each refers to the one before it, and to the array of all. */
export function archiveOfAccounts(count: number): XmlWriter {
  const accounts: Account[] = [];
  for (let id = 0; id < count; id++)
    accounts.push(
      Object.assign(new Account(), {
        id,
        owner: `Owner ${id}`,
        all: accounts,
        partner: accounts.at(-1) ?? null,
      }),
    );
  const writer = new XmlWriter({ registry });
  writer.writeObject(accounts);
  return writer;
}
