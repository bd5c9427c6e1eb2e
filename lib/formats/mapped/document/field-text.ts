// Turns the text of an element or attribute into a field's value, and back.

import { unlessRefused, XmlArchiveError } from '../../../errors/error.js';
import { badOption } from '../../../errors/options.js';
import { isBlank } from '../../../xml/characters.js';
import { type Field, type ScalarType, takesEmptyAsNull } from '../model/model.js';

const PLACEHOLDER = /\$\{([^${}]+)\}/g;

/** Fills the `${name}`s of a text. A placeholder inside a setting's value stays as it is. */
export function placeholderFiller(values: ReadonlyMap<string, unknown>): (text: string) => string {
  const fill = (whole: string, name: string): string => {
    const value = values.get(name) ?? whole;
    if (Object(value) !== value) return String(value);
    throw badOption(`settings[${JSON.stringify(name)}]`, 'a string, a number or a boolean');
  };
  return (text) => (text.includes('${') ? text.replace(PLACEHOLDER, fill) : text);
}

/** The value of a text whose placeholders are filled. */
export function parseText(field: Field, type: ScalarType, text: string): unknown {
  if (takesEmptyAsNull(field) && (type.keepsBlanks ? text === '' : isBlank(text))) return null;
  try {
    return type.parse(text);
  } catch (error) {
    const unfilled = text.match(PLACEHOLDER)?.[0];
    if (!(error instanceof XmlArchiveError) || (!unfilled && !isBlank(text))) throw error;
    const remedy = unfilled
      ? `Give ${unfilled.slice(2, -1)} a value in \`settings\`.`
      : `Fill it in, or give the field \`${field.shape === 'single' ? 'emptyAsNull' : 'emptyItemsAsNull'}\`.`;
    throw error.amended({ remedy });
  }
}

/** The same when writing. A text that failed to read, with `onError`, gives `undefined`. */
export function parseAgain(field: Field, type: ScalarType, text: string): unknown {
  return unlessRefused(() => parseText(field, type, text));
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
