import { LossCheck } from '../../../classes/checks/loss-check.js';
import { isObject } from '../../../classes/containers.js';
import type { ClassPlan } from '../../../classes/plan.js';
import { XmlArchiveError } from '../../../errors/error.js';
import type { Path, Step } from '../../../errors/path.js';
import type { Reporter } from '../../../errors/reporter.js';
import { nodesOnCycles } from '../../../write/cycles/constructor-cycles.js';
import { isLegalText } from '../../../xml/characters.js';
import { ANNOTATION_BASE, isArrayType, SOFA, SOFA_DATA } from '../model/builtin-types.js';
import type { Cas, View } from '../model/cas.js';
import type { CasSchema } from '../model/cas-schema.js';
import { isInlineIn } from '../model/document-history.js';
import {
  assertAllowed,
  defaultOf,
  MAX_ID,
  parseId,
  printHexByte,
  printPrimitive,
  splitWords,
  wrongType,
} from '../model/feature-values.js';
import { isSofaWritten } from '../model/reachable-records.js';
import { assertFeaturesSuffice, creationFields, unclosableCycle } from '../model/record-classes.js';
import { isPlainArray, notARecord } from '../model/records.js';
import type { Feature, TypeSystem } from '../model/type-system.js';
import { assertXmlText, type XmlVersion } from '../xml11.js';

/** UIMA 2's IDs are addresses, so a file's highest ID may be many times the number of its records. */
const MAX_ID_SPREAD = 16;

export type XmiAttributes = Array<readonly [name: string, value: string]>;

/** A record, a view, or one item of a record's feature. */
export interface XmiElement {
  readonly name: string;
  readonly attributes: XmiAttributes;
  readonly children?: readonly XmiElement[];
  readonly text?: string;
}

/** A record as its element will hold it. */
export interface EncodedRecord {
  readonly record: object;
  readonly id: number;
  readonly type: string;
  readonly attributes: XmiAttributes;
  readonly children: XmiElement[];
}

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

