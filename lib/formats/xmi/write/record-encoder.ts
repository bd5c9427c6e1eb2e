import type { ClassPlan } from '../../../classes/plan.js';
import { XmlArchiveError } from '../../../errors/error.js';
import type { Path } from '../../../errors/path.js';
import { Reporter } from '../../../errors/reporter.js';
import { isLegalText } from '../../../xml/characters.js';
import { isObject } from '../../java/model/java-object.js';
import { isAboutOtherSofa, type View } from '../model/annotation-spans.js';
import { ANNOTATION_BASE, isArrayType, SOFA, SOFA_DATA } from '../model/builtin-types.js';
import type { Cas } from '../model/cas.js';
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
import {
  assertFeaturesSuffice,
  creationFields,
  featuresIn,
  findUnmakeable,
  unclosableCycle,
} from '../model/record-classes.js';
import { notARecord, type Sofa } from '../model/records.js';
import type { Feature, TypeSystem } from '../model/type-system.js';
import type { OnError } from '../problems.js';
import { assertXmlText, type XmlVersion } from '../xml11.js';

export type Attributes = Array<readonly [name: string, value: string]>;

/** A record in the words of a document. */
export interface EncodedRecord {
  readonly id: number;
  readonly type: string;
  readonly attributes: Attributes;
  /** A number is a reference. */
  readonly children: Array<readonly [name: string, content: string | number]>;
  /** Of an array. */
  readonly length: number | undefined;
}

export interface EncodedView {
  readonly name: string;
  /** Absent for an initial view that has no need of one. */
  readonly sofa: number | undefined;
  readonly members: readonly number[];
}

export interface Encoding {
  readonly records: readonly EncodedRecord[];
  readonly views: readonly EncodedView[];
  /** It is for the caller to enter the new ones in the ledger, once nothing can fail. */
  readonly ids: ReadonlyMap<object, number>;
  /** Records that come later get higher IDs. */
  readonly lastId: number;
  readonly filter: TypeSystem | undefined;
}

export interface EncodeRules {
  readonly xmlVersion: XmlVersion;
  readonly filter?: TypeSystem | undefined;
  readonly onError?: OnError | undefined;
}

interface Found {
  readonly record: object;
  readonly type: string;
  readonly id: number;
  readonly path: Path;
}

/** One walk, breadth first, over all that a CAS leads to. It checks each value against the type system. */
export class Encoder {
  readonly #cas: Cas;
  readonly #rules: EncodeRules;
  readonly #sofas: Set<object>;
  readonly #ids = new Map<object, number>();
  readonly #found: Found[] = [];
  readonly #records: EncodedRecord[] = [];
  readonly #inlined = new Set<object>();
  readonly #soundPlans = new Set<ClassPlan>();
  /** The values from which a constructor or factory makes each of its records. */
  readonly #needs = new Map<object, unknown[]>();
  readonly #reporter: Reporter;
  readonly #earlier: Encoding | undefined;
  #lastId: number;

  /** New records get the IDs that they have in `earlier`. */
  constructor(cas: Cas, rules: EncodeRules, earlier?: Encoding) {
    this.#cas = cas;
    this.#rules = rules;
    this.#sofas = new Set(cas.views.map(({ sofa }) => sofa));
    this.#reporter = new Reporter('write', rules);
    this.#earlier = earlier;
    this.#lastId = earlier?.lastId ?? cas.ledger.lastId;
  }

  run(): Encoding {
    try {
      return this.#encodeAll();
    } catch (error) {
      throw this.#reporter.release(error);
    }
  }

  #encodeAll(): Encoding {
    const { views, detached, ledger } = this.#cas;
    const paths = views.map(
      (_, index): Path => ({ owner: { owner: undefined, step: 'views' }, step: index }),
    );
    for (const [index, { sofa }] of views.entries()) {
      const isNeeded = index > 0 || ledger.idOf(sofa) !== undefined || !isBlankSofa(sofa);
      if (isNeeded) this.#referToAll([sofa], paths[index], 'sofa');
    }
    const members = views.map((view, index) => this.#referToAll(view.members, paths[index], 'members', view));
    this.#encodeFound();
    this.#referToAll(detached, undefined, 'detached');
    this.#encodeFound();
    const unmakeable = findUnmakeable(this.#needs);
    const culprit = this.#found.find(({ record }) => record === unmakeable);
    if (culprit) this.#fail(unclosableCycle(culprit.type), culprit.path);
    return {
      records: this.#records,
      views: views.map(({ name, sofa }, index) => ({
        name,
        sofa: this.#ids.get(sofa),
        members: members[index] ?? [],
      })),
      ids: this.#ids,
      lastId: this.#lastId,
      filter: this.#rules.filter,
    };
  }

  #fail(error: unknown, path: Path): void {
    this.#reporter.report(this.#reporter.locate(error, path));
  }

