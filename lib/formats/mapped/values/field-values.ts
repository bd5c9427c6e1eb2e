// What the value of a field is made of. Writing, comparing and cloning all take it apart in this way.

import { setSparseLength } from '../../../classes/builtins/collections.js';
import { quote, XmlArchiveError } from '../../../errors/error.js';
import type { Step } from '../../../errors/path.js';
import { origins } from '../document/origin.js';
import { layoutOf } from '../model/layout.js';
import {
  type Field,
  isModel,
  MapEntry,
  type Model,
  type ScalarType,
  textVariant,
  type Variant,
} from '../model/model.js';
import { isOfKind } from '../model/scalars.js';

/** The part of a field's value that one element holds. */
export interface FieldItem {
  readonly value: unknown;
  /** Its index or its key; for a single value, nothing. */
  readonly key: unknown;
  readonly step: Step;
}

export type KeyedValue = Omit<FieldItem, 'step'>;

/** The variant that a value is written as. */
export interface VariantMatch {
  readonly variant: Variant;
  /** The value, or what its box holds. */
  readonly content: unknown;
  /** For an object, the mapping of its exact class. */
  readonly model: Model | undefined;
}

export function isEmpty(value: unknown): boolean {
  if (typeof value !== 'object') return value === '';
  if (isOfKind(value, 'Map') || isOfKind(value, 'Set')) return (value as Map<unknown, unknown>).size === 0;
  return (Array.isArray(value) || ArrayBuffer.isView(value)) && (value as unknown[]).length === 0;
}

/** Whether a document cannot tell `value` from no value, as for `[]` in a list without a wrapper. */
export function isNothing(model: Model, field: Field, value: unknown): boolean {
  if (value === null && field.nillable && field.shape === 'single') return false;
  return value == null || (isEmpty(value) && (field.emptyAsNull || layoutOf(model).isNeverAbsent(field)));
}

/** What a field that is never absent is read as where it has no content. */
export function emptyValue(field: Field): unknown {
  if (field.emptyAsNull) return null;
  return field.place === 'text' ? textVariant(field).type.parse('') : collect(field, [], 0);
}

export function hasShape({ shape, isSet }: Field, value: unknown): boolean {
  if (shape === 'single') return true;
  return shape === 'map' || isSet ? isOfKind(value, isSet ? 'Set' : 'Map') : Array.isArray(value);
}

/** The items of a value that `hasShape`. */
export function itemsOf(field: Field, value: unknown): FieldItem[] {
  if (field.shape === 'single') return [{ value, key: undefined, step: undefined }];
  if (field.shape === 'map') {
    return Array.from(value as Map<unknown, unknown>, ([key, item], entry) => ({
      value: field.keys?.place === 'entry' ? Object.assign(new MapEntry(), { key, value: item }) : item,
      key,
      step: { entry, part: 'values', key },
    }));
  }
  const array = value as unknown[];
  if (field.shape === 'list') return Array.from(array, (item, key) => ({ value: item, key, step: key }));
  return Object.keys(array)
    .filter((key) => /^(0|[1-9]\d*)$/.test(key))
    .map((key) => ({ value: array[Number(key)], key: Number(key), step: Number(key) }))
    .filter(({ value }) => !Object.is(value, field.fill) && (value != null || isWrittenNull(field, value)));
}

/** Whether a sparse array's slot holds a null that differs from a hole. */
export function isWrittenNull(field: Field, value: unknown): boolean {
  return value === null && (field.nillable || field.emptyItemsAsNull || field.fill !== undefined);
}

/** The length that a sparse array needs for these items. */
export function impliedLength(items: ReadonlyArray<{ key: unknown }>): number {
  return items.reduce((most, { key }) => Math.max(most, Number(key) + 1), 0);
}

