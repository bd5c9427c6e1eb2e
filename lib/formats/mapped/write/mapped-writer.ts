// The writing walk. The element that an object was read from is its template: only what has changed is written anew.

import { runTask, type Task } from '../../../classes/tasks.js';
import { quote, refuse } from '../../../errors/error.js';
import type { Path, Step } from '../../../errors/path.js';
import type { Reporter } from '../../../errors/reporter.js';
import { isBlank } from '../../../xml/characters.js';
import { FieldElements, isEmptyItem, isNil } from '../document/field-elements.js';
import { textIfChanged } from '../document/field-text.js';
import type { SourceDocument, SourceElement } from '../document/source-document.js';
import { FieldGroup, layoutOf } from '../model/layout.js';
import {
  type Field,
  isModel,
  MapEntry,
  type Model,
  type ScalarType,
  textVariant,
  type Variant,
} from '../model/model.js';
import { type Name, XSI_NIL } from '../model/qualified-names.js';
import { isStillUnread, isWritten, type Owner } from '../values/absent-fields.js';
import { warner } from '../values/class-warnings.js';
import { describeValue, isEmpty, wordsOf, wrongType } from '../values/field-values.js';
import { refuseUnreadable } from '../values/instances.js';
import { withDuplicateKeys, withoutObsolete } from './duplicate-keys.js';
import { markModel, setLength } from './item-attributes.js';
import { type PlannedItem, planItems } from './plan-items.js';
import { copied } from './text/byte-copies.js';
import { ElementDraft } from './text/element-draft.js';
import { type ChildDraft, type ElementRun, fitToOutput, type OutputPlace } from './text/output.js';
import type { TagDraft } from './text/tag-draft.js';
import { ValueWarnings } from './value-warnings.js';

/** An object, and the element that it is to be. */
export interface ObjectElement extends Owner {
  /** The mapping that the field declares. `model` is that of the object's exact class. */
  readonly declared: Model;
  readonly template: SourceElement | undefined;
  readonly name: Name;
}

/** An object that is being written. */
interface ObjectBeingWritten {
  readonly model: Model;
  readonly path: Path | undefined;
  readonly elements: FieldElements;
  /** The values of the fields that are written. */
  readonly values: Map<Field, unknown>;
  /** The fields that failed to read and were not changed since. Their text is left alone. */
  readonly unread: Field[];
}

export class MappedWriter {
  /** What is being written, for an error. */
  path: Path | undefined;
  readonly #unwrap: (value: unknown) => unknown;
  readonly #warnings: ValueWarnings;
  readonly #open = new Set<object>();
  readonly #ids = new Map<unknown, object>();
  readonly #references: Array<{ id: string; object: unknown; path: Path | undefined }> = [];

  constructor(unwrap: (value: unknown) => unknown, reporter: Reporter, source: SourceDocument | undefined) {
    this.#unwrap = unwrap;
    const warn = warner(reporter, () => ({ owner: this.path, step: undefined }));
    this.#warnings = new ValueWarnings(warn, source);
  }

  root(subject: ObjectElement, place: OutputPlace): string {
    const text = runTask(this.#object(subject, place));
    const dangling = this.#references.find(({ id, object }) => this.#ids.get(id) !== object);
    if (!dangling) return text;
    this.path = dangling.path;
    refuse(
      'DANGLING_REFERENCE',
      `it refers to an object with the ID ${quote(dangling.id)}, which is not itself in the document`,
      'Add that very object to a field that holds it, or drop the reference.',
    );
  }

  /** Writes the object that `path` leads to. */
  *#object(subject: ObjectElement, place: OutputPlace, field?: Field, key?: string): Task<string> {
    const { declared, model, object, template } = subject;
    const { path } = this;
    if (this.#open.has(object)) {
      refuse(
        'UNCLOSABLE_CYCLE',
        'it is an object that it is itself a part of',
        'Map the field that leads back as a `ref`, or leave it unmapped and set it in `afterXmlRead`.',
      );
    }
    this.#open.add(object);
    refuseUnreadable(model, object);
    model.callHook(object, 'beforeXmlWrite');

    const frame = this.#takeValues(subject);
    const { values } = frame;
    this.path = path;
    if (model.type !== MapEntry) this.#warnings.enter(model, object, field, path);
    for (const [own, value] of values) this.#warnings.written(object, own, value, this.#visit(frame, own));
    this.path = path;
    if (model.isChoice && values.size > 1)
      throw wrongType('an object with one of its fields set at most', object);
    if (values.size === 0 && !template && model === declared && field?.emptyItemsAsNull)
      refuseEmptyItem(object);
    const name = model.marker === 'element' && model !== declared ? (model.name as Name) : subject.name;
    const draft = new ElementDraft(name, template, place);
    if (field) this.#setKey(draft.tag, field, key);
    markModel(draft.tag, declared, model);
    this.#fill(draft, layoutOf(model).root, frame);
    const text = yield* draft.print();

    this.path = path;
    model.callHook(object, 'afterXmlWrite');
    this.#open.delete(object);
    this.#warnings.leave(object);
    const hasMoved = template && (!template.parent || place.home !== template.parent);
    return hasMoved ? fitToOutput(text, template.document, place.output) : text;
  }

