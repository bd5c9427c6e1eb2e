import { amendingErrors, type XmlArchiveError } from '../../errors/error.js';
import { Warnings } from '../../errors/warnings.js';
import type { StoreOptions, ValueOptions } from './preferences-options.js';

/** The same error, with a path that starts at the store's root, such as `ui/window/bounds.width`. */
export function atKey(error: XmlArchiveError, action: 'read' | 'write', keyPath: string): XmlArchiveError {
  const { path = '' } = error;
  return error.amended({ action, path: keyPath + (/^[^[]/.test(path) ? '.' : '') + path });
}

/** Runs `work` on one value. `locate` gives its errors and its warnings their place. */
export function locating<T>(
  options: ValueOptions,
  locate: (error: XmlArchiveError) => XmlArchiveError,
  work: (options: ValueOptions) => T,
): T {
  const onWarning = (warning: XmlArchiveError): void => options.onWarning(locate(warning));
  return amendingErrors(() => work({ ...options, onWarning }), locate);
}

/** Runs `work`, and tells the user its warnings only afterwards, so that what `onWarning` throws passes unchanged. */
export function holdingWarnings<T>(
  store: StoreOptions,
  source: string,
  work: (options: ValueOptions) => T,
): T {
  const held: XmlArchiveError[] = [];
  const result = work({ ...store.values, onWarning: (warning) => held.push(warning) });
  const warnings = new Warnings(store.onWarning);
  for (const each of held) warnings.emit(store.values.registry, each.problem, () => each.within({ source }));
  return result;
}
