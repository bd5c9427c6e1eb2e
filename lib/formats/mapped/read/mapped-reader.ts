import { parseCount } from '../../../archive/literals.js';
import { runTask, type Task } from '../../../classes/tasks.js';
import { XmlArchiveError } from '../../../errors/error.js';
import { badOption, checkOwnOptions } from '../../../errors/options.js';
import { type Path, printPath } from '../../../errors/path.js';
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
import { assign, callFactory, type FieldValues, refers, replaceLeaves } from '../values/create.js';
import { collect, emptyValue, type FieldItem } from '../values/field-values.js';
import * as refuse from './document-errors.js';

/** What is being read, for an error. */
interface ReadLocation extends Path {
  readonly element: SourceElement;
  readonly attribute?: Name | undefined;
}

/** An object that is being read. One that a factory makes is there only after its fields. */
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
  const fill = placeholderFiller(options.settings);
  let reader: MappedReader | undefined;
  try {
    const { root } = new SourceDocument(source, url, limits);
    reader = new MappedReader(root, limits, fill, existing);
    const [, declared] = names.find(([name]) => isSameName(name, root)) ?? refuse.root(names, root);
    return reader.read(declared);
  } catch (error) {
    if (!(error instanceof XmlArchiveError)) throw error;
    if (!reader) throw error.within({ source: url });
    const { element, attribute } = reader.cursor;
    const path = printPath(reader.cursor);
    throw error.within({ action: 'read', path, ...element.document.locate(element, attribute) });
  }
}

class MappedReader {
  cursor: ReadLocation;
  readonly #limits: Required<Limits>;
  readonly #fill: (text: string) => string;
  readonly #existing: object | undefined;
  /** Each object after those that it holds. */
  readonly #frames: ObjectBeingRead[] = [];
  readonly #ids = new Map<unknown, ObjectBeingRead>();
  readonly #references = new Map<IdReference, [ReadLocation, Model]>();
  /** References wait for their objects, and an existing object waits until nothing else can fail. */
  readonly #waiting: Array<{ frame: ObjectBeingRead; field: Field; value: unknown; cursor: ReadLocation }> =
    [];
  #slotsFilled = 0;

  constructor(
    root: SourceElement,
    limits: Required<Limits>,
    fill: (text: string) => string,
    existing?: object,
  ) {
    this.cursor = { owner: undefined, step: undefined, element: root };
    this.#limits = limits;
    this.#fill = fill;
    this.#existing = existing;
  }

