import { badOption, checkOptions, notOptions } from '../errors/options.js';
import type { ReportOptions } from '../errors/reporter.js';
import type { Limits } from '../xml/limits.js';
import { defaultRegistry, Registry } from './registry.js';

/** The options of both writing and reading. */
export interface CommonOptions extends ReportOptions {
  /** The classes that may be written and built; `defaultRegistry` if none is given. */
  registry?: Registry | undefined;
  /** Write the SUID table, and check it when reading. True by default. */
  suidCheck?: boolean | undefined;
  /** Tells archives in one document apart. */
  name?: string | undefined;
  /** Live values, written by name only and handed back on reading. */
  externals?: Readonly<Record<string, unknown>> | undefined;
  /** Any value, passed on to hooks. */
  context?: unknown;
  limits?: Limits | undefined;
}

/** @internal Checks the common options, and returns the registry. */
export function checkCommonOptions(options: CommonOptions): Registry {
  if (options instanceof Registry) throw notOptions();
  checkOptions(options);
  const { registry = defaultRegistry, name, externals } = options;
  if (!(registry instanceof Registry)) throw badOption('registry', 'a Registry');
  if (name !== undefined && typeof name !== 'string') throw badOption('name', 'a string');
  if (externals !== undefined && (typeof externals !== 'object' || Symbol.iterator in Object(externals))) {
    throw badOption('externals', 'an object of values by name');
  }
  return registry;
}
