import { isObject } from '../../../classes/containers.js';
import { refuse, stateLoss, type XmlArchiveError } from '../../../errors/error.js';
import type { Path, Step } from '../../../errors/path.js';
import type { Reporter } from '../../../errors/reporter.js';
import { isLegalText } from '../../../xml/characters.js';
import type { CasSchema } from '../model/cas-schema.js';
import { isInlineIn } from '../model/document-history.js';
import {
  assertAllowed,
  defaultOf,
  parseId,
  printHexByte,
  printPrimitive,
  splitWords,
  wrongType,
} from '../model/feature-values.js';
import { isPlainArray } from '../model/records.js';
import type { Feature } from '../model/type-system.js';
import { assertXmlText, type XmlVersion } from '../xml11.js';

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

/** Gives the ID of a record, which will then be written too; 0 for null, and for one that the filter leaves out. */
type Refer = (record: unknown, owner: Path, step: Step) => number;

/** Checks the values of features against the type system, and turns them into attributes and children. */
export class FeatureEncoder {
  readonly #schema: CasSchema;
  readonly #xmlVersion: XmlVersion;
  readonly #reporter: Reporter;
  readonly #refer: Refer;
  readonly #inlined = new Set<object>();

  constructor(schema: CasSchema, xmlVersion: XmlVersion, reporter: Reporter, refer: Refer) {
    this.#schema = schema;
    this.#xmlVersion = xmlVersion;
    this.#reporter = reporter;
    this.#refer = refer;
  }

  /** `passed` is the same feature as the filter declares it. */
  declared(encoded: EncodedRecord, feature: Feature, value: unknown, owner: Path, passed?: Feature): void {
    const { name, kind, collection, range } = feature;
    const { typeSystem, history } = this.#schema;
    if (passed) assertSameLayout(feature, passed);
    if (value === null) return;
    if (isInlineIn(history.uimaVersion, feature)) {
      if (feature.dependsOnVersion && !history.uimaVersion)
        this.#reporter.warn(feature, 'version', () => onlyForUima2(range), owner, name);
      const path = { owner, step: name };
      this.items(encoded, feature, this.#inlineItems(value, path), path);
    } else if (collection || kind === 'reference') {
      const type = this.#schema.typeOf(value);
      if (type === undefined && collection) {
        const remedy = `Make it with cas.create('${range}', items).`;
        throw wrongType(`a ${range} that can be shared`, value, remedy);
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
      this.#reporter.reportAt(stateLoss(problem, remedy), path);
    }
    this.#inlined.add(value);
    return value;
  }

  items(encoded: EncodedRecord, feature: Feature, items: readonly unknown[], owner: Path): void {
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
  undeclared(encoded: EncodedRecord, name: string, value: unknown, owner: Path, passed?: Feature): void {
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
    const remedy = 'An undeclared feature holds text, records, or an array of them.';
    throw wrongType('text or a record', value, remedy);
  }

  #legal(text: string): string {
    if (!isLegalText(text)) assertXmlText(text, this.#xmlVersion);
    return text;
  }
}

function assertSameLayout(ours: Feature, theirs: Feature): void {
  if (ours.kind === theirs.kind && ours.collection === theirs.collection && ours.isInline === theirs.isInline)
    return;
  const remedy =
    'Give it the same range and multipleReferencesAllowed in both type systems, or drop it from the filter.';
  refuse('WRONG_TYPE', 'the filter declares this feature otherwise, and would misread it', remedy);
}

function onlyForUima2(range: string): XmlArchiveError {
  const problem = `its range is ${range}, so it is written inline for UIMA 2, and UIMA 3 will misread it`;
  const listType = range.replace(/(Non)?Empty/, '');
  return stateLoss(problem, `Declare it with multipleReferencesAllowed, or as a ${listType}.`);
}
