import { isObject } from '../../../classes/containers.js';
import { findDescriptor, prototypeChain } from '../../../classes/properties.js';
import { quote, unlessRefused } from '../../../errors/error.js';
import { type Path, printPath } from '../../../errors/path.js';
import { textIfChanged } from '../document/field-text.js';
import type { SourceDocument } from '../document/source-document.js';
import { layoutOf } from '../model/layout.js';
import { type Field, type Model, type ScalarType, textVariant } from '../model/model.js';
import type { Name } from '../model/qualified-names.js';
import { isOfKind } from '../model/scalars.js';
import { fallbackOf } from '../values/absent-fields.js';
import {
  hasReadHook,
  type Warn,
  warnOfMisspeltFields,
  warnOfOwnAccessors,
} from '../values/class-warnings.js';
import { isSameState, stateOfField } from '../values/field-state.js';
import { describeValue, emptyValue, isEmpty, isWrittenNull, wordsOf } from '../values/field-values.js';
import type { TagDraft } from './text/tag-draft.js';

/** Warns of values that one write saves, but that would be read back otherwise. */
export class ValueWarnings {
  readonly #warn: Warn;
  readonly #source: SourceDocument | undefined;
  readonly #checkedModels = new Set<Model>();
  /** Where each object and collection was first written. */
  readonly #firstPaths = new Map<object, Path | undefined>();
  /** The object that is being written for a second time. Its contents repeat too, but one warning is enough. */
  #repeated: object | undefined;

  constructor(warn: Warn, source: SourceDocument | undefined) {
    this.#source = source;
    this.#warn = warn;
  }

