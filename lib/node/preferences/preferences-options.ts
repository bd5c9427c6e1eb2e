import { checkCommonOptions } from '../../classes/options.js';
import type { Registry } from '../../classes/registry.js';
import { badOption, checkChoice } from '../../errors/options.js';
import { type ReadOptions, resolveReadOptions } from '../../read/options.js';
import { resolveWriteOptions, type WriteOptions } from '../../write/options.js';
import type { FilePath } from '../files/file-paths.js';

/** Our own, an export of java.util.prefs, or Unidata's XMLStore. */
export type PreferencesFormat = 'domarchive' | 'jdk' | 'xmlstore';

type SharedOptions = 'registry' | 'externals' | 'context' | 'limits' | 'unknownClasses' | 'unknownFields';

export interface PreferencesOptions extends Pick<ReadOptions, SharedOptions>, Pick<WriteOptions, 'unwrap'> {
  /** Read-only files beneath the user's. A later one lies over an earlier one. */
  defaults?: FilePath | readonly FilePath[] | undefined;
  /** For a file that does not exist yet; `'domarchive'` by default. One that exists keeps its own. */
  format?: PreferencesFormat | undefined;
}

/** @internal What the reader and the writer are given for each value. */
export type ValueOptions = Omit<PreferencesOptions, 'defaults' | 'format'> & { readonly registry: Registry };

/** @internal Checks all now, since no value may be read or written for a long time. */
export function resolvePreferencesOptions(options: PreferencesOptions) {
  const registry = checkCommonOptions(options);
  const { defaults = [], format = 'domarchive' } = options;
  checkChoice('format', format, ['domarchive', 'jdk', 'xmlstore']);
  const layers = [defaults].flat();
  if (!layers.every((layer) => typeof layer === 'string' || layer?.protocol === 'file:'))
    throw badOption('defaults', 'the path of a file of preferences, or a list of such paths');
  // Picked, since `onError` or `filter` in a shared object of options would save a part of a value over all of it.
  const { externals, context, limits, unknownClasses, unknownFields, unwrap } = options;
  const values: ValueOptions = {
    registry,
    externals,
    context,
    limits,
    unknownClasses,
    unknownFields,
    unwrap,
  };
  resolveReadOptions(values);
  resolveWriteOptions(values);
  return { values, format, defaults: layers };
}
