import { XmlArchiveError } from '../errors/error.js';
import { collectContent, type FileContent, pack, readContent } from '../node/files/file-content.js';
import { targetOf } from '../node/files/file-paths.js';
import { runSteps } from '../node/files/file-steps.js';
import { replaceFile } from '../node/files/replace-file.js';
import { withFileErrors } from '../node/files/system-errors.js';
import { type Invocation, UsageError } from './command.js';

const BATCH_CHARACTERS = 65_536;

export function sourceOf(file: string): string {
  return file === '-' ? '<stdin>' : file;
}

/** Runs `work` on the content of a file, or of standard input. Its errors name the file. */
export function withFile<T>(
  call: Invocation,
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
  call: Invocation,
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

export function assertWritable({ options }: Invocation, files: readonly string[]): void {
  if (options.has('write') && files.includes('-'))
    throw new UsageError('--write cannot change standard input');
}

/** Prints a file's new bytes; or with `--write`, puts them in its place, compressed if it was. */
export async function deliver(
  call: Invocation,
  file: string,
  old: FileContent,
  bytes: Uint8Array,
): Promise<void> {
  if (!call.options.has('write')) return call.terminal.print(bytes);
  if (Buffer.compare(bytes, old.bytes) === 0) return;
  await withFileErrors(file, 'write', async () =>
    runSteps(replaceFile(targetOf(file), await runSteps(pack({ ...old, bytes }, call.limits)))),
  );
}

/** Prints in batches, so that a long result is never held whole. */
export function printLines({ terminal }: Invocation, lines: Iterable<string>): void {
  let batch = '';
  for (const line of lines) {
    batch += `${line}\n`;
    if (batch.length < BATCH_CHARACTERS) continue;
    terminal.print(batch);
    batch = '';
  }
  terminal.print(batch);
}
