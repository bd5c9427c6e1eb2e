import { type CommonOptions, checkCommonOptions } from '../../classes/options.js';
import { refuse } from '../../errors/error.js';
import { badOption, checkChoice } from '../../errors/options.js';
import type { ReportOptions } from '../../errors/reporter.js';
import type { Limits } from '../../xml/limits.js';
import { Cas, type CasOptions } from './model/cas.js';
import { TypeSystem } from './model/type-system.js';

export interface ReadXmiOptions extends CasOptions, ReportOptions {
  /** Records of types that the type system lacks. `'keep'` by default. */
  unknownClasses?: 'keep' | 'error' | undefined;
  /** Features that a declared type lacks. `'keep'` by default. */
  unknownFields?: 'keep' | 'drop' | 'error' | undefined;
  limits?: Limits | undefined;
}

export interface MergeXmiOptions extends Omit<ReadXmiOptions, 'registry'> {
  /** IDs above it are new. By default the CAS's own, which fits an answer to its latest document. */
  mergePoint?: number | undefined;
  /** What to do with changes to records that the CAS has. `'allow'` by default. */
  existing?: 'allow' | 'ignore' | 'reject' | undefined;
  /** The filter through which the CAS was sent. Features outside it are not reset. */
  filter?: TypeSystem | undefined;
}

/** @internal */
export function assertCas(value: unknown): asserts value is Cas {
  if (value instanceof Cas) return;
  const remedy = 'Pass what readXmi returns, or fill a `new Cas(typeSystem)`.';
  refuse('BAD_ARGUMENT', 'XMI holds a UIMA CAS, and this value is none', remedy);
}

const CHOICES = {
  unknownClasses: ['keep', 'error'],
  unknownFields: ['keep', 'drop', 'error'],
  existing: ['allow', 'ignore', 'reject'],
  xmlVersion: ['1.0', '1.1'],
};

/** @internal */
export function checkXmiOptions(options: CommonOptions & { filter?: unknown }): void {
  if (options instanceof TypeSystem) {
    const remedy = 'A CAS knows its own. To go through a narrower one, pass { filter: typeSystem }.';
    refuse('BAD_ARGUMENT', 'expected options, but found a TypeSystem', remedy);
  }
  checkCommonOptions(options);
  if (options.filter !== undefined && !(options.filter instanceof TypeSystem)) {
    throw badOption('filter', 'a TypeSystem');
  }
  for (const [name, words] of Object.entries(CHOICES)) checkChoice(name, Reflect.get(options, name), words);
}
