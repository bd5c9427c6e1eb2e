import { runTask, type Task } from '../../../classes/tasks.js';
import { type Field, isModel, Model, type ScalarType } from '../model/model.js';
import { type FieldItem, fitOf, hasShape, isNothing, itemsOf } from './field-values.js';

/** Marks the back edge of a cycle. The number of levels that it goes up follows. */
const CYCLE = Symbol('cycle');
export const NOTHING: readonly unknown[] = [undefined];
const EMPTY: readonly unknown[] = [0];

/** Flattens mapped state into tokens, so that equal values have equal tokens. It takes ill-typed values too. */
class Flattener {
  readonly tokens: unknown[] = [];
  readonly #depths = new Map<object, number>();

  *object(model: Model, object: object): Task<void> {
    const depth = this.#depths.get(object);
    if (depth !== undefined) {
      this.tokens.push(CYCLE, this.#depths.size - depth);
      return;
    }
    this.#depths.set(object, this.#depths.size);
    this.tokens.push(model.root.modelOf(object));
    for (const field of model.fields) {
      const value = field.get(object);
      yield* this.field(model, field, value === undefined ? field.default : value);
    }
    this.#depths.delete(object);
  }

  *field(owner: Model, field: Field, value: unknown): Task<void> {
    const { tokens } = this;
    if (isNothing(owner, field, value)) tokens.push(undefined);
    else if (!hasShape(field, value)) tokens.push(value);
    else {
      const items = keyed(field, itemsOf(field, value));
      if (field.shape !== 'single') tokens.push(items.length);
      if (field.shape === 'sparse') tokens.push((value as unknown[]).length);
      const starts: number[] = [];
      for (const item of items) {
        starts.push(tokens.length);
        if (field.keys) tokens.push(item.key);
        const fit = fitOf(field, item.value);
        if (!fit || (field.emptyItemsAsNull && item.value === '')) {
          tokens.push(item.value === '' && field.emptyItemsAsNull ? null : (item.value ?? null));
          continue;
        }
        const { variant, content, model } = fit;
        if (field.variants().length > 1) tokens.push(field.variants().indexOf(variant));
        if (isModel(variant.type)) yield this.object(model as Model, content as object);
        else tokens.push(canonicalText(variant.type, content));
      }
      if (field.isSet) this.#sortMembers(starts);
    }
  }

  /** A Set's order does not count. `starts` says where the tokens of each member begin. */
  #sortMembers(starts: readonly number[]): void {
    const members = starts.map((start, index) => this.tokens.slice(start, starts[index + 1]));
    this.tokens.length = starts[0] ?? this.tokens.length;
    const sorted = members.map((tokens) => ({ tokens, key: tokens.map(textOf).join('') })).sort(byKey);
    for (const token of sorted.flatMap(({ tokens }) => tokens)) this.tokens.push(token);
  }
}

/** A map's items by the text of their keys, since their order does not count. */
function keyed({ shape, keys }: Field, items: FieldItem[]): FieldItem[] {
  if (shape !== 'map' || !keys) return items;
  return items
    .map((item) => ({ ...item, key: keys.type.accepts(item.key) ? keys.type.print(item.key) : item.key }))
    .sort(byKey);
}

function byKey(a: { key: unknown }, b: { key: unknown }): number {
  return Number(String(a.key) > String(b.key)) - Number(String(a.key) < String(b.key));
}

function canonicalText(type: ScalarType, value: unknown): string {
  const text = type.print(value);
  return type.collection?.isSet ? text.split(' ').sort().join(' ') : text;
}

function textOf(token: unknown): string {
  const isOpaque = typeof token === 'object' || typeof token === 'function';
  return `${token instanceof Model ? token.typeName.localName : isOpaque ? '' : String(token)}\0`;
}

export function stateOfObject(model: Model, object: object): readonly unknown[] {
  const flattener = new Flattener();
  runTask(flattener.object(model, object));
  return flattener.tokens;
}

/** A snapshot of a field's value, which later changes to the value leave alone. */
export function stateOfField(owner: Model, field: Field, value: unknown): readonly unknown[] {
  // Most absent fields are one of these two, and every object that is read keeps their snapshots.
  if (isNothing(owner, field, value)) return NOTHING;
  if (field.shape === 'list' && Array.isArray(value) && value.length === 0) return EMPTY;
  const flattener = new Flattener();
  runTask(flattener.field(owner, field, value));
  return flattener.tokens;
}

export function isSameState(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((token, index) => Object.is(token, b[index]));
}

/** FNV-1a, as an unsigned 32-bit integer. */
export function hashOf(state: readonly unknown[]): number {
  let hash = 0x811c9dc5;
  for (const text of state.map(textOf)) {
    for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  }
  return hash >>> 0;
}
