import { type CommonOptions, checkCommonOptions } from '../classes/options.js';
import type { Registry } from '../classes/registry.js';
import { Seeds } from '../classes/seeds.js';
import { checkChoice } from '../errors/options.js';
import { type Limits, resolveLimits } from '../xml/limits.js';

export interface ReadOptions extends CommonOptions {
  /** `'keep'` reads them as `UnknownObject`, which writes back unchanged. `'error'` by default. */
  unknownClasses?: 'error' | 'keep' | undefined;
  /** By default they are kept aside, and written again with their object. */
  unknownFields?: 'keep' | 'drop' | 'error' | undefined;
  /** Existing objects, used in place of equal ones that were read. */
  seeds?: Iterable<object> | undefined;
}

/** @internal The options, checked and completed. */
export interface ReadSettings {
  readonly registry: Registry;
  readonly suidCheck: boolean;
  readonly name: string | undefined;
  readonly externals: Readonly<Record<string, unknown>>;
  readonly context: unknown;
  readonly onError: CommonOptions['onError'];
  readonly onWarning: CommonOptions['onWarning'];
  readonly limits: Required<Limits>;
  readonly unknownClasses: 'error' | 'keep';
  readonly unknownFields: 'keep' | 'drop' | 'error';
  readonly seeds: Seeds | undefined;
}

/** @internal */
export function resolveReadOptions(options: ReadOptions = {}): ReadSettings {
  const registry = checkCommonOptions(options);
  const { name, context, onError, onWarning, seeds, suidCheck = true, externals } = options;
  const { unknownClasses = 'error', unknownFields = 'keep' } = options;
  checkChoice('unknownClasses', unknownClasses, ['error', 'keep']);
  checkChoice('unknownFields', unknownFields, ['keep', 'drop', 'error']);
  return {
    registry,
    suidCheck,
    name,
    externals: externals ?? {},
    context,
    onError,
    onWarning,
    limits: resolveLimits(options.limits),
    unknownClasses,
    unknownFields,
    seeds: seeds === undefined ? undefined : new Seeds(seeds, registry),
  };
}
