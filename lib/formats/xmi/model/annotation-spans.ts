import type { Class } from '../../../classes/hooks.js';
import { refuse } from '../../../errors/error.js';
import { ANNOTATION, TOP } from './builtin-types.js';
import type { CasSchema } from './cas-schema.js';
import { wrongType } from './feature-values.js';

// The queries of a view. Records are plain objects that may change at any time, so each query sorts them anew.

export interface SelectOptions {
  /** Keeps the annotations that lie within this stretch, other than itself. */
  within?: { readonly begin: number; readonly end: number } | undefined;
}

/** What the queries need of a view. */
interface Index {
  readonly members: Iterable<object>;
  readonly cas: { readonly schema: CasSchema };
}

interface AnnotationSpan {
  readonly record: object;
  readonly begin: number;
  readonly end: number;
}

/** @internal */
export function selectMembers(view: Index, type: string | Class, { within }: SelectOptions): object[] {
  const stretch = within === undefined ? undefined : assertSpan(view.cas.schema, within);
  const { spans, others } = membersOfType(view, type, stretch);
  return [...spans.map(({ record }) => record), ...others];
}

/** @internal */
export function indexCovered(
  view: Index,
  outer: string | Class,
  inner: string | Class,
): Map<object, object[]> {
  const candidates = membersOfType(view, inner).spans;
  const index = new Map<object, object[]>();
  let first = 0;
  for (const span of membersOfType(view, outer).spans) {
    while ((candidates[first]?.begin ?? Number.NaN) < span.begin) first++;
    const covered: object[] = [];
    for (let at = first; (candidates[at]?.begin ?? Number.NaN) <= span.end; at++) {
      const candidate = candidates[at] as AnnotationSpan;
      if (covers(span, candidate)) covered.push(candidate.record);
    }
    index.set(span.record, covered);
  }
  return index;
}

/** @internal The span of an annotation. A record of an undeclared type counts as one if it has a span. */
export function annotationSpan(schema: CasSchema, record: object, type: string): AnnotationSpan | undefined {
  const { typeSystem } = schema;
  return !typeSystem.has(type) || typeSystem.isSubtype(type, ANNOTATION) ? spanOf(schema, record) : undefined;
}

function spanOf(schema: CasSchema, record: object): AnnotationSpan | undefined {
  const [begin, end] = [schema.featureOf(record, 'begin'), schema.featureOf(record, 'end')];
  return typeof begin === 'number' && typeof end === 'number' ? { record, begin, end } : undefined;
}

/** @internal */
export function assertSpan(schema: CasSchema, value: object): AnnotationSpan {
  const span = Object(value) === value ? spanOf(schema, value) : undefined;
  if (span) return span;
  throw wrongType('an annotation', value, 'Pass a record that has `begin` and `end`.');
}

function covers(outer: AnnotationSpan, inner: AnnotationSpan): boolean {
  return inner.begin >= outer.begin && inner.end <= outer.end && inner.record !== outer.record;
}

function membersOfType({ members, cas: { schema } }: Index, type: string | Class, within?: AnnotationSpan) {
  const { typeSystem } = schema;
  const wanted = schema.typeNamed(type);
  const wantsAnyAnnotation = typeSystem.isSubtype(ANNOTATION, wanted);
  const spans: AnnotationSpan[] = [];
  const others: object[] = [];
  for (const member of members) {
    const memberType = schema.typeOf(member) ?? TOP;
    const isWanted = typeSystem.isSubtype(memberType, wanted);
    if (!isWanted && !wantsAnyAnnotation) continue;
    const span = annotationSpan(schema, member, memberType);
    if (span && (!within || covers(within, span))) spans.push(span);
    else if (isWanted && !within) others.push(member);
  }
  return { spans: spans.sort((a, b) => a.begin - b.begin || b.end - a.end), others };
}

/** @internal */
export function assertInText({ begin, end }: AnnotationSpan, text: string | null): void {
  if (begin >= 0 && begin <= end && end <= (text?.length ?? end)) return;
  const remedy = `Keep 0 ≤ begin ≤ end${text === null ? '' : ` ≤ ${text.length}`}.`;
  refuse('OUT_OF_RANGE', `${begin} to ${end} is no stretch of the view's text`, remedy);
}
