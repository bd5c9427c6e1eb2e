import { type CommonOptions, checkCommonOptions } from '../../classes/options.js';
import { XmlArchiveError } from '../../errors/error.js';
import { badOption } from '../../errors/options.js';
import { Cas } from './model/cas.js';
import { TypeSystem } from './model/type-system.js';

export function assertCas(value: unknown): asserts value is Cas {
  if (value instanceof Cas) return;
  throw new XmlArchiveError('BAD_ARGUMENT', 'XMI holds a UIMA CAS, and this value is none', {
    remedy: 'Pass what readXmi returns, or fill a `new Cas(typeSystem)`.',
  });
}

/** `choices` lists the words that each of some options may be. */
export function checkOptions(
  options: CommonOptions & { filter?: unknown },
  choices: Record<string, readonly string[]>,
): void {
  checkCommonOptions(options);
  if (options instanceof TypeSystem) {
    throw new XmlArchiveError('BAD_ARGUMENT', 'expected options, but found a TypeSystem', {
      remedy: 'A CAS knows its own. To go through a narrower one, pass { filter: typeSystem }.',
    });
  }
  if (options.filter !== undefined && !(options.filter instanceof TypeSystem)) {
    throw badOption('filter', 'a TypeSystem');
  }
  for (const [name, words] of Object.entries(choices)) {
    const value = Reflect.get(options, name);
    if (value !== undefined && !words.includes(value)) throw badOption(name, `'${words.join("' or '")}'`);
  }
}
