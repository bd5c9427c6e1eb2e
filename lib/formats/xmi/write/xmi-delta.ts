import { quote, refuse, XmlArchiveError } from '../../../errors/error.js';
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

/**
 * Picks out what has changed since a mark. It refuses a change that UIMA 2 would not merge. One that only UIMA 3
 * would not merge is a warning, since a program that exchanges deltas with UIMA 2 may rely on it.
 */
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
    const { id, type } = encoded;
    try {
      if (id > this.#mark.lastId) {
        // With `onError` it is written all the same, since others refer to its ID.
        this.#added.push(encoded);
        this.#checkAdded(encoded);
      } else if (this.#hasChanged(encoded)) this.#changed.set(id, encoded);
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

  /** A text that was sent has a DocumentAnnotation on the other side, since UIMA makes one if it loads none. */
  #checkAdded(encoded: EncodedRecord): void {
    const { record, type } = encoded;
    const { cas, records, members } = this.#mark;
    const isDocument = (name = ''): boolean => cas.typeSystem.isSubtype(name, DOCUMENT_ANNOTATION);
    if (!isDocument(type)) return;
    const sofa = cas.schema.featureOf(record, 'sofa') as object;
    if ((records.get(sofa)?.features.get('sofaString') ?? null) === null) return;
    const before = members[cas.views.findIndex((view) => view.sofa === sofa)] ?? [];
    if (![...before].some((old) => isDocument(records.get(old)?.type)))
      refuseChange('which record is the DocumentAnnotation of a text', 'Add it before the CAS is sent');
    if (type === DOCUMENT_ANNOTATION)
      this.#warn(
        encoded,
        'takes a second DocumentAnnotation for the first',
        'Change the features of the first',
      );
  }

  #hasChanged(encoded: EncodedRecord): boolean {
    const { record, type } = encoded;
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
      hasChanged = true;
      if (this.#filter?.features(type)?.has(name) === false) continue;
      if (isPlainArray(before) && isPlainArray(after))
        assertResizable(type, feature, before.length, after.length);
      if (type === SOFA) this.#checkSofa(encoded, old, name, after);
      if (name === 'sofa' && schema.typeSystem.isSubtype(type, ANNOTATION_BASE))
        this.#warn(encoded, 'ignores a new sofa for an annotation', 'Add a copy to the other view');
    }
    return hasChanged;
  }

  #checkSofa(encoded: EncodedRecord, old: RecordSnapshot, name: string, after: unknown): void {
    const hadData = SOFA_DATA.some((data) => (old.features.get(data) ?? null) !== null);
    if (name === 'sofaID' || after === null || (hadData && SOFA_DATA.includes(name)))
      refuseChange(`a sofa's ${quote(name)} once it is set`, 'Add a view');
    if (hadData)
      this.#warn(encoded, `ignores a new ${quote(name)} for a sofa that has data`, 'Set it with the data');
  }

  #warn({ type, id }: EncodedRecord, fault: string, remedy: string): void {
    const problem = `UIMA 2 merges this delta, but UIMA 3 ${fault}`;
    const describe = () =>
      new XmlArchiveError('BAD_DELTA', problem, { remedy: `${remedy}, or write the whole CAS.` });
    this.#reporter.warn(XmiDelta, fault, describe, undefined, { label: `${type}#${id}` });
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
  // UIMA 2 throws when an empty inline list gets items, and keeps one item too many when a list gets shorter.
  const remedy = 'Put a new record in the place of its holder';
  if (before === 0) refuseChange(`the empty list ${quote(feature.name)}`, remedy);
  if (after < before) refuseChange(`the list ${quote(feature.name)} to a shorter one`, remedy);
}

function refuseChange(change: string, remedy: string): never {
  refuse('BAD_DELTA', `a delta cannot change ${change}`, `${remedy}, or write the whole CAS.`);
}
