// A mapping's spec once it is checked: a Model has Fields, and a field holds ScalarTypes or other Models.

import { bindHook, type Class } from '../../../classes/hooks.js';
import type { InstanceBuilder, Locator } from '../../../classes/instances/builder.js';
import { type Constructible, createInstance } from '../../../classes/instances/create-instance.js';
import type { Creation } from '../../../classes/plan.js';
import { XmlArchiveError } from '../../../errors/error.js';
import { callUserCode } from '../../../errors/user-code.js';
import type { Name } from './qualified-names.js';

/** A type whose values are spelled as text. */
export interface ScalarType {
  /** What it accepts, in words. */
  readonly expected: string;
  /** A built-in type of XML Schema, or how to derive one. For a `collection`, that of its items. */
  readonly schema: string | { union: string[] } | { enumeration: string[] } | { pattern: string };
  /** Whether white space around the text is part of the value. */
  readonly keepsBlanks?: boolean;
  /** Set for a user's adapter: we cannot tell which values it takes, so it accepts all. */
  readonly isOpaque?: boolean;
  readonly isId?: boolean;
  /** For items with blanks between them: the type of each, and whether a Set holds them. */
  readonly collection?: { readonly item: ScalarType; readonly isSet: boolean };
  /** For references, the mapping of what they refer to. */
  readonly target?: Model | undefined;
  accepts(value: unknown): boolean;
  /** Equal values give equal text. With `previous`, it may follow that spelling's style. */
  print(value: unknown, previous?: string): string;
  parse(text: string): unknown;
}

/** One of the things that a field may hold. Only a choice has several. */
export interface Variant {
  /** Of its element or attribute. Text has none. Where names are keys, only the namespace counts. */
  readonly name: Name | undefined;
  readonly type: ScalarType | Model;
  /** For Coherence's anonymous beans: the value is held in an object that has no element of its own. */
  readonly box?: { wrap(content: unknown): object; unwrap(value: unknown): unknown };
}

/** Where the items of a map or a sparse array carry their keys. */
export interface Keys {
  /** An attribute of the item, its name, or the field `key` of a `MapEntry`. */
  readonly place: Name | 'name' | 'entry';
  readonly type: ScalarType;
}

/** A `FieldSpec`, checked and with its defaults filled in. */
export interface Field {
  readonly name: string;
  readonly place: 'element' | 'attribute' | 'text';
  /** A list in an attribute or in text is `single`: its type has a `collection`. */
  readonly shape: 'single' | 'list' | 'sparse' | 'map';
  /** Whether a list's items are held in a Set rather than an array. */
  readonly isSet: boolean;
  readonly wrappers: readonly Name[];
  readonly keys: Keys | undefined;
  /** For a sparse array: the attribute for its length, and the value of slots without an element. */
  readonly length: Name | undefined;
  readonly fill: unknown;
  readonly required: boolean;
  readonly default: unknown;
  readonly nillable: boolean;
  readonly emptyAsNull: boolean;
  readonly emptyItemsAsNull: boolean;
  /** Whether `variants` must wait until the mapping is used. */
  readonly isDeferred: boolean;
  /** A function, since a type may be a mapping that is defined later. */
  variants(): readonly Variant[];
  get(object: object): unknown;
  assign(builder: InstanceBuilder, object: object, value: unknown, locate?: Locator): void;
}

/** An item of a map whose key and value are mapped like two fields. */
export class MapEntry {
  key: unknown;
  value: unknown;
}

export type CreateOption = 'new' | 'blank' | ((fields: object) => object);

type ModelParts = Pick<Model, 'type' | 'name' | 'typeName' | 'base' | 'ownFields' | 'marker' | 'isChoice'>;

/** The model behind each public `Mapping`. */
export const models = new WeakMap<object, Model>();

