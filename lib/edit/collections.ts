import type { Archive, Kind } from '../archive/archive.js';
import { parseLiteral } from '../archive/literals.js';
import { CATEGORIES, type LiteralTag } from '../archive/vocabulary.js';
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

/** Equal for two elements that a Set would take for one value. An object with no ID equals no other. */
export function identityOf(archive: Archive<Element>, value: Element): string | undefined {
  const id = archive.tree.attribute(value, 'objectREF') ?? archive.tree.attribute(value, 'objectID');
  if (id !== undefined) return `object ${id}`;
  const kind = archive.kindOf(value);
  if (CATEGORIES.get(kind) === 'object') return undefined;
  if (CATEGORIES.get(kind) !== 'literal') return `${kind} ${archive.name(value, 'name')}`;
  const literal = parseLiteral(kind as LiteralTag, archive.text(value));
  return `${typeof literal} ${String(literal)}`;
}

/** The index of each of an array's items. One that does not say follows the one before it. */
export function indexesOf(archive: Archive<Element>, items: readonly Element[]): number[] {
  const indexes: number[] = [];
  for (const item of items) indexes.push(archive.count(item, 'index') ?? (indexes.at(-1) ?? -1) + 1);
  return indexes;
}

/** Plans to close the gaps that `removed` leave in an array, as `splice` does. The result renumbers it. */
export function planSplice(
  archive: Archive<Element>,
  array: Element,
  removed: ReadonlySet<Element>,
): () => void {
  const items = itemsOf(archive, array);
  const indexes = indexesOf(archive, items);
  const gaps = indexes.filter((_, at) => removed.has(items[at] as Element));
  const kept = indexes.filter((_, at) => !removed.has(items[at] as Element));
  const isSparse = items.some((item) => item.hasAttribute('index'));
  const declared = isSparse ? archive.count(array, 'length') : undefined;
  const length = Math.max(declared ?? 0, (indexes.at(-1) as number) + 1);

  return () => {
    array.setAttribute('length', `${length - gaps.length}`);
    if (!isSparse) return;
    let closed = 0;
    for (const [at, item] of itemsOf(archive, array).entries()) {
      const index = kept[at] as number;
      while (closed < gaps.length && (gaps[closed] as number) < index) closed++;
      item.setAttribute('index', `${index - closed}`);
    }
  };
}
