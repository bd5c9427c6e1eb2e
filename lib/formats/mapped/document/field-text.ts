// Between one text of a document and one value.

import { XmlArchiveError } from '../../../errors/error.js';
import { badOption } from '../../../errors/options.js';
import { isBlank } from '../../../xml/characters.js';
import type { MappedReadOptions } from '../mapping.js';
import { type Field, type ScalarType, takesEmptyAsNull } from '../model/model.js';
import { isOfKind } from '../model/scalars.js';
import type { SourceDocument } from './source-document.js';

const PLACEHOLDER = /\$\{([^${}]+)\}/g;

/** Fills the `${name}`s of a text. What a setting holds is not searched for more. */
export function placeholderFiller(settings: MappedReadOptions['settings'] = {}): (text: string) => string {
  if (typeof settings !== 'object' || settings === null || Array.isArray(settings))
    throw badOption('settings', 'an object or a Map of values by name');
  const values = isOfKind(settings, 'Map')
    ? (settings as ReadonlyMap<string, unknown>)
    : new Map(Object.entries(settings));
  return (text) =>
    text.replace(PLACEHOLDER, (whole, name: string) => {
      const value = values.get(name) ?? whole;
      if (Object(value) !== value) return String(value);
      throw badOption(`settings[${JSON.stringify(name)}]`, 'a string, a number or a boolean');
    });
}

function isEmptyText(type: ScalarType, text: string): boolean {
  return type.keepsBlanks ? text === '' : isBlank(text);
}

/** The value of a text whose placeholders are filled. */
export function parseText(field: Field, type: ScalarType, text: string): unknown {
  if (takesEmptyAsNull(field) && isEmptyText(type, text)) return null;
  try {
    return type.parse(text);
  } catch (error) {
    const unfilled = text.match(PLACEHOLDER)?.[0];
    if (!(error instanceof XmlArchiveError) || (!unfilled && !isBlank(text))) throw error;
    const remedy = unfilled
      ? `Give ${unfilled.slice(2, -1)} a value in \`settings\`.`
      : `Fill it in, or give the field \`${field.shape === 'single' ? 'emptyAsNull' : 'emptyItemsAsNull'}\`.`;
    throw new XmlArchiveError(error.code, error.problem, { remedy, cause: error.cause });
  }
}

/**
 * The text that must replace `old` to say `value`; nothing where `old` says it already, however it is spelled.
 * `null` is said by an empty text.
 */
export function textIfChanged(
  field: Field,
  type: ScalarType,
  value: unknown,
  old: string | undefined,
  document: SourceDocument | undefined,
): string | undefined {
  if (old === undefined || !document) return value === null ? '' : type.print(value);
  const previous = document.filled(old);
  const was = parseText(field, type, previous);
  if (Object.is(was, value) || (was instanceof Date && value instanceof Date && +was === +value))
    return undefined;
  if (value === null) return '';
  if (was !== null && type.print(was) === type.print(value)) return undefined;
  return type.print(value, previous.trim());
}