/** A `MappingSpec`, checked and with its defaults filled in. */
export class Model {
  readonly type: Class;
  readonly name?: Name | undefined;
  readonly typeName: Name;
  readonly base?: Model | undefined;
  readonly ownFields: readonly Field[];
  /** What tells the classes of its family apart: an attribute, or the element's name. */
  readonly marker: Name | 'element';
  readonly constructible: Constructible;
  /** Whether it is read without its constructor although its spec does not ask for that. */
  readonly isBlankByDefault: boolean;
  /** Whether an object may have only one of its fields set. */
  readonly isChoice?: boolean | undefined;
  /** All fields, with those of its base first. */
  readonly fields: readonly Field[];
  /** Itself, and every mapping that extends it, directly or not. */
  readonly family: Model[];
  #idFields: Field[] | undefined;
  #sample: object | undefined;

  /** Without `create`, instances are blank. */
  constructor(parts: ModelParts, create: CreateOption | undefined) {
    const { name, prototype } = parts.type;
    const construct = () =>
      callUserCode(`new ${name}()`, () => new (parts.type as never as new () => object)());
    const creation: Creation =
      typeof create === 'function' ? { by: 'factory', factory: create } : { by: create ?? 'blank' };
    this.type = parts.type;
    this.name = parts.name;
    this.typeName = parts.typeName;
    this.base = parts.base;
    this.ownFields = parts.ownFields;
    this.marker = parts.marker;
    this.constructible = { name, prototype, creation, construct };
    this.isChoice = parts.isChoice;
    this.isBlankByDefault = create === undefined;
    this.fields = [...(parts.base?.fields ?? []), ...parts.ownFields];
    this.family = [this];
  }

  get root(): Model {
    return this.base?.root ?? this;
  }

  get idField(): Field | undefined {
    this.#idFields ??= this.fields.filter(holdsId);
    return this.#idFields[0];
  }

  /** The mapping in this family whose class is exactly that of `value`. */
  modelOf(value: unknown, preferred?: Model): Model | undefined {
    if (typeof value !== 'object' || value === null) return undefined;
    const prototype = Object.getPrototypeOf(value);
    if (preferred?.type.prototype === prototype && this.family.includes(preferred as Model)) return preferred;
    return this.family.find((model) => model.type.prototype === prototype);
  }

  /** Whether `value` is of its class or of a subclass, mapped or not. */
  isInstance(value: unknown): boolean {
    return Object.prototype.isPrototypeOf.call(this.type.prototype, value as object);
  }

  /** Whether an instance can be made only once its fields are read. */
  get hasFactory(): boolean {
    return this.constructible.creation.by === 'factory';
  }

  /** What the constructor puts in a field. It stays there if a document lacks the field. */
  initialValue(field: Field): unknown {
    return this.constructible.creation.by === 'new' ? field.get(this.sample() as object) : undefined;
  }

  /** One spare instance that shows the initial values. A mapping with a factory has none. */
  sample(): object | undefined {
    if (!this.hasFactory) this.#sample ??= createInstance(this.constructible);
    return this.#sample;
  }

  callHook(object: object, name: `${'before' | 'after'}Xml${'Read' | 'Write'}`, parent?: object): void {
    bindHook(this.type.name, name, Reflect.get(object, name))?.(object, parent);
  }
}

export function isModel(type: ScalarType | Model): type is Model {
  return 'fields' in type;
}

export function holdsId(field: Field): boolean {
  return field.variants().some(({ type }) => !isModel(type) && type.isId);
}

/** Whether an empty text stands for `null`: as the field's value, or as an item of its collection. */
export function takesEmptyAsNull(field: Field): boolean {
  return field.shape === 'single' ? field.emptyAsNull : field.emptyItemsAsNull;
}

/** The only variant of an attribute or of text. */
export function textVariant(field: Field): { name: Name; type: ScalarType } {
  return field.variants()[0] as { name: Name; type: ScalarType };
}

export function badMapping(subject: string, problem: string, remedy: string): XmlArchiveError {
  return new XmlArchiveError('BAD_REGISTRATION', problem, { action: 'map', path: subject, remedy });
}
