import type { Archive } from '../archive/archive.js';
import { findArchive, listArchives } from '../archive/find.js';
import { openInDom } from '../archive/find-in-dom.js';
import { checkArchive } from '../edit/check-archive.js';
import { XmlArchiveError } from '../errors/error.js';
import { collectContent, type FileContent, pack, readContent } from '../node/files/file-content.js';
import { targetOf } from '../node/files/file-paths.js';
import { runSteps } from '../node/files/file-steps.js';
import { replaceFile } from '../node/files/replace-file.js';
import { withFileErrors } from '../node/files/system-errors.js';
import type { Element } from '../xml/dom.js';
import type { Limits } from '../xml/limits.js';
import { scanXml } from '../xml/scan.js';
import { SourceText } from '../xml/source-text.js';
import { SpanningBuilder } from '../xml/spans.js';
import { domTree } from '../xml/tree.js';
import { type Call, UsageError } from './command.js';

export function sourceOf(file: string): string {
  return file === '-' ? '<stdin>' : file;
}

/** Runs `work` on the content of a file, or of standard input. Its errors name the file. */
export function withFile<T>(
  call: Call,
  file: string,
  work: (content: FileContent) => T | Promise<T>,
): Promise<T> {
  const { terminal, limits } = call;
  return withFileErrors(sourceOf(file), 'read', async () =>
    work(await (file === '-' ? collectContent(terminal.input, limits) : runSteps(readContent(file, limits)))),
  );
}

/** The same for each operand. A file that fails does not stop the others. */
export async function withEachFile(
  call: Call,
  work: (content: FileContent, file: string) => void | Promise<void>,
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
export async function deliver(call: Call, file: string, old: FileContent, bytes: Uint8Array): Promise<void> {
  if (!call.options.has('write')) return call.terminal.print(bytes);
  if (Buffer.compare(bytes, old.bytes) === 0) return;
  await withFileErrors(file, 'write', async () =>
    runSteps(replaceFile(targetOf(file), await runSteps(pack({ ...old, bytes }, call.limits)))),
  );
}

/** The archive that `--name` picks, or the only one. */
export function archiveIn({ options, limits }: Call, bytes: Uint8Array): Archive<Element> {
  return openInDom(bytes, { name: options.text('name'), limits });
}

/** The element of the archive that `--name` picks, or else of each archive; and where all tags stand. */
export function archivesIn(call: Call, bytes: Uint8Array) {
  const source = SourceText.open(bytes, 'NO_ARCHIVE', call.limits);
  const builder = new SpanningBuilder(source.text);
  scanXml(source.text, builder, call.limits);
  const top = builder.document.documentElement as Element;
  const name = call.options.text('name');
  const all = name === undefined ? listArchives(domTree, top) : [];
  return {
    roots: all.length > 0 ? all : [findArchive(domTree, top, name).root],
    source,
    tags: builder.tags,
  };
}

/** Returns `archive`, or throws its first problem. */
export function assertSound(archive: Archive<Element>, limits: Required<Limits>): Archive<Element> {
  const [problem] = checkArchive(archive, limits);
  if (problem) throw problem;
  return archive;
}
