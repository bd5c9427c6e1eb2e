import type { Archive, Kind } from '../archive/archive.js';
import { parseLiteral } from '../archive/literals.js';
import { CATEGORIES, type LiteralTag, OWN_ATTRIBUTES } from '../archive/vocabulary.js';
import type { Builtin } from '../classes/builtins/builtin.js';
import { builtinOfTag } from '../classes/builtins/index.js';

// What the elements of built-ins hold.

/** The tag of the built-in that a definition is, unless its class has taken over the element. */
export function builtinKindOf<N>(archive: Archive<N>, definition: N): Kind | undefined {
  return archive.has(definition, 'form') ? undefined : archive.kindOf(definition);
}

export function builtinOf<N>(archive: Archive<N>, definition: N): Builtin | undefined {
  const kind = builtinKindOf(archive, definition);
  const isTyped = kind !== undefined && OWN_ATTRIBUTES[kind]?.includes('type');
  return kind && builtinOfTag(kind, isTyped ? archive.tree.attribute(definition, 'type') : undefined);
}

/** Whether a value is among its parent's contents, as opposed to a property, or what a hook wrote. */
export function isItem<N>(archive: Archive<N>, element: N): boolean {
  return (
    !archive.has(element, 'field') && archive.isValueElement(element) && !archive.flag(element, 'custom')
  );
}

/** Whether a built-in is made from this value, as a view is from its buffer. */
export function isPart<N>(archive: Archive<N>, value: N): boolean {
  const holds = builtinOf(archive, archive.tree.parent(value) as N)?.holds;
  return (holds === 'part' || holds === 'text') && isItem(archive, value);
}

/** An array's items, a set's members, an entry's key and value, or what another built-in is made from. */
export function itemsOf<N>(archive: Archive<N>, parent: N): N[] {
  return archive.childrenOf(parent).filter((child) => isItem(archive, child));
}

/** Equal for two elements that a Set would take for one value. An object with no ID equals no other. */
export function identityOf<N>(archive: Archive<N>, value: N): string | undefined {
  const id = archive.idOf(value);
  if (id !== undefined) return `object ${id}`;
  const kind = archive.kindOf(value);
  if (CATEGORIES.get(kind) === 'object') return undefined;
  if (CATEGORIES.get(kind) !== 'literal') return `${kind} ${archive.name(value, 'name')}`;
  const literal = parseLiteral(kind as LiteralTag, archive.text(value));
  return `${typeof literal} ${String(literal)}`;
}

/** The index of each of an array's items. One that does not say follows the one before it. */
export function indexesOf<N>(archive: Archive<N>, items: readonly N[]): number[] {
  const indexes: number[] = [];
  for (const item of items) indexes.push(archive.count(item, 'index') ?? (indexes.at(-1) ?? -1) + 1);
  return indexes;
}
