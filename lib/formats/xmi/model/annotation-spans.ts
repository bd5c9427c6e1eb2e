import type { Class } from '../../../classes/hooks.js';
import { XmlArchiveError } from '../../../errors/error.js';
import { writeState } from '../../java/model/object-state.js';
import { ANNOTATION, ANNOTATION_BASE, TOP } from './builtin-types.js';
import type { Cas } from './cas.js';
import { wrongType } from './feature-values.js';
import { type Annotation, notARecord, type Sofa } from './records.js';

export interface SelectOptions {
  /** Keeps the annotations that lie within this stretch, other than itself. */
  within?: { readonly begin: number; readonly end: number } | undefined;
}

interface Span<T = object> {
  readonly record: T;
  readonly begin: number;
  readonly end: number;
}

/** One subject of analysis, and the records that are indexed for it. */
export class View {
  readonly sofa: Sofa;
  /** In the order of the document, and then of adding. */
  readonly members: Set<object> = new Set();
  readonly cas: Cas;

  /** @internal */
  constructor(cas: Cas, sofa: Sofa) {
    this.sofa = sofa;
    this.cas = cas;
  }

  get name(): string {
    return this.sofa.sofaID;
  }

  get text(): string | null {
    return this.sofa.sofaString;
  }

  set text(text: string | null) {
    this.sofa.sofaString = text;
  }

  /** The members of a type or its subtypes: annotations by `begin`, the longer first, and then the rest. */
  select<T extends object = Annotation>(type: string | Class<T> = TOP, { within }: SelectOptions = {}): T[] {
    const stretch = within === undefined ? undefined : assertSpan(this.cas, within);
    const { spans, others } = membersOfType(this, type, stretch);
    return [...spans.map(({ record }) => record), ...others] as T[];
  }

  /** For each annotation of one type, those of another within it. Far faster than a `select` for each. */
  indexCovered<Outer extends object = Annotation, Inner extends object = Annotation>(
    outer: string | Class<Outer>,
    inner: string | Class<Inner>,
  ): Map<Outer, Inner[]> {
    const candidates = membersOfType(this, inner).spans;
    const index = new Map<object, object[]>();
    let first = 0;
    for (const span of membersOfType(this, outer).spans) {
      while ((candidates[first]?.begin ?? Number.NaN) < span.begin) first++;
      const covered: object[] = [];
      for (let at = first; (candidates[at]?.begin ?? Number.NaN) <= span.end; at++) {
        const candidate = candidates[at] as Span;
        if (covers(span, candidate)) covered.push(candidate.record);
      }
      index.set(span.record, covered);
    }
    return index as Map<Outer, Inner[]>;
  }

  /** Indexes a record, or a new one of this type. An annotation that has no sofa gets this view's. */
  add<T extends object = Annotation>(type: string, features?: Readonly<Record<string, unknown>>): T;
  add<T extends object>(record: T): T;
  add(given: string | object, features?: Readonly<Record<string, unknown>>): object {
    const { cas, sofa } = this;
    const record = typeof given === 'string' ? cas.create(given, features) : given;
    const type = cas.typeOf(record);
    if (type === undefined) throw notARecord(record);
    cas.assertRecordType(type);
    const span = mayBeAnnotation(cas, type) ? spanOf(cas, record) : undefined;
    if (!span && cas.typeSystem.isSubtype(type, ANNOTATION)) {
      throw wrongType('an annotation with a span', record, 'Give it numbers as `begin` and `end`.');
    }
    if (span) assertInText(span, this.text);
    if (span || cas.typeSystem.isSubtype(type, ANNOTATION_BASE)) {
      if ((cas.featureOf(record, 'sofa') ?? sofa) !== sofa) {
        throw new XmlArchiveError('BAD_ARGUMENT', `the ${type} is about the sofa of another view`, {
          remedy: 'Add it to that view, or add a copy whose `sofa` is null.',
        });
      }
      writeState(record, cas.planOf(record), 'sofa', sofa);
    }
    this.members.add(record);
    cas.detached.delete(record);
    return record;
  }

  /** Takes a record out of the index, and says whether it was in. It is still written if others refer to it. */
  remove(record: object): boolean {
    return this.members.delete(record);
  }
}

/** @internal UIMA refuses to index an annotation in any view but that of its sofa. */
export function isAboutOtherSofa({ cas, sofa }: View, record: object): boolean {
  const its = cas.featureOf(record, 'sofa') ?? sofa;
  const isAnothers = its !== sofa && cas.views.some((view) => view.sofa === its);
  return isAnothers && cas.typeSystem.isSubtype(cas.typeOf(record) ?? TOP, ANNOTATION_BASE);
}

/** A record of an undeclared type counts as an annotation if it has a span. */
function mayBeAnnotation({ typeSystem }: Cas, type: string): boolean {
  return !typeSystem.has(type) || typeSystem.isSubtype(type, ANNOTATION);
}

function spanOf(cas: Cas, record: object): Span | undefined {
  const [begin, end] = [cas.featureOf(record, 'begin'), cas.featureOf(record, 'end')];
  return typeof begin === 'number' && typeof end === 'number' ? { record, begin, end } : undefined;
}

/** @internal */
export function assertSpan(cas: Cas, value: object): Span {
  const span = Object(value) === value ? spanOf(cas, value) : undefined;
  if (span) return span;
  throw wrongType('an annotation', value, 'Pass a record that has `begin` and `end`.');
}

function covers(outer: Span, inner: Span): boolean {
  return inner.begin >= outer.begin && inner.end <= outer.end && inner.record !== outer.record;
}

/** Records are plain objects that may change at any time, so there is no sorted index to keep. */
function membersOfType({ cas, members }: View, type: string | Class, within?: Span) {
  const { typeSystem } = cas;
  const wanted = cas.typeNamed(type);
  const wantsAnyAnnotation = typeSystem.isSubtype(ANNOTATION, wanted);
  const spans: Span[] = [];
  const others: object[] = [];
  for (const member of members) {
    const memberType = cas.typeOf(member) ?? TOP;
    const isWanted = typeSystem.isSubtype(memberType, wanted);
    if (!isWanted && !wantsAnyAnnotation) continue;
    const span = mayBeAnnotation(cas, memberType) ? spanOf(cas, member) : undefined;
    if (span && (!within || covers(within, span))) spans.push(span);
    else if (isWanted && !within) others.push(member);
  }
  return { spans: spans.sort((a, b) => a.begin - b.begin || b.end - a.end), others };
}

function assertInText({ begin, end }: Span, text: string | null): void {
  if (begin >= 0 && begin <= end && end <= (text?.length ?? end)) return;
  throw new XmlArchiveError('OUT_OF_RANGE', `${begin} to ${end} is no stretch of the view's text`, {
    remedy: `Keep 0 ≤ begin ≤ end${text === null ? '' : ` ≤ ${text.length}`}.`,
  });
}
