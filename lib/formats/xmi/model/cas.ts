import type { Class } from '../../../classes/hooks.js';
import { writeState } from '../../../classes/instances/foreign-fields.js';
import { checkCommonOptions } from '../../../classes/options.js';
import type { Registry } from '../../../classes/registry.js';
import { quote, refuse } from '../../../errors/error.js';
import {
  annotationSpan,
  assertInText,
  assertSpan,
  indexCovered,
  type SelectOptions,
  selectMembers,
} from './annotation-spans.js';
import { ANNOTATION, ANNOTATION_BASE, INITIAL_VIEW, SOFA, TOP } from './builtin-types.js';
import { CasSchema } from './cas-schema.js';
import { wrongType } from './feature-values.js';
import { reachableRecords } from './reachable-records.js';
import { type Annotation, type FeatureStructure, isPlainArray, notARecord, type Sofa } from './records.js';
import { TypeSystem } from './type-system.js';

export interface CasOptions {
  /** A class that is registered here under the name of a type is built for that type's records. */
  registry?: Registry | undefined;
}

/** A UIMA document: views, and the records that they index. `text`, `select`, `add` and their kin act on its first view. */
export class Cas {
  readonly typeSystem: TypeSystem;
  /** The initial view first. */
  readonly views: readonly View[] = [];
  /** Records that are written although no view leads to them. */
  readonly detached: Set<object> = new Set();
  readonly #schema: CasSchema;

  /** Without a type system, every type and feature is accepted, and holds text. */
  constructor(typeSystem?: TypeSystem | null, options: CasOptions = {}) {
    this.typeSystem = typeSystem ?? new TypeSystem();
    if (!(this.typeSystem instanceof TypeSystem)) {
      const remedy = 'Pass what readTypeSystem returns, or `undefined` if you have none.';
      refuse('BAD_ARGUMENT', 'expected a TypeSystem', remedy);
    }
    this.#schema = new CasSchema(this.typeSystem, checkCommonOptions(options));
    this.addView(INITIAL_VIEW);
  }

  /** The highest ID in the documents that this CAS has exchanged. In a delta, higher ones are new. */
  get mergePoint(): number {
    return this.#schema.history.mergePoint;
  }

  /** The `xsi:schemaLocation` of its documents: the location of a schema, by namespace. It can be changed. */
  get schemaLocations(): Map<string, string> {
    return this.#schema.history.schemaLocations;
  }

  view(name: string = INITIAL_VIEW): View {
    const view = this.#findView(name);
    if (view) return view;
    const remedy = `Call addView, or use one of: ${this.views.map((each) => quote(each.name)).join(', ')}.`;
    refuse('BAD_ARGUMENT', `the CAS has no view named ${quote(String(name))}`, remedy);
  }

