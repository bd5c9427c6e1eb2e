import { smallInteger } from '../../../archive/literals.js';
import { badStructure, quote, refuse } from '../../../errors/error.js';
import { isBlank } from '../../../xml/characters.js';
import type { XmlElement } from '../../../xml/elements.js';
import type { XmlAttribute } from '../../../xml/scan.js';
import { parsePrimitive } from '../../java-primitives.js';
import { SOFA, type ValueKind } from '../model/builtin-types.js';
import { isInlineIn, type UimaVersion } from '../model/document-history.js';
import { assertAllowed, defaultOf, parseHex, parseId, splitWords } from '../model/feature-values.js';
import { isXmiNamespace } from '../model/type-names.js';
import type { Feature, TypeSystem } from '../model/type-system.js';
import { InlineItems, type PendingRecord } from './pending-records.js';

/** The records that IDs stand for: pending records, or records that the CAS already has. */
export interface ReferenceTargets {
  /** A sofa may share its ID with another record. `isSofa` says which of the two is meant. */
  find(id: number, isSofa: boolean): object | undefined;
  typeOf(target: object): string;
}

export function isIdAttribute({ name, localName, namespace }: XmlAttribute): boolean {
  return name === 'xmi:id' || (localName === 'id' && isXmiNamespace(namespace));
}

/** Turns the attributes and children of records' elements into the values of their features. */
export class FeatureDecoder {
  /** What the document holds against the type system, keyed as in the history. */
  readonly tolerated = new Set<string>();
  uimaVersion: UimaVersion | undefined;
  readonly #typeSystem: TypeSystem;
  readonly #targets: ReferenceTargets;
  readonly #unknownFields: string;

  constructor(typeSystem: TypeSystem, targets: ReferenceTargets, unknownFields = 'keep') {
    this.#typeSystem = typeSystem;
    this.#targets = targets;
    this.#unknownFields = unknownFields;
  }

