import type { Path, Step } from '../../../errors/path.js';
import type { Definition } from '../../progress/definition-state.js';
import { childrenOf, classAt, type Outline, valueAt } from '../outline.js';
import type { StartTag } from '../scan/start-tags.js';

/** The objects through which the reader comes to one, by their rows. */
export interface Route extends Path {
  readonly row: number;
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
  const { tags, values, nexts, objects, forwardIds } = outline;
  const jobs: Route[] = [];
  const firstMentions = new Map<unknown, Route>();
  const visit = (row: number, owner: Route | undefined, step: Step): void => {
    const { role, type } = tags[row] as StartTag;
    const id = values[row] as number;
    let route: Route = { row, owner, step, definition: undefined };
    // The full reader comes to a deferred object by its first reference.
    if (forwardIds.size > 0 && forwardIds.has(id)) {
      const first = firstMentions.get(id);
      if (!first) firstMentions.set(id, route);
      else if (type.isDefinition) route = { ...first, row };
    }
    if (objects[id] === UNREAD) return void jobs.push(route);
    if (role === 'reference') return;
    let count = 0;
    let key: unknown;
    for (let child = row + 1, end = nexts[row] as number; child < end; ) {
      const tag = tags[child] as StartTag;
      if (tag.role === 'superclass' || tag.role === 'entry') {
        child++;
        continue;
      }
      if (tag.hasId) visit(child, route, tag.field ?? (role === 'map' ? entryStep(count, key) : count));
      if (role === 'map') key = valueAt(outline, child);
      count++;
      child = nexts[child] as number;
    }
    if (role === 'instance' && classAt(outline, row).plan.hooks.afterXmlRead) jobs.push(route);
  };
  for (const top of childrenOf(outline, -1, tags.length))
    for (const row of top === outline.root ? [top] : childrenOf(outline, top))
      if (tags[row]?.hasId) visit(row, undefined, undefined);
  return jobs;
}

/** The step to one of a Map's keys and values, which come in turn. */
function entryStep(index: number, key: unknown): Step {
  const entry = index >> 1;
  return index % 2 === 0 ? { entry, part: 'keys' } : { entry, part: 'values', key };
}
