import type { Class } from '../../../classes/hooks.js';
import { checkCommonOptions } from '../../../classes/options.js';
import type { ClassPlan } from '../../../classes/plan.js';
import type { Registry } from '../../../classes/registry.js';
import { quote, XmlArchiveError } from '../../../errors/error.js';
import { isObject } from '../../java/model/java-object.js';
import { readState, writeState } from '../../java/model/object-state.js';
import { simpleName } from '../../java/model/type-table.js';
import { Encoder } from '../write/record-encoder.js';
import { XmiMark } from '../write/xmi-delta.js';
import { assertSpan, type SelectOptions, View } from './annotation-spans.js';
import { INITIAL_VIEW, isArrayType, NULL, SHAPES, SOFA, VIEW } from './builtin-types.js';
import { defaultOf, wrongType } from './feature-values.js';
import { creationFields, instantiate, planOfType } from './record-classes.js';
import { Ledger } from './record-ids.js';
import { type Annotation, createCollection, type FeatureStructure, type Sofa, typeOf } from './records.js';
import { isFeatureName, isTypeName } from './type-names.js';
import { TypeSystem } from './type-system.js';

export interface CasOptions {
  /** A class that is registered here under the name of a type is built for that type's records. */
  registry?: Registry | undefined;
}

/** A UIMA document: views, and the records that they index. It does a view's work for its first view. */
export class Cas {
  readonly typeSystem: TypeSystem;
  /** The initial view first. */
  readonly views: readonly View[] = [];
  /** Records that are written although no view leads to them. */
  readonly detached: Set<object> = new Set();
  readonly #ledger = new Ledger();
  readonly #registry: Registry;

  /** Without a type system, every type and feature is accepted, and holds text. */
  constructor(typeSystem?: TypeSystem | null, options: CasOptions = {}) {
    this.typeSystem = typeSystem ?? new TypeSystem();
    if (!(this.typeSystem instanceof TypeSystem)) {
      throw new XmlArchiveError('BAD_ARGUMENT', 'expected a TypeSystem', {
        remedy: 'Pass what readTypeSystem returns, or `undefined` if you have none.',
      });
    }
    this.#registry = checkCommonOptions(options);
    this.addView(INITIAL_VIEW);
  }

  /** The highest ID in the documents that this CAS has exchanged. In a delta, higher ones are new. */
  get mergePoint(): number {
    return this.#ledger.mergePoint;
  }

  view(name: string = INITIAL_VIEW): View {
    const view = this.findView(name);
    if (view) return view;
    throw new XmlArchiveError('BAD_ARGUMENT', `the CAS has no view named ${quote(String(name))}`, {
      remedy: `Call addView, or use one of: ${this.views.map((each) => quote(each.name)).join(', ')}.`,
    });
  }

  addView(name: string, text: string | null = null): View {
    if (typeof name !== 'string' || this.findView(name)) {
      throw new XmlArchiveError('BAD_ARGUMENT', `a new view cannot be named ${quote(String(name))}`, {
        remedy: 'Give it a string that no other view has.',
      });
    }
    const sofa = { $type: SOFA, sofaNum: 0, sofaID: name, mimeType: null, sofaArray: null };
    return this.addViewOf({ ...sofa, sofaString: text, sofaURI: null });
  }

  get text(): string | null {
    return this.view().text;
  }

  set text(text: string | null) {
    this.view().text = text;
  }

  select<T extends object = Annotation>(type?: string | Class<T>, options?: SelectOptions): T[] {
    return this.view().select(type, options);
  }

  indexCovered<Outer extends object = Annotation, Inner extends object = Annotation>(
    outer: string | Class<Outer>,
    inner: string | Class<Inner>,
  ): Map<Outer, Inner[]> {
    return this.view().indexCovered(outer, inner);
  }

  add<T extends object = Annotation>(type: string, features?: Readonly<Record<string, unknown>>): T;
  add<T extends object>(record: T): T;
  add(given: string | object, features?: Readonly<Record<string, unknown>>): object {
    return typeof given === 'string' ? this.view().add(given, features) : this.view().add(given);
  }

  remove(record: object): boolean {
    return this.view().remove(record);
  }

  /** The text under an annotation of any view; null where its sofa has no text. */
  coveredText(annotation: object): string | null {
    const { begin, end } = assertSpan(this, annotation);
    return (this.featureOf(annotation, 'sofa') as Sofa | null)?.sofaString?.slice(begin, end) ?? null;
  }

