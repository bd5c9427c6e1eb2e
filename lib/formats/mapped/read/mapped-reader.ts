import { isObject } from '../../../classes/containers.js';
import { InstanceBuilder } from '../../../classes/instances/builder.js';
import { runTask, type Task } from '../../../classes/tasks.js';
import type { Step } from '../../../errors/path.js';
import type { Reporter } from '../../../errors/reporter.js';
import { type Limits, limitExceeded } from '../../../xml/limits.js';
import { FieldElements, isEmptyItem, isNil } from '../document/field-elements.js';
import { parseText } from '../document/field-text.js';
import { type ObjectOrigin, origins } from '../document/origin.js';
import type { SourceElement } from '../document/source-document.js';
import { markedModel } from '../document/subclasses.js';
import { type ElementMatch, layoutOf } from '../model/layout.js';
import { type Field, isModel, MapEntry, type Model, type ScalarType, textVariant } from '../model/model.js';
import { isSameName, type Name } from '../model/qualified-names.js';
import { IdReference } from '../model/scalars.js';
import { recordAbsence } from '../values/absent-fields.js';
import { warnOfMisspeltFields, warnOfUnsetFields } from '../values/class-warnings.js';
import { cloneField } from '../values/clone.js';
import { collect, emptyValue, impliedLength, type KeyedValue, wordsOf } from '../values/field-values.js';
import { createWith, type FieldValues, refers, replaceLeaves, tracked } from '../values/instances.js';
import * as refuse from './document-errors.js';
import { readKey, readLength } from './item-keys.js';
import { ReadCursor, type ReadLocation } from './read-cursor.js';

/** If a factory makes the object, `object` is unset until its fields are read. */
interface ObjectBeingRead {
  object: object | undefined;
  readonly origin: ObjectOrigin;
  readonly parent: ObjectBeingRead | undefined;
  readonly location: ReadLocation;
  readonly absent: Field[];
}

interface WaitingField {
  readonly frame: ObjectBeingRead;
  readonly field: Field;
  readonly location: ReadLocation;
  value: unknown;
}

/** The reading walk. With `onError`, a fault costs the one field or item that has it, and the walk goes on. */
export class MappedReader {
  readonly #cursor: ReadCursor;
  readonly #limits: Required<Limits>;
  readonly #reporter: Reporter;
  readonly #builder: InstanceBuilder;
  readonly #existing: object | undefined;
  readonly #checkedModels = new Set<Model>();
  /** Children come before their parents, which is the order of `afterXmlRead`. */
  readonly #frames: ObjectBeingRead[] = [];
  readonly #ids = new Map<unknown, ObjectBeingRead>();
  readonly #references = new Map<IdReference, [ReadLocation, Model]>();
  /** Fields that are assigned last: references, and those of `readInto`'s object, so that a failure changes none. */
  readonly #waiting: WaitingField[] = [];
  /** With `onError`, the primitives that were given to setters. One that a setter refuses counts as unread. */
  readonly #offered: Array<[ObjectBeingRead, Field, unknown]> = [];
  #slotsFilled = 0;

  constructor(root: SourceElement, limits: Required<Limits>, reporter: Reporter, existing?: object) {
    this.#cursor = new ReadCursor(root, reporter);
    this.#limits = limits;
    this.#reporter = reporter;
    this.#builder = new InstanceBuilder(reporter);
    this.#existing = existing;
    if (existing) this.#builder.reuse(existing);
  }

