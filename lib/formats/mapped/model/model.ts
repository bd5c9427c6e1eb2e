import type { Class } from '../../../classes/hooks.js';
import { callHook, callUserCode } from '../../../errors/user-code.js';

import type { Name } from '../text/names.js';
import { type Field, isModel } from './field.js';
import { Layout } from './layout.js';

export type Factory = (fields: object) => object;

export type ModelParts = Pick<
  Model,
  'type' | 'name' | 'typeName' | 'base' | 'ownFields' | 'marker' | 'create' | 'isChoice'
>;

/** Counts subclass mappings, each of which may add element names to layouts that were made before it. */
let revision = 0;

/** The model behind each public `Mapping`. */
export const models = new WeakMap<object, Model>();

/** A `MappingSpec`, checked and with its defaults filled in. */
export class Model {
  readonly type: Class;
  readonly name: Name | undefined;
  readonly typeName: Name;
  readonly base: Model | undefined;
  readonly ownFields: readonly Field[];
  /** What tells the classes of its family apart: an attribute, or the element's name. */
  readonly marker: Name | 'element';
  readonly create: 'new' | 'blank' | Factory;
  /** Whether an object may have only one of its fields set. */
  readonly isChoice?: boolean | undefined;
  /** Those of its base first. */
  readonly fields: readonly Field[];
  /** Itself, and every mapping that extends it at any remove. */
  readonly family: Model[] = [];
  #layout: Layout | undefined;
  #revision = -1;
  #pristine: object | undefined;

  constructor(parts: ModelParts) {
    this.type = parts.type;
    this.name = parts.name;
    this.typeName = parts.typeName;
    this.base = parts.base;
    this.ownFields = parts.ownFields;
    this.marker = parts.marker;
    this.create = parts.create;
    this.isChoice = parts.isChoice;
    this.fields = [...(parts.base?.fields ?? []), ...parts.ownFields];
    // Fields that clash are refused now if they can be, and before the base mapping learns of this one.
    this.family.push(this);
    if (!this.fields.some((field) => field.isDeferred)) this.#layout = new Layout(this);
    for (let model = this.base; model; model = model.base) model.family.push(this);
    if (parts.base) revision++;
  }

  get root(): Model {
    return this.base?.root ?? this;
  }

  get layout(): Layout {
    if (this.#revision !== revision) this.#layout = new Layout(this);
    this.#revision = revision;
    return this.#layout as Layout;
  }

  get idField(): Field | undefined {
    return this.layout.idField;
  }

  /** The mapping in this family whose class is exactly that of `value`. */
  modelOf(value: unknown, preferred?: Model): Model | undefined {
    if (typeof value !== 'object' || value === null) return undefined;
    const prototype = Object.getPrototypeOf(value);
    if (preferred?.type.prototype === prototype && this.family.includes(preferred as Model)) return preferred;
    return this.family.find((model) => model.type.prototype === prototype);
  }

  /** An instance, unless it takes a factory and its fields to make one. */
  instantiate(): object | undefined {
    if (typeof this.create === 'function') return undefined;
    if (this.create === 'blank') return Object.create(this.type.prototype);
    return callUserCode(`new ${this.type.name}()`, () => new (this.type as unknown as new () => object)());
  }

  /** What the class itself puts in a field, and so what stays there where a document says nothing. */
  initialValue(field: Field): unknown {
    return this.create === 'new' ? field.get(this.sample() as object) : undefined;
  }

  /** An instance as reading would begin it, made once. A factory has none. */
  sample(): object | undefined {
    this.#pristine ??= this.instantiate();
    return this.#pristine;
  }

  callHook(object: object, name: `${'before' | 'after'}Xml${'Read' | 'Write'}`, ...values: unknown[]): void {
    const hook: unknown = (object as Record<string, unknown>)[name];
    if (typeof hook !== 'function') return;
    const label = `${this.type.name}.${name}`;
    callHook(label, () => hook.apply(object, values));
  }
}

/** The models that a document of `start` may hold, itself first. */
export function reachableModels(start: Model): Set<Model> {
  const found = new Set([start]);
  for (const model of found) {
    for (const relative of model.root.family) found.add(relative);
    for (const { type } of model.fields.flatMap((field) => field.variants()))
      if (isModel(type)) found.add(type);
  }
  return found;
}
