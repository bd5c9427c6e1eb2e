import { LossCheck } from '../../../classes/checks/loss-check.js';
import { isObject } from '../../../classes/containers.js';
import { checkCommonOptions } from '../../../classes/options.js';
import type { ClassPlan } from '../../../classes/plan.js';
import type { Registry } from '../../../classes/registry.js';
import { quote } from '../../../errors/error.js';
import type { PrimitiveValue } from '../../java-primitives.js';
import { kindOfValue, typedItems } from '../model/item-types.js';
import { unsupported } from '../model/java-errors.js';
import { isPlain, type JavaWriteOptions } from '../model/java-object.js';
import { type Metadata, metadataOf } from '../model/metadata.js';
import { isUnnamed } from '../model/type-table.js';
import { PropertyDeclarations } from './property-declarations.js';
import {
  type Arguments,
  Bean,
  dropDefaults,
  literal,
  type Statement,
  type Value,
} from './statement-model.js';
import { applyPauses } from './statement-order.js';

const BY_ORIGIN = { by: 'origin' } as const;

/** A JavaScript object, its bean, and what is known of it. */
export class Subject {
  readonly source: object;
  readonly bean = new Bean(BY_ORIGIN);
  readonly metadata: Readonly<Metadata>;
  /** The labels of the statements that the file had, if their order was recorded. */
  readonly labels: ReadonlySet<string | undefined> | undefined;
  /** The Java type of the place where it was first met. */
  placeType: string | undefined;
  /** Its Java class and superclasses, the most derived first, as far as they are known. */
  classNames: readonly string[] = [];
  /** An object with the values that Java's begins with. */
  baseline: unknown;
  isDescribed = false;

  constructor(source: object, metadata: Metadata) {
    this.source = source;
    this.metadata = metadata;
    this.labels = metadata.order && new Set(metadata.order.map(([label]) => label));
  }
}

/** The differences between JavaBeans and Unidata that affect the model. */
export interface Dialect {
  /** Whether it can change the object that a getter returns. */
  readonly hasGetters: boolean;
  /** Whether its own writer gives a collection its items before its properties. Setters may depend on that. */
  readonly contentsGoFirst: boolean;
  /** The values that the Java program supplies, each with its name. */
  readonly references: ReadonlyMap<unknown, string>;
  /** The delegates whose names are those of factories. */
  readonly factories?: readonly string[] | undefined;
}

/** Makes the model of one graph. Objects wait in a queue, so the graph's depth costs no stack. */
export class Describer {
  readonly registry: Registry;
  readonly context: unknown;
  readonly dialect: Dialect;
  readonly declarations: PropertyDeclarations;
  /** The first bean for each name that the Java program binds. */
  readonly references = new Map<string, Bean>();
  readonly #subjects = new Map<unknown, Subject>();
  readonly #standIns = new Map<object, unknown>();
  readonly #newInstances = new Map<ClassPlan, object>();
  readonly #queue: Subject[] = [];
  /** Objects that were read from a getter. They are described last, so that their getter is found first. */
  readonly #awaitingOrigin: Subject[] = [];
  readonly #metadata = new Map<unknown, Metadata>();

  constructor(options: JavaWriteOptions, dialect: Dialect) {
    this.registry = checkCommonOptions(options);
    this.context = options.context;
    this.dialect = dialect;
    this.declarations = new PropertyDeclarations(options);
  }

  /** Whether any object has times that count through its whole document. */
  get isTimed(): boolean {
    return [...this.#metadata.values()].some(({ passedAt }) => passedAt);
  }

  metadataOf(value: object): Readonly<Metadata> {
    return metadataOf(value, this.#metadata);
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
      const standIn = this.#standInFor(given);
      const model = this.#value(standIn, placeType);
      if (standIn !== given && model.is === 'bean' && model.mentions === 1) {
        const check = LossCheck.for(this.registry.planOf(given));
        model.checks = [(reporter, path) => check?.runOnReplaced(reporter, given as object, path)];
      }
      return model;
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
    (isUnnamed(subject.metadata.type) ? this.#awaitingOrigin : this.#queue).push(subject);
    return subject.bean;
  }

  #subject(source: object, placeType: string | undefined): Subject {
    const subject = new Subject(source, this.metadataOf(source));
    subject.placeType = placeType;
    this.#subjects.set(source, subject);
    return subject;
  }

  /** The bean for an external or a registered constant, which is written by its name alone. */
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
    bean.creation = { by: 'reference', name };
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

  /** The model of an argument. Its `type` is empty where the file had an object or null. */
  argument(value: unknown, type: string | undefined): Value {
    const model = this.value(value, type || undefined);
    if (type === '' && model.is === 'literal' && !isObject(value)) model.isReference = true;
    return model;
  }

  /** A list of arguments, with the types that it remembers. */
  arguments(list: unknown): Arguments {
    if (!Array.isArray(list)) throw unsupported('its arguments are not an array', 'Put them in one.');
    const metadata = this.metadataOf(list);
    const values = typedItems(Array.from(list), undefined, metadata).map(({ value, type, index }) =>
      this.argument(value, metadata.parameters?.[index] ?? type),
    );
    return { values, isVariadic: metadata.form === 'varargs' };
  }

  /**
   * Makes `value` the result of `getter` and returns true, if the file reached this place through a getter,
   * and the user has not put a value there that names its own class.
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
    const ownType = this.metadataOf(value).type;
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

  /** Calls `describe` for every object that has been met, and for all that those lead to. */
  finish(describe: (describer: Describer, subject: Subject) => void): void {
    for (let next = 0, nextAwaiting = 0; ; ) {
      const subject = next < this.#queue.length ? this.#queue[next++] : this.#awaitingOrigin[nextAwaiting++];
      if (!subject) break;
      if (subject.isDescribed) continue;
      subject.isDescribed = true;
      try {
        describe(this, subject);
      } catch (thrown) {
        Object.assign(subject.bean, { creation: { by: 'failure', thrown }, statements: [] });
      }
    }
    this.declarations.applyToGuesses();
    for (const { bean } of this.#subjects.values()) dropDefaults(bean);
    for (const { bean, metadata } of this.#subjects.values())
      if (metadata.pauses) applyPauses(bean, metadata.pauses);
  }
}
