import { checkCommonOptions } from '../../classes/options.js';
import type { Registry } from '../../classes/registry.js';
import type { XmlArchiveError } from '../../errors/error.js';
import { badOption, checkChoice } from '../../errors/options.js';
import { type ReadOptions, resolveReadOptions } from '../../read/options.js';
import { resolveWriteOptions, type WriteOptions } from '../../write/options.js';
import type { FilePath } from '../files/file-paths.js';
import { checkMode, type FileModeOptions } from '../files/replace-file.js';

/** Our own, an export of java.util.prefs, or Unidata's XMLStore. */
export type PreferencesFormat = 'domarchive' | 'jdk' | 'xmlstore';

type SharedOptions = 'registry' | 'externals' | 'context' | 'limits' | 'unknownClasses' | 'unknownFields';

type SharedValueOptions = Pick<ReadOptions, SharedOptions> & Pick<WriteOptions, 'unwrap'>;

export interface PreferencesOptions
  extends SharedValueOptions,
    Pick<WriteOptions, 'verify' | 'onWarning'>,
    FileModeOptions {
  /** Read-only files beneath the user's. A later one lies over an earlier one. */
  defaults?: FilePath | readonly FilePath[] | undefined;
  /** For a file that does not exist yet; `'domarchive'` by default. One that exists keeps its own. */
  format?: PreferencesFormat | undefined;
}

/** @internal What the reader and the writer are given for each value. */
export interface ValueOptions extends SharedValueOptions {
  readonly registry: Registry;
  readonly onWarning: (warning: XmlArchiveError) => void;
}

/** @internal */
export interface StoreOptions extends Pick<PreferencesOptions, 'verify' | 'onWarning' | 'mode'> {
  /** Their `onWarning` does nothing, since values are often written or read only to compare them. */
  readonly values: ValueOptions;
  readonly format: PreferencesFormat;
  readonly defaults: readonly FilePath[];
}

/** @internal */
export function quietly(options: Omit<ValueOptions, 'onWarning'>): ValueOptions {
  return { ...options, onWarning() {} };
}

/** @internal Checks every option now, since the first value may not be read or written until much later. */
export function resolvePreferencesOptions(options: PreferencesOptions): StoreOptions {
  const registry = checkCommonOptions(options);
  const { defaults = [], format = 'domarchive', verify, onWarning, mode } = options;
  checkMode(mode);
  checkChoice('format', format, ['domarchive', 'jdk', 'xmlstore']);
  const layers = [defaults].flat();
  if (!layers.every((layer) => typeof layer === 'string' || layer?.protocol === 'file:'))
    throw badOption('defaults', 'the path of a file of preferences, or a list of such paths');
  // Only these are passed on. With an `onError` or a `filter`, a save could replace a value by a part of it.
  const { externals, context, limits, unknownClasses, unknownFields, unwrap } = options;
  const values = quietly({ registry, externals, context, limits, unknownClasses, unknownFields, unwrap });
  resolveReadOptions(values);
  resolveWriteOptions(values);
  return { values, format, defaults: layers, verify, onWarning, mode };
}
