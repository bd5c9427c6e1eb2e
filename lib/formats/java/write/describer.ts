import { checkCommonOptions } from '../../../classes/options.js';
import type { ClassPlan } from '../../../classes/plan.js';
import type { Registry } from '../../../classes/registry.js';
import { quote } from '../../../errors/error.js';
import type { PrimitiveValue } from '../../java-primitives.js';
import { kindOfValue, typedItems } from '../model/item-types.js';
import { unsupported } from '../model/java-errors.js';
import { isObject, isPlain, type JavaWriteOptions } from '../model/java-object.js';
import { type Facts, factsOf } from '../model/metadata.js';
import { isUnnamed } from '../model/type-table.js';
import { applyPauses } from '../read/call-order.js';
import { describeObject } from './describe-object.js';
import { Declarations } from './property-declarations.js';
import {
  type Arguments,
  Bean,
  dropDefaults,
  literal,
  type Statement,
  type Value,
} from './statement-model.js';

/** An object that has a Bean, with what was known where it was met. */
export interface Subject {
  readonly source: object;
  readonly bean: Bean;
  placeType: string | undefined;
  /** For what a getter returns: its counterpart in a new instance of the class that holds it. */
  baseline?: unknown;
  isDescribed?: boolean;
}

/** What tells one format's model from another's. */
export interface Dialect {
  /** Whether it can change the object that a getter returns. */
  readonly hasGetters: boolean;
  /** The values that the Java program supplies, each with its name. */
  readonly references: ReadonlyMap<unknown, string>;
  /** The delegates whose names are those of factories. */
  readonly factories?: readonly string[] | undefined;
}

const BY_ORIGIN = { by: 'origin' } as const;

/** Makes the model of one graph. Objects wait in a queue, so the graph's depth costs no stack. */
export class Describer {
  readonly registry: Registry;
  readonly context: unknown;
  readonly dialect: Dialect;
  readonly declarations: Declarations;
  /** The first bean for each name that the Java program binds. */
  readonly references = new Map<string, Bean>();
  readonly #subjects = new Map<unknown, Subject>();
  readonly #standIns = new Map<object, unknown>();
  readonly #newInstances = new Map<ClassPlan, object>();
  readonly #queue: Subject[] = [];
  /** What came from a getter, which may yet be found. */
  readonly #awaitingOrigin: Subject[] = [];
  readonly #facts = new Map<unknown, Facts>();

  constructor(options: JavaWriteOptions, dialect: Dialect) {
    this.registry = checkCommonOptions(options);
    this.context = options.context;
    this.dialect = dialect;
    this.declarations = new Declarations(options);
  }

  factsOf(value: object): Readonly<Facts> {
    return factsOf(value, this.#facts);
  }

  /** What the class's defaults are taken from. */
  newInstanceOf(plan: ClassPlan): object {
    const instance = this.#newInstances.get(plan) ?? plan.construct();
    this.#newInstances.set(plan, instance);
    return instance;
  }

  /** The model of a value in a place of this Java type. A bean is empty until `finish`. */
  value(given: unknown, placeType?: string): Value {
    try {
      return this.#value(this.#standInFor(given), placeType);
    } catch (thrown) {
      return new Bean({ by: 'failure', thrown });
    }
  }

  #value(value: unknown, placeType: string | undefined): Value {
    if (value === null || value === undefined)
      return literal(null, isUnnamed(placeType) ? undefined : placeType);
    const known = this.#subjects.get(value);
    if (known) {
      known.bean.mentions++;
      return known.bean;
    }
    const named = this.#named(value);
    if (named) return named;
    if (typeof value === 'function' || typeof value === 'symbol') {
      throw unsupported(
        `Java has nothing like a ${typeof value}`,
        'Name it with registry.constant, or leave it out.',
      );
    }
    if (!isObject(value)) return literal(value as PrimitiveValue, placeType);
    if (isPlain(value) && Object.hasOwn(value, '$value') && !isObject(value.$value)) {
      return literal((value.$value ?? null) as PrimitiveValue | null, String(value.$class));
    }
    const subject = this.#subject(value, placeType);
    (isUnnamed(this.factsOf(value).type) ? this.#awaitingOrigin : this.#queue).push(subject);
    return subject.bean;
  }

  #subject(source: object, placeType: string | undefined): Subject {
    const subject = { source, bean: new Bean(BY_ORIGIN), placeType, baseline: undefined, isDescribed: false };
    this.#subjects.set(source, subject);
    return subject;
  }