  #referToAll(records: Iterable<object>, owner: Path | undefined, step: string, view?: View): number[] {
    const list = { owner, step };
    return [...records].flatMap((record, index) => {
      const path = step === 'sofa' ? list : { owner: list, step: index };
      try {
        if (view && isObject(record)) assertInOwnView(view, record);
        return this.#refer(record, path) || [];
      } catch (error) {
        this.#fail(error, path);
        return [];
      }
    });
  }

  /** The ID of a record, which will now be written; 0 for null, and for a record that the filter leaves out. */
  #refer(record: unknown, path: Path): number {
    if (record === null || record === undefined) return 0;
    const known = this.#ids.get(record);
    if (known !== undefined) return known;
    const cas = this.#cas;
    const type = cas.typeOf(record);
    if (type === undefined) throw notARecord(record);
    if (this.#rules.filter?.has(type) === false) return 0;
    if (!this.#sofas.has(record)) cas.assertRecordType(type);
    if (isArrayType(type) !== Array.isArray(record)) {
      throw wrongType(isArrayType(type) ? 'an array' : 'an object', record, 'Make it with cas.create.');
    }
    const id = cas.ledger.idOf(record) ?? this.#earlier?.ids.get(record) ?? ++this.#lastId;
    if (id > MAX_ID) {
      throw new XmlArchiveError('OUT_OF_RANGE', `no ID above ${MAX_ID} is left for it`, {
        remedy: 'Move the records into a new Cas, which numbers them afresh.',
      });
    }
    this.#ids.set(record, id);
    this.#found.push({ record, type, id, path });
    return id;
  }

  #encodeFound(): void {
    while (this.#records.length < this.#found.length) {
      this.#records.push(this.#encode(this.#found[this.#records.length] as Found));
    }
  }

  #encode(found: Found): EncodedRecord {
    const { record, type, id, path } = found;
    const { typeSystem } = this.#cas;
    const length = Array.isArray(record) ? record.length : undefined;
    const encoded: EncodedRecord = { id, type, attributes: [], children: [], length };
    const features = typeSystem.features(type);
    if (length !== undefined) {
      this.#items(encoded, features?.get('elements') as Feature, record as unknown[], path);
      return encoded;
    }
    let values = new Map<string, unknown>();
    try {
      values = this.#featuresOf(found);
      this.#assertSound(found, values);
    } catch (error) {
      this.#fail(error, path);
    }
    const others = [...values.keys()].filter((name) => !features?.has(name));
    const passed = this.#rules.filter?.features(type);
    for (const name of [...(features?.keys() ?? []), ...others]) {
      if (passed?.has(name) === false) continue;
      const at = { owner: path, step: name };
      try {
        this.#feature(encoded, name, values.get(name), at);
      } catch (error) {
        this.#fail(error, at);
      }
    }
    return encoded;
  }

  #featuresOf({ record }: Found): Map<string, unknown> {
    const plan = this.#cas.planOf(record);
    if (plan && !this.#soundPlans.has(plan)) {
      assertFeaturesSuffice(plan);
      this.#soundPlans.add(plan);
    }
    const values = featuresIn(record, plan);
    const given = creationFields(plan, values.keys());
    const held = (value: unknown): unknown => (Array.isArray(value) && '$type' in value ? [] : value);
    if (given.length > 0)
      this.#needs.set(
        record,
        given.flatMap((name) => held(values.get(name))),
      );
    return values;
  }

  #assertSound({ record, type }: Found, values: ReadonlyMap<string, unknown>): void {
    const { typeSystem, ledger } = this.#cas;
    if (type === SOFA && SOFA_DATA.filter((name) => (values.get(name) ?? null) !== null).length > 1) {
      throw new XmlArchiveError('UNSUPPORTED_VALUE', `a sofa has only one of ${SOFA_DATA.join(', ')}`, {
        remedy: 'Set the others to null.',
      });
    }
    const isNew = ledger.idOf(record) === undefined;
    if (isNew && !values.get('sofa') && typeSystem.isSubtype(type, ANNOTATION_BASE)) {
      throw new XmlArchiveError('MISSING_FIELD', `the ${type} is an annotation, but has no \`sofa\``, {
        remedy: "Add it to a view, or set its `sofa` to a view's.",
      });
    }
  }

  #feature(encoded: EncodedRecord, name: string, value: unknown, path: Path): void {
    const feature = this.#cas.typeSystem.features(encoded.type)?.get(name);
    const passed = this.#rules.filter?.features(encoded.type)?.get(name);
    if (feature) {
      if (passed) assertSameLayout(feature, passed);
      this.#declared(encoded, feature, value ?? defaultOf(feature), path);
    } else if (value !== undefined && value !== null) {
      this.#cas.assertTolerated(encoded.type, name);
      const isReferences = passed && (passed.kind === 'reference' || (passed.collection && !passed.isInline));
      if (isReferences && typeof value === 'string') this.#filterIds(encoded, passed, value, path);
      else this.#undeclared(encoded, name, value, path, !passed || Boolean(isReferences));
    }
  }

  #declared(encoded: EncodedRecord, feature: Feature, value: unknown, path: Path): void {
    const { name, kind, collection, isInline, range } = feature;
    if (value === null) return;
    if (isInline) {
      this.#items(encoded, feature, this.#inlineItems(value, path), path);
    } else if (collection || kind === 'reference') {
      const { typeSystem } = this.#cas;
      const type = this.#cas.typeOf(value as object);
      if (type === undefined && collection) {
        throw wrongType(
          `a ${range} that can be shared`,
          value,
          `Make it with cas.create('${range}', items).`,
        );
      }
      const fits = type === undefined || !typeSystem.has(type) || typeSystem.isSubtype(type, range);
      if (!fits && !this.#cas.ledger.tolerated.has(`${encoded.type}:${name}=${type}`)) {
        throw wrongType(`a ${range}`, { $type: type });
      }
      const id = this.#refer(value, path);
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
      this.#fail(new XmlArchiveError('STATE_LOSS', problem, { remedy }), path);
    }
    this.#inlined.add(value);
    return value;
  }

  #items(encoded: EncodedRecord, feature: Feature, items: readonly unknown[], owner: Path): void {
    const { name, kind } = feature;
    const print = (item: unknown, path: Path): string => {
      if (kind === 'reference') return `${this.#refer(item, path)}`;
      if (kind === 'byte') return printHexByte(item);
      const text = printPrimitive(kind, item);
      return kind === 'string' ? this.#legal(text) : text;
    };
    const texts = Array.from(items, (item, step) => {
      const path = { owner, step };
      try {
        return print(item, path);
      } catch (error) {
        this.#fail(error, path);
        return kind === 'string' ? '' : print(defaultOf({ ...feature, collection: undefined }), path);
      }
    });
    if (kind === 'string' && texts.length > 0) for (const text of texts) encoded.children.push([name, text]);
    else encoded.attributes.push([name, texts.join(kind === 'byte' ? '' : ' ')]);
  }

  /** The filter knows that this text is IDs, so those of records that it leaves out can become null. */
  #filterIds(encoded: EncodedRecord, { name, isInline }: Feature, text: string, path: Path): void {
    const ids = splitWords(text).map((id) => this.#refer(this.#cas.ledger.records.get(parseId(id)), path));
    if (isInline || ids.some(Boolean)) encoded.attributes.push([name, ids.join(' ')]);
  }

  #undeclared(encoded: EncodedRecord, name: string, value: unknown, path: Path, mayRefer: boolean): void {
    const spell = (item: unknown): string | number => {
      if (isObject(item) || item === null) return this.#refer(item, path);
      if (['string', 'number', 'bigint', 'boolean'].includes(typeof item)) return this.#legal(String(item));
      throw wrongType(
        'text or a record',
        item,
        'An undeclared feature holds text, records, or an array of them.',
      );
    };
    if (Array.isArray(value) && !('$type' in value)) {
      const contents = Array.from(value, spell);
      if (contents.length === 0) encoded.attributes.push([name, '']);
      for (const content of contents) encoded.children.push([name, content]);
    } else {
      const content = spell(value);
      if (content !== 0) encoded.attributes.push([name, `${content}`]);
    }
    if (mayRefer) for (const record of this.#cas.ledger.mentionedBy(value)) this.#refer(record, path);
  }

  #legal(text: string): string {
    if (!isLegalText(text)) assertXmlText(text, this.#rules.xmlVersion);
    return text;
  }
}

function assertInOwnView(view: View, record: object): void {
  const { cas, name } = view;
  if (!isAboutOtherSofa(view, record) || cas.ledger.tolerated.has(`${cas.typeOf(record)} in ${name}`)) return;
  throw new XmlArchiveError('STATE_LOSS', 'it is about the sofa of another view, so UIMA would not load it', {
    remedy: 'Remove it from this view, and add it to that one.',
  });
}

function isBlankSofa({ $type, sofaNum, sofaID, ...rest }: Sofa): boolean {
  return Object.values(rest).every((value) => value === null);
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
