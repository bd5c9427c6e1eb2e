import { LossCheck } from '../../../classes/checks/loss-check.js';
import { isObject } from '../../../classes/containers.js';
import { refuse, XmlArchiveError } from '../../../errors/error.js';
import type { Path, Step } from '../../../errors/path.js';
import type { Reporter } from '../../../errors/reporter.js';
import { nodesOnCycles } from '../../../write/cycles/constructor-cycles.js';
import { ANNOTATION_BASE, isArrayType, SOFA, SOFA_DATA } from '../model/builtin-types.js';
import type { Cas, View } from '../model/cas.js';
import type { CasSchema } from '../model/cas-schema.js';
import { defaultOf, MAX_ID, wrongType } from '../model/feature-values.js';
import { isSofaWritten } from '../model/reachable-records.js';
import { assertFeaturesSuffice, creationFields, unclosableCycle } from '../model/record-classes.js';
import { isPlainArray, notARecord } from '../model/records.js';
import type { Feature, TypeSystem } from '../model/type-system.js';
import type { XmlVersion } from '../xml11.js';
import { type EncodedRecord, FeatureEncoder } from './feature-encoder.js';

/** UIMA 2's IDs are addresses, so a file's highest ID may be many times the number of its records. */
const MAX_ID_SPREAD = 16;

export interface EncodeRules {
  readonly xmlVersion: XmlVersion;
  readonly filter: TypeSystem | undefined;
  /** The IDs that new records get. Without it, they are numbered as they are found. */
  readonly proposedIds: ReadonlyMap<object, number> | undefined;
}

/** A record that is to be written, with the path on which it was first found. */
interface FoundRecord extends Path {
  readonly record: object;
  readonly type: string;
  readonly id: number;
}

/** One walk, breadth first, over all that a CAS leads to. */
export class RecordEncoder {
  /** All that is written. */
  readonly found: FoundRecord[] = [];
  /** The IDs that the history lacks. The caller enters them, once nothing can fail. */
  readonly newIds = new Map<object, number>();
  /** By ID. Unlike a Set of records, an array costs no more for each record as it grows. */
  readonly #isFound: boolean[];
  readonly #cas: Cas;
  readonly #schema: CasSchema;
  readonly #rules: EncodeRules;
  readonly #reporter: Reporter;
  readonly #sofas: Set<object>;
  readonly #features: FeatureEncoder;
  /** The values from which a constructor or factory makes each of its records. */
  readonly #needs = new Map<unknown, unknown[]>();
  #lastId: number;

  constructor(cas: Cas, rules: EncodeRules, reporter: Reporter) {
    this.#cas = cas;
    this.#schema = cas.schema;
    this.#rules = rules;
    this.#reporter = reporter;
    this.#features = new FeatureEncoder(cas.schema, rules.xmlVersion, reporter, this.#refer.bind(this));
    this.#sofas = new Set(cas.views.map(({ sofa }) => sofa));
    const { lastId, records } = cas.schema.history;
    this.#lastId = lastId;
    this.#isFound = new Array(Math.min(lastId, MAX_ID_SPREAD * records.size) + 1);
  }