  /** What is written by its name alone. */
  #named(value: unknown): Bean | undefined {
    const reference = this.dialect.references.get(value);
    if (reference !== undefined) return this.noteReference(new Bean(BY_ORIGIN), reference);
    const constant = this.registry.constantNames.get(value);
    if (constant === undefined) return undefined;
    const dot = constant.lastIndexOf('.');
    if (dot > 0)
      return new Bean({ by: 'constant', className: constant.slice(0, dot), name: constant.slice(dot + 1) });
    throw unsupported(
      `the constant ${quote(constant)} names no Java class`,
      "Register it under its class and its name, such as 'java.awt.Color.RED'.",
    );
  }

  noteReference(bean: Bean, name: string): Bean {
    bean.making = { by: 'reference', name };
    if (!this.references.has(name)) this.references.set(name, bean);
    return bean;
  }

  #standInFor(value: unknown): unknown {
    if (!isObject(value) || isPlain(value) || this.#isNamed(value)) return value;
    const { writeReplace } = this.registry.planFor(Object.getPrototypeOf(value)).hooks;
    if (!writeReplace) return value;
    if (!this.#standIns.has(value)) this.#standIns.set(value, writeReplace(value));
    return this.#standIns.get(value);
  }

  #isNamed(value: object): boolean {
    return this.dialect.references.has(value) || this.registry.constantNames.has(value);
  }

  /** A list of arguments, with the types that it remembers. */
  arguments(list: unknown): Arguments {
    if (!Array.isArray(list)) throw unsupported('its arguments are not an array', 'Put them in one.');
    const facts = this.factsOf(list);
    const values = typedItems(Array.from(list), undefined, facts).map(({ value, type }) =>
      this.value(value, type),
    );
    return { values, isVariadic: facts.form === 'varargs' };
  }

  /**
   * Makes `value` the result of `getter`, if that is what its place asks for: the file changed
   * what a getter returned, and the value has not been replaced by one that names its class.
   */
  claimResult(
    holder: Bean,
    getter: Statement,
    value: unknown,
    placeType?: string,
    baseline?: unknown,
  ): boolean {
    if (!this.dialect.hasGetters || !isUnnamed(placeType) || !isObject(value) || this.#isNamed(value))
      return false;
    const ownType = this.factsOf(value).type;
    const isBare = isPlain(value)
      ? value.$class === undefined && value.$ref === undefined
      : kindOfValue(value) !== undefined && this.#isBuiltIn(value);
    if (ownType === undefined ? !isBare : !isUnnamed(ownType) || Object.hasOwn(value, '$class')) return false;

    const known = this.#subjects.get(value);
    if (known?.isDescribed || known?.bean.origin) return false;
    if (known) known.bean.mentions++;
    const subject = known ?? this.#subject(value, placeType);
    getter.result = subject.bean;
    subject.placeType = placeType;
    subject.baseline = baseline;
    subject.bean.origin = { holder, statement: getter };
    this.#queue.push(subject);
    return true;
  }

  /** A Date or a typed array is replaced whole: what Java has in its place may not fit the new one. */
  #isBuiltIn(value: object): boolean {
    const { sections, builtin } = this.registry.planFor(Object.getPrototypeOf(value));
    return sections.length === 0 && (builtin.holds === 'items' || builtin.holds === 'entries');
  }

  /** Describes every object that has been met, and all that they lead to. */
  finish(): void {
    for (let next = 0, nextAwaiting = 0; ; ) {
      const subject = next < this.#queue.length ? this.#queue[next++] : this.#awaitingOrigin[nextAwaiting++];
      if (!subject) break;
      if (!subject.isDescribed) this.#describe(subject);
    }
    this.declarations.applyToGuesses();
    for (const { bean } of this.#subjects.values()) dropDefaults(bean);
    for (const { source, bean } of this.#subjects.values()) {
      const pauses = bean.origin && this.factsOf(source).pauses;
      if (pauses) applyPauses(bean, pauses);
    }
  }

  #describe(subject: Subject): void {
    subject.isDescribed = true;
    try {
      describeObject(this, subject);
    } catch (thrown) {
      subject.bean.making = { by: 'failure', thrown };
      subject.bean.statements = [];
    }
  }
}
