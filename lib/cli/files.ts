import { checkArchive } from '../edit/check.js';
import { XmlArchiveError } from '../errors.js';
import type { Archive } from '../format/archive.js';
import { listArchives, openInDom } from '../format/find.js';
import { type Content, collectContent, pack, readContent } from '../node/content.js';
import { onFile } from '../node/failures.js';
import { targetOf } from '../node/paths.js';
import { replaceFile } from '../node/replace.js';
import { decodeXml } from '../xml/decode.js';
import type { Element } from '../xml/dom.js';
import type { Limits } from '../xml/limits.js';
import { parseDocument } from '../xml/parse.js';
import { domTree } from '../xml/tree.js';
import { type Call, UsageError } from './command.js';

export function sourceOf(file: string): string {
  return file === '-' ? '<stdin>' : file;
}

/** Runs `work` on the content of a file, or of standard input. Its errors name the file. */
export function withFile<T>(
  call: Call,
  file: string,
  work: (content: Content) => T | Promise<T>,
): Promise<T> {
  const { terminal, limits } = call;
  return onFile(sourceOf(file), 'read', async () =>
    work(await (file === '-' ? collectContent(terminal.input, limits) : readContent(file, limits))),
  );
}

/** The same for each operand. A file that fails does not stop the others. */
export async function withEachFile(
  call: Call,
  work: (content: Content, file: string) => void | Promise<void>,
  report: (error: XmlArchiveError) => void = call.fail,
): Promise<void> {
  for (const file of call.operands) {
    await withFile(call, file, (content) => work(content, file)).catch((error) => {
      if (!(error instanceof XmlArchiveError)) throw error;
      report(error);
    });
  }
}

export function assertWritable({ options }: Call, files: readonly string[]): void {
  if (options.has('write') && files.includes('-'))
    throw new UsageError('--write cannot change standard input');
}

/** Prints a file's new bytes; or with `--write`, puts them in its place, compressed if it was. */
export async function deliver(call: Call, file: string, old: Content, bytes: Uint8Array): Promise<void> {
  if (!call.options.has('write')) return call.terminal.print(bytes);
  if (Buffer.compare(bytes, old.bytes) === 0) return;
  await onFile(file, 'write', async () =>
    replaceFile(targetOf(file), await pack({ ...old, bytes }, call.limits)),
  );
}

/** The archive that `--name` picks, or the only one. */
export function archiveIn({ options, limits }: Call, bytes: Uint8Array): Archive<Element> {
  return openInDom(bytes, { name: options.text('name'), limits });
}

/** The element of the archive that `--name` picks; without that option, of each archive. */
export function archivesIn(call: Call, bytes: Uint8Array): Element[] {
  const { limits, options } = call;
  const { text } = decodeXml(bytes, limits);
  const isXml = /^\s*</.test(text) && !options.has('name');
  const all = isXml ? listArchives(domTree, parseDocument(text, { limits }).documentElement as Element) : [];
  // Where there is none, this says what the file holds instead.
  return all.length > 0 ? all : [archiveIn(call, bytes).root];
}

/** Returns `archive`, or throws its first problem. */
export function assertSound(archive: Archive<Element>, limits: Required<Limits>): Archive<Element> {
  const [problem] = checkArchive(archive, limits);
  if (problem) throw problem;
  return archive;
}