  /** `names` are those that the root may have, each with its mapping. */
  read(names: ReadonlyArray<[Name, Model]>): object {
    const { element } = this.#cursor.at;
    try {
      const [name, declared] = names.find(([one]) => isSameName(one, element)) ?? refuse.root(names, element);
      if (name.namespaces) element.document.chosenNamespaces.add(element.namespace);
      const root = runTask(this.#object(declared, undefined));
      this.#assignWaiting();
      this.#finish();
      return this.#builder.resolve(root);
    } catch (error) {
      throw this.#reporter.release(this.#cursor.located(error));
    }
  }

  /** Reads the element at the cursor. */
  *#object(declared: Model, parent: ObjectBeingRead | undefined): Task<object> {
    const [cursor, builder] = [this.#cursor, this.#builder];
    const location = cursor.at;
    const { element } = location;
    const model = markedModel(declared, element);
    const elements = new FieldElements(layoutOf(model), element);
    for (const extra of elements.repeated)
      cursor.attempt({ ...location, element: extra }, () => refuse.repeated(extra));
    for (const part of elements.incomplete)
      cursor.attempt({ ...location, element: part }, () => refuse.incomplete(part));
    cursor.at = location;

    const existing = parent ? undefined : this.#existing;
    if (existing && declared.modelOf(existing, model) !== model) refuse.otherClass(model, existing);
    if (model.type === MapEntry) return yield* this.#entry(model, elements, parent as ObjectBeingRead);
    const object = existing ?? (model.hasFactory ? undefined : builder.create(model.constructible));
    const origin: ObjectOrigin = { element, model, absent: undefined, unread: [] };
    const frame: ObjectBeingRead = { object, origin, parent, location, absent: [] };
    if (object) this.#begin(object, frame);

    const values: FieldValues = [];
    for (const field of model.fields) {
      if (!elements.has(field)) frame.absent.push(field);
      if (!hasValue(model, field, elements)) continue;
      const here = locationOf(field, elements, location, field.name);
      cursor.at = here;
      try {
        const value = yield* this.#field(field, elements, frame);
        cursor.at = here;
        if (field === model.idField && value != null) this.#define(value, frame);
        if (existing || refers(field)) this.#waiting.push({ frame, field, value, location: here });
        else if (object) this.#assign(frame, field, value);
        else values.push([field, tracked(builder, value)]);
      } catch (error) {
        cursor.report(error);
        origin.unread.push(field);
      }
    }

    cursor.at = location;
    frame.object ??= createWith(builder, model, values, cursor.locate);
    if (object) builder.complete(object);
    else this.#begin(frame.object, frame);
    this.#frames.push(frame);
    return frame.object;
  }

  /** Users never see a `MapEntry`, so the parent of its value is the Map's owner. One fault drops the whole entry. */
  *#entry(model: Model, elements: FieldElements, owner: ObjectBeingRead): Task<MapEntry> {
    const location = this.#cursor.at;
    const entry = new MapEntry();
    for (const field of model.fields.filter((one) => hasValue(model, one, elements))) {
      this.#cursor.at = locationOf(field, elements, location, undefined);
      const value = yield* this.#field(field, elements, owner);
      Reflect.set(entry, field.name, refers(field) ? value : tracked(this.#builder, value));
    }
    this.#cursor.at = location;
    return entry;
  }

  #begin(object: object, { origin, parent }: ObjectBeingRead): void {
    const { model } = origin;
    if (!this.#checkedModels.has(model)) warnOfMisspeltFields(model, object, this.#cursor.warn);
    this.#checkedModels.add(model);
    // Hooks and setters may call `sourceOf`. An existing object keeps its old origin until the read has succeeded.
    if (object !== this.#existing) origins.set(object, origin);
    if ('beforeXmlRead' in object) this.#builder.beforeHook(object);
    model.callHook(object, 'beforeXmlRead', parent?.object);
  }

  *#field(field: Field, elements: FieldElements, frame: ObjectBeingRead): Task<unknown> {
    if (!elements.has(field)) {
      if (field.required) refuse.missingField(field, this.#cursor.at.element);
      if (field.default === undefined) return emptyValue(field);
      return cloneField(this.#builder, field, field.default);
    }
    if (field.place !== 'element')
      return this.#parse(field, textVariant(field).type, elements.textOf(field) as string);
    if (field.shape !== 'single') return yield* this.#collection(field, elements, frame);
    this.#cursor.at = { ...this.#cursor.at, element: elements.elementsOf(field)[0] as SourceElement };
    return yield* this.#item(field, elements, frame);
  }

  *#collection(field: Field, elements: FieldElements, frame: ObjectBeingRead): Task<unknown> {
    const cursor = this.#cursor;
    const owner = cursor.at;
    const items: KeyedValue[] = [];
    /** The first element with each key, or with each member of a Set. */
    const firsts = new Map<unknown, SourceElement>();
    for (const [index, element] of elements.itemsOf(field).entries()) {
      const [frameCount, waitingCount] = [this.#frames.length, this.#waiting.length];
      try {
        cursor.at = { owner, step: field.shape === 'list' ? index : undefined, element };
        let key = readKey(field, cursor);
        if (key !== undefined) {
          element.key = field.keys?.type.print(key);
          const step =
            field.shape === 'sparse' ? (key as number) : { entry: index, part: 'values' as const, key };
          cursor.at = { owner, step, element };
        }
        const value = yield* this.#item(field, elements, frame);
        if (value instanceof MapEntry) {
          key = value.key;
          element.key = field.keys?.type.print(key);
        }
        const identity = field.keys ? element.key : value;
        element.skipped = firsts.get(identity);
        if (element.skipped && field.keys) refuse.repeatedKey(identity as string);
        if (element.skipped) this.#warnOfRepeatedMember(field);
        else if (field.keys || field.isSet) firsts.set(identity, element);
        items.push({ key, value });
      } catch (error) {
        cursor.report(error);
        element.skipped ??= 'failed';
        // The objects inside it are no part of the result, so they get no hooks, and no reference leads to them.
        this.#frames.length = frameCount;
        this.#waiting.length = waitingCount;
      }
    }
    cursor.at = owner;
    const length = field.shape === 'sparse' ? this.#sparseLength(field, items) : items.length;
    return length === 0 && field.emptyAsNull ? null : collect(field, items, length);
  }

  #warnOfRepeatedMember(field: Field): void {
    const remedy = 'Remove the repeat from the document, or map the field with `list: true`.';
    this.#cursor.warn(field, 'STATE_LOSS', 'an item is repeated, and a Set holds it only once', remedy);
  }

  /** Holes take no memory, but filled slots do, so the limit counts those of all arrays together. */
  #sparseLength(field: Field, items: readonly KeyedValue[]): number {
    const length = readLength(field, impliedLength(items), this.#cursor);
    if (field.fill !== undefined) this.#slotsFilled += length;
    if (Math.max(length, this.#slotsFilled) <= Math.min(this.#limits.length, 2 ** 32 - 1)) return length;
    throw limitExceeded("a sparse array's length", 'length', this.#limits);
  }

  /** The value of the element at the cursor, which is one of the field's. */
  *#item(field: Field, elements: FieldElements, frame: ObjectBeingRead): Task<unknown> {
    const { element } = this.#cursor.at;
    if (isNil(element)) return field.nillable ? null : refuse.nil();
    const { variant, model } = elements.matchOf(field, element) as ElementMatch;
    let value: unknown = null;
    if (!isModel(variant.type)) value = this.#leaf(field, variant.type, element);
    else if (!field.emptyItemsAsNull || !isEmptyItem(field, element))
      value = yield this.#object(model as Model, frame);
    return variant.box && value !== null ? variant.box.wrap(value) : value;
  }

  #leaf(field: Field, type: ScalarType, element: SourceElement): unknown {
    const [child] = element.children;
    if (element.unreadEntity !== undefined) refuse.incomplete(element);
    if (!child) return this.#parse(field, type, element.text);
    this.#cursor.at = { ...this.#cursor.at, element: child };
    return refuse.elementInText(child);
  }

  #parse(field: Field, type: ScalarType, text: string): unknown {
    const filled = this.#cursor.filled(text);
    const value = parseText(field, type, filled);
    if (type.collection && value instanceof Set && value.size < (filled.match(/[^ \t\r\n]+/g)?.length ?? 0))
      this.#warnOfRepeatedMember(field);
    if (type.target && value !== null) {
      for (const reference of wordsOf(type, value))
        this.#references.set(reference as IdReference, [this.#cursor.at, type.target]);
    }
    return value;
  }

  #assign(frame: ObjectBeingRead, field: Field, value: unknown): void {
    // The builder asks for the place only where the property has a setter or is read-only.
    field.assign(this.#builder, frame.object as object, tracked(this.#builder, value), () => {
      if (this.#reporter.isLenient && !isObject(value)) this.#offered.push([frame, field, value]);
      return this.#cursor.locate();
    });
  }

  #define(id: unknown, frame: ObjectBeingRead): void {
    const first = this.#ids.get(id)?.origin.element;
    if (first) refuse.repeatedId(String(id), first);
    this.#ids.set(id, frame);
  }

  #assignWaiting(): void {
    const kept = new Set(this.#references.size > 0 ? this.#frames : []);
    for (const late of this.#waiting.filter(({ field }) => refers(field))) {
      const resolve = (leaf: unknown): unknown => {
        const target = leaf instanceof IdReference ? this.#resolve(leaf, kept) : leaf;
        if (target === undefined && leaf !== undefined) late.frame.origin.unread.push(late.field);
        return target;
      };
      late.value = replaceLeaves(late.value, resolve, late.field.shape === 'sparse');
    }
    for (const { frame, field, value, location } of this.#waiting) {
      if (value === undefined) continue;
      this.#cursor.at = location;
      this.#assign(frame, field, value);
    }
  }

  #resolve(reference: IdReference, kept: ReadonlySet<ObjectBeingRead>): object | undefined {
    const [location, target] = this.#references.get(reference) as [ReadLocation, Model];
    return this.#cursor.attempt(location, () => {
      const frame = this.#ids.get(reference.id);
      if (!frame || !kept.has(frame)) refuse.danglingReference(reference.id);
      if (!target.modelOf(frame.object)) refuse.wrongTarget(reference.id, target, frame.object);
      return frame.object;
    });
  }

  #finish(): void {
    const cursor = this.#cursor;
    this.#builder.finish();
    for (const frame of this.#frames) {
      // A setter may have stored a copy, or a read-only property's object may have taken over the state.
      frame.object = this.#builder.resolve(frame.object as object);
      origins.set(frame.object, frame.origin);
    }
    for (const [{ object, origin }, field, value] of this.#offered)
      if (!Object.is(field.get(object as object), value)) origin.unread.push(field);
    for (const { object, origin, parent, location } of this.#frames)
      cursor.attempt(location, () => origin.model.callHook(object as object, 'afterXmlRead', parent?.object));
    for (const { object, origin, absent, location } of this.#frames) {
      cursor.at = location;
      recordAbsence(origin, absent, object === this.#existing ? undefined : object);
      recordAbsence(origin, new Set(origin.unread), object);
      if (object !== this.#existing) warnOfUnsetFields(origin.model, object as object, absent, cursor.warn);
    }
  }
}

/** Whether reading gives the field a value, or fails to. If not, it keeps what the constructor gave it. */
function hasValue(model: Model, field: Field, elements: FieldElements): boolean {
  return (
    elements.has(field) ||
    field.required ||
    field.default !== undefined ||
    layoutOf(model).isNeverAbsent(field)
  );
}

function locationOf(field: Field, elements: FieldElements, owner: ReadLocation, step: Step): ReadLocation {
  const attribute = field.place === 'attribute' ? textVariant(field).name : undefined;
  return { owner, step, element: elements.holderOf(field) ?? owner.element, attribute };
}