  /**
   * Which UIMA wrote these records, if they have a feature that shows it. A document does not say, but only
   * UIMA 3 gives every such feature as the ID of a list node.
   */
  versionOf(records: readonly PendingRecord[]): UimaVersion | undefined {
    let version: UimaVersion | undefined;
    for (const { type, element } of records) {
      for (const { name, range, dependsOnVersion } of this.#typeSystem.features(type)?.values() ?? []) {
        if (!dependsOnVersion) continue;
        if (element.children.some(({ localName }) => localName === name)) return 2;
        const text = element.attribute(name);
        if (text === undefined) continue;
        const node = this.#targets.find(smallInteger(text), false);
        if (!node || !this.#typeSystem.isSubtype(this.#targets.typeOf(node), range)) return 2;
        version = 3;
      }
    }
    return version;
  }

  decode(pending: PendingRecord): void {
    const { type, element, values } = pending;
    const features = this.#typeSystem.features(type);
    if (!features) this.tolerated.add(type);
    for (const [name, feature] of features ?? []) values.set(name, defaultOf(feature));

    for (const [name, source] of this.#sources(pending)) {
      try {
        const feature = features?.get(name);
        if (feature) values.set(name, this.#declared(pending, feature, source));
        else if (!features || this.#keeps(type, name))
          values.set(name, this.#undeclared(pending, name, source));
      } catch (error) {
        pending.fail(error, name, typeof source === 'string' ? element : source[0]);
      }
    }
    if (!features) this.#recognizeAnnotation(values);
    if (!isBlank(element.text)) {
      const problem = `it holds the text ${quote(element.text.trim())} outside any feature`;
      pending.fail(badStructure(problem, 'Remove the text.'));
    }
  }

  /** The record with that ID, or null for 0. */
  reference(text: string, isSofa = false): object | null {
    const id = parseId(text);
    const target = id === 0 ? null : this.#targets.find(id, isSofa);
    if (target !== undefined) return target;
    const problem = `no record has the ID ${id}`;
    const remedy =
      'Check that the type system is the one the file was written with. For a delta, call mergeXmi.';
    refuse('DANGLING_REFERENCE', problem, remedy);
  }

  /** Each feature's attribute, or its child elements. */
  #sources(pending: PendingRecord): Map<string, string | XmlElement[]> {
    const sources = new Map<string, string | XmlElement[]>();
    for (const attribute of pending.element.attributes) {
      const { name, localName, namespace, value } = attribute;
      if (namespace === null) sources.set(name, value);
      else if (isIdAttribute(attribute)) continue;
      else if (isXmiNamespace(namespace)) sources.set(`xmi:${localName}`, value);
      else {
        const problem = `the attribute ${name} has a namespace, which no feature has`;
        pending.fail(badStructure(problem, 'Remove it.'));
      }
    }
    for (const child of pending.element.children) {
      if (isXmiNamespace(child.namespace)) continue;
      const earlier = sources.get(child.localName);
      if (Array.isArray(earlier)) earlier.push(child);
      else if (!earlier) sources.set(child.localName, [child]);
      else {
        const error = badStructure('it is given both as an attribute and as an element', 'Keep one of them.');
        pending.fail(error, child.localName, child);
      }
    }
    return sources;
  }

  #declared(pending: PendingRecord, feature: Feature, source: string | XmlElement[]): unknown {
    const { kind, collection, range } = feature;
    const isInline = isInlineIn(this.uimaVersion, feature);
    if (typeof source === 'string') {
      if (!isInline) return this.#single(pending, feature, source);
      return kind === 'byte' ? parseHex(source) : this.#items(pending, feature, splitWords(source));
    }
    const texts = source.map((child) => hrefOf(child) ?? child.text);
    const [first] = texts as [string];
    if (isInline) return this.#items(pending, feature, texts);
    if (collection && !(texts.length === 1 && this.#leadsTo(source[0] as XmlElement, range))) {
      return new InlineItems(range, this.#items(pending, feature, texts));
    }
    if (texts.length === 1) return this.#single(pending, feature, first);
    throw badStructure(`it takes one ${range}, but is given ${texts.length} times`, 'Keep one of them.');
  }

  #leadsTo(child: XmlElement, range: string): boolean {
    const href = hrefOf(child);
    const target = href === undefined ? null : this.reference(href);
    return target !== null && this.#typeSystem.isSubtype(this.#targets.typeOf(target), range);
  }

  #single(pending: PendingRecord, feature: Feature, text: string): unknown {
    const { name, kind, collection, range } = feature;
    if (kind === 'string' && !collection) {
      assertAllowed(feature, text);
      return text;
    }
    if (isBlank(text)) return defaultOf(feature);
    if (kind !== 'reference' && !collection) return this.#item(kind, text);
    const target = this.reference(text, range === SOFA);
    const type = target && this.#targets.typeOf(target);
    // UIMA 2 does not check ranges, so its files need not obey them.
    if (type && !this.#typeSystem.isSubtype(type, range))
      this.tolerated.add(`${pending.type}:${name}=${type}`);
    return target;
  }

  /** An item that fails leaves its default behind, so that the others keep their places. */
  #items(pending: PendingRecord, feature: Feature, texts: readonly string[]): unknown[] {
    return texts.map((text, index) => {
      try {
        return this.#item(feature.kind, text);
      } catch (error) {
        pending.fail(error, feature.name, pending.element, index);
        return defaultOf({ ...feature, collection: undefined });
      }
    });
  }

  #item(kind: ValueKind, text: string): unknown {
    if (kind === 'string') return text;
    if (kind !== 'reference') return parsePrimitive(kind, text);
    // UIMA 2 writes this word for an item that its filter has left out.
    return text === 'null' ? null : this.reference(text);
  }

  #keeps(type: string, feature: string): boolean {
    if (this.#unknownFields !== 'error') return this.#unknownFields === 'keep';
    const remedy = "Declare it, or pass `unknownFields: 'keep'` or `'drop'`.";
    refuse('UNKNOWN_FIELD', `${type} has no feature ${quote(feature)}`, remedy);
  }

  /** Text stays text, since only a range could say what it means. An `href` is a reference for certain. */
  #undeclared({ type }: PendingRecord, name: string, source: string | XmlElement[]): unknown {
    this.tolerated.add(`${type}:${name}`);
    if (typeof source === 'string') return source;
    return source.map((child) => {
      const href = hrefOf(child);
      return href === undefined ? child.text : this.reference(href);
    });
  }

  /** A record of an undeclared type is an annotation if its `sofa` is the ID of a sofa. Its `sofa`, `begin` and `end` are then parsed. */
  #recognizeAnnotation(values: Map<string, unknown>): void {
    const numberIn = (name: string): number => {
      const text = values.get(name);
      return typeof text === 'string' ? smallInteger(text) : -1;
    };
    const sofa = numberIn('sofa') > 0 ? this.#targets.find(numberIn('sofa'), true) : undefined;
    if (!sofa || this.#targets.typeOf(sofa) !== SOFA) return;
    values.set('sofa', sofa);
    if (numberIn('begin') < 0 || numberIn('end') < 0) return;
    values.set('begin', numberIn('begin')).set('end', numberIn('end'));
  }
}

/** The ID that a feature's element refers to, if it is a reference. */
function hrefOf(child: XmlElement): string | undefined {
  if (child.children.length > 0) {
    throw badStructure('its element holds further elements', 'Put each record directly under the root.');
  }
  const href = child.attribute('href');
  if (href === undefined || href.startsWith('#')) return href?.slice(1);
  throw badStructure(`${quote(href)} points outside the document`, 'Refer to a record like href="#12".');
}
