import { InstanceBuilder } from '../../../classes/instances/builder.js';
import { badStructure, quote, refuse, XmlArchiveError } from '../../../errors/error.js';
import type { Reporter } from '../../../errors/reporter.js';
import type { XmlElement } from '../../../xml/elements.js';
import { limitExceeded, resolveLimits } from '../../../xml/limits.js';
import type { MergeXmiOptions } from '../arguments.js';
import { DOCUMENT_ANNOTATION, INITIAL_VIEW, NULL, SOFA, VIEW } from '../model/builtin-types.js';
import type { Cas } from '../model/cas.js';
import { possibleIds } from '../model/document-history.js';
import { parseId, splitWords } from '../model/feature-values.js';
import { reachableRecords } from '../model/reachable-records.js';
import { planOfType } from '../model/record-classes.js';
import type { Sofa } from '../model/records.js';
import { ElementTypes, isXmiNamespace } from '../model/type-names.js';
import { FeatureDecoder, isIdAttribute, type ReferenceTargets } from './feature-decoder.js';
import { planChanges } from './merge-record.js';
import { PendingRecord, RecordBuilder, recordFor } from './pending-records.js';

interface MemberChange {
  /** A sofa or its pending record; null for the initial view. */
  readonly sofa: object | null;
  readonly member: object;
  readonly isAdded: boolean;
}

/** UIMA 1's name for the initial view. */
const OLD_INITIAL_VIEW = '_DefaultTextSofaName';

/** Takes one document into a CAS. Without a `mergePoint` it must be a whole CAS, which is read as a delta to an empty one. */
export class CasLoader implements ReferenceTargets {
  readonly #cas: Cas;
  readonly #rules: MergeXmiOptions;
  readonly #reporter: Reporter;
  readonly #mergePoint: number;
  readonly #decoder: FeatureDecoder;
  readonly #pending: PendingRecord[] = [];
  readonly #records = new Map<number, PendingRecord>();
  readonly #sofas = new Map<number, PendingRecord>();
  readonly #viewNames: Set<string>;
  /** IDs up to this one have been in use. */
  readonly #lastId: number;
  readonly #changes: MemberChange[] = [];

  constructor(cas: Cas, rules: MergeXmiOptions, reporter: Reporter) {
    this.#cas = cas;
    this.#rules = rules;
    this.#reporter = reporter;
    this.#mergePoint = rules.mergePoint ?? 0;
    this.#lastId = cas.schema.history.lastId;
    // Every CAS has an initial view, but its name is free until a document gives it a sofa.
    const taken = cas.views.filter(
      ({ sofa }, index) => index > 0 || cas.schema.history.idOf(sofa) !== undefined,
    );
    this.#viewNames = new Set(taken.map(({ name }) => name));
    this.#decoder = new FeatureDecoder(cas.typeSystem, this, rules.unknownFields);
  }

