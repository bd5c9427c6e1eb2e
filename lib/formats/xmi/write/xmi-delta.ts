import { quote, XmlArchiveError } from '../../../errors/error.js';
import type { Reporter } from '../../../errors/reporter.js';
import { isArrayType, SOFA, SOFA_DATA } from '../model/builtin-types.js';
import type { RecordSnapshot, XmiMark } from '../model/cas.js';
import { defaultOf } from '../model/feature-values.js';
import { isPlainArray } from '../model/records.js';
import type { Feature, TypeSystem } from '../model/type-system.js';
import type { EncodedRecord } from './record-encoder.js';

/** The IDs in each attribute of a `cas:View`. */
export type MemberLists = Readonly<Record<string, readonly number[]>>;

/** A feature's value at the mark and now. */
interface FeatureChange {
  readonly name: string;
  readonly feature: Feature | undefined;
  readonly before: unknown;
  readonly after: unknown;
}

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
      if (id > this.#mark.lastId) this.#added.push(encoded);
      else if (this.#hasChanged(record, type)) this.#changed.set(id, encoded);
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

  #hasChanged(record: object, type: string): boolean {
    const { schema } = this.#mark.cas;
    const old = this.#mark.records.get(record);
    if (!old) throw unmergeable('a record that had been removed before the mark', 'Put a copy in its place');
    if (old.type !== type) throw unmergeable('the type of a record', 'Put a new record in its place');
    const [declared, values] = [schema.typeSystem.features(type), schema.featuresIn(record)];
    let hasChanged = false;
    for (const name of new Set([...old.features.keys(), ...values.keys()])) {
      const feature = declared?.get(name);
      const absent = feature ? defaultOf(feature) : null;
      const [before, after] = [old.features.get(name) ?? absent, values.get(name) ?? absent];
      if (isSameValue(before, after)) continue;
      assertMergeable(old, { name, feature, before, after });
      hasChanged = true;
    }
    return hasChanged;
  }
}

function isSameValue(a: unknown, b: unknown): boolean {
  if (!isPlainArray(a) || !isPlainArray(b)) return Object.is(a, b);
  return a.length === b.length && a.every((item, index) => Object.is(item, b[index]));
}

/** Throws for a change that UIMA would drop or garble while merging. */
function assertMergeable(old: RecordSnapshot, { name, feature, before, after }: FeatureChange): void {
  if (isPlainArray(before) && isPlainArray(after)) {
    if (isArrayType(old.type) && after.length !== before.length) {
      throw unmergeable('the length of a shared array', 'Put a new one from cas.create in its place');
    }
    // UIMA 2 cuts such a list one item too late.
    if (feature?.collection === 'list' && after.length < before.length) {
      throw unmergeable(
        `the list ${quote(name)} to a shorter one`,
        'Put a new record in the place of its holder',
      );
    }
  }
  if (old.type !== SOFA) return;
  const hadData = SOFA_DATA.some((data) => (old.features.get(data) ?? null) !== null);
  if (name === 'sofaID' || after === null || (hadData && SOFA_DATA.includes(name))) {
    throw unmergeable(`a sofa's ${quote(name)} once it is set`, 'Add a view');
  }
}

function unmergeable(change: string, remedy: string): XmlArchiveError {
  return new XmlArchiveError('BAD_DELTA', `a delta cannot change ${change}`, {
    remedy: `${remedy}, or write the whole CAS.`,
  });
}
