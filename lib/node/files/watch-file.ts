import { type FSWatcher, statSync, watch } from 'node:fs';
import { basename, dirname } from 'node:path';
import { targetOf } from './file-paths.js';

/** A program that writes in place causes several events, and the file is whole only after the last. */
const SETTLE_MS = 20;
/** The system gives no events for a folder that does not exist yet, a link that is redirected, or a network drive. */
const POLL_MS = 500;

/** Calls `onChange` soon, and again after each change to the file, until the function that it returns is called. */
export function watchFile(path: string, onChange: () => void): () => void {
  let watcher: FSWatcher | undefined;
  let settling: NodeJS.Timeout | undefined;
  let lastStamp: string | undefined;

  const look = (): void => {
    settling = undefined;
    // The folder is watched, since each save puts a new file in the old one's place. It may be a new folder too.
    const previous = watcher;
    watcher = watchFolder(path, () => {
      settling ??= setTimeout(look, SETTLE_MS);
    });
    previous?.close();
    lastStamp = stampOf(path);
    onChange();
  };
  const poll = setInterval(() => stampOf(path) !== lastStamp && !settling && look(), POLL_MS);
  look();
  return () => {
    clearInterval(poll);
    clearTimeout(settling);
    watcher?.close();
  };
}

/** Nothing where the folder cannot be watched. Polling then finds the changes. */
function watchFolder(path: string, onEvent: () => void): FSWatcher | undefined {
  try {
    const target = targetOf(path);
    const isOurs = (name: string | null): boolean => name === null || name === basename(target);
    return watch(dirname(target), (_, name) => isOurs(name) && onEvent()).on('error', () => {});
  } catch {
    return undefined;
  }
}

/** A text that changes when the file does. */
function stampOf(path: string): string | undefined {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(targetOf(path));
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return undefined;
  }
}
