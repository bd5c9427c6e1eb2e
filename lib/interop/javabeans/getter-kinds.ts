import type { Kind } from '../java/types.js';
import type { BeanElement } from './element.js';

/** The kinds of container that take a call, by its name and its number of arguments. */
const TAKERS = new Map<string, readonly Kind[]>([
  ['add/1', ['list']],
  ['clear/0', ['list', 'map']],
  ['get/1', ['map']],
  ['put/2', ['map']],
  ['remove/1', ['map', 'list']],
]);
/** XMLEncoder writes `get` with an int as an index, also on a map. */
const INDEXED: readonly Kind[] = ['array', 'list', 'map'];

function takersOf(statement: BeanElement): readonly Kind[] {
  const { index, property, method, children } = statement;
  if (index === undefined)
    return TAKERS.get(`${method}/${children.filter((child) => child.isArgument).length}`) ?? [];
  return /^\d{1,7}$/.test(index) && property === undefined ? INDEXED : [];
}

/** What the statements inside a getter show its result to be, since the file does not name its class. */
export function kindShownBy(getter: BeanElement): Kind | undefined {
  let kinds: readonly Kind[] | undefined;
  for (const child of getter.children) {
    if (child.isArgument) continue;
    const takers = takersOf(child);
    if (takers !== kinds) kinds = kinds?.filter((kind) => takers.includes(kind)) ?? takers;
  }
  return kinds?.[0];
}