  /** Gives each record to `emit`. Returns the IDs of each view's members. */
  run(emit: (record: EncodedRecord) => void): number[][] {
    const { views, detached } = this.#cas;
    const viewPath = (step: number): Path => ({ owner: { owner: undefined, step: 'views' }, step });
    for (const [index, { sofa }] of views.entries()) {
      if (isSofaWritten(this.#schema, sofa, index)) this.#referToRoot(sofa, viewPath(index), 'sofa');
    }
    const members = views.map((view, index) =>
      this.#referToAll(view.members, { owner: viewPath(index), step: 'members' }, view),
    );
    let next = 0;
    const emitFound = (): void => {
      while (next < this.found.length) emit(this.#encode(this.found[next++] as FoundRecord));
    };
    emitFound();
    this.#referToAll(detached, { owner: undefined, step: 'detached' });
    emitFound();
    const needsOf = (record: unknown): unknown[] => this.#needs.get(record) ?? [];
    const cyclic = nodesOnCycles([...this.#needs.keys()], needsOf);
    const culprit = cyclic.size > 0 && this.found.find(({ record }) => cyclic.has(record));
    if (culprit) this.#reporter.reportAt(unclosableCycle(culprit.type), culprit);
    return members;
  }

  /** The ID of a record that has been found. */
  idOf(record: object): number | undefined {
    const id = this.#schema.history.ids.get(record) ?? this.newIds.get(record);
    return id !== undefined && this.#isFound[id] ? id : undefined;
  }

  #referToAll(records: Iterable<object>, owner: Path, view?: View): number[] {
    const ids = Array.from(records, (record, step) => this.#referToRoot(record, owner, step, view));
    return ids.filter(Boolean);
  }

  #referToRoot(record: object, owner: Path, step: Step, view?: View): number {
    try {
      if (view && isObject(record)) assertInOwnView(view, record);
      return this.#refer(record, owner, step);
    } catch (error) {
      this.#reporter.reportAt(error, owner, step);
      return 0;
    }
  }

  #refer(record: unknown, owner: Path, step: Step): number {
    if (record === null || record === undefined) return 0;
    const known = this.idOf(record);
    if (known !== undefined) return known;
    const schema = this.#schema;
    const type = schema.typeOf(record);
    if (type === undefined) throw notARecord(record);
    if (this.#rules.filter?.has(type) === false) return 0;
    if (!this.#sofas.has(record)) schema.assertRecordType(type);
    if (isArrayType(type) !== Array.isArray(record)) {
      throw wrongType(isArrayType(type) ? 'an array' : 'an object', record, 'Make it with cas.create.');
    }
    const id = schema.history.idOf(record) ?? this.#rules.proposedIds?.get(record) ?? ++this.#lastId;
    if (id > MAX_ID) {
      const remedy = 'Move the records into a new Cas, which numbers them afresh.';
      refuse('OUT_OF_RANGE', `no ID above ${MAX_ID} is left for it`, remedy);
    }
    if (!schema.history.ids.has(record)) this.newIds.set(record, id);
    this.#isFound[id] = true;
    this.found.push({ record, type, id, owner, step });
    return id;
  }

  #encode(found: FoundRecord): EncodedRecord {
    const { record, type, id } = found;
    const encoded: EncodedRecord = { record, id, type, attributes: [['xmi:id', `${id}`]], children: [] };
    const features = this.#schema.typeSystem.features(type);
    if (Array.isArray(record)) {
      this.#features.items(encoded, features?.get('elements') as Feature, record, found);
      return encoded;
    }
    let values = new Map<string, unknown>();
    try {
      values = this.#featuresOf(found);
      this.#assertSound(found, values);
    } catch (error) {
      this.#reporter.reportAt(error, found);
    }
    const others = [...values.keys()].filter((name) => !features?.has(name));
    const passed = this.#rules.filter?.features(type);
    for (const name of [...(features?.keys() ?? []), ...others]) {
      if (passed?.has(name) === false) continue;
      try {
        const [feature, value] = [features?.get(name), values.get(name)];
        if (feature)
          this.#features.declared(encoded, feature, value ?? defaultOf(feature), found, passed?.get(name));
        else if (value !== undefined && value !== null)
          this.#features.undeclared(encoded, name, value, found, passed?.get(name));
      } catch (error) {
        this.#reporter.reportAt(error, found, name);
      }
    }
    return encoded;
  }

  #featuresOf(found: FoundRecord): Map<string, unknown> {
    const { record } = found;
    const plan = this.#schema.planOf(record);
    if (plan) {
      assertFeaturesSuffice(plan);
      LossCheck.for(plan)?.run(this.#reporter, record, found);
    }
    const values = this.#schema.featuresIn(record);
    const given = creationFields(plan, values.keys()).map((name) => values.get(name));
    const itemsIn = (value: unknown): unknown[] => (isPlainArray(value) ? value : [value]);
    if (given.length > 0) this.#needs.set(record, given.flatMap(itemsIn));
    return values;
  }

  #assertSound(found: FoundRecord, values: ReadonlyMap<string, unknown>): void {
    const { record, type } = found;
    const { typeSystem, history } = this.#schema;
    if (type === SOFA && SOFA_DATA.filter((name) => (values.get(name) ?? null) !== null).length > 1) {
      const remedy = 'Set the others to null.';
      refuse('UNSUPPORTED_VALUE', `a sofa has only one of ${SOFA_DATA.join(', ')}`, remedy);
    }
    if (values.get('sofa') || !typeSystem.isSubtype(type, ANNOTATION_BASE)) return;
    const problem = `the ${type} is an annotation, but has no \`sofa\``;
    const remedy = "Add it to a view, or set its `sofa` to a view's.";
    if (history.idOf(record) === undefined) refuse('MISSING_FIELD', problem, remedy);
    // One that a document has held is written as it is. UIMA loads it, unless it has to index it.
    if (!this.#cas.views.some(({ members }) => members.has(record))) return;
    const describe = () =>
      new XmlArchiveError('MISSING_FIELD', `${problem}, so UIMA will not load the file`, { remedy });
    this.#reporter.warn(RecordEncoder, type, describe, found);
  }
}

function assertInOwnView(view: View, record: object): void {
  const { schema } = view.cas;
  if (!view.isAboutOtherSofa(record)) return;
  if (schema.history.tolerated.has(`${schema.typeOf(record)} in ${view.name}`)) return;
  const remedy = 'Remove it from this view, and add it to that one.';
  refuse('STATE_LOSS', 'it is about the sofa of another view, so UIMA would not load it', remedy);
}
