import { badStructure } from '../../../errors/error.js';
import { isBlank } from '../../../xml/characters.js';
import { type Primitive, parsePrimitive, primitiveOf } from '../../java-primitives.js';
import { parseLength } from '../model/primitive-values.js';
import { STRING } from '../model/type-table.js';
import type { Typed } from '../read/statement-log.js';
import type { UnidataElement } from './unidata-element.js';
import { contentOf } from './unidata-strings.js';

// The values that an element spells out in its own text and attributes.

/** To Unidata's reader, whatever is not "true" is false. */
function parseScalar(type: Primitive, text: string): unknown {
  return type === 'boolean' ? text.trim().toLowerCase() === 'true' : parsePrimitive(type, text);
}

export function scalarOf(element: UnidataElement): Typed {
  const { localName: tag, text, children } = element;
  const primitive = primitiveOf(tag);
  const type = primitive ? tag : STRING;
  if (children.length > 0) throw badStructure(`<${tag}> holds an element`, 'Put markup in a CDATA section.');
  if (element.attribute('null')?.toLowerCase() === 'true') return { value: null, type };
  if (!primitive) return { value: element.attribute('stringvalue') ?? contentOf(element), type };
  return { value: text === '' ? null : parseScalar(primitive, contentOf(element)), type };
}

export function itemsOf(type: Primitive, element: UnidataElement): unknown[] {
  const length = parseLength(element.required('length'));
  const { text } = element;
  // Among characters, a comma may be an item.
  const isUnits = type === 'char' && text.length === 2 * length - 1;
  const texts = isUnits
    ? text.split('').filter((_, at) => at % 2 === 0)
    : isBlank(text)
      ? []
      : text.split(',');
  if (texts.length === length) return texts.map((item) => parseScalar(type, item));
  throw badStructure(`a <parray> of length ${length} holds ${texts.length} items`, 'Correct its `length`.');
}
