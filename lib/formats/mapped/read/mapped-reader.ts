import { parseCount } from '../../../archive/literals.js';
import { InstanceBuilder, type Locator } from '../../../classes/instances/builder.js';
import { runTask, type Task } from '../../../classes/tasks.js';
import { XmlArchiveError } from '../../../errors/error.js';
import { badOption, checkOwnOptions } from '../../../errors/options.js';
import type { Path } from '../../../errors/path.js';
import { Reporter } from '../../../errors/reporter.js';
import type { Source } from '../../../xml/dom.js';
import { type Limits, limitExceeded, resolveLimits } from '../../../xml/limits.js';
import { FieldElements, isEmptyItem, isNil } from '../document/field-elements.js';
import { parseText, placeholderFiller } from '../document/field-text.js';
import { type ObjectOrigin, origins } from '../document/origin.js';
import { SourceDocument, type SourceElement } from '../document/source-document.js';
import { markedModel } from '../document/subclasses.js';
import type { MappedReadOptions } from '../mapping.js';
import { type ElementMatch, layoutOf, rootNames } from '../model/layout.js';
import { type Field, isModel, MapEntry, type Model, type ScalarType, textVariant } from '../model/model.js';
import { isSameName, type Name } from '../model/qualified-names.js';
import { IdReference } from '../model/scalars.js';
import { recordAbsence } from '../values/absent-fields.js';
import { cloneField } from '../values/clone.js';
import { createWith, type FieldValues, refers, replaceLeaves, tracked } from '../values/create.js';
import { collect, emptyValue, type FieldItem } from '../values/field-values.js';
import * as refuse from './document-errors.js';

/** The value that is being read, and the element or attribute that holds it. Errors name both. */
interface ReadLocation extends Path {
  readonly element: SourceElement;
  readonly attribute?: Name | undefined;
}

/** If a factory makes the object, `object` is unset until its fields are read. */
interface ObjectBeingRead {
  object: object | undefined;
  readonly origin: ObjectOrigin;
  readonly parent: ObjectBeingRead | undefined;
  readonly cursor: ReadLocation;
  readonly absent: Field[];
}

export function readDocument(
  model: Model,
  source: Source,
  options: MappedReadOptions,
  existing?: object,
): object {
  checkOwnOptions(options, ['url', 'settings', 'limits']);
  const names = rootNames(model);
  const url = resolveUrl(options.url);
  const limits = resolveLimits(options.limits);
  const filled = placeholderFiller(options.settings);
  let document: SourceDocument;
  try {
    document = new SourceDocument(source, { url, limits, filled });
  } catch (error) {
    throw error instanceof XmlArchiveError ? error.within({ source: url }) : error;
  }
  return new MappedReader(document.root, limits, new Reporter('read', {}), existing).read(names);
}

class MappedReader {
  #cursor: ReadLocation;
  readonly #limits: Required<Limits>;
  readonly #reporter: Reporter;
  readonly #builder: InstanceBuilder;
  readonly #existing: object | undefined;
  /** Children come before their parents, which is the order of `afterXmlRead`. */
  readonly #frames: ObjectBeingRead[] = [];
  readonly #ids = new Map<unknown, ObjectBeingRead>();
  readonly #references = new Map<IdReference, [ReadLocation, Model]>();
  /** Assigned last: references, and the fields of `readInto`'s object, which a failure must leave alone. */
  readonly #waiting: Array<{ frame: ObjectBeingRead; field: Field; value: unknown; cursor: ReadLocation }> =
    [];
  #slotsFilled = 0;

  constructor(root: SourceElement, limits: Required<Limits>, reporter: Reporter, existing?: object) {
    this.#cursor = { owner: undefined, step: undefined, element: root };
    this.#limits = limits;
    this.#reporter = reporter;
    this.#builder = new InstanceBuilder(reporter);
    this.#existing = existing;
    if (existing) this.#builder.reuse(existing);
  }

