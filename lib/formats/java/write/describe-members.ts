import { isObject } from '../../../classes/containers.js';
import { looksLikeClock } from '../../../classes/defaults.js';
import { quote } from '../../../errors/error.js';
import { isPrimitive } from '../../java-primitives.js';
import { kindOfValue } from '../model/item-types.js';
import { unsupported } from '../model/java-errors.js';
import {
  decapitalize,
  entryIn,
  isPlain,
  type JavaCall,
  type JavaObject,
  nameOfKey,
} from '../model/java-object.js';
import type { Metadata } from '../model/metadata.js';
import { isSame } from '../model/metadata.js';
import { callLabel, propertyLabel } from '../model/order-labels.js';
import { OBJECT, UNNAMED } from '../model/type-table.js';
import type { Describer, Subject } from './describer.js';
import { type Bean, NO_ARGUMENTS, type Statement, type Value } from './statement-model.js';
import { arrangeStatements } from './statement-order.js';

const OWN_KEYS = new Set(
  'class arguments method enum field name ref calls java serial factory attributes content tag text'
    .split(' ')
    .map((name) => `$${name}`),
);

/** Turns one object's properties and kept calls into its statements. */
export class MemberDescriber {
  readonly #describer: Describer;
  readonly #bean: Bean;
  readonly #metadata: Metadata;
  readonly #classNames: readonly string[];
  readonly #labels: ReadonlySet<string> | undefined;

  /** `classNames` are those of its class and its superclasses, the most derived first. */
  constructor(
    describer: Describer,
    { source, bean }: Pick<Subject, 'source' | 'bean'>,
    classNames: readonly string[],
  ) {
    this.#describer = describer;
    this.#bean = bean;
    this.#metadata = describer.metadataOf(source);
    this.#classNames = classNames;
    this.#labels = this.#metadata.order && new Set(this.#metadata.order.map(([label]) => label));
  }

  /** `baseline` is an object with the values that Java begins with. */
  describe(
    state: ReadonlyMap<string, unknown>,
    baseline?: unknown,
    contents: readonly Statement[] = [],
  ): void {
    const members: Statement[] = [];
    for (const [key, value] of state) {
      const name = nameOfKey(key);
      if (name === undefined && !OWN_KEYS.has(key)) {
        throw unsupported(
          `its key ${quote(key)} means nothing`,
          `If Java has that name, spell it "$${key}".`,
        );
      }
      if (name !== undefined && value !== undefined) members.push(this.#member(key, name, value, baseline));
    }
    const calls = state.has('$calls')
      ? Array.from(listIn(state, '$calls'), (call, at) => this.#call(call, at, baseline))
      : [];
    const { contentsGoFirst } = this.#describer.dialect;
    this.#bean.calls = calls;
    this.#bean.statements = arrangeStatements(
      this.#bean,
      { members, calls, contents },
      this.#metadata,
      contentsGoFirst,
    );
    if (state.has('$attributes')) this.#bean.attributes = attributesOf(state.get('$attributes'));
    if (state.has('$content')) {
      const list = listIn(state, '$content');
      this.#bean.content = this.#describer.arguments(list).values;
    }
  }

  #typeOf(key: string): string | undefined {
    return this.#describer.declarations.typeOf(this.#classNames, key) ?? entryIn(this.#metadata.types, key);
  }

  /** The model of the value of the property `key`. */
  value(key: string, value: unknown): Value {
    const type = this.#typeOf(key);
    const model = this.#describer.value(value, type);
    const [className] = this.#classNames;
    const { references } = this.#metadata;
    const isReference = type === undefined ? references?.includes(key) : !isPrimitive(type);
    // A pair from `asJava` says its own type.
    const bare = model.is === 'literal' && !isObject(value) ? model : undefined;
    if (bare && isReference) bare.isReference = true;
    if (className === undefined) return model;
    const { declarations } = this.#describer;
    if (references && (isReference || type))
      declarations.noteDeclared(className, key, isReference ? OBJECT : (type as string));
    else if (bare && type === undefined && typeof value !== 'string')
      declarations.noteUndeclared(className, key, bare);
    if (bare && typeof value === 'number') declarations.noteNumber(className, key, bare);
    return model;
  }

  #member(key: string, name: string, value: unknown, baseline: unknown): Statement {
    const describer = this.#describer;
    const { fields, spellings, types, pinned } = this.#metadata;
    const fieldOf = entryIn(fields, key) ?? describer.declarations.fieldOf(this.#classNames, key);
    const statement: Statement = {
      verb: fieldOf === undefined ? 'property' : 'field',
      name,
      className: fieldOf || undefined,
      spelling: entryIn(spellings, key),
      step: key,
      values: NO_ARGUMENTS.values,
      isDefault: false,
      label: this.#labels && propertyLabel(key),
    };
    const hasInitial = isObject(baseline) && key in baseline;
    const initial = hasInitial ? (baseline as JavaObject)[key] : undefined;
    if (!describer.claimResult(this.#bean, statement, value, entryIn(types, key), initial)) {
      statement.values = [this.value(key, value)];
      // A statement that the file has may undo an earlier one, so it stays.
      const isStated = pinned?.includes(key) || this.#labels?.has(statement.label as string);
      statement.isDefault = hasInitial && !isStated && this.#isDefault(value, initial);
    }
    const [className] = this.#classNames;
    const isKnownProperty = fieldOf === undefined && entryIn(types, key) !== undefined;
    if (className !== undefined && !isKnownProperty)
      describer.declarations.noteMember(className, key, statement);
    return statement;
  }

  /** A time is never a default: an instance made now may have the same one, but Java's will not. */
  #isDefault(value: unknown, initial: unknown): boolean {
    return (
      isSame(value, initial, this.#describer.registry) &&
      kindOfValue(value) !== 'date' &&
      !looksLikeClock(value)
    );
  }

  #call(call: unknown, index: number, baseline: unknown): Statement {
    const { method, field, class: className, arguments: list = [], result } = Object(call) as JavaCall;
    const name = field ?? method;
    if (typeof name !== 'string' || typeof (className ?? '') !== 'string') {
      throw unsupported(
        'one of its `$calls` names no method or field',
        "Write each as { method: 'add', arguments: [1] }.",
      );
    }
    const statement: Statement = {
      ...this.#describer.arguments(list),
      verb: field === undefined ? 'method' : 'field',
      name,
      className,
      isStatic: className !== undefined,
      step: '$calls',
      label: callLabel(index),
    };
    this.#describer.claimResult(this.#bean, statement, result, UNNAMED, initialResult(statement, baseline));
    return statement;
  }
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
