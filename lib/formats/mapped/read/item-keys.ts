// The keys of a map's items, and the indexes and the length of a sparse array.

import { parseCount } from '../../../archive/literals.js';
import { refuse } from '../../../errors/error.js';
import type { Field } from '../model/model.js';
import type { ReadCursor } from './read-cursor.js';

/** The key of the item at the cursor, unless it is one of the item's own fields. */
export function readKey({ keys, shape }: Field, cursor: ReadCursor): unknown {
  const { element } = cursor.at;
  if (!keys || keys.place === 'entry') return undefined;
  if (keys.place === 'name') return element.localName;
  const { localName } = keys.place;
  const text = element.findAttribute(keys.place)?.value;
  if (text === undefined)
    refuse(
      'MISSING_FIELD',
      `expected the attribute ${localName} on <${element.name}>`,
      'Give each item its key.',
    );
  cursor.at = { ...cursor.at, attribute: keys.place };
  const filled = cursor.filled(text);
  return shape === 'sparse' ? parseCount(filled, localName) : keys.type.parse(filled);
}

/** The length of the sparse array whose wrapper is at the cursor, and whose items need a length of `needed`. */
export function readLength(field: Field, needed: number, cursor: ReadCursor): number {
  const text = field.length && cursor.at.element.findAttribute(field.length)?.value;
  const length = text === undefined ? needed : parseCount(cursor.filled(text), 'the length');
  if (length >= needed) return length;
  const problem = `expected indexes below the length ${length}, but found ${needed - 1}`;
  refuse('BAD_STRUCTURE', problem, 'Mend one of the two.');
}
