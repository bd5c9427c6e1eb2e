import type { Path, Step } from '../../../errors/path.js';
import type { Definition } from '../../progress/definition-state.js';
import { classAt, type Outline, valueAt } from '../outline.js';
import type { StartTag } from '../scan/start-tags.js';

/** The objects through which the reader comes to one, by their rows. */
export interface Route extends Path {
  /** Of the mention, and then of the definition if that is ordinary. */
  row: number;
  readonly owner: Route | undefined;
  /** The object as the walk knows objects, once that is needed. */
  definition: Definition | undefined;
}

/** Stands for each object in an island, until the walk has read it. */
export const UNREAD = Symbol('unread');

/**
 * Each mention of an object in an island, and each ordinary instance that has `afterXmlRead`, in the order in which
 * the full reader would complete them.
 */
export function listJobs(outline: Outline): Route[] {
  const { tags, values, objects, forwardIds, root } = outline;
  const jobs: Route[] = [];
  // The full reader comes to an object by its first mention. Without forward references, that is its definition.
  const unvisited = forwardIds.size > 0 ? definitionRows(outline) : undefined;
  // A stack, since references may lead too deep for recursion. An instance in `{ done }` has had its children visited.
  const pending: Array<Route | { readonly done: Route }> = [];
  if (tags[root]?.hasId)
    pending.push({ row: root, owner: undefined, step: undefined, definition: undefined });
  for (let route = pending.pop(); route; route = pending.pop()) {
    if ('done' in route) jobs.push(route.done);
    else if (objects[values[route.row] as number] === UNREAD) jobs.push(route);
    else {
      const row = unvisited ? unvisited.get(values[route.row]) : route.row;
      if (row === undefined) continue;
      unvisited?.delete(values[row]);
      route.row = row;
      if (tags[row]?.role === 'instance' && classAt(outline, row).plan.hooks.afterXmlRead)
        pending.push({ done: route });
      if (outline.nexts[row] !== row + 1)
        for (const next of routesFrom(outline, route).reverse()) pending.push(next);
    }
  }
  return jobs;
}

/** By ID. */
function definitionRows({ tags, values }: Outline): Map<unknown, number> {
  const rows = new Map<unknown, number>();
  for (let row = 0; row < tags.length; row++) if (tags[row]?.type.isDefinition) rows.set(values[row], row);
  return rows;
}

/** The routes to the objects that an ordinary one holds. */
function routesFrom(outline: Outline, owner: Route): Route[] {
  const { tags, nexts } = outline;
  const isMap = tags[owner.row]?.role === 'map';
  const routes: Route[] = [];
  let count = 0;
  let key: unknown;
  for (let row = owner.row + 1, end = nexts[owner.row] as number; row < end; ) {
    const { role, hasId, field } = tags[row] as StartTag;
    if (role === 'superclass' || role === 'entry') {
      row++;
      continue;
    }
    if (hasId)
      routes.push({
        row,
        owner,
        step: field ?? (isMap ? entryStep(count, key) : count),
        definition: undefined,
      });
    if (isMap) key = valueAt(outline, row);
    count++;
    row = nexts[row] as number;
  }
  return routes;
}

/** The step to one of a Map's keys and values, which come in turn. */
function entryStep(index: number, key: unknown): Step {
  const entry = index >> 1;
  return index % 2 === 0 ? { entry, part: 'keys' } : { entry, part: 'values', key };
}
