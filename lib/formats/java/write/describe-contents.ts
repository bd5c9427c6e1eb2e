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
import { classOf, EMPTIED, isUnnamed, primitiveOfArray, refusesNull, STRING } from '../model/type-table.js';
import type { Describer, Subject } from './describer.js';
import { Bean, literal, type Statement, type Value } from './statement-model.js';

/** The statements that give a Java collection, map or array of this `type` the subject's contents. */
export function describeContents(describer: Describer, subject: Subject, type: string): Statement[] {
  const { source, metadata, labels, baseline } = subject;
  const kind = isPlain(source) ? 'map' : kindOfValue(source);
  if (kind === undefined || kind === 'date') return [];
  const isEmptied = type.startsWith(EMPTIED) || Boolean(metadata.cleared || labels?.has(CLEAR_LABEL));
  const isAlike = kindOfValue(baseline) === kindOfValue(source);
  const start = isAlike && !isEmptied ? (baseline as object) : undefined;
  const describe = kind === 'map' ? describeEntries : type.endsWith('[]') ? describeSlots : describeItems;
  return describe({ describer, subject, type, isEmptied, start });
}

interface Container {
  readonly subject: Subject;
  readonly describer: Describer;
  readonly type: string;
  readonly isEmptied: boolean;
  /** The contents that Java's object starts with. Only the differences from them are written. */
  readonly start: object | undefined;
}

function describeSlots(container: Container): Statement[] {
  const { type, start } = container;
  const { source, metadata, labels } = container.subject;
  const primitive = primitiveOfArray(source);
  const slots = primitive
    ? Array.from(source as ArrayLike<unknown>, (value, index) => ({ index, value, type: primitive }))
    : typedItems(source, isUnnamed(type) ? undefined : type, metadata);
  const zero = zeroOf(type.slice(0, -2));
  return slots.flatMap((slot) => {
    const { index, value } = slot;
    const initial = isUnnamed(type) ? start && Reflect.get(start, index) : zero;
    const label = labels && itemLabel(index);
    if (value === undefined || (isUnchanged(slot, initial) && !labels?.has(label))) return [];
    const key = literal(index, 'int');
    const statement =
      getterOf(container, call('get', index, key), slot, initial) ??
      call('set', index, key, modelOf(container, slot, 'value'));
    return Object.assign(statement, { label });
  });
}

function describeItems(container: Container): Statement[] {
  const { describer, type, isEmptied, start = [] } = container;
  const { source, metadata, labels } = container.subject;
  const items = typedItems(source, type, metadata);
  if (Array.isArray(source) && items.length < source.length)
    throw unsupported('a Java list has no holes', 'Fill them with null, or make it an array with asJava.');
  const initial: unknown[] = Array.isArray(start) ? start : membersOf(start);
  const beginsAlike =
    initial.length <= items.length &&
    initial.every(
      (value, at) => isUnnamed(items[at]?.type) || isSame(value, items[at]?.value, describer.registry),
    );
  const kept = beginsAlike ? initial.length : 0;
  const statements = isEmptied || kept < initial.length ? [call('clear', undefined)] : [];
  for (const [at, item] of items.entries()) {
    const statement =
      at < kept
        ? getterOf(container, call('get', at, literal(at, 'int')), item, initial[at])
        : call('add', at, modelOf(container, item, 'item'));
    if (!statement) continue;
    if (labels) statement.label = itemLabel(at);
    statements.push(statement);
  }
  return statements;
}

function describeEntries(container: Container): Statement[] {
  const { describer, type, start } = container;
  const { source, metadata, labels } = container.subject;
  const given = isPlain(source)
    ? Object.entries(source).filter(([key, value]) => key !== '$java' && value !== undefined)
    : entriesOf(source);
  const initial = new Map(start ? entriesOf(start) : []);
  const isEmptied = container.isEmptied || [...initial.keys()].some(isObject);
  if (isEmptied) initial.clear();
  const present = new Set(initial.size > 0 ? given.map(([key]) => key) : []);
  const removals = [...initial.keys()]
    .filter((key) => !present.has(key))
    .map((key) => ({ ...call('remove', undefined, describer.value(key)), label: removalLabel(key) }));
  const keyLabels = labels && entryLabels(given.map(([key]) => key));

  const additions = typedEntries(source, type, metadata, given).flatMap(([key, item], entry) => {
    const before = initial.get(key.value);
    const label = keyLabels?.[entry];
    if (isUnchanged(item, before) && !labels?.has(label)) return [];
    const step: Step = isPlain(source) ? String(key.value) : { entry, part: 'values', key: key.value };
    const keyModel = modelOf(container, key, 'item');
    const statement =
      getterOf(container, call('get', step, keyModel), item, before) ??
      call('put', step, keyModel, modelOf(container, item, 'value'));
    return Object.assign(statement, { label });
  });
  return [...(isEmptied ? [call('clear', undefined)] : removals), ...additions];
}

function call(name: string, step: Step, ...values: Value[]): Statement {
  return { verb: 'method', name, step, values, label: name === 'clear' ? CLEAR_LABEL : undefined };
}

/** An object counts as changed, since it may be shared. A value that the file set stays too: it may undo a call. */
function isUnchanged({ value }: TypedItem, initial: unknown): boolean {
  return !isObject(value) && initial !== undefined && Object.is(value, initial);
}

/** The call of `get`, if the item is that call's result. */
function getterOf(
  of: Container,
  getter: Statement,
  item: TypedItem,
  initial: unknown,
): Statement | undefined {
  return of.describer.claimResult(of.subject.bean, getter, item.value, item.type, initial)
    ? getter
    : undefined;
}

function modelOf({ describer, type }: Container, item: TypedItem, as: 'item' | 'value'): Value {
  const model = describer.value(item.value, item.type);
  const refused = model.is === 'literal' ? refusal(type, model.value, as) : undefined;
  if (refused === undefined) return model;
  const problem = `a ${classOf(type)} cannot hold ${refused}`;
  const thrown = unsupported(problem, 'Remove it, or choose another type with asJava.');
  return new Bean({ by: 'failure', thrown });
}

/** What `value` is, if a container of this type is known to throw on being given it. */
function refusal(type: string, value: unknown, as: 'item' | 'value'): string | undefined {
  if (value === null) return refusesNull(classOf(type), as) ? 'null' : undefined;
  const component = type.endsWith('[]') ? type.slice(0, -2) : undefined;
  const fits =
    component === STRING ? typeof value === 'string' : !primitiveOf(component) || suits(component, value);
  return fits ? undefined : `a ${typeof value}`;
}
