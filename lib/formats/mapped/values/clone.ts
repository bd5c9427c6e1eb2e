import { isObject } from '../../../classes/containers.js';
import type { InstanceBuilder } from '../../../classes/instances/builder.js';
import { runTask, type Task } from '../../../classes/tasks.js';
import { refuse } from '../../../errors/error.js';
import { origins } from '../document/origin.js';
import { type Field, isModel, MapEntry, type Model, type ScalarType } from '../model/model.js';
import { collect, fitOf, hasShape, itemsOf, wordsOf } from './field-values.js';
import { build, createWith, type FieldValues, refers, replaceLeaves, tracked } from './instances.js';

/** A deep copy of the mapped state. Each copy shares its original's source, and so writes the same text. */
export function cloneObject(model: Model, object: object): object {
  return build((builder) => new Cloner(builder).run((cloner) => cloner.object(model, object)));
}

export function cloneField(builder: InstanceBuilder, field: Field, value: unknown): unknown {
  return isObject(value) ? new Cloner(builder).run((cloner) => cloner.field(field, value)) : value;
}

class Cloner {
  readonly #builder: InstanceBuilder;
  /** `undefined` while a factory's object waits for its fields. */
  readonly #copies = new Map<unknown, object | undefined>();
  readonly #referring: Array<[object, Field, unknown]> = [];

  constructor(builder: InstanceBuilder) {
    this.#builder = builder;
  }

  /** References are pointed at the copies last. Those to objects outside the copied part stay as they are. */
  run<T>(start: (cloner: this) => Task<T>): T {
    const result = runTask(start(this));
    const copyOf = (target: unknown): unknown => this.#copies.get(target) ?? target;
    for (const [copy, field, value] of this.#referring)
      field.assign(this.#builder, copy, replaceLeaves(value, copyOf, field.shape === 'sparse'));
    for (const [original, copy] of this.#copies) {
      const origin = origins.get(original as object);
      if (origin) origins.set(this.#builder.resolve(copy as object), origin);
    }
    return result;
  }

  *object(model: Model, original: object): Task<object> {
    if (this.#copies.has(original)) return this.#copies.get(original) ?? refuseCycle(model);
    const instance = model.hasFactory ? undefined : this.#builder.create(model.constructible);
    this.#copies.set(original, instance);
    const values: FieldValues = [];
    for (const field of model.fields) {
      const value = field.get(original);
      const isUnset = value === undefined && (!instance || field.get(instance) === undefined);
      if (!isUnset) values.push([field, yield* this.field(field, value)]);
    }

    const ready = values.filter(([field]) => !refers(field));
    const copy = instance ?? createWith(this.#builder, model, ready);
    for (const [field, value] of values) {
      // An entry's references are resolved with the Map that it goes into.
      if (refers(field) && model.type !== MapEntry) this.#referring.push([copy, field, value]);
      else if (instance) field.assign(this.#builder, copy, value);
    }
    this.#builder.complete(copy);
    this.#copies.set(original, copy);
    return copy;
  }

  *field(field: Field, value: unknown): Task<unknown> {
    if (value == null || !hasShape(field, value)) return value;
    const items = [];
    for (const item of itemsOf(field, value)) {
      const key = field.keys ? copyScalar(field.keys.type, item.key) : item.key;
      const fit = fitOf(field, item.value);
      if (fit) {
        const { variant, content, model } = fit;
        const { type, box } = variant;
        const copy = isModel(type)
          ? yield this.object(model as Model, content as object)
          : copyScalar(type, content);
        items.push({ key, value: box ? box.wrap(copy) : copy });
      } else items.push({ key, value: Array.isArray(item.value) ? [...item.value] : item.value });
    }
    const copy = collect(field, items, field.shape === 'sparse' ? (value as unknown[]).length : 0);
    return refers(field) ? copy : tracked(this.#builder, copy);
  }
}

function copyScalar(type: ScalarType, value: unknown): unknown {
  if (typeof value !== 'object' || !type.accepts(value)) return value;
  const { collection } = type;
  if (!collection) return type.target ? value : type.parse(type.print(value));
  const items = wordsOf(type, value).map((item) => copyScalar(collection.item, item));
  return collection.isSet ? new Set(items) : items;
}

function refuseCycle({ type }: Model): never {
  refuse(
    'UNCLOSABLE_CYCLE',
    `an instance of ${type.name} holds itself, and a factory makes it`,
    'Map the field that leads back as a `ref`.',
  );
}
