import { entriesOf, membersOf } from '../../../classes/builtins/collections.js';
import { isObject } from '../../../classes/containers.js';
import type { Step } from '../../../errors/path.js';
import { primitiveOf } from '../../java-primitives.js';
import { kindOfValue, type TypedItem, typedEntries, typedItems } from '../model/item-types.js';
import { unsupported } from '../model/java-errors.js';
import { isPlain } from '../model/java-object.js';
import { isSame } from '../model/metadata.js';
import { CLEAR_LABEL, entryLabels, itemLabel, removalLabel } from '../model/order-labels.js';
import { suits, zeroOf } from '../model/primitive-values.js';
import {
  classOf,
  EMPTIED,
  isUnnamed,
  type JavaKind,
  primitiveOfArray,
  refusesNull,
  STRING,
} from '../model/type-table.js';
import type { Describer, Subject } from './describer.js';
import { Bean, literal, type Statement, type Value } from './statement-model.js';

/** The statements that give a Java collection, map or array of this `type` the subject's contents. */
export function describeContents(
  describer: Describer,
  subject: Subject,
  kind: JavaKind | undefined,
  type: string,
): Statement[] {
  if (kind === undefined || kind === 'date') return [];
  const contents = new ContentDescriber(describer, subject, type);
  if (kind === 'map') return contents.entries();
  return type.endsWith('[]') ? contents.slots() : contents.items();
}

function call(name: string, step: Step, ...values: Value[]): Statement {
  return { verb: 'method', name, step, values, label: name === 'clear' ? CLEAR_LABEL : undefined };
}

/** If the subject has a baseline, Java's object starts with those contents, so only the differences are written. */
class ContentDescriber {
  readonly #describer: Describer;
  readonly #subject: Subject;
  readonly #type: string;
  readonly #isEmptied: boolean;
  readonly #baseline: object | undefined;

  constructor(describer: Describer, subject: Subject, type: string) {
    const { source, baseline, metadata, labels } = subject;
    this.#describer = describer;
    this.#subject = subject;
    this.#type = type;
    this.#isEmptied = type.startsWith(EMPTIED) || Boolean(metadata.cleared || labels?.has(CLEAR_LABEL));
    const isAlike = kindOfValue(baseline) === kindOfValue(source);
    this.#baseline = isAlike && !this.#isEmptied ? (baseline as object) : undefined;
  }

  #value({ value, type }: TypedItem, as: 'item' | 'value'): Value {
    const model = this.#describer.value(value, type);
    const refused = this.#refusal(model, as);
    if (refused === undefined) return model;
    const problem = `a ${classOf(this.#type)} cannot hold ${refused}`;
    const thrown = unsupported(problem, 'Remove it, or choose another type with asJava.');
    return new Bean({ by: 'failure', thrown });
  }

  /** What the value is, if Java is known to throw on being given it. */
  #refusal(model: Value, as: 'item' | 'value'): string | undefined {
    if (model.is === 'literal' && model.value === null)
      return refusesNull(classOf(this.#type), as) ? 'null' : undefined;
    const component = this.#type.endsWith('[]') ? this.#type.slice(0, -2) : undefined;
    if (model.is === 'bean' || (component !== STRING && !primitiveOf(component))) return undefined;
    const fits = component === STRING ? typeof model.value === 'string' : suits(component, model.value);
    return fits ? undefined : `a ${typeof model.value}`;
  }

  #getter(key: Value, { value, type }: TypedItem, step: Step, initial: unknown): Statement | undefined {
    const getter = call('get', step, key);
    return this.#describer.claimResult(this.#subject.bean, getter, value, type, initial) ? getter : undefined;
  }

  /** An object is always set, since it may be shared. So is a value that the file set, since that may undo a call. */
  #isUnchanged({ value }: TypedItem, initial: unknown, label: string | undefined): boolean {
    if (this.#subject.labels?.has(label)) return false;
    return !isObject(value) && initial !== undefined && Object.is(value, initial);
  }

  slots(): Statement[] {
    const { source, metadata, labels } = this.#subject;
    const primitive = primitiveOfArray(source);
    const slots = primitive
      ? Array.from(source as ArrayLike<unknown>, (value, index) => ({ index, value, type: primitive }))
      : typedItems(source, isUnnamed(this.#type) ? undefined : this.#type, metadata);
    const zero = zeroOf(this.#type.slice(0, -2));
    return slots.flatMap((slot) => {
      const { index, value } = slot;
      const initial = isUnnamed(this.#type) ? this.#baseline && Reflect.get(this.#baseline, index) : zero;
      const label = labels && itemLabel(index);
      if (value === undefined || this.#isUnchanged(slot, initial, label)) return [];
      const key = literal(index, 'int');
      const statement =
        this.#getter(key, slot, index, initial) ?? call('set', index, key, this.#value(slot, 'value'));
      return Object.assign(statement, { label });
    });
  }

  items(): Statement[] {
    const { source, metadata, labels } = this.#subject;
    const items = typedItems(source, this.#type, metadata);
    if (Array.isArray(source) && items.length < source.length) {
      throw unsupported('a Java list has no holes', 'Fill them with null, or make it an array with asJava.');
    }
    const baseline = this.#baseline ?? [];
    const initial: unknown[] = Array.isArray(baseline) ? baseline : membersOf(baseline);
    const { registry } = this.#describer;
    const beginsAlike =
      initial.length <= items.length &&
      initial.every((value, at) => isUnnamed(items[at]?.type) || isSame(value, items[at]?.value, registry));
    const kept = beginsAlike ? initial.length : 0;
    const statements: Statement[] = [];
    for (const [at, item] of items.entries()) {
      const statement =
        at < kept
          ? this.#getter(literal(at, 'int'), item, at, initial[at])
          : call('add', at, this.#value(item, 'item'));
      if (!statement) continue;
      if (labels) statement.label = itemLabel(at);
      statements.push(statement);
    }
    return this.#isEmptied || kept < initial.length ? [call('clear', undefined), ...statements] : statements;
  }

  entries(): Statement[] {
    const { source, metadata, labels } = this.#subject;
    const given = isPlain(source)
      ? Object.entries(source).filter(([key, value]) => key !== '$java' && value !== undefined)
      : entriesOf(source);
    const initial = new Map(this.#baseline ? entriesOf(this.#baseline) : []);
    const isEmptied = this.#isEmptied || [...initial.keys()].some(isObject);
    if (isEmptied) initial.clear();
    const present = new Set(initial.size > 0 ? given.map(([key]) => key) : []);
    const removals = [...initial.keys()]
      .filter((key) => !present.has(key))
      .map((key) => ({ ...call('remove', undefined, this.#describer.value(key)), label: removalLabel(key) }));
    const keyLabels = labels && entryLabels(given.map(([key]) => key));

    const entries = typedEntries(source, this.#type, metadata, given);
    const additions = entries.flatMap(([key, item], entry) => {
      const before = initial.get(key.value);
      if (this.#isUnchanged(item, before, keyLabels?.[entry])) return [];
      const step: Step = isPlain(source) ? String(key.value) : { entry, part: 'values', key: key.value };
      const keyModel = this.#value(key, 'item');
      const statement =
        this.#getter(keyModel, item, step, before) ?? call('put', step, keyModel, this.#value(item, 'value'));
      return Object.assign(statement, { label: keyLabels?.[entry] });
    });
    return [...(isEmptied ? [call('clear', undefined)] : removals), ...additions];
  }
}
