import type { JavaKind } from '../model/type-table.js';
import { BeanElement } from './bean-element.js';

const LIST: readonly JavaKind[] = ['list'];
/** The kinds of container that take a call, by its name and its number of arguments. */
const TAKERS = new Map<string, readonly JavaKind[]>([
  ['add/1', LIST],
  ['clear/0', ['list', 'map']],
  ['get/1', ['map']],
  ['put/2', ['map']],
  ['remove/1', ['map', 'list']],
]);
/** XMLEncoder writes `get` with an int as an index, also on a map. */
const INDEXED: readonly JavaKind[] = ['array', 'list', 'map'];

function takersOf({ index, property, method, children }: BeanElement): readonly JavaKind[] {
  if (index !== undefined) return /^\d{1,7}$/.test(index) && property === undefined ? INDEXED : [];
  return TAKERS.get(`${method}/${children.filter((child) => child.isArgument).length}`) ?? [];
}

/** What the statements inside a getter show its result to be, since the file does not name its class. */
export function kindShownBy({ tree, node }: BeanElement): JavaKind | undefined {
  let kinds: readonly JavaKind[] | undefined;
  for (let child = tree.firstChild(node); child !== undefined; child = tree.nextSibling(child)) {
    const first = tree.firstChild(child);
    // By far the most usual statement is told without a closer look.
    const addsOne =
      first !== undefined &&
      tree.nextSibling(first) === undefined &&
      tree.attribute(child, 'method') === 'add';
    const statement = addsOne ? undefined : new BeanElement(tree, child);
    if (statement && (statement.isArgument || statement.idref !== undefined)) continue;
    const takers = statement ? takersOf(statement) : LIST;
    if (takers !== kinds) kinds = kinds?.filter((kind) => takers.includes(kind)) ?? takers;
    if (kinds.length === 0) return undefined;
  }
  return kinds?.[0];
}