  /** Gets each field's value, and decides whether it is written. */
  #takeValues(subject: ObjectElement): ObjectBeingWritten {
    const { model, object, template } = subject;
    const elements = new FieldElements(layoutOf(model), template);
    const frame: ObjectBeingWritten = { model, path: this.path, elements, values: new Map(), unread: [] };
    for (const field of model.fields) {
      this.#visit(frame, field);
      const value = field.get(object);
      if (isStillUnread(subject, field, value)) frame.unread.push(field);
      else if (!isWritten(subject, field, value, elements.has(field)))
        this.#warnings.leftOut(model, object, field, value);
      else {
        frame.values.set(field, value);
        if (field === model.idField && value !== null) this.#define(value, object);
      }
    }
    return frame;
  }

  #fill(draft: ElementDraft, group: FieldGroup, frame: ObjectBeingWritten): void {
    for (const field of group.attributes) {
      if (frame.unread.includes(field)) continue;
      const { name } = textVariant(field);
      const text = this.#text(field, frame);
      if (!frame.values.has(field)) {
        draft.tag.remove(name);
        this.#warnings.withoutAttribute(frame.model, field, draft.tag);
      } else if (text !== undefined) {
        draft.tag.set(name, text);
        this.#warnings.inAttribute(field, draft.tag, name, text);
      }
    }
    if (group.text) this.#fillText(draft, group.text, frame);
    for (const part of group.parts) {
      if (frame.unread.includes(part as Field)) continue;
      draft.replace(
        part instanceof FieldGroup ? this.#wrapper(part, frame) : this.#items(draft, part, frame),
      );
    }
  }

  #fillText(draft: ElementDraft, field: Field, frame: ObjectBeingWritten): void {
    const { type } = textVariant(field);
    draft.holdsText = true;
    if (frame.unread.includes(field)) return;
    const hasValue = frame.values.has(field);
    const text = this.#text(field, frame) ?? (!hasValue && frame.elements.has(field) ? '' : undefined);
    if (text === undefined) return;
    if (hasValue && isBlank(text) && type.isOpaque) {
      refuse(
        'STATE_LOSS',
        'its text is blank, and so would be read as no value',
        'Map the field to an `element` or an `attribute`.',
      );
    }
    draft.setText(text, type);
  }

  /** The text of an attribute or text field, if it is written and has changed. */
  #text(field: Field, frame: ObjectBeingWritten): string | undefined {
    const { elements, values } = frame;
    this.#visit(frame, field);
    if (!values.has(field)) return undefined;
    const { type } = textVariant(field);
    const value = this.#unwrap(values.get(field));
    if (value !== null && !type.accepts(value)) throw wrongType(type.expected, value);
    return this.#scalar(field, type, value, elements.textOf(field), elements.holderOf(field));
  }

  #wrapper(group: FieldGroup, frame: ObjectBeingWritten): ElementRun {
    const old = frame.elements.elementsOf(group);
    const [template] = old;
    const isNeeded =
      group.fields.some((field) => frame.values.has(field) || (template && frame.unread.includes(field))) ||
      frame.elements.keepsWrapper(group);
    const print = (place: OutputPlace): Task<string> => {
      this.path = frame.path;
      const draft = new ElementDraft(group.name as Name, template, place);
      const hasContent = (field: Field): boolean =>
        field.place !== 'attribute' && !isEmpty(frame.values.get(field) ?? '');
      if (template && isNil(template) && group.fields.some(hasContent)) draft.tag.remove(XSI_NIL);
      this.#fill(draft, group, frame);
      return draft.print();
    };
    const run = { old, children: isNeeded ? [{ predecessor: template, print }] : [], isList: false };
    return withoutObsolete(run, frame.elements.skippedOf(group));
  }

  #items(holder: ElementDraft, field: Field, frame: ObjectBeingWritten): ElementRun {
    const { elements, values } = frame;
    const old = elements.elementsOf(field);
    const isList = field.shape !== 'single';
    const skipped = elements.skippedOf(field);
    if (!values.has(field)) return withoutObsolete({ old, children: [], isList }, skipped);

    const owner = this.#visit(frame, field);
    const visit = (step: Step): void => {
      this.path = step === undefined ? owner : { owner, step };
    };
    const value = values.get(field);
    const context = { unwrap: this.#unwrap, visit, isInline: holder.isMixed };
    const items = planItems(field, value, elements, context);
    if (field.shape === 'sparse')
      setLength(holder.tag, field, (value as unknown[] | null)?.length ?? 0, items);
    const children = items.map(
      (item): ChildDraft => ({
        predecessor: item.predecessor,
        print: (place) => {
          visit(item.step);
          return this.#item(field, item, elements, place);
        },
      }),
    );
    const keys = items.map(({ key }) => key);
    const all = field.keys?.place === 'name' ? withDuplicateKeys(field, elements, children, keys) : children;
    return withoutObsolete({ old, children: all, isList }, skipped, keys);
  }

  #item(field: Field, item: PlannedItem, elements: FieldElements, place: OutputPlace): string | Task<string> {
    const { fit, origin, predecessor, key } = item;
    const was = predecessor && elements.matchOf(field, predecessor)?.variant;
    const variant = fit?.variant ?? was ?? (field.variants()[0] as Variant);
    const name = field.keys?.place === 'name' ? { ...variant.name, localName: key } : variant.name;
    const { type } = variant;
    if (fit?.model) {
      const { model, content } = fit;
      const template = content instanceof MapEntry ? predecessor : origin?.element;
      const subject = { declared: type as Model, model, object: content as object, origin, template };
      return this.#object({ ...subject, name: name as Name }, place, field, key);
    }

    const wasNil = predecessor !== undefined && isNil(predecessor);
    // A null that replaces an object gets a new element, without that object's content.
    const isReusable =
      was === variant &&
      (wasNil || predecessor?.children.length === 0) &&
      (!isModel(type) || wasNil || isEmptyItem(field, predecessor as SourceElement));
    const template = isReusable ? predecessor : undefined;
    const hasText = !isModel(type) && (fit || !wasNil);
    const old = wasNil ? undefined : template?.text;
    const text = hasText ? this.#scalar(field, type, fit ? fit.content : null, old, template) : undefined;
    const saysNull = template && (wasNil || (isModel(type) ? field.emptyItemsAsNull : text === undefined));
    const isUnchanged = fit ? !wasNil && text === undefined : saysNull;
    // Most elements are unchanged and in their old parent, so their text is copied.
    if (template && isUnchanged && place.home === template.parent)
      return copied(template.markup, template, place.output);

    const keptName = isUnchanged && isModel(type) ? template : undefined;
    const draft = new ElementDraft(keptName ?? (name as Name), template, place);
    this.#setKey(draft.tag, field, key);
    if (fit && wasNil) draft.tag.remove(XSI_NIL);
    if (!fit && !saysNull && field.nillable) draft.tag.set(XSI_NIL, 'true');
    if (text !== undefined) draft.setText(text, fit && (type as ScalarType));
    return draft.print();
  }

  #setKey(tag: TagDraft, field: Field, key: string | undefined): void {
    const name = field.keys?.place;
    if (typeof name !== 'object') return;
    if (tag.template?.key !== key || !tag.template?.findAttribute(name)) tag.set(name, key as string);
    this.#warnings.inAttribute(field, tag, name, key as string);
  }

  #visit({ model, path }: ObjectBeingWritten, field: Field): Path | undefined {
    this.path = model.type === MapEntry ? path : { owner: path, step: field.name };
    return this.path;
  }

  #define(id: unknown, object: object): void {
    const other = this.#ids.get(id);
    this.#ids.set(id, object);
    if (!other) return;
    const isSame = other === object;
    const problem = isSame ? 'this object is in the document already, with' : 'another object has';
    const remedy = isSame
      ? 'Hold it in one field, and map the others as a `ref`.'
      : 'Give each an ID of its own.';
    refuse('DUPLICATE_ID', `${problem} the ID ${quote(String(id))}`, remedy);
  }

  /** The text for `value`, unless `old`, which stands in `holder`, reads as that value already. */
  #scalar(
    field: Field,
    type: ScalarType,
    value: unknown,
    old?: string,
    holder?: SourceElement,
  ): string | undefined {
    const { target } = type;
    for (const object of target && value !== null ? wordsOf(type, value).map(this.#unwrap) : []) {
      const id = target?.modelOf(object)?.idField?.get(object as object) as string;
      this.#references.push({ id, object, path: this.path });
    }
    const text = textIfChanged(field, type, value, old && holder?.document.filled(old));
    this.#warnings.asText(field, type, value, text);
    return text;
  }
}

function refuseEmptyItem(object: object): never {
  refuse(
    'STATE_LOSS',
    `${describeValue(object)} without any value would be read back as null`,
    'Give one of its fields a value, or drop `emptyItemsAsNull`.',
  );
}
