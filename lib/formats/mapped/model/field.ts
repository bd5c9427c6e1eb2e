import { XmlArchiveError } from '../../../errors/error.js';
import { callUserCode } from '../../../errors/user-code.js';
import type { Name } from '../text/names.js';
import type { Model } from './model.js';
import type { Scalar } from './scalars.js';

/** One of the things that a field may hold. Only a choice has several. */
export interface Variant {
  /** Of its element or attribute. Text has none. Where names are keys, only the namespace counts. */
  readonly name: Name | undefined;
  readonly type: Scalar | Model;
  /** For an object that has no element of its own, and holds nothing but this variant's value. */
  readonly box?: { wrap(content: unknown): object; unwrap(value: unknown): unknown };
}

/** Where the items of a map or a sparse array carry their keys. */
export interface Keys {
  /** An attribute of the item, its name, or the field `key` of an `Entry`. */
  readonly place: Name | 'name' | 'entry';
  readonly type: Scalar;
}

/** A `FieldSpec`, checked and with its defaults filled in. */
export interface Field {
  readonly name: string;
  readonly place: 'element' | 'attribute' | 'text';
  /** A list in an attribute or in text is `single`: its type is a scalar of arrays. */
  readonly shape: 'single' | 'list' | 'sparse' | 'map';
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
  /** Tells whether the object took the value. */
  set(object: object, value: unknown): boolean;
}

/** An item of a map whose key and value are mapped like two fields. */
export class Entry {
  key: unknown;
  value: unknown;
}

export function propertyAccess(name: string): Pick<Field, 'get' | 'set'> {
  return {
    get: (object) => callUserCode(name, () => Reflect.get(object, name)),
    set: (object, value) => callUserCode(name, () => Reflect.set(object, name, value)),
  };
}

export function isModel(type: Scalar | Model): type is Model {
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
export function textVariant(field: Field): { name: Name; type: Scalar } {
  return field.variants()[0] as { name: Name; type: Scalar };
}

export function badMapping(subject: string, problem: string, remedy: string): XmlArchiveError {
  return new XmlArchiveError('BAD_REGISTRATION', problem, { action: 'map', path: subject, remedy });
}
