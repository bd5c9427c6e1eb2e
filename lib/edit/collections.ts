import type { Archive, Kind } from '../format/archive.js';
import { parseLiteral } from '../format/literals.js';
import { CATEGORIES, type LiteralTag } from '../format/vocabulary.js';
import { childElements, type Element } from '../xml/dom.js';

/** The built-in that a definition is, unless its class has taken over the element. */
export function builtinKindOf(archive: Archive<Element>, definition: Element): Kind | undefined {
  return definition.hasAttribute('form') ? undefined : archive.kindOf(definition);
}

/** Whether a value is among its parent's contents, as opposed to a property, or what a hook wrote. */
export function isItem(archive: Archive<Element>, element: Element): boolean {
  return (
    !element.hasAttribute('field') &&
    archive.isValue(archive.kindOf(element)) &&
    !archive.flag(element, 'custom')
  );
}

/** An array's items, a set's members, an entry's key and value, or what another built-in is made from. */
export function itemsOf(archive: Archive<Element>, parent: Element): Element[] {
  return childElements(parent).filter((child) => isItem(archive, child));
}

/** A set's members or a map's keys. */
export function keysOf(archive: Archive<Element>, collection: Element): Element[] {
  const kind = builtinKindOf(archive, collection);
  if (kind !== 'map') return kind === 'set' ? itemsOf(archive, collection) : [];
  return childElements(collection)
    .filter((child) => archive.kindOf(child) === 'entry')
    .flatMap((entry) => itemsOf(archive, entry).slice(0, 1));
}

/** Equal for two elements that a Set would take for one value. */
export function identityOf(archive: Archive<Element>, value: Element): string {
  const id = archive.tree.attribute(value, 'objectREF') ?? archive.tree.attribute(value, 'objectID');
  if (id !== undefined) return `object ${id}`;
  const kind = archive.kindOf(value);
  if (CATEGORIES.get(kind) !== 'literal') return `${kind} ${archive.name(value, 'name')}`;
  const literal = parseLiteral(kind as LiteralTag, archive.text(value));
  return `${typeof literal} ${String(literal)}`;
}

/** Plans to close the gaps that `removed` leave in an array, as `splice` does. The result renumbers it. */
export function planSplice(
  archive: Archive<Element>,
  array: Element,
  removed: ReadonlySet<Element>,
): () => void {
  const items = itemsOf(archive, array);
  const indexes: Array<number | undefined> = [];
  const gaps: number[] = [];
  for (const item of items) {
    const index = archive.count(item, 'index');
    if (!removed.has(item)) indexes.push(index);
    else gaps.push(index ?? indexes.length + gaps.length);
  }
  gaps.sort((a, b) => a - b);
  const isSparse = items.some((item) => item.hasAttribute('index'));
  const length = (isSparse ? archive.count(array, 'length') : undefined) ?? items.length;

  return () => {
    array.setAttribute('length', `${Math.max(length - gaps.length, 0)}`);
    for (const [position, item] of (isSparse ? itemsOf(archive, array) : []).entries()) {
      const index = indexes[position];
      if (index !== undefined) item.setAttribute('index', `${index - countBelow(gaps, index)}`);
    }
  };
}

function countBelow(sorted: readonly number[], bound: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] as number) < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}
