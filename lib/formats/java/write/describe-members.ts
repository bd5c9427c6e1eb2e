import { isObject } from '../../../classes/containers.js';
import { looksLikeClock } from '../../../classes/defaults.js';
import { quote } from '../../../errors/error.js';
import { isPrimitive } from '../../java-primitives.js';
import { kindOfValue } from '../model/item-types.js';
import { unsupported } from '../model/java-errors.js';
import { decapitalize, entryIn, isPlain, type JavaCall, nameOfKey } from '../model/java-object.js';
import { isSame } from '../model/metadata.js';
import { callLabel, propertyLabel } from '../model/order-labels.js';
import { OBJECT, UNNAMED } from '../model/type-table.js';
import type { Describer, Subject } from './describer.js';
import { NO_ARGUMENTS, type Statement, type Value } from './statement-model.js';
import { arrangeStatements } from './statement-order.js';

const OWN_KEYS = new Set(
  'class arguments method enum field name ref calls java serial factory attributes content tag text'
    .split(' ')
    .map((name) => `$${name}`),
);

/** Gives a subject's bean its statements: the properties and `$calls` in `state`, and `contents`. */
export function describeMembers(
  describer: Describer,
  subject: Subject,
  state: ReadonlyMap<string, unknown>,
  contents: readonly Statement[] = [],
): void {
  const { bean, metadata } = subject;
  const members: Statement[] = [];
  for (const [key, value] of state) {
    const name = nameOfKey(key);
    if (name === undefined && !OWN_KEYS.has(key))
      throw unsupported(`its key ${quote(key)} means nothing`, `If Java has that name, spell it "$${key}".`);
    if (name !== undefined && value !== undefined)
      members.push(describeMember(describer, subject, key, value));
  }
  if (state.has('$calls'))
    bean.calls = Array.from(listIn(state, '$calls'), (call, at) =>
      describeCall(describer, subject, call, at),
    );
  const groups = { members, calls: bean.calls, contents };
  bean.statements = arrangeStatements(bean, groups, metadata, describer.dialect.contentsGoFirst);
  if (state.has('$attributes')) bean.attributes = attributesOf(state.get('$attributes'));
  if (state.has('$content')) bean.content = describer.arguments(listIn(state, '$content')).values;
}

/** The model of the value of the property `key`. */
export function propertyValue(
  describer: Describer,
  subject: Subject,
  key: string,
  value: unknown,
  type = propertyType(describer, subject, key),
): Value {
  const { classNames } = subject;
  const { references } = subject.metadata;
  const model = describer.value(value, type);
  const isReference = type === undefined ? references?.includes(key) : !isPrimitive(type);
  // A pair from `asJava` says its own type.
  const bare = model.is === 'literal' && !isObject(value) ? model : undefined;
  if (bare && isReference) bare.isReference = true;
  if (classNames[0] === undefined) return model;
  const usage = describer.declarations.usageOf(classNames[0], key);
  if (references && (isReference || type)) usage.declared ??= isReference ? OBJECT : type;
  else if (bare && type === undefined && typeof value !== 'string') usage.undeclared.push(bare);
  if (bare && typeof value === 'number') usage.noteNumber(bare);
  return model;
}

function propertyType({ declarations }: Describer, subject: Subject, key: string): string | undefined {
  return declarations.typeOf(subject.classNames, key) ?? entryIn(subject.metadata.types, key);
}

function describeMember(describer: Describer, subject: Subject, key: string, value: unknown): Statement {
  const { bean, classNames, baseline, labels } = subject;
  const { fields, spellings, types, pinned } = subject.metadata;
  const fieldOf = entryIn(fields, key) ?? describer.declarations.fieldOf(classNames, key);
  const statement: Statement = {
    verb: fieldOf === undefined ? 'property' : 'field',
    name: nameOfKey(key) as string,
    className: fieldOf || undefined,
    spelling: entryIn(spellings, key),
    type: propertyType(describer, subject, key),
    step: key,
    values: NO_ARGUMENTS.values,
    isDefault: false,
    label: labels && propertyLabel(key),
  };
  const hasInitial = isObject(baseline) && key in baseline;
  const initial = hasInitial ? (baseline as Record<string, unknown>)[key] : undefined;
  if (!describer.claimResult(bean, statement, value, entryIn(types, key), initial)) {
    statement.values = [propertyValue(describer, subject, key, value, statement.type)];
    // A statement that the file has may undo an earlier one, so it stays.
    const isStated = pinned?.includes(key) || labels?.has(statement.label);
    statement.isDefault = hasInitial && !isStated && isDefault(describer, value, initial);
  }
  const isKnownProperty = fieldOf === undefined && entryIn(types, key) !== undefined;
  if (classNames[0] !== undefined && !isKnownProperty)
    describer.declarations.usageOf(classNames[0], key).noteMember(statement);
  return statement;
}

/** A time is never a default: an instance made now may have the same one, but Java's will not. */
function isDefault({ registry }: Describer, value: unknown, initial: unknown): boolean {
  return isSame(value, initial, registry) && kindOfValue(value) !== 'date' && !looksLikeClock(value);
}

function describeCall(
  describer: Describer,
  { bean, baseline }: Subject,
  call: unknown,
  at: number,
): Statement {
  const { method, field, class: className, arguments: list = [], result } = Object(call) as JavaCall;
  const name = field ?? method;
  if (typeof name !== 'string' || typeof (className ?? '') !== 'string') {
    throw unsupported(
      'one of its `$calls` names no method or field',
      "Write each as { method: 'add', arguments: [1] }.",
    );
  }
  const statement: Statement = {
    ...describer.arguments(list),
    verb: field === undefined ? 'method' : 'field',
    name,
    className,
    isStatic: className !== undefined,
    step: '$calls',
    label: callLabel(at),
  };
  describer.claimResult(bean, statement, result, UNNAMED, initialResult(statement, baseline));
  return statement;
}

/** What a getter among the `$calls` returns in a new instance of a registered class. */
function initialResult({ verb, name, values: [key] }: Statement, baseline: unknown): unknown {
  if (!isObject(baseline) || (verb === 'method' && !name.startsWith('get'))) return undefined;
  if (key?.is === 'literal')
    return baseline instanceof Map ? baseline.get(key.value) : Reflect.get(baseline, `${key.value}`);
  const property = verb === 'field' ? name : decapitalize(name.slice('get'.length));
  return Object.hasOwn(baseline, property) ? Reflect.get(baseline, property) : undefined;
}

function listIn(state: ReadonlyMap<string, unknown>, key: string): unknown[] {
  const list = state.get(key) ?? [];
  if (Array.isArray(list)) return list;
  throw unsupported(`its \`${key}\` is not an array`, 'Make it one.');
}

function attributesOf(attributes: unknown): Array<[string, string]> {
  const entries = isPlain(attributes) ? Object.entries(attributes) : undefined;
  if (entries?.every((entry): entry is [string, string] => typeof entry[1] === 'string')) return entries;
  throw unsupported('its `$attributes` is not an object of strings', 'Make it one.');
}
