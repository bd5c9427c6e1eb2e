// How objects are made and given their values, for reading and for cloning alike.

import { findDescriptor } from '../../../classes/properties.js';
import { XmlArchiveError } from '../../../errors/error.js';
import { callUserCode } from '../../../errors/user-code.js';
import { type Factory, type Field, isModel, type Model } from '../model/model.js';
import { describeValue } from './field-values.js';

export type FieldValues = Array<[Field, unknown]>;

/** Calls the mapping's factory. */
export function callFactory(model: Model, values: FieldValues): object {
  const fields = Object.fromEntries(values.map(([field, value]) => [field.name, value]));
  const object = callUserCode(`${model.type.name}'s create`, () => (model.create as Factory)(fields));
  if (object instanceof (model.type as unknown as new () => object)) {
    // A factory may leave any field to us. One that has a value and takes no other, it has seen to.
    for (const [field, value] of values) {
      if (field.get(object) === undefined) assign(model, object, field, value);
      else if (!Object.is(field.get(object), value)) field.set(object, value);
    }
    return object;
  }
  throw new XmlArchiveError('HOOK_MISUSE', `\`create\` returned ${describeValue(object)}`, {
    remedy: `Make it return an instance of ${model.type.name}.`,
  });
}

export function assign(model: Model, object: object, field: Field, value: unknown): void {
  if (!field.set(object, value) && !Object.is(field.get(object), value)) throw unassignable(model, field);
}

const readable = new WeakSet<Model>();

/** Refuses a class whose instances could be written, but would not take their values on reading. */
export function refuseUnreadable(model: Model, object: object): void {
  if (readable.has(model)) return;
  const sample = model.sample();
  // A factory is given every field but the references.
  const assigned = sample ? model.fields : model.fields.filter(refers);
  const fixed = assigned.find((field) => !isAssignable(sample ?? object, field.name));
  if (fixed) throw unassignable(model, fixed);
  readable.add(model);
}

function isAssignable(object: object, name: string): boolean {
  const property = findDescriptor(object, name);
  return property ? Boolean(property.set ?? property.writable) : Object.isExtensible(object);
}

function unassignable({ type }: Model, field: Field): XmlArchiveError {
  return new XmlArchiveError('STATE_LOSS', `${type.name}.${field.name} cannot be assigned on reading`, {
    remedy: refers(field)
      ? 'Give it a setter: references are filled in after the objects are made.'
      : 'Give it a setter, or pass it to the constructor in `create`.',
  });
}

/** Whether the field's value may hold references, which wait until all objects are there. */
export function refers(field: Field): boolean {
  return field.variants().some(({ type }) => {
    if (!isModel(type)) return type.target !== undefined;
    return field.keys?.place === 'entry' && type.fields.some(refers);
  });
}

/** Replaces, in place, each leaf of a field's value. */
export function replaceLeaves(value: unknown, replace: (leaf: unknown) => unknown): unknown {
  if (value instanceof Map) {
    for (const [key, item] of value) value.set(key, replaceLeaves(item, replace));
  } else if (Array.isArray(value)) {
    for (const key of Object.keys(value)) value[Number(key)] = replaceLeaves(value[Number(key)], replace);
  } else return replace(value);
  return value;
}
