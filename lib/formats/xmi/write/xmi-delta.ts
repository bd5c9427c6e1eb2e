import { quote, XmlArchiveError } from '../../../errors/error.js';
import { SOFA, SOFA_DATA } from '../model/builtin-types.js';
import type { Cas } from '../model/cas.js';
import { splitWords } from '../model/feature-values.js';
import type { TypeSystem } from '../model/type-system.js';
import { type OnError, report } from '../problems.js';
import type { Attributes, EncodedRecord, EncodedView, Encoding } from './record-encoder.js';

/** The state of a CAS at one time, for writing what has changed since. */
export class XmiMark {
  readonly cas: Cas;
  /** @internal */
  readonly encoding: Encoding;

  /** @internal */
  constructor(cas: Cas, encoding: Encoding) {
    this.cas = cas;
    this.encoding = encoding;
  }
}

/** What a document lists. A view is the attributes of its element. */
export interface Content {
  readonly records: readonly EncodedRecord[];
  readonly views: ReadonlyArray<Attributes>;
}

export function wholeContent({ records, views }: Encoding): Content {
  return { records, views: views.flatMap((view) => viewElement(view, { members: view.members })) };
}

export function badDelta(problem: string, remedy: string): XmlArchiveError {
  return new XmlArchiveError('BAD_DELTA', problem, { remedy });
}

/** The new and changed records, and the changes to the views. `passed` is what a filter leaves of `now`. */
export function changedContent(
  mark: XmiMark,
  now: Encoding,
  passed: Encoding,
  onError: OnError | undefined,
): Content {
  const { cas, encoding: before } = mark;
  const byId = ({ records }: Encoding) => new Map(records.map((record) => [record.id, record]));
  const [earlier, current] = [byId(before), byId(now)];
  const changed = new Map<number, EncodedRecord>();
  const added: EncodedRecord[] = [];
  for (const record of passed.records) {
    const { id, type } = record;
    const [old, whole] = [earlier.get(id), current.get(id) ?? record];
    if (id > before.lastId) added.push(record);
    else if (JSON.stringify(old) !== JSON.stringify(whole)) {
      const refusal = unmergeable(old, whole, cas.typeSystem);
      if (refusal) report(refusal, { action: 'write', path: `${type}#${id}` }, onError);
      else changed.set(id, record);
    }
  }
  const views = passed.views.flatMap((view, index) => {
    const old = before.views[index];
    if (!old) return viewElement(view, { members: view.members });
    const [were, are] = [new Set(old.members), new Set(now.views[index]?.members)];
    const passes = (id: number): boolean => passed.filter?.has(earlier.get(id)?.type ?? '') !== false;
    return viewElement(view, {
      added_members: view.members.filter((id) => !were.has(id)),
      deleted_members: old.members.filter((id) => !are.has(id) && passes(id)),
      reindexed_members: view.members.filter((id) => were.has(id) && changed.has(id)),
    });
  });
  // Changed ones first, so that a reader that rejects them does so before it has taken anything in.
  return { records: [...changed.values(), ...added], views };
}

function viewElement({ sofa }: EncodedView, lists: Record<string, readonly number[]>): Content['views'] {
  const filled = Object.entries(lists).filter(([, ids]) => ids.length > 0);
  const attributes = filled.map(([name, ids]) => [name, ids.join(' ')] as const);
  if (attributes.length === 0) return [];
  return [sofa === undefined ? attributes : [['sofa', `${sofa}`], ...attributes]];
}

/** A change that UIMA would drop or garble in silence while merging. */
function unmergeable(
  old: EncodedRecord | undefined,
  now: EncodedRecord,
  typeSystem: TypeSystem,
): XmlArchiveError | undefined {
  const refuse = (problem: string, remedy: string): XmlArchiveError =>
    badDelta(`a delta cannot change ${problem}`, `${remedy}, or write the whole CAS.`);
  if (!old) return refuse('a record that had been removed before the mark', 'Put a copy in its place');
  if (old.type !== now.type) return refuse('the type of a record', 'Put a new record in its place');
  if (old.length !== now.length) {
    return refuse('the length of a shared array', 'Put a new one from cas.create in its place');
  }
  for (const { name, collection, isInline } of typeSystem.features(old.type)?.values() ?? []) {
    // UIMA 2 cuts such a list one item too late.
    if (collection === 'list' && isInline && countItems(now, name) < countItems(old, name)) {
      return refuse(
        `the list ${quote(name)} to a shorter one`,
        'Put a new record in the place of its holder',
      );
    }
  }
  if (old.type !== SOFA) return undefined;
  const [was, is] = [new Map(old.attributes), new Map(now.attributes)];
  const final = SOFA_DATA.some((name) => was.has(name)) ? ['sofaID', ...SOFA_DATA] : ['sofaID'];
  const name =
    final.find((each) => was.get(each) !== is.get(each)) ?? [...was.keys()].find((each) => !is.has(each));
  return name === undefined ? undefined : refuse(`a sofa's ${quote(name)} once it is set`, 'Add a view');
}

/** NaN for null, which is neither shorter nor longer than a list. */
function countItems({ attributes, children }: EncodedRecord, feature: string): number {
  const text = attributes.find(([name]) => name === feature)?.[1];
  if (text !== undefined) return splitWords(text).length;
  return children.filter(([name]) => name === feature).length || Number.NaN;
}
