import { constants, type Stats } from 'node:fs';
import { access, type FileHandle, open, readdir, rename, stat, unlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { XmlArchiveError } from '../../errors/error.js';
import { hiddenBeside } from './file-paths.js';
import { isAbandoned, newToken } from './process-token.js';
import { ignoring } from './system-errors.js';

const TEMPORARY = /^\..*\.([\w-]+)\.tmp$/s;

const sweptFolders = new Set<string>();

/** Gives the file `target`, which is no link, these bytes. Whatever happens, it is whole: old or new. */
export async function replaceFile(target: string, bytes: Uint8Array): Promise<void> {
  const folder = dirname(target);
  const old = await stat(target).catch(ignoring('ENOENT'));
  if (old) await assertReplaceable(target, old);
  await sweep(folder);

  const temporary = hiddenBeside(target, `${newToken()}.tmp`);
  // Private until it has the old file's permissions, which may be narrower than the usual ones.
  const file = await open(temporary, 'wx', old ? 0o600 : 0o666);
  try {
    await fill(file, bytes, old).finally(() => file.close());
    await rename(temporary, target);
  } catch (error) {
    await unlink(temporary).catch(() => {});
    throw error;
  }
  await syncFolder(folder);
}

/** A rename would replace a device, or a read-only file, as readily as any other. */
async function assertReplaceable(target: string, old: Stats): Promise<void> {
  if (old.isFile()) return access(target, constants.W_OK);
  const kind = old.isDirectory() ? 'a folder' : 'a device, a pipe or a socket';
  throw new XmlArchiveError('FILE_ERROR', `cannot write the file: it is ${kind}`, {
    remedy: 'Name an ordinary file.',
  });
}

async function fill(file: FileHandle, bytes: Uint8Array, old: Stats | undefined): Promise<void> {
  await file.writeFile(bytes);
  if (old) {
    const unsupported = ignoring('EPERM', 'EINVAL', 'ENOSYS', 'ENOTSUP');
    // Only root may give a file away, but any member of a group may give it to the group.
    await file
      .chown(old.uid, old.gid)
      .catch(() => file.chown(-1, old.gid))
      .catch(unsupported);
    await file.chmod(old.mode & 0o7777).catch(unsupported);
  }
  await file.sync();
}

/** Makes the rename outlast a power cut. Windows, and some file systems, cannot do this and need not. */
async function syncFolder(folder: string): Promise<void> {
  const unsupported = ignoring('EACCES', 'EBADF', 'EINVAL', 'EISDIR', 'ENOTSUP', 'EPERM');
  const handle = await open(folder, 'r').catch(unsupported);
  await handle
    ?.sync()
    .catch(unsupported)
    .finally(() => handle.close());
}

/** Removes the temporary files of killed processes, at this process's first save into a folder. */
async function sweep(folder: string): Promise<void> {
  if (sweptFolders.has(folder)) return;
  sweptFolders.add(folder);
  for (const name of await readdir(folder).catch(() => [])) {
    const token = TEMPORARY.exec(name)?.[1];
    if (token && isAbandoned(token)) await unlink(join(folder, name)).catch(() => {});
  }
}
