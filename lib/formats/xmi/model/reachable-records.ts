import type { CasSchema } from './cas-schema.js';
import { isBlankSofa, isPlainArray, type Sofa } from './records.js';

interface Roots {
  readonly schema: CasSchema;
  readonly views: ReadonlyArray<{ readonly sofa: Sofa; readonly members: ReadonlySet<object> }>;
  readonly detached: ReadonlySet<object>;
}

/** Whether a document must hold the sofa of the view at `index`, even if nothing refers to it. */
export function isSofaWritten({ history }: CasSchema, sofa: Sofa, index: number): boolean {
  return index > 0 || history.idOf(sofa) !== undefined || !isBlankSofa(sofa);
}

/**
 * The records that a CAS leads to, in the order in which they are written. It skips what the writer would refuse.
 * `visit` is given the features of each.
 */
export function reachableRecords(
  { schema, views, detached }: Roots,
  visit?: (record: object, type: string, features: Map<string, unknown>) => void,
): Set<object> {
  const found = new Set<object>();
  const follow = (value: unknown): void => {
    if (schema.typeOf(value) !== undefined) found.add(value as object);
  };
  for (const [index, { sofa }] of views.entries()) if (isSofaWritten(schema, sofa, index)) follow(sofa);
  for (const { members } of views) members.forEach(follow);
  if (found.size === 0) detached.forEach(follow);
  let visited = 0;
  for (const record of found) {
    const type = schema.typeOf(record) as string;
    const [declared, features] = [schema.typeSystem.features(type), schema.featuresIn(record)];
    for (const [name, value] of features) {
      if (isPlainArray(value)) value.forEach(follow);
      else follow(value);
      if (!declared?.has(name)) schema.history.mentionedBy(value).forEach(follow);
    }
    visit?.(record, type, features);
    if (++visited === found.size) detached.forEach(follow);
  }
  return found;
}
