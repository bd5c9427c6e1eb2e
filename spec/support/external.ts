import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A path in the corpus of real files. Fails, rather than skips, where there is none. */
export function corpusPath(...parts: string[]): string {
  const root = process.env.CORPUS_DIR;
  if (!root) throw new Error('Set CORPUS_DIR to the folder of real files.');
  const path = join(root, ...parts);
  if (!existsSync(path)) throw new Error(`The corpus has no ${path}.`);
  return path;
}

/** The paths of all files under a folder of the corpus. */
export function corpusFiles(folder: string): string[] {
  const entries = readdirSync(corpusPath(folder), { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
  if (files.length === 0) throw new Error(`The corpus folder ${folder} is empty.`);
  return files.sort();
}

/** The standard output of a program, which must exist and succeed. */
export function run(
  command: string,
  args: string[],
  options: { input?: string | Uint8Array; cwd?: string; env?: NodeJS.ProcessEnv } = {},
) {
  const result = spawnSync(command, args, { ...options, encoding: 'utf8', maxBuffer: 2 ** 29 });
  if (result.error) throw result.error;
  if (result.status !== 0)
    throw new Error(`${command} ${args.join(' ')} failed:\n${result.stderr}${result.stdout}`);
  return result.stdout;
}

/** libxml2's canonical form of a document. */
export function canonical(xml: string | Uint8Array): string {
  return run('xmllint', ['--nonet', '--c14n', '-'], { input: xml });
}

const folders: string[] = [];
process.on('exit', () => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** An empty folder outside the checkout, removed when the process ends. */
export function temporaryFolder(): string {
  folders.push(mkdtempSync(join(tmpdir(), 'domarchive-')));
  return folders.at(-1) as string;
}
