// The keys of a map's items, and the indexes and the length of a sparse array.

import { parseCount } from '../../../archive/literals.js';
import type { Field } from '../model/model.js';
import type { FieldItem } from '../values/field-values.js';
import * as refuse from './document-errors.js';
import type { ReadCursor } from './read-cursor.js';

/** The key of the item at the cursor, unless it is one of the item's own fields. */
export function readKey({ keys, shape }: Field, cursor: ReadCursor): unknown {
  const { element } = cursor.at;
  if (!keys || keys.place === 'entry') return undefined;
  if (keys.place === 'name') return element.localName;
  const text = element.findAttribute(keys.place)?.value ?? refuse.missingKey(keys.place, element);
  cursor.at = { ...cursor.at, attribute: keys.place };
  const filled = cursor.filled(text);
  return shape === 'sparse' ? parseCount(filled, keys.place.localName) : keys.type.parse(filled);
}

/** The length of the sparse array whose wrapper is at the cursor. */
export function readLength(
  field: Field,
  items: ReadonlyArray<Pick<FieldItem, 'key'>>,
  cursor: ReadCursor,
): number {
  const needed = items.reduce((most, { key }) => Math.max(most, (key as number) + 1), 0);
  const text = field.length && cursor.at.element.findAttribute(field.length)?.value;
  const length = text === undefined ? needed : parseCount(cursor.filled(text), 'the length');
  return length < needed ? refuse.beyondLength(needed - 1, length) : length;
}
