import { XmlArchiveError } from '../errors/error.js';
import type { Class, ObjectInput, ObjectOutput } from './hooks.js';

/** Saved values by field name. */
export type Fields = Record<string, unknown>;

/** Lifts one section's fields by one version. Declared as a method, so that it may name its own field types. */
export type Migration = { lift(fields: Fields): Fields }['lift'];

/** Any string. Editors offer the names of the properties of `T`. */
type FieldName<T> = (keyof T & string) | (string & {});

/** How a class is named, taken apart and rebuilt. */
export interface ClassSpec<T = object> {
  /** The name in archives; by default the class's own, which minifiers change. */
  name?: string;
  /** The properties that this class owns, or `'infer'` to take them from one new instance. */
  fields?: ReadonlyArray<FieldName<T>> | 'infer';
  /** Getter and setter pairs to save as well, or `true` for all. */
  accessors?: ReadonlyArray<FieldName<T>> | boolean;
  /** Properties and getters that are never saved, by name or symbol. `'#name'` names a private field. */
  transient?: ReadonlyArray<FieldName<T> | symbol>;
  /** `'blank'` runs no constructor. A factory is given the saved fields. */
  create?: 'new' | 'blank' | { create(fields: Fields): T }['create'];
  /** Fields passed to the constructor, in order. */
  constructorFields?: ReadonlyArray<FieldName<T>>;
  /** The class's version, 1 by default. `'computed'` hashes its name and `fields`. */
  suid?: number | 'computed';
  /** `{ 1: lift }` lifts a section from version 1 to 2. */
  migrations?: Readonly<Record<number, Migration>>;
  /** Former names of the class. */
  aliases?: readonly string[];
  /** Former names of fields: `{ old: 'new' }`. */
  fieldAliases?: Readonly<Record<string, FieldName<T>>>;
  /** Takes the name over from another class, such as an earlier copy of a reloaded one. */
  replace?: boolean;
}

interface DelegateBase {
  /** The name in archives; by default the class's own. */
  name?: string;
  /** The version of what is written, 1 by default. `create` sees an older one as `input.suid`. */
  suid?: number;
  /** Also takes instances of subclasses. */
  subclasses?: boolean;
  /** Among delegates that apply, the highest wins, and then the nearest class's. 0 by default. */
  priority?: number;
  /** Takes the name over from another class or delegate. */
  replace?: boolean;
}

/** Saves a class that you cannot change as a series of values. */
export interface ValueDelegate<T> extends DelegateBase {
  write(value: T, out: ObjectOutput): void;
  create(input: ObjectInput): T;
  /** Reads what `create` left. Only these values may lead back to the object. */
  fill?(value: T, input: ObjectInput): void;
}

/** Saves a class that you cannot change as one string. */
export interface TextDelegate<T> extends DelegateBase {
  toText(value: T): string;
  fromText(text: string): T;
}

export type Delegate<T> = ValueDelegate<T> | TextDelegate<T>;

/** @internal */
export interface ClassEntry {
  readonly name: string;
  readonly type: Class;
  readonly spec: ClassSpec;
}

/** @internal */
export interface DelegateEntry {
  readonly name: string;
  readonly type: Class;
  readonly delegate: Delegate<object>;
  readonly suid: number;
}

type Rule = readonly [accepts: (value: unknown) => boolean, expected: string];

const isNames = (value: unknown): boolean =>
  Array.isArray(value) && value.every((name) => typeof name === 'string');
const isVersion = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
const isTableOf = (type: string, value: unknown): boolean =>
  typeof value === 'object' && value !== null && Object.values(value).every((item) => typeof item === type);

const NAMES: Rule = [isNames, 'a list of names'];
const BOOLEAN: Rule = [(value) => typeof value === 'boolean', 'true or false'];
const FUNCTION: Rule = [(value) => typeof value === 'function', 'a function'];
const NAME: Rule = [(value) => typeof value === 'string' && value !== '', 'a string that is not empty'];

