import { runTask, type Task } from '../../../classes/tasks.js';
import { XmlArchiveError } from '../../../errors/error.js';
import { origins } from '../document/origin.js';
import { type Field, isModel, type Model, type ScalarType } from '../model/model.js';
import { assign, callFactory, type FieldValues, refers, replaceLeaves } from './create.js';
import { collect, fitOf, hasShape, itemsOf } from './field-values.js';

/** A deep copy of the mapped state. Each copy shares its original's source, and so writes the same text. */
export function cloneObject(model: Model, object: object): object {
  const cloner = new Cloner();
  return cloner.finish(runTask(cloner.object(model, object)));
}

export function cloneField(field: Field, value: unknown): unknown {
  if (typeof value !== 'object') return value;
  const cloner = new Cloner();
  return cloner.finish(runTask(cloner.field(field, value)));
}

class Cloner {
  /** `undefined` while a factory's object waits for its fields. */
  readonly #copies = new Map<unknown, object | undefined>();
  readonly #referring: Array<[Model, object, Field, unknown]> = [];

  *object(model: Model, original: object): Task<object> {
    if (this.#copies.has(original)) return this.#copies.get(original) ?? refuseCycle(model);
    const instance = model.instantiate();
    this.#copies.set(original, instance);
    const values: FieldValues = [];
    for (const field of model.fields) {
      const value = field.get(original);
      const isUnset = value === undefined && (!instance || field.get(instance) === undefined);
      if (!isUnset) values.push([field, yield* this.field(field, value)]);
    }

    const ready = values.filter(([field]) => !refers(field));
    const copy = instance ?? callFactory(model, ready);
    if (instance) for (const [field, value] of values) assign(model, copy, field, value);
    for (const [field, value] of values) if (refers(field)) this.#referring.push([model, copy, field, value]);
    this.#copies.set(original, copy);
    const origin = origins.get(original);
    if (origin) origins.set(copy, origin);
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
    return collect(field, items, field.shape === 'sparse' ? (value as unknown[]).length : 0);
  }

  /** Points references at the copies. Those to objects outside the copied part stay as they are. */
  finish<T>(result: T): T {
    for (const [model, copy, field, value] of this.#referring) {
      const resolved = replaceLeaves(value, (leaf) => this.#copies.get(leaf) ?? leaf);
      assign(model, copy, field, resolved);
    }
    return result;
  }
}

function copyScalar(type: ScalarType, value: unknown): unknown {
  if (typeof value !== 'object' || !type.accepts(value)) return value;
  if (type.target) return Array.isArray(value) ? [...value] : value;
  const { schema } = type;
  if (typeof schema === 'string' || !('list' in schema)) return type.parse(type.print(value));
  return (value as unknown[]).map((item) => copyScalar(schema.list, item));
}

function refuseCycle({ type }: Model): never {
  throw new XmlArchiveError(
    'UNCLOSABLE_CYCLE',
    `an instance of ${type.name} holds itself, and a factory makes it`,
    {
      remedy: 'Map the field that leads back as a `ref`.',
    },
  );
}