  addView(name: string, text: string | null = null): View {
    if (typeof name !== 'string' || this.#findView(name)) {
      const remedy = 'Give it a string that no other view has.';
      refuse('BAD_ARGUMENT', `a new view cannot be named ${quote(String(name))}`, remedy);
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
    const { begin, end } = assertSpan(this.#schema, annotation);
    return (this.#schema.featureOf(annotation, 'sofa') as Sofa | null)?.sofaString?.slice(begin, end) ?? null;
  }

  /** A record that no view indexes yet. An array or list type takes its items. */
  create<T extends object = FeatureStructure>(
    type: string,
    content: Readonly<Record<string, unknown>> | Iterable<unknown> = {},
  ): T {
    return this.#schema.create(type, content) as T;
  }

  /** Notes the present state. Given this as `since`, writeXmi writes what has changed from now on. */
  mark(): XmiMark {
    return new XmiMark(this);
  }

  /** The full name of a record's type; nothing for a value that is no record. */
  typeOf(record: object): string | undefined {
    return this.#schema.typeOf(record);
  }

  /** @internal */
  get schema(): CasSchema {
    return this.#schema;
  }

  /** @internal */
  addViewOf(sofa: Sofa): View {
    const view = new View(this, sofa);
    Object.assign(sofa, { sofaNum: (this.views as View[]).push(view) });
    return view;
  }

  #findView(name: string): View | undefined {
    return this.views.find((view) => view.name === name);
  }
}

/** One subject of analysis, and the records that are indexed for it. */
export class View {
  readonly sofa: Sofa;
  /** In the order of the document, and then of adding. */
  readonly members: Set<object> = new Set();
  readonly cas: Cas;

  /** @internal */
  constructor(cas: Cas, sofa: Sofa) {
    this.sofa = sofa;
    this.cas = cas;
  }

  get name(): string {
    return this.sofa.sofaID;
  }

  get text(): string | null {
    return this.sofa.sofaString;
  }

  set text(text: string | null) {
    this.sofa.sofaString = text;
  }

  /** The members of a type or its subtypes: annotations by `begin`, the longer first, and then the rest. */
  select<T extends object = Annotation>(type: string | Class<T> = TOP, options: SelectOptions = {}): T[] {
    return selectMembers(this, type, options) as T[];
  }

  /** For each annotation of one type, those of another within it. Far faster than a `select` for each. */
  indexCovered<Outer extends object = Annotation, Inner extends object = Annotation>(
    outer: string | Class<Outer>,
    inner: string | Class<Inner>,
  ): Map<Outer, Inner[]> {
    return indexCovered(this, outer, inner) as Map<Outer, Inner[]>;
  }

  /** Indexes a record, or a new one of this type. An annotation that has no sofa gets this view's. */
  add<T extends object = Annotation>(type: string, features?: Readonly<Record<string, unknown>>): T;
  add<T extends object>(record: T): T;
  add(given: string | object, features?: Readonly<Record<string, unknown>>): object {
    const { cas, sofa } = this;
    const { schema } = cas;
    const record = typeof given === 'string' ? cas.create(given, features) : given;
    const type = cas.typeOf(record);
    if (type === undefined) throw notARecord(record);
    schema.assertRecordType(type);
    const span = annotationSpan(schema, record, type);
    if (!span && cas.typeSystem.isSubtype(type, ANNOTATION)) {
      throw wrongType('an annotation with a span', record, 'Give it numbers as `begin` and `end`.');
    }
    if (span) assertInText(span, this.text);
    if (span || cas.typeSystem.isSubtype(type, ANNOTATION_BASE)) {
      if ((schema.featureOf(record, 'sofa') ?? sofa) !== sofa) {
        const remedy = 'Add it to that view, or add a copy whose `sofa` is null.';
        refuse('BAD_ARGUMENT', `the ${type} is about the sofa of another view`, remedy);
      }
      writeState(record, schema.planOf(record), 'sofa', sofa);
    }
    this.members.add(record);
    cas.detached.delete(record);
    return record;
  }

  /** Takes a record out of the index, and says whether it was in. It is still written if others refer to it. */
  remove(record: object): boolean {
    return this.members.delete(record);
  }

  /** @internal UIMA refuses to index an annotation in any view but that of its sofa. */
  isAboutOtherSofa(record: object): boolean {
    const { schema, views, typeSystem } = this.cas;
    const its = schema.featureOf(record, 'sofa') ?? this.sofa;
    const isAnothers = its !== this.sofa && views.some((view) => view.sofa === its);
    return isAnothers && typeSystem.isSubtype(schema.typeOf(record) ?? TOP, ANNOTATION_BASE);
  }
}

/** @internal A copy of one record's state. */
export interface RecordSnapshot {
  readonly type: string;
  readonly features: ReadonlyMap<string, unknown>;
}

/** The state of a CAS at one time, for writing what has changed since. */
export class XmiMark {
  readonly cas: Cas;
  /** @internal */
  readonly records = new Map<object, RecordSnapshot>();
  /** @internal Of each view. */
  readonly members: ReadonlyArray<ReadonlySet<object>>;
  /** @internal Records with higher IDs came after the mark. */
  readonly lastId: number;

  /** @internal */
  constructor(cas: Cas) {
    const { history } = cas.schema;
    const found = reachableRecords(cas, (record, type, features) => {
      for (const [name, value] of features) if (isPlainArray(value)) features.set(name, [...value]);
      this.records.set(record, { type, features });
    });
    history.enterAll(history.proposeIds(found));
    this.cas = cas;
    this.members = cas.views.map(({ members }) => new Set(members));
    this.lastId = history.lastId;
  }
}
