// Turns the text of an element or attribute into a field's value, and back.

import { XmlArchiveError } from '../../../errors/error.js';
import { badOption } from '../../../errors/options.js';
import { isBlank } from '../../../xml/characters.js';
import type { MappedReadOptions } from '../mapping.js';
import { type Field, type ScalarType, takesEmptyAsNull } from '../model/model.js';
import { isOfKind } from '../model/scalars.js';

const PLACEHOLDER = /\$\{([^${}]+)\}/g;

/** Fills the `${name}`s of a text. A placeholder inside a setting's value stays as it is. */
export function placeholderFiller(settings: MappedReadOptions['settings'] = {}): (text: string) => string {
  if (typeof settings !== 'object' || settings === null || Array.isArray(settings))
    throw badOption('settings', 'an object or a Map of values by name');
  const values = new Map(
    isOfKind(settings, 'Map') ? (settings as Map<string, unknown>) : Object.entries(settings),
  );
  const fill = (whole: string, name: string): string => {
    const value = values.get(name) ?? whole;
    if (Object(value) !== value) return String(value);
    throw badOption(`settings[${JSON.stringify(name)}]`, 'a string, a number or a boolean');
  };
  return (text) => (text.includes('${') ? text.replace(PLACEHOLDER, fill) : text);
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

/** The same when writing. A text that failed to read, with `onError`, gives `undefined`. */
export function parseAgain(field: Field, type: ScalarType, text: string): unknown {
  try {
    return parseText(field, type, text);
  } catch {
    return undefined;
  }
}

/** The text for `value`, or `undefined` if `old` already reads as it, as `01` does for 1. `null` has an empty text. */
export function textIfChanged(
  field: Field,
  type: ScalarType,
  value: unknown,
  old?: string,
): string | undefined {
  const was = old === undefined ? undefined : parseAgain(field, type, old);
  if (Object.is(was, value) || (was instanceof Date && value instanceof Date && +was === +value))
    return undefined;
  if (value === null) return '';
  if (was === undefined) return type.print(value);
  return was !== null && type.print(was) === type.print(value) ? undefined : type.print(value, old?.trim());
}
