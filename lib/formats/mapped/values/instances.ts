// How objects are made and given their values, for reading and for cloning alike.

import { setSparseLength } from '../../../classes/builtins/collections.js';
import { isContainer } from '../../../classes/containers.js';
import { InstanceBuilder, type Locator } from '../../../classes/instances/builder.js';
import { canMerge } from '../../../classes/instances/merge.js';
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
  const fields = Object.fromEntries(values.map(([{ name }, value]) => [name, value]));
  const object = builder.create(model.constructible, fields);
  if (!model.isInstance(object))
    refuse(
      'HOOK_MISUSE',
      `\`create\` returned ${describeValue(object)}`,
      `Make it return an instance of ${model.type.name}.`,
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
  const fixed = assigned.find((field) => !takesValue(sample ?? object, field));
  if (fixed) {
    const remedy = refers(fixed)
      ? 'Give it a setter: references are filled in after the objects are made.'
      : 'Give it a setter, or pass it to the constructor in `create`.';
    refuse('STATE_LOSS', `${model.type.name}.${fixed.name} cannot be assigned on reading`, remedy);
  }
  readable.add(model);
}

/** A read-only property takes a value too, if it always holds the same object and that can be read into. */
function takesValue(object: object, field: Field): boolean {
  if (isAssignable(object, field.name)) return true;
  const held = field.get(object);
  const isByParts =
    field.shape !== 'single' ||
    field.variants().every(({ type }) => isModel(type) || (!type.isOpaque && !type.target));
  return isByParts && held === field.get(object) && canMerge(held, held);
}

/** Whether the field's value may hold references, which wait until all objects are there. */
export function refers(field: Field): boolean {
  return field.variants().some(({ type }) => {
    if (!isModel(type)) return type.target !== undefined;
    return field.keys?.place === 'entry' && type.fields.some(refers);
  });
}

/** A field's value with each of its references passed through `replace`. One that gives `undefined` is dropped. */
export function replaceLeaves(
  value: unknown,
  replace: (leaf: unknown) => unknown,
  isSparse = false,
): unknown {
  if (!(value instanceof Map || value instanceof Set || Array.isArray(value))) return replace(value);
  const entries = Array.isArray(value) ? Object.entries(value) : [...value.entries()];
  const kept = entries.flatMap(([key, item]): Array<[unknown, unknown]> => {
    const replaced = replaceLeaves(item, replace);
    return replaced === undefined && item !== undefined ? [] : [[key, replaced]];
  });
  if (value instanceof Map) return new Map(kept);
  if (value instanceof Set) return new Set(kept.map(([, item]) => item));
  if (!isSparse && entries.length === value.length) return kept.map(([, item]) => item);
  // A sparse array keeps its indexes and its length.
  const sparse: unknown[] = [];
  setSparseLength(sparse, value.length);
  return Object.assign(sparse, Object.fromEntries(kept as Array<[string, unknown]>));
}

/** Tells the builder of a new collection or Date, so that it can undo what constructors and setters do to it. */
export function tracked(builder: InstanceBuilder, value: unknown): unknown {
  return value instanceof Date || (isContainer(value) && Symbol.iterator in value)
    ? builder.track(value)
    : value;
}
