import { constants, type Stats } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { refuse } from '../../errors/error.js';
import { badOption } from '../../errors/options.js';
import { hiddenBeside } from './file-paths.js';
import { type FileSteps, type OpenFile, optionalStep, runSteps, step } from './file-steps.js';
import { isAbandoned, newToken } from './process-token.js';
import { systemCode } from './system-errors.js';

export interface FileModeOptions {
  /** The permissions of a file that does not exist yet, such as `0o600`, whatever the umask. */
  mode?: number | undefined;
}

/** @internal */
export interface Replacement extends FileModeOptions {
  /** Moves the new content from `temporary` to the target. By default, a plain rename does. */
  rename?(temporary: string): FileSteps<void>;
}

const TEMPORARY = /^\..*\.([\w-]+)\.tmp$/s;
/** On Windows, a virus scanner or an indexer that has the file open makes a rename fail with one of these. */
const BUSY_CODES = ['EPERM', 'EACCES', 'EBUSY'];
/** The pause between tries doubles up to this, so all of them take 1.3 seconds. */
const LONGEST_PAUSE_MS = 640;

const sweptFolders = new Set<string>();

/** @internal */
export function checkMode(mode: number | undefined): void {
  if (mode === undefined || (Number.isInteger(mode) && mode >= 0 && mode <= 0o7777)) return;
  throw badOption('mode', 'a number of permission bits, such as 0o600');
}

/** @internal Gives the file `target`, which is no link, these bytes. Whatever happens, it is whole: old or new. */
export function* replaceFile(
  target: string,
  bytes: Uint8Array,
  { mode, rename }: Replacement = {},
): FileSteps<void> {
  const folder = dirname(target);
  const old = yield* optionalStep((io) => io.stat(target), ['ENOENT']);
  if (old) yield* assertReplaceable(target, old);
  yield* removeAbandonedFiles(folder);

  const temporary = hiddenBeside(target, `${newToken()}.tmp`);
  const permissions = old ? old.mode & 0o7777 : mode;
  // Private until it has its permissions, which may be narrower than the usual ones.
  const file = yield* step((io) => io.open(temporary, 'wx', permissions === undefined ? 0o666 : 0o600));
  try {
    yield* fillAndClose(file, bytes, old, permissions);
    yield* retryRename(() => rename?.(temporary) ?? step((io) => io.rename(temporary, target)));
  } catch (error) {
    yield* optionalStep((io) => io.unlink(temporary));
    throw error;
  }
  yield* syncFolder(folder);
}

/** @internal Makes `folder` and the missing ones above it, so that they outlast a power cut. */
export async function createFolder(folder: string): Promise<void> {
  const topmost = await mkdir(folder, { recursive: true });
  if (topmost === undefined) return;
  // A new folder is an entry in its parent.
  for (let created = folder; created.length >= topmost.length; created = dirname(created)) {
    await runSteps(syncFolder(dirname(created)));
  }
}

/** A rename would replace a device, or a read-only file, as readily as any other. */
function* assertReplaceable(target: string, old: Stats): FileSteps<void> {
  if (old.isFile()) return yield* step((io) => io.access(target, constants.W_OK));
  const kind = old.isDirectory() ? 'a folder' : 'a device, a pipe or a socket';
  refuse('FILE_ERROR', `cannot write the file: it is ${kind}`, 'Name an ordinary file.');
}

function* fillAndClose(
  file: OpenFile,
  bytes: Uint8Array,
  old: Stats | undefined,
  permissions: number | undefined,
): FileSteps<void> {
  const unsupported = ['EPERM', 'EINVAL', 'ENOSYS', 'ENOTSUP'];
  try {
    yield* step(() => file.writeFile(bytes));
    if (old) {
      // Any member of a group may give a file to the group, but only root may give it to another user.
      yield* optionalStep(() => file.chown(-1, old.gid), unsupported);
      yield* optionalStep(() => file.chown(old.uid, -1));
    }
    if (permissions !== undefined) yield* optionalStep(() => file.chmod(permissions), unsupported);
    yield* step(() => file.sync());
  } finally {
    yield* step(() => file.close());
  }
}

function* retryRename(rename: () => FileSteps<void>): FileSteps<void> {
  for (let pause = 10; ; pause *= 2) {
    try {
      return yield* rename();
    } catch (error) {
      if (pause > LONGEST_PAUSE_MS || !BUSY_CODES.includes(systemCode(error) ?? '')) throw error;
    }
    yield* step((io) => io.sleep(pause));
  }
}

/** Makes a change to a folder's entries outlast a power cut. Windows, and some file systems, cannot and need not. */
function* syncFolder(folder: string): FileSteps<void> {
  const unsupported = ['EACCES', 'EBADF', 'EINVAL', 'EISDIR', 'ENOTSUP', 'EPERM'];
  const handle = yield* optionalStep((io) => io.open(folder, 'r'), unsupported);
  if (!handle) return;
  try {
    yield* optionalStep(() => handle.sync(), unsupported);
  } finally {
    yield* step(() => handle.close());
  }
}

/** Removes the temporary files of killed processes, at this process's first save into a folder. */
function* removeAbandonedFiles(folder: string): FileSteps<void> {
  if (sweptFolders.has(folder)) return;
  sweptFolders.add(folder);
  for (const name of (yield* optionalStep((io) => io.readdir(folder))) ?? []) {
    const token = TEMPORARY.exec(name)?.[1];
    if (token && isAbandoned(token)) yield* optionalStep((io) => io.unlink(join(folder, name)));
  }
}
