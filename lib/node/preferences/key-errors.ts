import { XmlArchiveError } from '../../errors/error.js';

/** The same error, with a path that starts at the store's root, such as `ui/window/bounds.width`. */
export function atKey(error: XmlArchiveError, action: 'read' | 'write', keyPath: string): XmlArchiveError {
  const { path = '' } = error;
  return error.amended({ action, path: keyPath + (/^[^[]/.test(path) ? '.' : '') + path });
}

/** Runs `work` on a list of one value, whose index is then no part of an error's path. */
export function onOnlyItem<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof XmlArchiveError
      ? error.amended({ path: error.path?.replace(/^\[0\]\.?/, '') })
      : error;
  }
}

/** The result of `work`, or `undefined` where it fails with one of our errors. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof XmlArchiveError) return undefined;
    throw error;
  }
}