/** The reverse of `itemsOf`. */
export function collect(field: Field, items: readonly KeyedValue[], length: number): unknown {
  if (field.shape === 'single') return items[0]?.value;
  if (field.isSet) return new Set(items.map((item) => item.value));
  if (field.shape === 'list') return items.map((item) => item.value);
  if (field.shape === 'map')
    return new Map(items.map(({ key, value }) => [key, value instanceof MapEntry ? value.value : value]));
  const array: unknown[] = field.fill === undefined ? [] : new Array(length).fill(field.fill);
  setSparseLength(array, length);
  for (const { key, value } of items) array[key as number] = value;
  return array;
}

/** The items of a text's value, if it is a list or a Set, or else the value alone. */
export function wordsOf({ collection }: ScalarType, value: unknown): unknown[] {
  return collection ? [...(value as Iterable<unknown>)] : [value];
}

function fitTo(variant: Variant, value: unknown): VariantMatch | undefined {
  const { type, box } = variant;
  const content = box ? box.unwrap(value) : value;
  if (content == null) return undefined;
  if (!isModel(type)) return type.accepts(content) ? { variant, content, model: undefined } : undefined;
  const model = type.modelOf(content, type.family.length > 1 ? origins.get(content)?.model : undefined);
  return model && { variant, content, model };
}

/** The `preferred` variant if it accepts the value, or else the first that does. Adapters come last. */
export function fitOf(field: Field, value: unknown, preferred?: Variant): VariantMatch | undefined {
  const variants = field.variants();
  if (variants.length === 1) return fitTo(variants[0] as Variant, value);
  const fits = variants.flatMap((variant) => fitTo(variant, value) ?? []);
  const sure = fits.filter(({ variant: { type, box } }) => box || isModel(type) || !type.isOpaque);
  const candidates = sure.length > 0 ? sure : fits;
  return (
    candidates.find(({ variant }) => variant === preferred) ??
    candidates.find(({ variant, model }) => variant.type === model) ??
    candidates[0]
  );
}

export function describeValue(value: unknown): string {
  if (typeof value === 'string') return `the string ${quote(value)}`;
  if (typeof value === 'function' || typeof value === 'symbol') return `a ${typeof value}`;
  if (typeof value !== 'object') return value === undefined ? 'undefined' : `the ${typeof value} ${value}`;
  if (value === null) return 'null';
  const name: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  return name && name !== 'Object' ? `an instance of ${name}` : 'a plain object';
}

export function wrongType(expected: string, value: unknown): XmlArchiveError {
  const problem = `expected ${expected}, but found ${describeValue(value)}`;
  const remedy =
    value == null ? 'Remove it, or make the field `nillable`.' : "Change the value, or the field's mapping.";
  return new XmlArchiveError('WRONG_TYPE', problem, { remedy });
}

/** The mapping of the exact class of `value`, which must be `model` or extend it. */
export function requireModel(model: Model, value: unknown, action: string): Model {
  const variant = { name: undefined, type: model };
  const found = fitTo(variant, value)?.model;
  if (found) return found;
  const { code, problem, remedy } = noVariantFits([variant], value);
  const advice = code === 'WRONG_TYPE' ? 'Pass an instance of that class.' : remedy;
  throw new XmlArchiveError(code, problem, { action, path: '', remedy: advice });
}

/** The refusal of a value that none of `variants` takes. */
export function noVariantFits(variants: readonly Variant[], value: unknown): XmlArchiveError {
  if (variants.some(({ box }) => box))
    return wrongType('an object with exactly one of its fields set', value);
  const types = variants.map(({ type }) => type);
  const base = types.filter(isModel).find((model) => model.isInstance(value));
  if (base) {
    const problem = `${describeValue(value)} would be read back as ${base.type.name}`;
    const remedy = `Give its class a mapping that \`extends\` that of ${base.type.name}.`;
    return new XmlArchiveError('UNREGISTERED_CLASS', problem, { remedy });
  }
  const expected = types.map((type) => (isModel(type) ? `an instance of ${type.type.name}` : type.expected));
  return wrongType([...new Set(expected)].join(' or '), value);
}
