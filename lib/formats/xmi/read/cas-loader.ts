import { type ErrorDetails, quote, XmlArchiveError } from '../../../errors/error.js';
import { type Limits, limitExceeded, resolveLimits } from '../../../xml/limits.js';
import { badStructure } from '../../java/model/java-errors.js';
import { isAboutOtherSofa } from '../model/annotation-spans.js';
import { DOCUMENT_ANNOTATION, INITIAL_VIEW, NULL, SOFA, VIEW } from '../model/builtin-types.js';
import type { Cas } from '../model/cas.js';
import { parseId, splitWords } from '../model/feature-values.js';
import { planOfType } from '../model/record-classes.js';
import { possibleIds } from '../model/record-ids.js';
import type { Sofa } from '../model/records.js';
import { reachableRecords } from '../model/snapshot.js';
import { ElementTypes, isXmiNamespace } from '../model/type-names.js';
import type { TypeSystem } from '../model/type-system.js';
import { report } from '../problems.js';
import { badDelta } from '../write/xmi-delta.js';
import { type DecodeRules, Decoder, isIdAttribute, type Targets } from './feature-decoder.js';
import { planChanges } from './merge-record.js';
import { buildRecords, Draft, finishRecords, resolve } from './pending-records.js';
import { attributeOf, type XmlElement } from './xmi-source.js';

export interface IntakeRules extends DecodeRules {
  /** IDs up to this one stand for records that the CAS has. Without it, the document must be a whole CAS. */
  readonly mergePoint?: number | undefined;
  readonly existing?: 'allow' | 'ignore' | 'reject' | undefined;
  readonly filter?: TypeSystem | undefined;
  readonly limits?: Limits | undefined;
  readonly unknownClasses?: 'keep' | 'error' | undefined;
}

interface MemberChange {
  /** A sofa or its draft; null for the initial view. */
  readonly sofa: object | null;
  readonly member: object;
  readonly isAdded: boolean;
}

/** UIMA 1's name for the initial view. */
const OLD_INITIAL_VIEW = '_DefaultTextSofaName';

/** Takes one document into a CAS. A whole CAS is read as a delta to an empty one. */
export class Intake implements Targets {
  readonly #cas: Cas;
  readonly #rules: IntakeRules;
  readonly #mergePoint: number;
  readonly #decoder: Decoder;
  readonly #drafts: Draft[] = [];
  readonly #records = new Map<number, Draft>();
  readonly #sofas = new Map<number, Draft>();
  readonly #viewNames: Set<string>;
  /** IDs up to this one have been in use. */
  readonly #lastId: number;
  readonly #changes: MemberChange[] = [];

  constructor(cas: Cas, rules: IntakeRules) {
    this.#cas = cas;
    this.#rules = rules;
    this.#mergePoint = rules.mergePoint ?? 0;
    this.#lastId = cas.ledger.lastId;
    // Every CAS has an initial view, but its name is free until a document gives it a sofa.
    const taken = cas.views.filter(({ sofa }, index) => index > 0 || cas.ledger.idOf(sofa) !== undefined);
    this.#viewNames = new Set(taken.map(({ name }) => name));
    this.#decoder = new Decoder(cas.typeSystem, this, rules);
  }

