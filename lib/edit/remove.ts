import type { Archive } from '../archive/archive.js';
import type { Element } from '../xml/dom.js';
import { builtinKindOf, isItem, planSplice } from './collections.js';
import { isPart } from './contents.js';
import { parentOf } from './places.js';
import { rewrite } from './rewrite.js';

export function removeValues(archive: Archive<Element>, places: readonly Element[]): void {
  const removed = new Set<Element>();
  const arrays = new Set<Element>();
  for (const place of places) {
    const parent = parentOf(place);
    if (isPart(archive, place)) {
      const problem = `<${parent.nodeName}> cannot do without its <${place.nodeName}>`;
      throw archive.error(place, 'BAD_EDIT', problem, `Remove the whole <${parent.nodeName}>, or use set().`);
    }
    // A key and its value go together.
    removed.add(archive.kindOf(parent) === 'entry' ? parent : place);
    if (builtinKindOf(archive, parent) === 'array' && isItem(archive, place)) arrays.add(parent);
  }
  const splices = [...arrays].map((array) => planSplice(archive, array, removed));
  rewrite(archive, new Map([...removed].map((element) => [element, null])));
  for (const splice of splices) splice();
}
