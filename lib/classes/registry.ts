import { quote } from '../errors/error.js';
import { standardClass, standardDelegate, standardName } from './builtins/delegates.js';
import { builtinOfPrototype, isEmptyPrototype } from './builtins/index.js';
import { classesAmong, hasPrototype } from './exports.js';
import type { Class } from './hooks.js';
import { ClassPlan } from './plan.js';
import { prototypeChain } from './properties.js';
import {
  badRegistration,
  type ClassEntry,
  type ClassSpec,
  type Delegate,
  type DelegateEntry,
  validateDelegate,
  validateSpec,
} from './spec.js';

/** The classes and constants that may be written and built. A name is never looked up anywhere else. */
export class Registry {
  readonly #classes = new Map<object, ClassEntry>();
  readonly #classNames = new Map<string, ClassEntry>();
  readonly #delegateNames = new Map<string, DelegateEntry>();
  readonly #formerNames = new Map<string, string>();
  readonly #patterns: Array<readonly [RegExp, string]> = [];
  readonly #constants = new Map<string, unknown>();
  readonly #constantNames = new Map<unknown, string>();
  #plans = new WeakMap<object, ClassPlan>();

  register<T extends object>(type: Class<T>, spec?: ClassSpec<T>): this {
    const prototype = prototypeOf(type);
    const standard = standardName(prototype);
    if (standard) return this.delegate(type, standardDelegate(type, standard));
    const earlier = this.#classes.get(prototype);
    if (earlier && spec === undefined) return this;

    const name = spec?.name ?? earlier?.name ?? type.name;
    validateSpec(name || 'a class', spec ?? {});
    if (builtinOfPrototype(prototype)) {
      throw badRegistration(name, 'it is built in', 'Leave it unregistered, or give it a delegate.');
    }
    if (earlier && earlier.name !== name && !spec?.replace) {
      const problem = `the class is already registered as ${quote(earlier.name)}`;
      throw badRegistration(name, problem, 'List former names in `aliases`, or pass `replace: true`.');
    }
    for (const claimed of [name, ...(spec?.aliases ?? [])])
      this.#assertFree(claimed, type, name, spec?.replace);

    // A second registration adds to the first. Otherwise one that omits `transient` would have a secret saved.
    const entry = { name, type, spec: { ...(spec?.replace ? {} : earlier?.spec), ...spec } };
    if (earlier) this.#classNames.delete(earlier.name);
    if (this.#delegateNames.get(name)?.type !== type) this.#delegateNames.delete(name);
    this.#classes.set(prototype, entry);
    this.#classNames.set(name, entry);
    for (const alias of spec?.aliases ?? []) this.#formerNames.set(alias, name);
    return this.#changed();
  }

  /** Registers each class of a table or a module under its key, which minifiers leave alone. It skips the rest. */
  registerAll(classes: object): this {
    if (typeof classes !== 'object' || classes === null || Array.isArray(classes)) {
      throw badRegistration('these classes', 'they are not given by name', 'Pass { Name: Class }.');
    }
    for (const [type, name] of classesAmong(classes)) this.register(type, { name });
    return this;
  }

  /** Says how to save a class that you cannot change. */
  delegate<T extends object>(type: Class<T>, delegate: Delegate<T>): this {
    prototypeOf(type);
    const name = delegate?.name ?? type.name;
    validateDelegate(name || 'a class', delegate);
    this.#assertFree(name, type, name, delegate.replace);
    if (this.#classNames.get(name)?.type !== type) this.#classNames.delete(name);
    this.#delegateNames.delete(name);
    this.#delegateNames.set(name, delegateEntry(name, type, delegate));
    return this.#changed();
  }

  /** Names a singleton, a function or a symbol. It is saved by that name, and comes back as the very same value. */
  constant(name: string, value: unknown): this {
    if (typeof name !== 'string' || !hasIdentity(value)) {
      const problem = 'a constant needs a name, and an object, a function or a symbol as its value';
      throw badRegistration(String(name), problem, 'Other values are saved as they are.');
    }
    if ((this.#constants.get(name) ?? value) !== value) {
      throw badRegistration(name, 'another constant has that name', 'Choose another name.');
    }
    this.#constants.set(name, value);
    if (!this.#constantNames.has(value)) this.#constantNames.set(value, name);
    return this;
  }

  /** Reads a class or constant that was saved under a former name. A pattern works as in `String.replace`. */
  rename(former: string | RegExp, name: string): this {
    if (typeof name !== 'string' || (typeof former !== 'string' && !(former instanceof RegExp))) {
      const problem = 'it needs a name or a RegExp, and then a name';
      throw badRegistration('a rename', problem, 'Correct the arguments.');
    }
    if (typeof former === 'string') this.#formerNames.set(former, name);
    else this.#patterns.push([new RegExp(former, former.flags.replace('y', '')), name]);
    return this;
  }

  #assertFree(claimed: string, type: Class, name: string, replace: boolean | undefined): void {
    if (claimed === '') throw badRegistration('a class', 'it has no name', 'Give it a `name`.');
    const formerOf = claimed === name ? undefined : this.#formerNames.get(claimed);
    const holder = this.#entryNamed(claimed) ?? this.#entryNamed(formerOf);
    if (!holder || holder.type === type || replace) return;
    const remedy = 'Give it another `name`, or pass `replace: true` if it is meant to take over.';
    throw badRegistration(name, `another class is registered as ${quote(claimed)}`, remedy);
  }

  #changed(): this {
    this.#plans = new WeakMap();
    return this;
  }

  #entryNamed(name: string | undefined): ClassEntry | DelegateEntry | undefined {
    return name === undefined ? undefined : (this.#delegateNames.get(name) ?? this.#classNames.get(name));
  }

  /** Follows renames until the name `isKnown`. The steps are counted, since two renames may lead to each other. */
  #currentName(saved: string, isKnown: (name: string) => boolean): string {
    let name = saved;
    const patterns = new Set(this.#patterns);
    for (let steps = this.#formerNames.size + patterns.size; steps > 0 && !isKnown(name); steps--) {
      const rule = this.#formerNames.has(name)
        ? undefined
        : [...patterns].find(([old]) => name.search(old) >= 0);
      if (rule) patterns.delete(rule);
      name = rule ? name.replace(...rule) : (this.#formerNames.get(name) ?? name);
    }
    return name;
  }

  /** @internal Today's name for a class that was saved as `saved`. */
  currentName(saved: string): string {
    return this.#currentName(saved, (name) => this.#entryNamed(name) !== undefined);
  }

  /** @internal */
  classNamed(saved: string): ClassPlan | undefined {
    const entry = this.#classNames.get(this.currentName(saved));
    return entry && this.planFor(entry.type.prototype);
  }

  /** @internal */
  delegateNamed(saved: string): DelegateEntry | undefined {
    const name = this.currentName(saved);
    const entry = this.#delegateNames.get(name);
    const type = this.#entryNamed(name) ? undefined : standardClass(name);
    return type ? delegateEntry(name, type, standardDelegate(type, name)) : entry;
  }

  /** @internal */
  constantNamed(saved: string): unknown {
    return this.#constants.get(this.#currentName(saved, (name) => this.#constants.has(name)));
  }

  /** @internal The name of each constant, by its value. */
  get constantNames(): ReadonlyMap<unknown, string> {
    return this.#constantNames;
  }

  /** @internal */
  entryOf(prototype: object): ClassEntry | undefined {
    return this.#classes.get(prototype);
  }

  /** @internal All that is known about objects with this prototype, registered or not. */
  planFor(prototype: object): ClassPlan {
    let plan = this.#plans.get(prototype);
    if (!plan) {
      const delegate = this.#delegateFor(prototype);
      // Not remembered, since an empty prototype may yet be filled.
      if (isEmptyPrototype(prototype) && !this.#classes.has(prototype) && !delegate)
        return this.planFor(Object.prototype);
      plan = new ClassPlan(prototype, this.#classes, delegate);
      this.#plans.set(prototype, plan);
    }
    return plan;
  }

  /** @internal An object with no prototype counts as a plain one. */
  planOf(value: unknown): ClassPlan {
    return this.planFor(Object.getPrototypeOf(value) ?? Object.prototype);
  }

  /** The highest priority wins, then the nearest class, then the latest delegate. */
  #delegateFor(prototype: object): DelegateEntry | undefined {
    const delegates = [...this.#delegateNames.values()].reverse();
    const candidates = prototypeChain(prototype).flatMap((at) =>
      delegates.filter(
        ({ type, delegate }) => type.prototype === at && (at === prototype || delegate.subclasses),
      ),
    );
    const [best] = candidates.sort((a, b) => (b.delegate.priority ?? 0) - (a.delegate.priority ?? 0));
    const standard = best ? undefined : standardName(prototype);
    return standard ? this.delegateNamed(standard) : best;
  }
}

function delegateEntry(name: string, type: Class, delegate: Delegate<object>): DelegateEntry {
  return { name, type, delegate, suid: delegate.suid ?? 1 };
}

function prototypeOf(type: Class): object {
  if (hasPrototype(type)) return type.prototype;
  throw badRegistration('this value', 'it is not a class', 'Pass the class itself, or use `constant`.');
}

/** @internal */
export function hasIdentity(value: unknown): boolean {
  return Object(value) === value || typeof value === 'symbol';
}

/** The registry that is used where no `registry` is given. */
export const defaultRegistry: Registry = new Registry();
