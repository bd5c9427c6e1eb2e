import { parseCount } from '../../archive/literals.js';
import { runTask, type Task } from '../../classes/tasks.js';
import { XmlArchiveError } from '../../errors/error.js';
import { type Path, printPath } from '../../errors/path.js';
import type { Source } from '../../xml/dom.js';
import { type Limits, limitExceeded, resolveLimits } from '../../xml/limits.js';
import { assign, manufacture, refers, replaceLeaves, type Values } from './build.js';
import { cloneField } from './clone.js';
import { Entry, type Field, isModel, textVariant } from './model/field.js';
import { type Match, rootNames } from './model/layout.js';
import type { Model } from './model/model.js';
import { Reference, type Scalar } from './model/scalars.js';
import { type MappedReadOptions, refuseUnknownOptions, resolveUrl } from './options.js';
import { type Origin, origins } from './origin.js';
import { recordAbsence } from './presence.js';
import * as refuse from './refusals.js';
import { parseText, placeholderFiller } from './spelling.js';
import { markedModel } from './subclasses.js';
import { isNil, isVacant, Survey } from './survey.js';
import { isSameName, type Name } from './text/names.js';
import { SourceDocument, type SourceElement } from './text/source.js';
import { collect, emptyValue, type Item } from './values.js';

/** What is being read, for an error. */
interface Cursor extends Path {
  readonly element: SourceElement;
  readonly attribute?: Name | undefined;
}

/** An object that is being read. One that a factory makes is there only after its fields. */
interface Frame {
  object: object | undefined;
  readonly origin: Origin;
  readonly parent: Frame | undefined;
  readonly cursor: Cursor;
  readonly absent: Field[];
}

export function readDocument(
  model: Model,
  source: Source,
  options: MappedReadOptions,
  existing?: object,
): object {
  refuseUnknownOptions(options, ['url', 'settings', 'limits']);
  const names = rootNames(model);
  const url = resolveUrl(options.url);
  const limits = resolveLimits(options.limits);
  const fill = placeholderFiller(options.settings);
  let reader: Reader | undefined;
  try {
    const { root } = new SourceDocument(source, url, limits);
    reader = new Reader(root, limits, fill, existing);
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

class Reader {
  cursor: Cursor;
  readonly #limits: Required<Limits>;
  readonly #fill: (text: string) => string;
  readonly #existing: object | undefined;
  /** Each object after those that it holds. */
  readonly #frames: Frame[] = [];
  readonly #ids = new Map<unknown, Frame>();
  readonly #references = new Map<Reference, [Cursor, Model]>();
  /** References wait for their objects, and an existing object waits until nothing else can fail. */
  readonly #waiting: Array<{ frame: Frame; field: Field; value: unknown; cursor: Cursor }> = [];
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
    if (this.#existing) origins.set(root, (this.#frames.at(-1) as Frame).origin);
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
  *#object(declared: Model, parent: Frame | undefined): Task<object> {
    const { cursor } = this;
    const { element } = cursor;
    const model = markedModel(declared, element);
    const survey = new Survey(model.layout, element);
    if (survey.repeated) this.#at(survey.repeated, refuse.repeated);
    if (survey.incomplete) this.#at(survey.incomplete, refuse.incomplete);

    const existing = parent ? undefined : this.#existing;
    if (existing && declared.modelOf(existing, model) !== model) refuse.otherClass(model, existing);
    const object = existing ?? model.instantiate();
    const origin: Origin = { element, model, absent: undefined };
    const frame: Frame = { object, origin, parent, cursor, absent: [] };
    const isEntry = object instanceof Entry;
    if (object && !existing && !isEntry) origins.set(object, origin);
    if (object) model.callHook(object, 'beforeXmlRead', parent?.object);

    const values: Values = [];
    for (const field of model.fields) {
      const isPresent = survey.has(field);
      if (!isPresent) frame.absent.push(field);
      if (!isPresent && !field.required && field.default === undefined && !model.layout.isNeverAbsent(field))
        continue;
      const holder = survey.holderOf(field) ?? element;
      const attribute = field.place === 'attribute' ? textVariant(field).name : undefined;
      const here = { owner: cursor, step: isEntry ? undefined : field.name, element: holder, attribute };
      this.cursor = here;

      let value: unknown;
      if (!isPresent) value = absentValue(field, holder);
      else if (field.place === 'element')
        value = yield* this.#elements(survey, field, isEntry ? parent : frame);
      else value = this.#parse(field, textVariant(field).type, survey.textOf(field) as string);
      if (field === model.idField && value != null) this.#define(value, frame);

      this.cursor = here;
      if (existing || (!isEntry && refers(field))) this.#waiting.push({ frame, field, value, cursor: here });
      else if (object) assign(model, object, field, value);
      else values.push([field, value]);
    }

    this.cursor = cursor;
    if (!frame.object) {
      frame.object = manufacture(model, values);
      origins.set(frame.object, origin);
      model.callHook(frame.object, 'beforeXmlRead', parent?.object);
    }
    if (!isEntry) this.#frames.push(frame);
    return frame.object;
  }

  *#elements(survey: Survey, field: Field, frame: Frame | undefined): Task<unknown> {
    const owner = this.cursor;
    const items: Array<Omit<Item, 'step'>> = [];
    const keys = field.keys && new Set<string>();
    for (const element of survey.itemsOf(field)) {
      const index = items.length;
      this.cursor = { owner, step: field.shape === 'list' ? index : undefined, element };
      let key = this.#key(field);
      if (key !== undefined) {
        const step =
          field.shape === 'sparse' ? (key as number) : { entry: index, part: 'values' as const, key };
        this.cursor = { owner, step, element };
      }

      const { variant, model } = survey.matchOf(field, element) as Match;
      let value: unknown = null;
      if (isNil(element)) {
        if (!field.nillable) refuse.nil();
      } else if (!isModel(variant.type)) value = this.#leaf(field, variant.type);
      else if (!field.emptyItemsAsNull || !isVacant(field, element))
        value = yield this.#object(model as Model, frame);
      if (variant.box && value !== null) value = variant.box.wrap(value);

      if (value instanceof Entry) key = value.key;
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

  #length(field: Field, items: ReadonlyArray<Pick<Item, 'key'>>): number {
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

  #leaf(field: Field, type: Scalar): unknown {
    const { element } = this.cursor;
    if (element.unreadEntity !== undefined) refuse.incomplete(element);
    if (element.children[0]) this.#at(element.children[0], refuse.elementInText);
    return this.#parse(field, type, element.text);
  }

  #parse(field: Field, type: Scalar, text: string): unknown {
    const value = parseText(field, type, this.#filled(text));
    if (type.target && value !== null) {
      for (const reference of [value].flat())
        this.#references.set(reference as Reference, [this.cursor, type.target]);
    }
    return value;
  }

  #filled(text: string): string {
    return this.cursor.element.document.filled(text, this.#fill);
  }

  #define(id: unknown, frame: Frame): void {
    const first = this.#ids.get(id)?.origin.element;
    if (first) refuse.repeatedId(String(id), first);
    this.#ids.set(id, frame);
  }

  #resolve(leaf: unknown): unknown {
    if (!(leaf instanceof Reference)) return leaf;
    const [cursor, target] = this.#references.get(leaf) as [Cursor, Model];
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
