import { XmlArchiveError } from '../errors.js';
import type { Limits } from '../xml/limits.js';
import { defaultRegistry, Registry } from './registry.js';

/** The options of both writing and reading. */
export interface CommonOptions {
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
  /** Is told of each value that fails. The work goes on without that value. */
  onError?: ((error: XmlArchiveError) => void) | undefined;
  limits?: Limits | undefined;
}

/** @internal */
export function badOption(name: string, expected: string): XmlArchiveError {
  return new XmlArchiveError('BAD_ARGUMENT', `the option \`${name}\` must be ${expected}`, {
    remedy: 'Correct it, or leave it out.',
  });
}

/** @internal Checks the common options, and returns the registry. */
export function checkCommonOptions(options: CommonOptions): Registry {
  if (typeof options !== 'object' || options === null || options instanceof Registry) {
    throw new XmlArchiveError('BAD_ARGUMENT', 'the options must be an object of options', {
      remedy: 'Pass, for example, { registry }.',
    });
  }
  const { registry = defaultRegistry, name, onError, externals } = options;
  if (!(registry instanceof Registry)) throw badOption('registry', 'a Registry');
  if (name !== undefined && typeof name !== 'string') throw badOption('name', 'a string');
  if (onError !== undefined && typeof onError !== 'function') throw badOption('onError', 'a function');
  if (externals !== undefined && (typeof externals !== 'object' || Symbol.iterator in Object(externals))) {
    throw badOption('externals', 'an object of values by name');
  }
  return registry;
}