  load(root: XmlElement): void {
    const views: XmlElement[] = [];
    const types = new ElementTypes();
    for (const element of root.children) {
      const { namespace, localName } = element;
      if (isXmiNamespace(namespace)) continue;
      const type = types.of(namespace, localName);
      if (type === VIEW) views.push(element);
      else if (type !== NULL) this.#attempt(element, type ?? localName, () => this.#list(element, type));
    }
    this.#assertSize();
    this.#decoder.uimaVersion =
      this.#cas.schema.history.uimaVersion ?? this.#decoder.versionOf(this.#pending);
    for (const pending of this.#pending) this.#decode(pending);
    for (const view of views) this.#readView(view);
    this.#assertIdsHold();
    const instances = new InstanceBuilder(this.#reporter, this.#cas.schema.registry);
    new RecordBuilder(instances).build(this.#pending, () => this.#commit());
  }

  find(id: number, isSofa: boolean): object | undefined {
    if (id <= this.#mergePoint) return this.#cas.schema.history.records.get(id);
    return (isSofa ? this.#sofas.get(id) : undefined) ?? this.#records.get(id) ?? this.#sofas.get(id);
  }

  typeOf(target: object): string {
    return target instanceof PendingRecord ? target.type : (this.#cas.typeOf(target) ?? '');
  }

  /** The result of `action`; `undefined` where it fails, and `onError` has been told. */
  #attempt<T>(element: XmlElement, label: string, action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      this.#reporter.reportAt(error, undefined, { label }, element.position);
      return undefined;
    }
  }

  #list(element: XmlElement, type: string | undefined): void {
    const { typeSystem, registry } = this.#cas.schema;
    if (type === undefined || typeSystem.isPrimitive(type)) {
      const problem = `<${element.localName}> in ${quote(element.namespace ?? '')} names no type of record`;
      throw badStructure(problem, 'A record of the type a.b.T is an element T in http:///a/b.ecore.');
    }
    if (this.#rules.unknownClasses === 'error' && !typeSystem.has(type)) {
      const remedy = "Declare it, or pass `unknownClasses: 'keep'`.";
      refuse('UNKNOWN_CLASS', `the type system has no type ${quote(type)}`, remedy);
    }
    const idText = element.attributes.find(isIdAttribute)?.value;
    const id = idText === undefined ? undefined : parseId(idText);
    if (id === 0) throw badStructure('its ID is 0, which stands for null', 'Give it a positive ID.');
    // dkpro-cassis has written sofas that share their ID with a record, and UIMA reads those files.
    const table = type === SOFA ? this.#sofas : this.#records;
    const earlier = id === undefined ? undefined : table.get(id);
    if (earlier) {
      const remedy = 'Give each record an ID of its own.';
      refuse('DUPLICATE_ID', `an earlier ${earlier.type} has the ID ${id} too`, remedy);
    }

    const pending = new PendingRecord(type, id, element, this.#reporter);
    pending.plan = planOfType(type, registry);
    if (id !== undefined && id <= this.#mergePoint) {
      if (!this.#mayChange(`the record ${id}`)) return;
      pending.adopt(this.#existingRecord(id, type));
    } else if (type === SOFA) this.#listSofa(pending);
    if (id !== undefined) table.set(id, pending);
    this.#pending.push(pending);
  }

  #mayChange(subject: string): boolean {
    if (this.#rules.existing !== 'reject') return this.#rules.existing !== 'ignore';
    const problem = `the delta changes ${subject}, which existed before`;
    refuse('BAD_DELTA', problem, "Pass `existing: 'allow'` or `'ignore'`.");
  }

  #existingRecord(id: number, type: string): object {
    const record = this.#cas.schema.history.records.get(id);
    if (record && this.typeOf(record) === type) return record;
    refuse(
      'BAD_DELTA',
      `the CAS has ${record ? `a ${this.typeOf(record)}` : 'no record'} under the ID ${id}`,
      'Merge a delta into the CAS that it was made for, with the `mergePoint` of that time.',
    );
  }

  #listSofa(pending: PendingRecord): void {
    const name = sofaName(pending.element);
    if (this.#viewNames.has(name)) {
      const problem = `there is a view named ${quote(name)} already`;
      throw badStructure(problem, 'Give each sofa a `sofaID` of its own.');
    }
    this.#viewNames.add(name);
    if (name === INITIAL_VIEW) pending.adopt(this.#cas.view().sofa);
  }

  /** A small file can ask for much memory, since each record gets all the features of its type. */
  #assertSize(): void {
    const limits = resolveLimits(this.#rules.limits);
    let count = 0;
    for (const pending of this.#pending) {
      count += this.#cas.typeSystem.features(pending.type)?.size ?? 0;
      if (count > limits.length) pending.fail(limitExceeded('the number of features', 'length', limits));
    }
  }

  #decode(pending: PendingRecord): void {
    this.#decoder.decode(pending);
    if (pending.record) planChanges(this.#cas.schema, pending, this.#rules.filter);
    else if (pending.type === SOFA) pending.values.set('sofaID', sofaName(pending.element));
  }

  #readView(element: XmlElement): void {
    const sofa = this.#attempt(element, `${VIEW}.sofa`, () => this.#sofaOfView(element));
    if (sofa === undefined) return;
    for (const name of ['members', 'added_members', 'deleted_members']) {
      for (const id of wordsOf(element, name)) {
        this.#attempt(element, `${VIEW}.${name}`, () =>
          this.#listMember(sofa, id, name !== 'deleted_members'),
        );
      }
    }
  }

  #sofaOfView(element: XmlElement): object | null {
    const change = element.attributes.find(({ name }) => name.endsWith('_members'));
    if (change && this.#rules.mergePoint === undefined)
      refuse('BAD_DELTA', `the document is a delta, since it has ${change.name}`, 'Pass it to mergeXmi.');
    const [id = '0'] = wordsOf(element, 'sofa');
    const sofa = this.#decoder.reference(id, true);
    if (sofa === null || this.typeOf(sofa) === SOFA) return sofa;
    throw badStructure(`the record ${id} is a ${this.typeOf(sofa)}`, 'Give the ID of a sofa.');
  }

  #listMember(sofa: object | null, id: string, isAdded: boolean): void {
    const member = this.#decoder.reference(id);
    // A sofa has its view, and is a member of none.
    if (member === null || this.typeOf(member) === SOFA) return;
    const isNew = member instanceof PendingRecord || (sofa instanceof PendingRecord && sofa.isNew);
    if (isNew || this.#mayChange(`the indexing of the record ${id}`))
      this.#changes.push({ sofa, member, isAdded });
  }

  /** An undeclared feature is text, and cannot follow a record to a new ID. */
  #assertIdsHold(): void {
    if (this.#rules.mergePoint === undefined) return;
    for (const pending of this.#pending) {
      const features = this.#cas.typeSystem.features(pending.type);
      for (const [name, value] of pending.values) {
        if (features?.has(name)) continue;
        const moved = possibleIds(value).find((id) => this.#isRenumbered(id));
        if (moved === undefined) continue;
        const problem = `it may refer to the new record ${moved}, whose ID the CAS has given to another`;
        pending.values.delete(name);
        const remedy = 'Read the CAS with a type system that declares this feature.';
        pending.fail(new XmlArchiveError('BAD_DELTA', problem, { remedy }), name);
      }
    }
  }

  #isRenumbered(id: number): boolean {
    return id > this.#mergePoint && id <= this.#lastId && (this.#records.has(id) || this.#sofas.has(id));
  }

  #commit(): void {
    const cas = this.#cas;
    const { history } = cas.schema;
    const views = new Map(cas.views.map((view) => [view.sofa as unknown, view]));
    for (const { record, id = 0, type, isNew } of this.#pending) {
      if (!record) continue;
      // A record cannot keep an ID that is in use, as where two deltas answer one document, or a sofa has it too.
      if (id > this.#lastId && (type === SOFA || !this.#sofas.has(id))) history.enter(record, id);
      if (this.#isRenumbered(id)) history.isInStep = false;
      if (type === SOFA && isNew) views.set(record, cas.addViewOf(record as Sofa));
      history.mergePoint = Math.max(history.mergePoint, id);
    }
    history.uimaVersion = this.#decoder.uimaVersion;
    for (const key of this.#decoder.tolerated) history.tolerated.add(key);
    for (const { sofa, member, isAdded } of this.#changes) {
      const view = views.get(recordFor(sofa)) ?? cas.view();
      const record = recordFor(member) as object | null;
      if (!record) continue;
      if (isAdded) view.members.add(record);
      else view.members.delete(record);
      // Early releases of UIMA let any view index any annotation.
      if (view.isAboutOtherSofa(record)) history.tolerated.add(`${cas.typeOf(record)} in ${view.name}`);
    }
    const reachable = reachableRecords(cas);
    for (const { record, isNew, type } of this.#pending) {
      if (!record || !isNew || reachable.has(record)) continue;
      // UIMA makes and indexes this for a text that came without one, so its delta does not list it as added.
      const isImplied = type === DOCUMENT_ANNOTATION && this.#rules.mergePoint !== undefined;
      const view = isImplied ? views.get(cas.schema.featureOf(record, 'sofa')) : undefined;
      (view?.members ?? cas.detached).add(record);
    }
  }
}

/** The words of an attribute, or of the child elements of that name. */
function wordsOf(element: XmlElement, name: string): string[] {
  const children = element.children.filter(({ localName }) => localName === name);
  const texts = children.map((child) => child.attribute('href')?.replace(/^#/, '') ?? child.text);
  return splitWords([element.attribute(name) ?? '', ...texts].join(' '));
}

function sofaName(element: XmlElement): string {
  const child = element.children.find(({ localName }) => localName === 'sofaID');
  const name = element.attribute('sofaID') ?? child?.text;
  if (name !== undefined) return name === OLD_INITIAL_VIEW ? INITIAL_VIEW : name;
  refuse('MISSING_FIELD', 'it has no `sofaID`', `Name its view; the first is ${INITIAL_VIEW}.`);
}
