import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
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
  if (content !== undefined) writeFileSync(path, content);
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
