import { type CommonOptions, checkCommonOptions } from '../../classes/options.js';
import { XmlArchiveError } from '../../errors/error.js';
import { badOption, checkChoice } from '../../errors/options.js';
import { Cas } from './model/cas.js';
import { TypeSystem } from './model/type-system.js';

export function assertCas(value: unknown): asserts value is Cas {
  if (value instanceof Cas) return;
  throw new XmlArchiveError('BAD_ARGUMENT', 'XMI holds a UIMA CAS, and this value is none', {
    remedy: 'Pass what readXmi returns, or fill a `new Cas(typeSystem)`.',
  });
}

const CHOICES = {
  unknownClasses: ['keep', 'error'],
  unknownFields: ['keep', 'drop', 'error'],
  existing: ['allow', 'ignore', 'reject'],
  xmlVersion: ['1.0', '1.1'],
};

export function checkXmiOptions(options: CommonOptions & { filter?: unknown }): void {
  if (options instanceof TypeSystem) {
    throw new XmlArchiveError('BAD_ARGUMENT', 'expected options, but found a TypeSystem', {
      remedy: 'A CAS knows its own. To go through a narrower one, pass { filter: typeSystem }.',
    });
  }
  checkCommonOptions(options);
  if (options.filter !== undefined && !(options.filter instanceof TypeSystem)) {
    throw badOption('filter', 'a TypeSystem');
  }
  for (const [name, words] of Object.entries(CHOICES)) checkChoice(name, Reflect.get(options, name), words);
}
