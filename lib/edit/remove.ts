import type { Archive } from '../archive/archive.js';
import { applyChanges } from '../archive/move.js';
import { type Element, parentOf } from '../xml/dom.js';
import { builtinKindOf, indexesOf, isItem, isPart, itemsOf } from './builtin-contents.js';

export function removeValues(archive: Archive<Element>, targets: readonly Element[]): void {
  const removed = new Map<Element, null>();
  const arrays = new Set<Element>();
  for (const target of targets) {
    const parent = parentOf(target);
    if (isPart(archive, target)) {
      const problem = `<${parent.nodeName}> cannot do without its <${target.nodeName}>`;
      const remedy = `Remove the whole <${parent.nodeName}>, or use set().`;
      throw archive.error(target, 'BAD_EDIT', problem, remedy);
    }
    // A key and its value go together.
    removed.set(archive.kindOf(parent) === 'entry' ? parent : target, null);
    if (builtinKindOf(archive, parent) === 'array' && isItem(archive, target)) arrays.add(parent);
  }
  const renumberings = [...arrays].map((array) => planRenumbering(archive, array, removed));
  applyChanges(archive, removed);
  for (const renumber of renumberings) renumber();
}

/** Returns a function that closes the gaps that `removed` leave in an array, as `splice` does. */
function planRenumbering(archive: Archive<Element>, array: Element, removed: ReadonlyMap<Element, null>) {
  const items = itemsOf(archive, array);
  const indexes = indexesOf(archive, items);
  const isSparse = items.some((item) => item.hasAttribute('index'));
  const declared = isSparse ? archive.count(array, 'length') : undefined;
  const length = Math.max(declared ?? 0, (indexes.at(-1) as number) + 1);
  const newIndexes: number[] = [];
  for (const [at, index] of indexes.entries())
    if (!removed.has(items[at] as Element)) newIndexes.push(index - (at - newIndexes.length));

  return (): void => {
    array.setAttribute('length', `${length - items.length + newIndexes.length}`);
    if (!isSparse) return;
    for (const [at, item] of itemsOf(archive, array).entries())
      item.setAttribute('index', `${newIndexes[at]}`);
  };
}
