import type { CasSchema } from './cas-schema.js';
import { isPlainArray, type Sofa } from './records.js';

interface Roots {
  readonly schema: CasSchema;
  readonly views: ReadonlyArray<{ readonly sofa: Sofa; readonly members: ReadonlySet<object> }>;
  readonly detached: ReadonlySet<object>;
}

/** Whether a document must hold the sofa of the view at `index`, even if nothing refers to it. A new, blank first one may go. */
export function isSofaWritten({ history }: CasSchema, sofa: Sofa, index: number): boolean {
  const { $type, sofaNum, sofaID, ...data } = sofa;
  return index > 0 || history.idOf(sofa) !== undefined || Object.values(data).some((value) => value !== null);
}

type Visit = (record: object, type: string, features: Map<string, unknown>) => void;

/** The records that a CAS leads to, in the order in which they are written. `visit` is given the features of each. */
export function reachableRecords({ schema, views, detached }: Roots, visit?: Visit): Set<object> {
  const sofas = views.map(({ sofa }) => sofa).filter((sofa, index) => isSofaWritten(schema, sofa, index));
  const indexed = reachableFrom(schema, [...sofas, ...views.flatMap(({ members }) => [...members])], visit);
  return reachableFrom(schema, detached, visit, indexed);
}

/** Adds to `found` what `roots` lead to, breadth first. It skips what the writer would refuse. */
export function reachableFrom(
  schema: CasSchema,
  roots: Iterable<object>,
  visit?: Visit,
  found = new Set<object>(),
): Set<object> {
  const queue: object[] = [];
  const follow = (value: unknown): void => {
    if (schema.typeOf(value) === undefined || found.has(value as object)) return;
    found.add(value as object);
    queue.push(value as object);
  };
  for (const root of roots) follow(root);
  for (const record of queue) {
    const type = schema.typeOf(record) as string;
    const [declared, features] = [schema.typeSystem.features(type), schema.featuresIn(record)];
    for (const [name, value] of features) {
      if (isPlainArray(value)) value.forEach(follow);
      else follow(value);
      if (!declared?.has(name)) schema.history.mentionedBy(value).forEach(follow);
    }
    visit?.(record, type, features);
  }
  return found;
}
