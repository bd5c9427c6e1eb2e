import { primitiveOf } from '../../java-primitives.js';
import { STRING, toBinaryName } from '../model/type-table.js';

const OBJECT_TAGS = new Set('object o factory null string enum array parray serial'.split(' '));

export function isValueTag(tag: string): boolean {
  return OBJECT_TAGS.has(tag) || primitiveOf(tag) !== undefined;
}

export function isStatementTag(tag: string): boolean {
  return tag === 'property' || tag === 'field' || tag === 'method' || tag === 'constructor';
}

/** A type as a `class` attribute spells it. */
export function classAttributeOf(type: string): string {
  return type === STRING ? 'string' : toBinaryName(type);
}
