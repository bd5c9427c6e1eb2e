import { XmlArchiveError } from '../../errors/error.js';

/** The same failure, with a path that starts at the store's root, such as `ui/window/bounds.width`. */
export function atKey(error: XmlArchiveError, action: 'read' | 'write', keyPath: string): XmlArchiveError {
  const { code, problem, remedy, path = '', cause } = error;
  const fullPath = keyPath + (/^[^[]/.test(path) ? '.' : '') + path;
  return new XmlArchiveError(code, problem, {
    action,
    path: fullPath,
    remedy,
    ...('cause' in error && { cause }),
  });
}

/** Runs `work` on a list of one value, whose index is then no part of an error's path. */
export function onOnlyItem<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof XmlArchiveError)) throw error;
    const { code, problem, remedy, path, line, column, cause } = error;
    const details = { path: path?.replace(/^\[0\]\.?/, ''), line, column, remedy };
    throw new XmlArchiveError(code, problem, { ...details, ...('cause' in error && { cause }) });
  }
}

/** The result of `work`, or `undefined` where it fails with one of our errors. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof XmlArchiveError) return undefined;
    throw error;
  }
}