  read(declared: Model): object {
    const root = runTask(this.#object(declared, undefined));
    for (const late of this.#waiting) {
      if (refers(late.field)) late.value = replaceLeaves(late.value, (leaf) => this.#resolve(leaf));
    }
    for (const { frame, field, value, cursor } of this.#waiting) {
      this.cursor = cursor;
      assign(frame.origin.model, frame.object as object, field, value);
    }
    if (this.#existing) origins.set(root, (this.#frames.at(-1) as ObjectBeingRead).origin);
    for (const { object, origin, parent, cursor } of this.#frames) {
      this.cursor = cursor;
      origin.model.callHook(object as object, 'afterXmlRead', parent?.object);
    }
    for (const { object, origin, absent, cursor } of this.#frames) {
      this.cursor = cursor;
      recordAbsence(origin, absent, object === this.#existing ? undefined : object);
    }
    return root;
  }

  /** Reads the element at the cursor. */
  *#object(declared: Model, parent: ObjectBeingRead | undefined): Task<object> {
    const { cursor } = this;
    const { element } = cursor;
    const model = markedModel(declared, element);
    const elements = new FieldElements(layoutOf(model), element);
    if (elements.repeated) this.#at(elements.repeated, refuse.repeated);
    if (elements.incomplete) this.#at(elements.incomplete, refuse.incomplete);

    const existing = parent ? undefined : this.#existing;
    if (existing && declared.modelOf(existing, model) !== model) refuse.otherClass(model, existing);
    const object = existing ?? model.instantiate();
    const origin: ObjectOrigin = { element, model, absent: undefined };
    const frame: ObjectBeingRead = { object, origin, parent, cursor, absent: [] };
    const isEntry = object instanceof MapEntry;
    if (object && !existing && !isEntry) origins.set(object, origin);
    if (object) model.callHook(object, 'beforeXmlRead', parent?.object);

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
      this.cursor = here;

      let value: unknown;
      if (!isPresent) value = absentValue(field, holder);
      else if (field.place === 'element')
        value = yield* this.#elements(elements, field, isEntry ? parent : frame);
      else value = this.#parse(field, textVariant(field).type, elements.textOf(field) as string);
      if (field === model.idField && value != null) this.#define(value, frame);

      this.cursor = here;
      if (existing || (!isEntry && refers(field))) this.#waiting.push({ frame, field, value, cursor: here });
      else if (object) assign(model, object, field, value);
      else values.push([field, value]);
    }

    this.cursor = cursor;
    if (!frame.object) {
      frame.object = callFactory(model, values);
      origins.set(frame.object, origin);
      model.callHook(frame.object, 'beforeXmlRead', parent?.object);
    }
    if (!isEntry) this.#frames.push(frame);
    return frame.object;
  }

  *#elements(elements: FieldElements, field: Field, frame: ObjectBeingRead | undefined): Task<unknown> {
    const owner = this.cursor;
    const items: Array<Omit<FieldItem, 'step'>> = [];
    const keys = field.keys && new Set<string>();
    for (const element of elements.itemsOf(field)) {
      const index = items.length;
      this.cursor = { owner, step: field.shape === 'list' ? index : undefined, element };
      let key = this.#key(field);
      if (key !== undefined) {
        const step =
          field.shape === 'sparse' ? (key as number) : { entry: index, part: 'values' as const, key };
        this.cursor = { owner, step, element };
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
    this.cursor = owner;
    const length = field.shape === 'sparse' ? this.#length(field, items) : items.length;
    return length === 0 && field.emptyAsNull ? null : collect(field, items, length);
  }

  #key({ keys, shape }: Field): unknown {
    const { cursor } = this;
    if (!keys || keys.place === 'entry') return undefined;
    if (keys.place === 'name') return cursor.element.localName;
    const text = cursor.element.attribute(keys.place)?.value ?? refuse.missingKey(keys.place, cursor.element);
    this.cursor = { ...cursor, attribute: keys.place };
    const filled = this.#filled(text);
    return shape === 'sparse' ? parseCount(filled, keys.place.localName) : keys.type.parse(filled);
  }

  #length(field: Field, items: ReadonlyArray<Pick<FieldItem, 'key'>>): number {
    const needed = items.reduce((most, { key }) => Math.max(most, (key as number) + 1), 0);
    const text = field.length && this.cursor.element.attribute(field.length)?.value;
    const length = text === undefined ? needed : parseCount(this.#filled(text), 'the length');
    if (length < needed) refuse.beyondLength(needed - 1, length);
    // Holes take no memory, but filled slots do, so the limit is on all of those together.
    if (field.fill !== undefined) this.#slotsFilled += length;
    if (Math.max(length, this.#slotsFilled) > Math.min(this.#limits.length, 2 ** 32 - 1))
      throw limitExceeded("a sparse array's length", 'length', this.#limits);
    return length;
  }

  #leaf(field: Field, type: ScalarType): unknown {
    const { element } = this.cursor;
    if (element.unreadEntity !== undefined) refuse.incomplete(element);
    if (element.children[0]) this.#at(element.children[0], refuse.elementInText);
    return this.#parse(field, type, element.text);
  }

  #parse(field: Field, type: ScalarType, text: string): unknown {
    const value = parseText(field, type, this.#filled(text));
    if (type.target && value !== null) {
      for (const reference of [value].flat())
        this.#references.set(reference as IdReference, [this.cursor, type.target]);
    }
    return value;
  }

  #filled(text: string): string {
    return this.cursor.element.document.filled(text, this.#fill);
  }

  #define(id: unknown, frame: ObjectBeingRead): void {
    const first = this.#ids.get(id)?.origin.element;
    if (first) refuse.repeatedId(String(id), first);
    this.#ids.set(id, frame);
  }

  #resolve(leaf: unknown): unknown {
    if (!(leaf instanceof IdReference)) return leaf;
    const [cursor, target] = this.#references.get(leaf) as [ReadLocation, Model];
    this.cursor = cursor;
    const { object } = this.#ids.get(leaf.id) ?? refuse.danglingReference(leaf.id);
    return target.modelOf(object) ? object : refuse.wrongTarget(leaf.id, target, object);
  }

  #at(element: SourceElement, fail: (element: SourceElement) => never): never {
    this.cursor = { ...this.cursor, element };
    return fail(element);
  }
}

function absentValue(field: Field, holder: SourceElement): unknown {
  if (field.required) refuse.missingField(field, holder);
  return field.default === undefined ? emptyValue(field) : cloneField(field, field.default);
}

function resolveUrl(url: MappedReadOptions['url']): string | undefined {
  const text = typeof url === 'object' ? url?.href : url;
  if (typeof text === 'string' || url === undefined) return text;
  throw badOption('url', 'a string or a URL');
}