  /** `names` are those that the root may have, each with its mapping. */
  read(names: ReadonlyArray<[Name, Model]>): object {
    const { element } = this.#cursor;
    try {
      const [, declared] = names.find(([name]) => isSameName(name, element)) ?? refuse.root(names, element);
      const root = runTask(this.#object(declared, undefined));
      this.#finish();
      return this.#builder.resolve(root);
    } catch (error) {
      const { owner, step, position } = this.#locate();
      throw this.#reporter.release(this.#reporter.locate(error, owner, step, position));
    }
  }

  #finish(): void {
    const builder = this.#builder;
    for (const late of this.#waiting) {
      if (refers(late.field)) late.value = replaceLeaves(late.value, (leaf) => this.#resolve(leaf));
    }
    for (const { frame, field, value, cursor } of this.#waiting) {
      this.#cursor = cursor;
      field.assign(builder, frame.object as object, tracked(builder, value), this.#locate);
    }
    builder.finish();
    for (const frame of this.#frames) {
      // A setter may have stored a copy, or a read-only property's object may have taken over the state.
      frame.object = builder.resolve(frame.object as object);
      origins.set(frame.object, frame.origin);
    }
    for (const { object, origin, parent, cursor } of this.#frames) {
      this.#cursor = cursor;
      origin.model.callHook(object as object, 'afterXmlRead', parent?.object);
    }
    for (const { object, origin, absent, cursor } of this.#frames) {
      this.#cursor = cursor;
      recordAbsence(origin, absent, object === this.#existing ? undefined : object);
    }
  }

  readonly #locate: Locator = () => {
    const { owner, step, element, attribute } = this.#cursor;
    return { owner, step, position: element.document.locate(element, attribute) };
  };

  /** Reads the element at the cursor. */
  *#object(declared: Model, parent: ObjectBeingRead | undefined): Task<object> {
    const cursor = this.#cursor;
    const { element } = cursor;
    const model = markedModel(declared, element);
    const elements = new FieldElements(layoutOf(model), element);
    if (elements.repeated) this.#at(elements.repeated, refuse.repeated);
    if (elements.incomplete) this.#at(elements.incomplete, refuse.incomplete);

    const existing = parent ? undefined : this.#existing;
    if (existing && declared.modelOf(existing, model) !== model) refuse.otherClass(model, existing);
    const object = existing ?? (model.hasFactory ? undefined : this.#builder.create(model.constructible));
    const origin: ObjectOrigin = { element, model, absent: undefined };
    const frame: ObjectBeingRead = { object, origin, parent, cursor, absent: [] };
    const isEntry = object instanceof MapEntry;
    if (object && !isEntry) this.#begin(object, frame);

    const values: FieldValues = [];
    for (const field of model.fields) {
      const isPresent = elements.has(field);
      if (!isPresent) frame.absent.push(field);
      if (
        !isPresent &&
        !field.required &&
        field.default === undefined &&
        !layoutOf(model).isNeverAbsent(field)
      )
        continue;
      const holder = elements.holderOf(field) ?? element;
      const attribute = field.place === 'attribute' ? textVariant(field).name : undefined;
      const here = { owner: cursor, step: isEntry ? undefined : field.name, element: holder, attribute };
      this.#cursor = here;

      let value: unknown;
      if (!isPresent) value = this.#absentValue(field, holder);
      else if (field.place === 'element')
        value = yield* this.#elements(elements, field, isEntry ? parent : frame);
      else value = this.#parse(field, textVariant(field).type, elements.textOf(field) as string);
      if (field === model.idField && value != null) this.#define(value, frame);

      this.#cursor = here;
      if (existing || (!isEntry && refers(field))) this.#waiting.push({ frame, field, value, cursor: here });
      else if (isEntry)
        Reflect.set(object, field.name, refers(field) ? value : tracked(this.#builder, value));
      else if (object) field.assign(this.#builder, object, tracked(this.#builder, value), this.#locate);
      else values.push([field, tracked(this.#builder, value)]);
    }

    this.#cursor = cursor;
    frame.object ??= createWith(this.#builder, model, values, this.#locate);
    if (object) this.#builder.complete(object);
    else this.#begin(frame.object, frame);
    if (!isEntry) this.#frames.push(frame);
    return frame.object;
  }

  #begin(object: object, { origin, parent }: ObjectBeingRead): void {
    // Hooks and setters may call `sourceOf`. An existing object keeps its old origin until the read has succeeded.
    if (object !== this.#existing) origins.set(object, origin);
    if ('beforeXmlRead' in object) this.#builder.beforeHook(object);
    origin.model.callHook(object, 'beforeXmlRead', parent?.object);
  }

  #absentValue(field: Field, holder: SourceElement): unknown {
    if (field.required) refuse.missingField(field, holder);
    return field.default === undefined ? emptyValue(field) : cloneField(this.#builder, field, field.default);
  }

  *#elements(elements: FieldElements, field: Field, frame: ObjectBeingRead | undefined): Task<unknown> {
    const owner = this.#cursor;
    const items: Array<Omit<FieldItem, 'step'>> = [];
    const keys = field.keys && new Set<string>();
    for (const element of elements.itemsOf(field)) {
      const index = items.length;
      this.#cursor = { owner, step: field.shape === 'list' ? index : undefined, element };
      let key = this.#key(field);
      if (key !== undefined) {
        const step =
          field.shape === 'sparse' ? (key as number) : { entry: index, part: 'values' as const, key };
        this.#cursor = { owner, step, element };
      }

      const { variant, model } = elements.matchOf(field, element) as ElementMatch;
      let value: unknown = null;
      if (isNil(element)) {
        if (!field.nillable) refuse.nil();
      } else if (!isModel(variant.type)) value = this.#leaf(field, variant.type);
      else if (!field.emptyItemsAsNull || !isEmptyItem(field, element))
        value = yield this.#object(model as Model, frame);
      if (variant.box && value !== null) value = variant.box.wrap(value);

      if (value instanceof MapEntry) key = value.key;
      if (keys) {
        element.key = field.keys?.type.print(key) as string;
        if (keys.has(element.key)) refuse.repeatedKey(element.key);
        keys.add(element.key);
      }
      items.push({ key, value });
    }
    this.#cursor = owner;
    const length = field.shape === 'sparse' ? this.#length(field, items) : items.length;
    return length === 0 && field.emptyAsNull ? null : collect(field, items, length);
  }

  #key({ keys, shape }: Field): unknown {
    const cursor = this.#cursor;
    if (!keys || keys.place === 'entry') return undefined;
    if (keys.place === 'name') return cursor.element.localName;
    const text =
      cursor.element.findAttribute(keys.place)?.value ?? refuse.missingKey(keys.place, cursor.element);
    this.#cursor = { ...cursor, attribute: keys.place };
    const filled = this.#filled(text);
    return shape === 'sparse' ? parseCount(filled, keys.place.localName) : keys.type.parse(filled);
  }

  #length(field: Field, items: ReadonlyArray<Pick<FieldItem, 'key'>>): number {
    const needed = items.reduce((most, { key }) => Math.max(most, (key as number) + 1), 0);
    const text = field.length && this.#cursor.element.findAttribute(field.length)?.value;
    const length = text === undefined ? needed : parseCount(this.#filled(text), 'the length');
    if (length < needed) refuse.beyondLength(needed - 1, length);
    // Holes take no memory, but filled slots do, so the limit counts those of all arrays together.
    if (field.fill !== undefined) this.#slotsFilled += length;
    if (Math.max(length, this.#slotsFilled) > Math.min(this.#limits.length, 2 ** 32 - 1))
      throw limitExceeded("a sparse array's length", 'length', this.#limits);
    return length;
  }

  #leaf(field: Field, type: ScalarType): unknown {
    const { element } = this.#cursor;
    if (element.unreadEntity !== undefined) refuse.incomplete(element);
    if (element.children[0]) this.#at(element.children[0], refuse.elementInText);
    return this.#parse(field, type, element.text);
  }

  #parse(field: Field, type: ScalarType, text: string): unknown {
    const value = parseText(field, type, this.#filled(text));
    if (type.target && value !== null) {
      for (const reference of [value].flat())
        this.#references.set(reference as IdReference, [this.#cursor, type.target]);
    }
    return value;
  }

  #filled(text: string): string {
    return this.#cursor.element.document.filled(text);
  }

  #define(id: unknown, frame: ObjectBeingRead): void {
    const first = this.#ids.get(id)?.origin.element;
    if (first) refuse.repeatedId(String(id), first);
    this.#ids.set(id, frame);
  }

  #resolve(leaf: unknown): unknown {
    if (!(leaf instanceof IdReference)) return leaf;
    const [cursor, target] = this.#references.get(leaf) as [ReadLocation, Model];
    this.#cursor = cursor;
    const { object } = this.#ids.get(leaf.id) ?? refuse.danglingReference(leaf.id);
    return target.modelOf(object) ? object : refuse.wrongTarget(leaf.id, target, object);
  }

  #at(element: SourceElement, fail: (element: SourceElement) => never): never {
    this.#cursor = { ...this.#cursor, element };
    return fail(element);
  }
}

function resolveUrl(url: MappedReadOptions['url']): string | undefined {
  const text = typeof url === 'object' ? url?.href : url;
  if (typeof text === 'string' || url === undefined) return text;
  throw badOption('url', 'a string or a URL');
}
