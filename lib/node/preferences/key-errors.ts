import { XmlArchiveError } from '../../errors/error.js';
import { Warnings } from '../../errors/warnings.js';
import type { StoreOptions, ValueOptions } from './preferences-options.js';

/** The same error, with a path that starts at the store's root, such as `ui/window/bounds.width`. */
export function atKey(error: XmlArchiveError, action: 'read' | 'write', keyPath: string): XmlArchiveError {
  const { path = '' } = error;
  return error.amended({ action, path: keyPath + (/^[^[]/.test(path) ? '.' : '') + path });
}

/** The warnings of one call. They are told once its work is done, so that what `onWarning` throws passes unchanged. */
export class HeldWarnings {
  readonly #warnings: XmlArchiveError[] = [];

  add(warning: XmlArchiveError): void {
    this.#warnings.push(warning);
  }

  /** Runs `work` on one key's value. `locate` gives its errors and its warnings their place. */
  collect<T>(
    options: ValueOptions,
    locate: (error: XmlArchiveError) => XmlArchiveError,
    work: (options: ValueOptions) => T,
  ): T {
    try {
      return work({ ...options, onWarning: (warning) => this.add(locate(warning)) });
    } catch (error) {
      throw error instanceof XmlArchiveError ? locate(error) : error;
    }
  }

  tell({ values, onWarning }: StoreOptions, source: string): void {
    const warnings = new Warnings(onWarning);
    for (const warning of this.#warnings)
      warnings.emit(values.registry, warning.problem, () => warning.within({ source }));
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
