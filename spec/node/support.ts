import assert from 'node:assert/strict';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import type { XmlArchiveError } from '../../lib/errors/error.js';
import type { PreferenceNode } from '../../lib/node/index.js';
import { temporaryFolder } from '../support/external.js';
import { fails } from '../support/failure.js';

/** A path in a new folder; with `content`, a file. */
export function scratch(name: string, content?: string | Uint8Array): string {
  const path = join(temporaryFolder(), name);
  if (content !== undefined) fs.writeFileSync(path, content);
  return path;
}

/** As `fails`, for a promise. */
export async function rejects(
  work: Promise<unknown>,
  code: string,
  message?: RegExp,
): Promise<XmlArchiveError> {
  const error = await work.then(
    () => assert.fail(`expected ${code}, but the promise resolved`),
    (thrown) => thrown,
  );
  const rethrow = (): never => {
    throw error;
  };
  return fails(rethrow, code, message);
}

/** A program for a child process, bundled so that it starts fast. It may import from 'domarchive/node'. */
export function program(contents: string): string {
  const outfile = scratch('program.cjs');
  const resolveDir = fileURLToPath(new URL('../..', import.meta.url));
  const alias = { 'domarchive/node': './lib/node/index.ts' };
  buildSync({
    stdin: { contents, resolveDir },
    absWorkingDir: resolveDir,
    alias,
    outfile,
    bundle: true,
    platform: 'node',
  });
  return outfile;
}

export const FORMATS = ['domarchive', 'jdk', 'xmlstore'] as const;

/** Every value at or below a node, by the path of its key. */
export function contentsOf(node: PreferenceNode): Record<string, unknown> {
  return Object.fromEntries([
    ...node.keys().map((key) => [node.path ? `${node.path}/${key}` : key, node.get(key)]),
    ...node.children().flatMap((name) => Object.entries(contentsOf(node.node(name)))),
  ]);
}

/** Throws as the operating system would. */
export function fail(code: string, syscall: string): never {
  throw Object.assign(new Error(`${code}: ${syscall}`), { code, syscall });
}

/** Runs `work` while `spy` hears of each write, sync and rename, blocking or not, and may throw in its place. */
export async function spying(spy: (call: string) => unknown, work: () => unknown): Promise<void> {
  const handle = await fs.promises.open(scratch('handle'), 'w');
  const prototype = Object.getPrototypeOf(handle);
  await handle.close();
  const calls = [
    [prototype, 'writeFile'],
    [prototype, 'sync'],
    [fs.promises, 'rename'],
    [fs, 'writeFileSync'],
    [fs, 'fsyncSync'],
    [fs, 'renameSync'],
  ];
  const restorers = calls.map(([owner, name]) => {
    const real = owner[name];
    owner[name] = function (...values: unknown[]) {
      const delay = spy(name);
      const call = () => real.apply(this, values);
      return delay instanceof Promise ? delay.then(call) : call();
    };
    return () => Reflect.set(owner, name, real);
  });
  syncBuiltinESMExports();
  try {
    await work();
  } finally {
    for (const restore of restorers) restore();
    syncBuiltinESMExports();
  }
}

/** Its hooks forget its #private field, which only Node's `verify` can see. */
export class Counter {
  #count = 0;
  bump() {
    return ++this.#count;
  }
  writeXml() {}
  readXml() {}
}