  run(root: XmlElement): void {
    const views: XmlElement[] = [];
    const types = new ElementTypes();
    for (const element of root.children) {
      const { namespace, localName, position } = element;
      if (isXmiNamespace(namespace)) continue;
      const type = types.of(namespace, localName);
      if (type === VIEW) views.push(element);
      else if (type !== NULL) {
        this.#attempt(
          () => this.#list(element, type),
          () => ({ action: 'read', path: type ?? localName, ...position }),
        );
      }
    }
    this.#assertSize();
    for (const draft of this.#drafts) this.#decode(draft);
    for (const view of views) this.#readView(view);
    this.#assertIdsHold();
    buildRecords(this.#drafts, this.#rules.onError);
    this.#commit();
    finishRecords(this.#drafts, this.#rules.onError);
  }

  find(id: number, isSofa: boolean): object | undefined {
    if (id <= this.#mergePoint) return this.#cas.ledger.records.get(id);
    return (isSofa ? this.#sofas.get(id) : undefined) ?? this.#records.get(id) ?? this.#sofas.get(id);
  }

  typeOf(target: object): string {
    return target instanceof Draft ? target.type : (this.#cas.typeOf(target) ?? '');
  }

  #attempt(action: () => void, place: () => ErrorDetails): void {
    try {
      action();
    } catch (error) {
      report(error, place(), this.#rules.onError);
    }
  }

  #list(element: XmlElement, type: string | undefined): void {
    const { typeSystem, registry } = this.#cas;
    if (type === undefined || typeSystem.isPrimitive(type)) {
      const problem = `<${element.localName}> in ${quote(element.namespace ?? '')} names no type of record`;
      throw badStructure(problem, 'A record of the type a.b.T is an element T in http:///a/b.ecore.');
    }
    if (this.#rules.unknownClasses === 'error' && !typeSystem.has(type)) {
      throw new XmlArchiveError('UNKNOWN_CLASS', `the type system has no type ${quote(type)}`, {
        remedy: "Declare it, or pass `unknownClasses: 'keep'`.",
      });
    }
    const idText = element.attributes.find(isIdAttribute)?.value;
    const id = idText === undefined ? undefined : parseId(idText);
    if (id === 0) throw badStructure('its ID is 0, which stands for null', 'Give it a positive ID.');
    // dkpro-cassis has written sofas that share their ID with a record, and UIMA reads those files.
    const table = type === SOFA ? this.#sofas : this.#records;
    const earlier = id === undefined ? undefined : table.get(id);
    if (earlier) {
      throw new XmlArchiveError('DUPLICATE_ID', `an earlier ${earlier.type} has the ID ${id} too`, {
        remedy: 'Give each record an ID of its own.',
      });
    }

    const draft = new Draft(type, id, element);
    draft.plan = planOfType(type, registry);
    if (id !== undefined && id <= this.#mergePoint) {
      if (!this.#mayChange(`the record ${id}`)) return;
      this.#adopt(draft, this.#existingRecord(id, type));
    } else if (type === SOFA) this.#listSofa(draft);
    if (id !== undefined) table.set(id, draft);
    this.#drafts.push(draft);
  }

  #adopt(draft: Draft, record: object): void {
    draft.record = record;
    draft.isNew = false;
  }

  #mayChange(subject: string): boolean {
    if (this.#rules.existing !== 'reject') return this.#rules.existing !== 'ignore';
    throw badDelta(
      `the delta changes ${subject}, which existed before`,
      "Pass `existing: 'allow'` or `'ignore'`.",
    );
  }

  #existingRecord(id: number, type: string): object {
    const record = this.#cas.ledger.records.get(id);
    if (record && this.typeOf(record) === type) return record;
    throw badDelta(
      `the CAS has ${record ? `a ${this.typeOf(record)}` : 'no record'} under the ID ${id}`,
      'Merge a delta into the CAS that it was made for, with the `mergePoint` of that time.',
    );
  }

  #listSofa(draft: Draft): void {
    const name = sofaName(draft.element);
    if (this.#viewNames.has(name)) {
      throw badStructure(
        `there is a view named ${quote(name)} already`,
        'Give each sofa a `sofaID` of its own.',
      );
    }
    this.#viewNames.add(name);
    if (name === INITIAL_VIEW) this.#adopt(draft, this.#cas.view().sofa);
  }

  /** Every record gets all the features of its type, however few its element spells. */
  #assertSize(): void {
    const limits = resolveLimits(this.#rules.limits);
    let count = 0;
    for (const draft of this.#drafts) {
      count += this.#cas.typeSystem.features(draft.type)?.size ?? 0;
      if (count > limits.length)
        throw limitExceeded('the number of features', 'length', limits, draft.place());
    }
  }

  #decode(draft: Draft): void {
    this.#decoder.decode(draft);
    if (draft.record) planChanges(this.#cas, draft, draft.record, this.#rules.filter);
    else if (draft.type === SOFA) draft.values.set('sofaID', sofaName(draft.element));
  }

  #readView(element: XmlElement): void {
    const place = (name: string) => (): ErrorDetails => ({
      action: 'read',
      path: `${VIEW}.${name}`,
      ...element.position,
    });
    let sofa: object | null | undefined;
    this.#attempt(() => {
      sofa = this.#sofaOfView(element);
    }, place('sofa'));
    if (sofa === undefined) return;
    for (const name of ['members', 'added_members', 'deleted_members']) {
      for (const id of wordsOf(element, name)) {
        this.#attempt(
          () => this.#listMember(sofa as object | null, id, name !== 'deleted_members'),
          place(name),
        );
      }
    }
  }

  #sofaOfView(element: XmlElement): object | null {
    const change = element.attributes.find(({ name }) => name.endsWith('_members'));
    if (change && this.#rules.mergePoint === undefined) {
      throw badDelta(`the document is a delta, since it has ${change.name}`, 'Pass it to mergeXmi.');
    }
    const [id = '0'] = wordsOf(element, 'sofa');
    const sofa = this.#decoder.reference(id, true);
    if (sofa === null || this.typeOf(sofa) === SOFA) return sofa;
    throw badStructure(`the record ${id} is a ${this.typeOf(sofa)}`, 'Give the ID of a sofa.');
  }

  #listMember(sofa: object | null, id: string, isAdded: boolean): void {
    const member = this.#decoder.reference(id);
    // A sofa has its view, and is a member of none.
    if (member === null || this.typeOf(member) === SOFA) return;
    const isNew = member instanceof Draft || (sofa instanceof Draft && sofa.isNew);
    if (isNew || this.#mayChange(`the indexing of the record ${id}`))
      this.#changes.push({ sofa, member, isAdded });
  }

  /** Whether the draft's record can go by its ID. Where two deltas answer one document, their new IDs clash. */
  #keepsId({ id, type }: Draft): boolean {
    return id !== undefined && id > this.#lastId && (type === SOFA || !this.#sofas.has(id));
  }

  /** An undeclared feature is text, and cannot follow a record to a new ID. */
  #assertIdsHold(): void {
    if (this.#rules.mergePoint === undefined) return;
    for (const draft of this.#drafts) {
      const features = this.#cas.typeSystem.features(draft.type);
      for (const [name, value] of draft.values) {
        if (features?.has(name)) continue;
        const moved = possibleIds(value).find((id) => id > this.#mergePoint && this.#isRenumbered(id));
        if (moved === undefined) continue;
        const problem = `it may refer to the new record ${moved}, whose ID the CAS has given to another`;
        draft.values.delete(name);
        const error = badDelta(problem, 'Read the CAS with a type system that declares this feature.');
        report(error, draft.place(name), this.#rules.onError);
      }
    }
  }

  #isRenumbered(id: number): boolean {
    return (this.#records.has(id) || this.#sofas.has(id)) && id <= this.#lastId;
  }

  #commit(): void {
    const cas = this.#cas;
    const { ledger } = cas;
    const views = new Map(cas.views.map((view) => [view.sofa as unknown, view]));
    for (const draft of this.#drafts) {
      const { record, id = 0 } = draft;
      if (!record) continue;
      if (this.#keepsId(draft)) ledger.enter(record, id);
      else if (id > this.#mergePoint && id <= this.#lastId) ledger.isInStep = false;
      if (draft.type === SOFA && draft.isNew) views.set(record, cas.addViewOf(record as Sofa));
      ledger.mergePoint = Math.max(ledger.mergePoint, id);
    }
    for (const key of this.#decoder.tolerated) ledger.tolerated.add(key);
    for (const { sofa, member, isAdded } of this.#changes) {
      const view = views.get(resolve(sofa)) ?? cas.view();
      const record = resolve(member) as object | null;
      if (!record) continue;
      if (isAdded) view.members.add(record);
      else view.members.delete(record);
      // Early releases of UIMA let any view index any annotation.
      if (isAboutOtherSofa(view, record)) ledger.tolerated.add(`${cas.typeOf(record)} in ${view.name}`);
    }
    const reachable = reachableRecords(cas);
    for (const { record, isNew, type } of this.#drafts) {
      if (!record || !isNew || reachable.has(record)) continue;
      // UIMA makes and indexes this for a text that came without one, so its delta does not list it as added.
      const isImplied = type === DOCUMENT_ANNOTATION && this.#rules.mergePoint !== undefined;
      const view = isImplied ? views.get(cas.featureOf(record, 'sofa')) : undefined;
      (view?.members ?? cas.detached).add(record);
    }
  }
}

/** The words of an attribute, or of the child elements of that name. */
function wordsOf(element: XmlElement, name: string): string[] {
  const children = element.children.filter(({ localName }) => localName === name);
  const texts = children.map((child) => attributeOf(child, 'href')?.replace(/^#/, '') ?? child.text);
  return splitWords([attributeOf(element, name) ?? '', ...texts].join(' '));
}

function sofaName(element: XmlElement): string {
  const child = element.children.find(({ localName }) => localName === 'sofaID');
  const name = attributeOf(element, 'sofaID') ?? child?.text;
  if (name !== undefined) return name === OLD_INITIAL_VIEW ? INITIAL_VIEW : name;
  throw new XmlArchiveError('MISSING_FIELD', 'it has no `sofaID`', {
    remedy: `Name its view; the first is ${INITIAL_VIEW}.`,
  });
}
