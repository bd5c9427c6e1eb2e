import { chmod, chown, lstat, mkdir, readdir, rmdir, stat, unlink, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { refuse, XmlArchiveError } from '../../errors/error.js';
import { hiddenBeside } from './file-paths.js';
import { isAbandoned, isToken, newToken } from './process-token.js';
import { ignoring, systemCode } from './system-errors.js';

// The lock is a folder, and a process holds it while its token is the only file in it. With one lock file instead,
// two processes could both find it stale, and the slower would remove the new lock of the faster.

/** An older token counts as abandoned: its process may be on another machine, or its process ID reused. */
const LEASE_MS = 20_000;
const LONGEST_PAUSE_MS = 100;

/** Runs `work` while no other process does so for the file `target`. `work` must call `assertHeld` before it writes. */
export async function withLock<T>(
  target: string,
  work: (assertHeld: () => Promise<void>) => Promise<T>,
): Promise<T> {
  // Not `FILE.lock`, which is the name that applications and `flock` take for locks of their own.
  const folder = hiddenBeside(target, 'saving');
  const token = newToken();
  const path = join(folder, token);
  try {
    for (let pause = 4; !(await tryToLock(folder, token)); pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
      await setTimeout(Math.random() * pause);
    }
    return await work(() => assertHeld(path));
  } finally {
    await unlink(path).catch(() => {});
    // This fails, as it should, where another process has added its token.
    await rmdir(folder).catch(() => {});
  }
}

async function tryToLock(folder: string, token: string): Promise<boolean> {
  await mkdir(folder).then(() => shareLikeParent(folder), ignoring('EEXIST'));
  try {
    await writeFile(join(folder, token), '');
  } catch (error) {
    const found = await statOf(folder);
    const code = found?.isDirectory() === false ? undefined : systemCode(error);
    // The last holder has just removed the folder.
    if (code === 'ENOENT') return false;
    if (code !== 'EACCES') throw error;
    // Another user has made the folder, and is about to share it, or was killed before it could.
    // Only an empty folder can be removed, and nobody holds that.
    await rmdir(folder).catch((cause) => {
      if (found && isExpired(found.mtimeMs)) throw foreignLock(folder, cause);
    });
    return false;
  }
  const rivals = (await readdir(folder)).filter((name) => name !== token && isToken(name));
  if (rivals.length === 0) return true;
  await unlink(join(folder, token));
  for (const rival of rivals) {
    const path = join(folder, rival);
    const written = (await statOf(path))?.mtimeMs ?? Date.now();
    if (isAbandoned(rival) || isExpired(written)) await unlink(path).catch(ignoring('ENOENT'));
  }
  return false;
}

/** Whoever may save into the parent must be able to lock too, whatever this user's umask and primary group. */
async function shareLikeParent(folder: string): Promise<void> {
  const { uid, gid, mode } = await stat(dirname(folder));
  // These calls may be unsupported, or find the folder removed already. Only root may give it to another user.
  await chown(folder, uid, gid)
    .catch(() => chown(folder, -1, gid))
    .catch(() => {});
  await chmod(folder, (mode & 0o777) | 0o700).catch(() => {});
}

function isExpired(time: number): boolean {
  return Math.abs(Date.now() - time) > LEASE_MS;
}

function foreignLock(folder: string, cause: unknown): XmlArchiveError {
  return new XmlArchiveError('FILE_ERROR', 'another user has left a lock that this user may not remove', {
    remedy: `Remove the folder ${folder}.`,
    cause,
  });
}

async function assertHeld(token: string): Promise<void> {
  if (await statOf(token)) return;
  refuse('FILE_ERROR', 'the save took so long that another process has taken the lock', 'Save again.');
}

function statOf(path: string) {
  return lstat(path).catch(ignoring('ENOENT'));
}
