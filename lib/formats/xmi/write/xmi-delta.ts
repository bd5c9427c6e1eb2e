import { quote, refuse } from '../../../errors/error.js';
import type { Reporter } from '../../../errors/reporter.js';
import {
  ANNOTATION_BASE,
  DOCUMENT_ANNOTATION,
  isArrayType,
  SOFA,
  SOFA_DATA,
} from '../model/builtin-types.js';
import type { RecordSnapshot, XmiMark } from '../model/cas.js';
import { defaultOf } from '../model/feature-values.js';
import { isPlainArray } from '../model/records.js';
import type { Feature, TypeSystem } from '../model/type-system.js';
import type { EncodedRecord } from './feature-encoder.js';

/** The IDs in each attribute of a `cas:View`. */
export type MemberLists = Readonly<Record<string, readonly number[]>>;

/** Picks out what has changed since a mark, and refuses the changes that UIMA would not merge. */
export class XmiDelta {
  readonly #mark: XmiMark;
  readonly #filter: TypeSystem | undefined;
  readonly #reporter: Reporter;
  readonly #changed = new Map<number, EncodedRecord>();
  readonly #added: EncodedRecord[] = [];

  constructor(mark: XmiMark, filter: TypeSystem | undefined, reporter: Reporter) {
    this.#mark = mark;
    this.#filter = filter;
    this.#reporter = reporter;
  }

  /** Changed ones first, so that a reader that rejects them does so before it has taken anything in. */
  get records(): EncodedRecord[] {
    return [...this.#changed.values(), ...this.#added];
  }

  consider(encoded: EncodedRecord): void {
    const { record, id, type } = encoded;
    try {
      if (id > this.#mark.lastId) {
        // With `onError` it is written all the same, since others refer to its ID.
        this.#added.push(encoded);
        this.#assertAddable(record, type);
      } else if (this.#hasChanged(record, type)) this.#changed.set(id, encoded);
    } catch (error) {
      this.#reporter.reportAt(error, undefined, { label: `${type}#${id}` });
    }
  }

  /** The changes to the view at `index`, whose members now have these IDs. */
  memberLists(index: number, members: readonly number[]): MemberLists {
    const { cas, records } = this.#mark;
    const before = this.#mark.members[index];
    if (!before) return { members };
    const idOf = (record: object): number => cas.schema.history.idOf(record) ?? 0;
    const passes = (record: object): boolean => this.#filter?.has(records.get(record)?.type ?? '') !== false;
    const were = new Set(Array.from(before, idOf));
    const deleted = [...before].filter((record) => !cas.views[index]?.members.has(record) && passes(record));
    return {
      added_members: members.filter((id) => !were.has(id)),
      deleted_members: deleted.map(idOf).filter(Boolean),
      reindexed_members: members.filter((id) => were.has(id) && this.#changed.has(id)),
    };
  }

  /**
   * UIMA makes a DocumentAnnotation for each text that it loads without one. UIMA 2 keeps that beside a later one,
   * and UIMA 3 takes a later one of exactly that type for the one that it has.
   */
  #assertAddable(record: object, type: string): void {
    const { cas, records, members } = this.#mark;
    const isDocument = (name = ''): boolean => cas.typeSystem.isSubtype(name, DOCUMENT_ANNOTATION);
    if (!isDocument(type)) return;
    const sofa = cas.schema.featureOf(record, 'sofa') as object;
    if ((records.get(sofa)?.features.get('sofaString') ?? null) === null) return;
    const before = members[cas.views.findIndex((view) => view.sofa === sofa)] ?? [];
    if (type !== DOCUMENT_ANNOTATION && [...before].some((old) => isDocument(records.get(old)?.type))) return;
    refuseChange(
      'which record is the DocumentAnnotation of a text',
      'Add it before the CAS is sent, and change its features',
    );
  }

  #hasChanged(record: object, type: string): boolean {
    const { schema } = this.#mark.cas;
    const old = this.#mark.records.get(record);
    if (!old) refuseChange('a record that had been removed before the mark', 'Put a copy in its place');
    if (old.type !== type) refuseChange('the type of a record', 'Put a new record in its place');
    const [declared, values] = [schema.typeSystem.features(type), schema.featuresIn(record)];
    let hasChanged = false;
    for (const name of new Set([...old.features.keys(), ...values.keys()])) {
      const feature = declared?.get(name);
      const absent = feature ? defaultOf(feature) : null;
      const [before, after] = [old.features.get(name) ?? absent, values.get(name) ?? absent];
      if (isSameValue(before, after)) continue;
      // UIMA 3 fixes an annotation's view when it makes it.
      if (name === 'sofa' && schema.typeSystem.isSubtype(type, ANNOTATION_BASE)) {
        refuseChange('the sofa of an annotation', 'Add a copy to the other view');
      }
      if (isPlainArray(before) && isPlainArray(after))
        assertResizable(type, feature, before.length, after.length);
      if (type === SOFA) assertSofaChangeable(old, name, after);
      hasChanged = true;
    }
    return hasChanged;
  }
}

function isSameValue(a: unknown, b: unknown): boolean {
  if (!isPlainArray(a) || !isPlainArray(b)) return Object.is(a, b);
  return a.length === b.length && a.every((item, index) => Object.is(item, b[index]));
}

function assertResizable(type: string, feature: Feature | undefined, before: number, after: number): void {
  if (isArrayType(type) && after !== before)
    refuseChange('the length of a shared array', 'Put a new one from cas.create in its place');
  if (feature?.collection !== 'list') return;
  // UIMA 2 throws when a delta fills an empty inline list, and UIMA 3 leaves it empty. UIMA 2 also cuts one too late.
  const remedy = 'Put a new record in the place of its holder';
  if (before === 0) refuseChange(`the empty list ${quote(feature.name)}`, remedy);
  if (after < before) refuseChange(`the list ${quote(feature.name)} to a shorter one`, remedy);
}

function assertSofaChangeable(old: RecordSnapshot, name: string, after: unknown): void {
  // Once a sofa has data, UIMA 3 ignores every change to it.
  const hadData = SOFA_DATA.some((data) => (old.features.get(data) ?? null) !== null);
  if (name === 'sofaID' || after === null || hadData) {
    refuseChange(`a sofa's ${quote(name)} once that or its data is set`, 'Add a view');
  }
}

function refuseChange(change: string, remedy: string): never {
  refuse('BAD_DELTA', `a delta cannot change ${change}`, `${remedy}, or write the whole CAS.`);
}
