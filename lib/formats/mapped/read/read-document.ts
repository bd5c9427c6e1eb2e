import { isObject } from '../../../classes/containers.js';
import { amendingErrors } from '../../../errors/error.js';
import { badOption, checkOwnOptions } from '../../../errors/options.js';
import { Reporter } from '../../../errors/reporter.js';
import { isLegalText } from '../../../xml/characters.js';
import type { Source } from '../../../xml/dom.js';
import { resolveLimits } from '../../../xml/limits.js';
import { placeholderFiller } from '../document/field-text.js';
import { SourceDocument } from '../document/source-document.js';
import type { ByName, MappedReadOptions } from '../mapping.js';
import { rootNames } from '../model/layout.js';
import type { Model } from '../model/model.js';
import { isOfKind } from '../model/scalars.js';
import { MappedReader } from './mapped-reader.js';

export function readDocument(
  model: Model,
  source: Source,
  options: MappedReadOptions,
  existing?: object,
): object {
  checkOwnOptions(options, ['url', 'settings', 'entities', 'limits', 'onError', 'onWarning']);
  const names = rootNames(model);
  const url = resolveUrl(options.url);
  const limits = resolveLimits(options.limits);
  const filled = placeholderFiller(toMap('settings', 'values', options.settings));
  const entities = resolveEntities(options.entities);
  const open = () => new SourceDocument(source, { url, limits, filled, entities });
  const document = amendingErrors(open, (error) => error.within({ source: url }));
  return new MappedReader(document.root, limits, new Reporter('read', options), existing).read(names);
}

function resolveUrl(url: MappedReadOptions['url']): string | undefined {
  const text = typeof url === 'object' ? url?.href : url;
  if (typeof text === 'string' || url === undefined) return text;
  throw badOption('url', 'a string or a URL');
}

/** A copy of an option that is an object or a Map. `holding` says what it holds, for the error. */
function toMap<V>(option: string, holding: string, given: ByName<V> = {}): Map<string, V> {
  if (!isObject(given) || Array.isArray(given))
    throw badOption(option, `an object or a Map of ${holding} by name`);
  return new Map(isOfKind(given, 'Map') ? (given as ReadonlyMap<string, V>) : Object.entries(given));
}

function resolveEntities(entities: ByName<string> | undefined): Map<string, string> {
  const texts = toMap('entities', 'texts', entities);
  for (const [name, text] of texts) {
    if (typeof text !== 'string' || !isLegalText(text))
      throw badOption(`entities[${JSON.stringify(name)}]`, 'a string of characters that XML allows');
  }
  return texts;
}
