// How objects are made and given their values, for reading and for cloning alike.

import { isContainer } from '../../../classes/containers.js';
import { InstanceBuilder, type Locator } from '../../../classes/instances/builder.js';
import { isAssignable } from '../../../classes/properties.js';
import { refuse } from '../../../errors/error.js';
import { Reporter } from '../../../errors/reporter.js';
import { type Field, isModel, type Model } from '../model/model.js';
import { describeValue } from './field-values.js';

export type FieldValues = Array<[Field, unknown]>;

/** A new instance that has `values`. A factory is given them too. */
export function createWith(
  builder: InstanceBuilder,
  model: Model,
  values: FieldValues,
  locate?: Locator,
): object {
  const { type, constructible } = model;
  const object = builder.create(
    constructible,
    Object.fromEntries(values.map(([{ name }, value]) => [name, value])),
  );
  if (!Object.prototype.isPrototypeOf.call(type.prototype, object))
    refuse(
      'HOOK_MISUSE',
      `\`create\` returned ${describeValue(object)}`,
      `Make it return an instance of ${type.name}.`,
    );
  for (const [field, value] of values) field.assign(builder, object, value, locate);
  builder.complete(object);
  return object;
}

/** Makes objects outside any read, as for a clone. */
export function build<T>(make: (builder: InstanceBuilder) => T): T {
  const builder = new InstanceBuilder(new Reporter('read', {}));
  const made = make(builder);
  builder.finish();
  return builder.resolve(made);
}

const readable = new WeakSet<Model>();

/** Refuses a class whose instances could be written, but would not take their values on reading. */
export function refuseUnreadable(model: Model, object: object): void {
  if (readable.has(model)) return;
  const sample = model.sample();
  // A factory is given every field but the references.
  const assigned = sample ? model.fields : model.fields.filter(refers);
  const fixed = assigned.find((field) => !isAssignable(sample ?? object, field.name));
  if (fixed) {
    const remedy = refers(fixed)
      ? 'Give it a setter: references are filled in after the objects are made.'
      : 'Give it a setter, or pass it to the constructor in `create`.';
    refuse('STATE_LOSS', `${model.type.name}.${fixed.name} cannot be assigned on reading`, remedy);
  }
  readable.add(model);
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

/** Tells the builder of a new collection or Date, so that it can undo what constructors and setters do to it. */
export function tracked(builder: InstanceBuilder, value: unknown): unknown {
  return value instanceof Date || (isContainer(value) && Symbol.iterator in value)
    ? builder.track(value)
    : value;
}