const SPEC_RULES: Record<keyof ClassSpec, Rule> = {
  name: NAME,
  fields: [(value) => value === 'infer' || isNames(value), "a list of names, or 'infer'"],
  accessors: [(value) => typeof value === 'boolean' || isNames(value), 'a list of names, or true'],
  transient: [
    (value) => Array.isArray(value) && isNames(value.filter((key) => typeof key !== 'symbol')),
    'a list of names and symbols',
  ],
  create: [
    (value) => value === 'new' || value === 'blank' || typeof value === 'function',
    "'new', 'blank' or a factory",
  ],
  constructorFields: NAMES,
  suid: [(value) => value === 'computed' || isVersion(value), "a whole number, or 'computed'"],
  migrations: [
    (value) => isTableOf('function', value) && Object.keys(value as object).every((key) => /^\d+$/.test(key)),
    'functions, keyed by the version that each lifts from',
  ],
  aliases: NAMES,
  fieldAliases: [(value) => isTableOf('string', value), "of the form { old: 'new' }"],
  replace: BOOLEAN,
};

const DELEGATE_RULES: Record<string, Rule> = {
  name: NAME,
  suid: [isVersion, 'a whole number'],
  subclasses: BOOLEAN,
  priority: [Number.isFinite, 'a number'],
  replace: BOOLEAN,
  fill: FUNCTION,
};

/** @internal */
export function badRegistration(name: string, problem: string, remedy: string): XmlArchiveError {
  return new XmlArchiveError('BAD_REGISTRATION', problem, { action: `register ${name}`, remedy });
}

function applyRules(name: string, settings: object, rules: Record<string, Rule>): void {
  for (const [key, [accepts, expected]] of Object.entries(rules)) {
    const value = Reflect.get(settings, key);
    if (value !== undefined && !accepts(value)) {
      throw badRegistration(name, `\`${key}\` must be ${expected}`, `Correct \`${key}\`.`);
    }
  }
}

/** @internal A misspelt `transient` would leak a field in silence, so unknown keys are refused too. */
export function validateSpec(name: string, spec: ClassSpec<unknown>): void {
  const stray = Object.keys(spec).find((key) => !Object.hasOwn(SPEC_RULES, key));
  if (stray !== undefined) {
    const remedy = `Use any of: ${Object.keys(SPEC_RULES).join(', ')}.`;
    throw badRegistration(name, `a spec has no \`${stray}\``, remedy);
  }
  applyRules(name, spec, SPEC_RULES);
  if (spec.constructorFields && spec.create !== undefined && spec.create !== 'new') {
    const problem = '`create` and `constructorFields` contradict each other';
    throw badRegistration(name, problem, 'Keep one of them.');
  }
  if (spec.suid === 'computed' && (spec.fields === undefined || spec.migrations)) {
    const problem = "`suid: 'computed'` needs `fields` to hash, and allows no `migrations`";
    throw badRegistration(name, problem, 'List its `fields`, or number its versions.');
  }
  const unreached = Object.keys(spec.migrations ?? {}).find((from) => Number(from) >= Number(spec.suid ?? 1));
  if (unreached !== undefined) {
    const problem = `its migration from version ${unreached} would never run`;
    throw badRegistration(
      name,
      problem,
      `Raise its \`suid\` to ${Number(unreached) + 1}, or key the migration by the version that it starts from.`,
    );
  }
}

/** @internal */
export function validateDelegate(name: string, delegate: object): void {
  const has = (key: string): boolean => typeof Reflect.get(Object(delegate), key) === 'function';
  if (has('toText') ? !has('fromText') : !has('write') || !has('create')) {
    const remedy = 'Give it `write` and `create`, or `toText` and `fromText`.';
    throw badRegistration(name, 'its delegate cannot both write and read', remedy);
  }
  applyRules(name, delegate, DELEGATE_RULES);
}