  /** A record that no view indexes yet. An array or list type takes its items. */
  create<T extends object = FeatureStructure>(
    type: string,
    content: Readonly<Record<string, unknown>> | Iterable<unknown> = {},
  ): T {
    this.assertRecordType(type);
    const isItems = isObject(content) && Symbol.iterator in content;
    if (isItems && SHAPES.has(type)) return createCollection(type, content as Iterable<unknown>) as T;
    if (!isObject(content) || isItems || isArrayType(type)) {
      throw wrongType(
        isArrayType(type) ? 'items' : 'features by name',
        content,
        'Correct the second argument.',
      );
    }
    const declared = this.typeSystem.features(type);
    const values = new Map<string, unknown>();
    for (const [name, feature] of declared ?? []) values.set(name, defaultOf(feature));
    for (const [name, value] of Object.entries(content)) {
      if (name === '$type') continue;
      const feature = declared?.get(name);
      if (!feature) this.assertTolerated(type, name);
      const needsRecord =
        feature?.collection && !feature.isInline && Array.isArray(value) && !('$type' in value);
      values.set(name, needsRecord ? createCollection(feature.range, value) : value);
    }
    const plan = planOfType(type, this.#registry);
    const record = instantiate(type, plan, values);
    const given = creationFields(plan, values.keys());
    for (const [name, value] of values) {
      const hasValue = readState(record, plan, name) !== undefined;
      const isSettled = hasValue && (given.includes(name) || !Object.hasOwn(content, name));
      if (!isSettled) writeState(record, plan, name, value);
    }
    return record as T;
  }

  /** Notes the present state. Given this as `since`, writeXmi writes what has changed from now on. */
  mark(): XmiMark {
    const encoding = new Encoder(this, { xmlVersion: '1.1' }).run();
    this.#ledger.enterAll(encoding.ids);
    return new XmiMark(this, encoding);
  }

  /** The full name of a record's type; nothing for a value that is no record. */
  typeOf(record: object): string | undefined {
    return typeOf(record, this.#registry);
  }

  /** @internal */
  get ledger(): Ledger {
    return this.#ledger;
  }

  /** @internal */
  get registry(): Registry {
    return this.#registry;
  }

  /** @internal */
  findView(name: string): View | undefined {
    return this.views.find((view) => view.name === name);
  }

  /** @internal Nothing for plain data. */
  planOf(record: object): ClassPlan | undefined {
    return '$type' in record ? undefined : this.#registry.planOf(record);
  }

  /** @internal Also finds a feature that the record's class has no place for. */
  featureOf(record: object, name: string): unknown {
    return readState(record, this.planOf(record), name);
  }

  /** @internal */
  addViewOf(sofa: Sofa): View {
    const view = new View(this, sofa);
    Object.assign(sofa, { sofaNum: (this.views as View[]).push(view) });
    return view;
  }

  /** @internal Whether something that the type system does not allow may be written all the same. */
  tolerates(key: string): boolean {
    return this.typeSystem.types.length === 0 || this.#ledger.tolerated.has(key);
  }

  /** @internal The name of a type that this CAS knows. */
  typeNamed(type: string | Class): string {
    const name = typeof type === 'function' ? this.#registry.entryOf((type as Class).prototype)?.name : type;
    if (typeof name !== 'string') {
      throw new XmlArchiveError('BAD_ARGUMENT', 'expected the name of a type, or a registered class', {
        remedy: "Pass a full name, or register the class under its type's name.",
      });
    }
    if (this.typeSystem.has(name) || (isTypeName(name) && this.tolerates(name))) return name;
    const meant = this.typeSystem.types.find((other) => simpleName(other.name) === simpleName(name));
    throw new XmlArchiveError('UNKNOWN_CLASS', `the type system has no type ${quote(name)}`, {
      remedy: meant ? `Did you mean ${meant.name}?` : "Use a type's full name, or declare the type.",
    });
  }

  /** @internal */
  assertRecordType(type: string): void {
    this.typeNamed(type);
    if (type !== SOFA && type !== NULL && type !== VIEW && !this.typeSystem.isPrimitive(type)) return;
    throw new XmlArchiveError('WRONG_TYPE', `a ${type} cannot be a record of its own`, {
      remedy: type === SOFA ? 'Use the `sofa` of a view of this CAS.' : 'Put the value into a feature.',
    });
  }

  /** @internal Refuses an undeclared feature, unless a document has had it. */
  assertTolerated(type: string, feature: string): void {
    const isKept = this.#ledger.tolerated.has(`${type}:${feature}`);
    const isOpen = this.tolerates(`${type}:${feature}`) || !this.typeSystem.has(type);
    if (isKept || (isOpen && isFeatureName(feature))) return;
    const names = [...(this.typeSystem.features(type)?.keys() ?? [])].join(', ');
    throw new XmlArchiveError('UNKNOWN_FIELD', `${type} has no feature ${quote(feature)}`, {
      remedy: `Remove it, declare it, or name it in its class's \`transient\`. The features are: ${names || 'none'}.`,
    });
  }
}
