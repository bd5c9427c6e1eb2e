import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { main } from '../../lib/cli/main.js';
import { Registry, stringify, type WriteOptions } from '../../lib/index.js';

export interface Outcome {
  readonly code: number;
  readonly out: string;
  readonly err: string;
  readonly bytes: Buffer;
}

/** Runs the command within this process. */
export async function command(words: string[], input: string | Uint8Array = ''): Promise<Outcome> {
  const printed: Buffer[] = [];
  let err = '';
  const code = await main(words, {
    input: () => Readable.from([Buffer.from(input)]),
    print: (result) => printed.push(Buffer.from(result)),
    tell(message) {
      err += `${message}\n`;
    },
  });
  const bytes = Buffer.concat(printed);
  return { code, out: bytes.toString(), err, bytes };
}

/** The output of a run that must succeed without a message. */
export async function output(words: string[], input?: string | Uint8Array): Promise<string> {
  const { code, out, err } = await command(words, input);
  assert.deepEqual({ code, err }, { code: 0, err: '' });
  return out;
}

export async function refused(
  words: string[],
  input: string | Uint8Array,
  code: number,
  message: RegExp,
): Promise<void> {
  const outcome = await command(words, input);
  assert.deepEqual([outcome.code, outcome.out], [code, ''], `${words.join(' ')}: ${outcome.err}`);
  assert.match(outcome.err, message);
}

class Entity {
  id = 0;
}
class Account extends Entity {
  owner = '';
  opened = new Date('2024-03-01');
  partner: Account | null = null;
  bank: Bank | undefined;
}
class Bank {
  name = 'Fisher & Sons';
  accounts: Account[] = [];
}

export const registry = new Registry()
  .register(Entity, { name: 'bank.Entity', fields: ['id'] })
  .register(Account, { name: 'bank.Account' })
  .register(Bank, { name: 'bank.Bank' });

/** Two accounts that refer to each other, and to their bank. */
export function sampleBank(): Bank {
  const bank = new Bank();
  const ada = Object.assign(new Account(), { id: 7, owner: 'Ada', bank });
  ada.partner = Object.assign(new Account(), { id: 8, owner: 'Grace', bank, partner: ada });
  bank.accounts.push(ada, ada.partner);
  return bank;
}

export function bankArchive(options?: WriteOptions): string {
  return stringify(sampleBank(), { registry, ...options });
}

/** Text that means something in DOT, in Mermaid, in Markdown or in HTML. */
export const TRICKY_TEXTS = [
  'say "hi" <b>&amp;</b>',
  'a\\N\\n\\',
  '"]; x -> y; [',
  '{a|b} #35; %%',
  '`*a*` $$x$$ fa:fa-user',
  'é😀',
];