/** One walk, breadth first, over all that a CAS leads to. It checks each value against the type system. */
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
  readonly #inlined = new Set<object>();
  readonly #soundPlans = new Set<ClassPlan>();
  /** The values from which a constructor or factory makes each of its records. */
  readonly #needs = new Map<unknown, unknown[]>();
  #lastId: number;

  constructor(cas: Cas, rules: EncodeRules, reporter: Reporter) {
    this.#cas = cas;
    this.#schema = cas.schema;
    this.#rules = rules;
    this.#reporter = reporter;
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
    return Array.from(records, (record, step) => this.#referToRoot(record, owner, step, view)).filter(
      Boolean,
    );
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

  /** The ID of a record, which will now be written; 0 for null, and for a record that the filter leaves out. */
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
      throw new XmlArchiveError('OUT_OF_RANGE', `no ID above ${MAX_ID} is left for it`, {
        remedy: 'Move the records into a new Cas, which numbers them afresh.',
      });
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
      this.#items(encoded, features?.get('elements') as Feature, record, found);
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
        if (feature) this.#declared(encoded, feature, value ?? defaultOf(feature), found, passed?.get(name));
        else if (value !== undefined && value !== null)
          this.#undeclared(encoded, name, value, found, passed?.get(name));
      } catch (error) {
        this.#reporter.reportAt(error, found, name);
      }
    }
    return encoded;
  }

  #featuresOf(found: FoundRecord): Map<string, unknown> {
    const { record } = found;
    const plan = this.#schema.planOf(record);
    if (plan && !this.#soundPlans.has(plan)) {
      assertFeaturesSuffice(plan);
      this.#soundPlans.add(plan);
    }
    if (plan) LossCheck.for(plan)?.run(this.#reporter, record, found);
    const values = this.#schema.featuresIn(record);
    const given = creationFields(plan, values.keys()).map((name) => values.get(name));
    if (given.length > 0)
      this.#needs.set(
        record,
        given.flatMap((value) => (isPlainArray(value) ? value : [value])),
      );
    return values;
  }

  #assertSound({ record, type }: FoundRecord, values: ReadonlyMap<string, unknown>): void {
    const { typeSystem, history } = this.#schema;
    if (type === SOFA && SOFA_DATA.filter((name) => (values.get(name) ?? null) !== null).length > 1) {
      throw new XmlArchiveError('UNSUPPORTED_VALUE', `a sofa has only one of ${SOFA_DATA.join(', ')}`, {
        remedy: 'Set the others to null.',
      });
    }
    if (
      !values.get('sofa') &&
      history.idOf(record) === undefined &&
      typeSystem.isSubtype(type, ANNOTATION_BASE)
    ) {
      throw new XmlArchiveError('MISSING_FIELD', `the ${type} is an annotation, but has no \`sofa\``, {
        remedy: "Add it to a view, or set its `sofa` to a view's.",
      });
    }
  }

  /** `passed` is the same feature as the filter declares it. */
  #declared(encoded: EncodedRecord, feature: Feature, value: unknown, owner: Path, passed?: Feature): void {
    const { name, kind, collection, range } = feature;
    const { typeSystem, history } = this.#schema;
    if (passed) assertSameLayout(feature, passed);
    if (value === null) return;
    if (isInlineIn(history.uimaVersion, feature)) {
      if (feature.dependsOnVersion && !history.uimaVersion)
        this.#reporter.warn(feature, 'version', () => onlyForUima2(range), owner, name);
      const path = { owner, step: name };
      this.#items(encoded, feature, this.#inlineItems(value, path), path);
    } else if (collection || kind === 'reference') {
      const type = this.#schema.typeOf(value);
      if (type === undefined && collection) {
        throw wrongType(
          `a ${range} that can be shared`,
          value,
          `Make it with cas.create('${range}', items).`,
        );
      }
      const fits = type === undefined || !typeSystem.has(type) || typeSystem.isSubtype(type, range);
      if (!fits && !history.tolerated.has(`${encoded.type}:${name}=${type}`)) {
        throw wrongType(`a ${range}`, { $type: type });
      }
      const id = this.#refer(value, owner, name);
      if (id !== 0) encoded.attributes.push([name, `${id}`]);
    } else {
      const text = printPrimitive(kind, value);
      if (kind === 'string') assertAllowed(feature, this.#legal(text));
      encoded.attributes.push([name, text]);
    }
  }

  #inlineItems(value: unknown, path: Path): readonly unknown[] {
    if (!Array.isArray(value)) throw wrongType('an array', value, 'Give it a plain array of the items.');
    if (this.#inlined.has(value) || '$type' in value) {
      const problem =
        'the array is shared, but this feature holds its items inline, so it would come back as a copy';
      const remedy = 'Give it a copy, or declare the feature with multipleReferencesAllowed.';
      this.#reporter.reportAt(new XmlArchiveError('STATE_LOSS', problem, { remedy }), path);
    }
    this.#inlined.add(value);
    return value;
  }

  #items(encoded: EncodedRecord, feature: Feature, items: readonly unknown[], owner: Path): void {
    const { name, kind } = feature;
    const print = (item: unknown, index: number): string => {
      if (kind === 'reference') return `${this.#refer(item, owner, index)}`;
      if (kind === 'byte') return printHexByte(item);
      const text = printPrimitive(kind, item);
      return kind === 'string' ? this.#legal(text) : text;
    };
    const texts = Array.from(items, (item, index) => {
      try {
        return print(item, index);
      } catch (error) {
        this.#reporter.reportAt(error, owner, index);
        return kind === 'string' ? '' : print(defaultOf({ ...feature, collection: undefined }), index);
      }
    });
    if (kind === 'string' && texts.length > 0)
      for (const text of texts) encoded.children.push({ name, attributes: [], text });
    else encoded.attributes.push([name, texts.join(kind === 'byte' ? '' : ' ')]);
  }

  /** Only the filter may know what an undeclared feature means: `passed` is its declaration there. */
  #undeclared(encoded: EncodedRecord, name: string, value: unknown, owner: Path, passed?: Feature): void {
    const { history } = this.#schema;
    const refer = (record: unknown): number => this.#refer(record, owner, name);
    this.#schema.assertTolerated(encoded.type, name);
    const holdsIds = passed && (passed.kind === 'reference' || (passed.collection && !passed.isInline));
    if (holdsIds && typeof value === 'string') {
      // The IDs of records that the filter leaves out become 0.
      const ids = splitWords(value).map((id) => refer(history.records.get(parseId(id))));
      if (passed.isInline || ids.some(Boolean)) encoded.attributes.push([name, ids.join(' ')]);
      return;
    }
    if (!isPlainArray(value)) {
      const text = isObject(value) ? refer(value) : this.#undeclaredText(value);
      if (text !== 0) encoded.attributes.push([name, `${text}`]);
    } else if (value.length === 0) encoded.attributes.push([name, '']);
    else {
      const childOf = (item: unknown): XmiElement =>
        isObject(item) || item === null
          ? { name, attributes: [['href', `#${refer(item)}`]] }
          : { name, attributes: [], text: this.#undeclaredText(item) };
      for (const child of Array.from(value, childOf)) encoded.children.push(child);
    }
    if (!passed || holdsIds) history.mentionedBy(value).forEach(refer);
  }

  #undeclaredText(value: unknown): string {
    if (['string', 'number', 'bigint', 'boolean'].includes(typeof value)) return this.#legal(String(value));
    throw wrongType(
      'text or a record',
      value,
      'An undeclared feature holds text, records, or an array of them.',
    );
  }

  #legal(text: string): string {
    if (!isLegalText(text)) assertXmlText(text, this.#rules.xmlVersion);
    return text;
  }
}

function assertInOwnView(view: View, record: object): void {
  const { schema } = view.cas;
  if (
    !view.isAboutOtherSofa(record) ||
    schema.history.tolerated.has(`${schema.typeOf(record)} in ${view.name}`)
  )
    return;
  throw new XmlArchiveError('STATE_LOSS', 'it is about the sofa of another view, so UIMA would not load it', {
    remedy: 'Remove it from this view, and add it to that one.',
  });
}

function assertSameLayout(ours: Feature, theirs: Feature): void {
  if (ours.kind === theirs.kind && ours.collection === theirs.collection && ours.isInline === theirs.isInline)
    return;
  throw new XmlArchiveError(
    'WRONG_TYPE',
    'the filter declares this feature otherwise, and would misread it',
    {
      remedy:
        'Give it the same range and multipleReferencesAllowed in both type systems, or drop it from the filter.',
    },
  );
}

function onlyForUima2(range: string): XmlArchiveError {
  const problem = `its range is ${range}, so it is written inline for UIMA 2, and UIMA 3 will misread it`;
  return new XmlArchiveError('STATE_LOSS', problem, {
    remedy: `Declare it with multipleReferencesAllowed, or as a ${range.replace(/(Non)?Empty/, '')}.`,
  });
}