  /** `field` is the one that holds the object. */
  enter(model: Model, object: object, field: Field | undefined, path: Path | undefined): void {
    if (!this.#checkedModels.has(model)) {
      this.#checkedModels.add(model);
      warnOfMisspeltFields(model, object, this.#warn);
      warnOfOwnAccessors(model, object, this.#warn);
    }
    const remedy =
      "Give it a field of type 'id' and map all but one of its holders as a `ref`, or hold a `clone`.";
    if (field && this.#isShared(object, field, path, remedy)) this.#repeated = object;
  }

  leave(object: object): void {
    if (this.#repeated === object) this.#repeated = undefined;
  }

  /** For a field that is not written. `undefined` stands for a `default`, and `delete` says "leave it out". */
  leftOut(model: Model, object: object, field: Field, value: unknown): void {
    if (!(field.name in object) || field.default !== undefined) return;
    if (value != null && hasUnsteadyInitialValue(model, object, field, value)) {
      const problem = `the document lacks it, and each new ${model.type.name} starts with another value, so it would not be read back`;
      const remedy = 'Make its initial value a constant, and assign the one that varies after reading.';
      this.#warn(field, 'STATE_LOSS', problem, remedy);
    }
    if (value != null) return;
    const isReadAsEmpty = layoutOf(model).isNeverAbsent(field);
    const readAs = isReadAsEmpty ? emptyValue(field) : model.initialValue(field);
    // A factory or a read hook may well put the null back.
    if (readAs === value || (readAs === undefined && (model.hasFactory || hasReadHook(object)))) return;
    let remedy = 'Set it to that value, or drop that initial value from the class.';
    if (readAs === undefined) remedy = 'Give the field `default: null`, or set it to undefined.';
    if (isReadAsEmpty) remedy = 'Set it to that value: in this place, a document cannot tell the two apart.';
    const problem = `${value} is left out of the document, so it would be read back as ${describeEmpty(readAs)}`;
    this.#warn(field, 'STATE_LOSS', problem, remedy);
  }

  /** For the value of a field that is written. */
  written(object: object, field: Field, value: unknown, path: Path | undefined): void {
    const kind = collectionKindOf(value);
    if (!kind) return;
    const collection = value as Collection;
    if (!Object.isFrozen(collection) || kind !== 'Array')
      this.#isShared(collection, field, path, 'Give each field a copy of its own.');
    // An adapter makes the value itself, and a setter may convert what it is given.
    if (field.shape === 'single' && !textVariant(field).type.collection) return;
    if (findDescriptor(object, field.name)?.writable && hasMoreThanItems(collection)) {
      const problem = `only its items are written, so it would be read back as a plain ${kind}`;
      const remedy = `Hold a plain ${kind} with no other properties, or map a class that has the items as a field.`;
      this.#warn(field, 'STATE_LOSS', problem, remedy);
    }
    const [item, readAs] = changedItem(field, collection) ?? [];
    if (item) {
      const problem = `it has ${item}, which would be read back as ${readAs}`;
      this.#warn(field, 'STATE_LOSS', problem, 'Put that in its place.');
    }
  }

  /** For a value that is written as text. It has a `newText` unless the old one reads as this value. */
  asText(field: Field, type: ScalarType, value: unknown, newText: string | undefined): void {
    const filled = newText && this.#source?.filled(newText);
    if (filled !== undefined && filled !== newText) {
      const problem = `with the same \`settings\`, its text would be read back as ${quote(filled)}`;
      this.#warn(field, 'STATE_LOSS', problem, 'Store that text, or read the document without that setting.');
    }
    const adapter = type.collection?.item ?? type;
    if (!adapter.isOpaque || value === null) return;
    for (const item of wordsOf(type, value).filter((one) => !survivesAdapter(adapter, one))) {
      const problem = `its adapter would not read ${quote(adapter.print(item))} back as ${describeValue(item)}`;
      const remedy = 'Make `fromText` undo `toText`, or store a value for which it does.';
      this.#warn(field, 'STATE_LOSS', problem, remedy);
    }
  }

  /** For the new text of an attribute. A DTD collapses the spaces of every type of attribute but CDATA. */
  inAttribute(field: Field, tag: TagDraft, name: Name, text: string): void {
    if (!tag.declaration(name)?.isTokenized || !/^ | $| {2}/.test(text)) return;
    const problem = `the document's DTD would trim or collapse the spaces in ${quote(text)}`;
    this.#warn(field, 'STATE_LOSS', problem, 'Remove those spaces, or declare the attribute as CDATA.');
  }

  /** For a field whose attribute is left out. */
  withoutAttribute(model: Model, field: Field, tag: TagDraft): void {
    const { name, type } = textVariant(field);
    const supplied = tag.declaration(name)?.defaultValue;
    if (supplied === undefined) return;
    const meant = fallbackOf(model, field);
    if (meant != null && textIfChanged(field, type, meant, supplied) === undefined) return;
    const problem = `it is left out, so it would be read back as the DTD's default, ${quote(supplied)}`;
    this.#warn(
      field,
      'STATE_LOSS',
      problem,
      "Give it a value, or make the DTD's value the field's `default`.",
    );
  }

  #isShared(value: object, field: Field, path: Path | undefined, remedy: string): boolean {
    if (this.#repeated) return false;
    if (!this.#firstPaths.has(value)) {
      this.#firstPaths.set(value, path);
      return false;
    }
    const first = printPath(this.#firstPaths.get(value));
    const problem = `${first} is the same object, and the two would be read back as copies`;
    this.#warn(field, 'STATE_LOSS', problem, remedy);
    return true;
  }
}

/** Whether the constructor gave this object another value than it gave the spare instance, as a counter would. */
function hasUnsteadyInitialValue(model: Model, object: object, field: Field, value: unknown): boolean {
  const initial = model.initialValue(field);
  if (initial === undefined || initial === value || isEmpty(value)) return false;
  // A read hook or a setter may have worked the value out from other fields, and would do so again.
  const hasAccessors = model.fields.some(({ name }) => findDescriptor(object, name)?.get);
  if (hasAccessors || hasReadHook(object)) return false;
  return !isSameState(stateOfField(model, field, initial), stateOfField(model, field, value));
}

type Collection = unknown[] | Set<unknown> | Map<unknown, unknown>;

function collectionKindOf(value: unknown): 'Array' | 'Set' | 'Map' | undefined {
  if (!isObject(value)) return undefined;
  return Array.isArray(value) ? 'Array' : (['Set', 'Map'] as const).find((kind) => isOfKind(value, kind));
}

/** Whether it is of a subclass, or an array with named properties. */
function hasMoreThanItems(collection: Collection): boolean {
  // The chain of a plain one is itself, its kind's prototype and Object's, in any realm.
  if (prototypeChain(collection).length > 3) return true;
  return Array.isArray(collection) && /\D/.test(Object.keys(collection).at(-1) ?? '');
}

/** An item that the field has no way to write, in words, and what is read in its place. */
function changedItem(field: Field, collection: Collection): [string, string] | undefined {
  if (field.shape !== 'sparse') {
    const isReadAsNull = field.shape !== 'single' && (field.nillable || field.emptyItemsAsNull);
    return isReadAsNull && [...collection.values()].includes(undefined)
      ? ['an undefined item', 'null']
      : undefined;
  }
  const items = Object.values(collection).filter((item) => item !== undefined);
  if (field.fill !== undefined)
    return items.length < (collection as unknown[]).length ? ['a hole', 'the `fill`'] : undefined;
  return items.includes(null) && !isWrittenNull(field, null) ? ['a null', 'a hole'] : undefined;
}

/** Objects can be compared only by their text. */
function survivesAdapter(type: ScalarType, value: unknown): boolean {
  const text = type.print(value);
  const copy = unlessRefused(() => type.parse(text));
  if (!isObject(value)) return copy === value || Object.is(copy, value);
  return copy !== undefined && unlessRefused(() => type.print(copy)) === text;
}

function describeEmpty(value: unknown): string {
  return isObject(value) ? `an empty ${value.constructor.name}` : describeValue(value);
}
