import { addEntry, addMember, entriesOf, membersOf } from '../../../classes/builtins/collections.js';
import { isObject } from '../../../classes/containers.js';
import { readState, writeState } from '../../../classes/instances/foreign-fields.js';
import { ClassPlan } from '../../../classes/plan.js';
import type { DelegateEntry } from '../../../classes/spec.js';
import { badStructure, type Position } from '../../../errors/error.js';
import type { Path, Step } from '../../../errors/path.js';
import type { Reporter } from '../../../errors/reporter.js';
import { callUserCode } from '../../../errors/user-code.js';
import { DelegateInput } from '../model/delegate-streams.js';
import { unclosableCycle } from '../model/java-errors.js';
import { decapitalize, entryIn, type JavaObject, keyOfName, type Typed } from '../model/java-object.js';
import type { JavaKind } from '../model/type-table.js';
import type { GraphBuilder } from './graph-builder.js';
import type { ObjectDraft } from './object-draft.js';

/** An object that can be made only from its properties. Until they are read, plain data collects them. */
interface PendingObject {
  readonly name: string;
  readonly create: () => unknown;
  readonly fill: (instance: object) => void;
  /** Whether it may be made before all its properties are known, to close a cycle. */
  readonly isMadeEarly?: boolean;
  instance?: unknown;
}

interface Placed {
  readonly position: Position | undefined;
}

const NO_VALUES: readonly unknown[] = [];
const CONTAINER_KINDS: Readonly<Record<string, JavaKind>> = { array: 'list', map: 'map', set: 'set' };

/** Builds the registered classes of one reading, and runs their hooks. */
export class ObjectFactory {
  readonly #builder: GraphBuilder;
  readonly #context: unknown;
  readonly #pending = new Map<ObjectDraft, PendingObject>();
  readonly #awaitingHook: Array<{
    plan: ClassPlan;
    instance: object;
    parent: unknown;
    path: Path;
    position: Position | undefined;
  }> = [];
  readonly #classes = new Map<string, ClassPlan | DelegateEntry | undefined>();
  readonly #made = new Map<unknown, unknown>();

  constructor(builder: GraphBuilder, context: unknown) {
    this.#builder = builder;
    this.#context = context;
  }

  /** `new className(...values)`. Pass the result to `complete` once its statements have run. */
  construct(className: string, values: readonly Typed[], parent: unknown, isVariadic = false): Typed {
    const plan = this.#lookUp(className);
    if (!plan) return this.#builder.construct(className, values, isVariadic);
    return {
      value:
        plan instanceof ClassPlan ? this.#create(plan, values, parent) : this.#awaitDelegate(plan, values),
    };
  }

  /** An instance, or the data that stands in for it. */
  #create(plan: ClassPlan, values: readonly Typed[], parent: unknown): object {
    const { creation, hooks } = plan;
    const text = values.length === 1 ? values[0]?.value : undefined;
    if (hooks.unmarshal && typeof text === 'string') {
      const instance = this.#begin(plan, construct(plan, []), parent).target;
      hooks.unmarshal(instance, text);
      return instance;
    }
    const fields = creation.by === 'constructor' ? creation.fields : undefined;
    if (creation.by === 'factory' || (fields?.length && values.length === 0)) {
      return this.#awaitFields(plan, values, parent);
    }
    if (fields && values.length > fields.length) {
      const problem = `the file gives ${plan.name} ${values.length} arguments, but it takes ${fields.length}`;
      throw badStructure(problem, 'Name them all in `constructorFields`.');
    }
    const list = values.length > 0 ? this.#builder.argumentList(values) : NO_VALUES;
    const draft = this.#begin(plan, construct(plan, list), parent);
    if (fields) for (const [at, value] of values.entries()) draft.setProperty(fields[at] as string, value);
    else if (list.length > 0) writeState(draft.target, plan, '$arguments', list);
    return draft.target;
  }

  #lookUp(className: string): ClassPlan | DelegateEntry | undefined {
    const { registry } = this.#builder;
    if (!this.#classes.has(className)) {
      this.#classes.set(className, registry.delegateNamed(className) ?? registry.classNamed(className));
    }
    return this.#classes.get(className);
  }

  #begin(plan: ClassPlan, instance: object, parent: unknown): ObjectDraft {
    plan.hooks.beforeXmlRead?.(instance, parent);
    const draft = this.#builder.begin(instance);
    draft.parent = parent;
    return draft;
  }

  #awaitFields(plan: ClassPlan, values: readonly Typed[], parent: unknown): object {
    const { creation } = plan;
    const draft = this.#builder.container(entryIn(CONTAINER_KINDS, plan.builtin.tag));
    const { target } = draft;
    if (values.length > 0) writeState(target, undefined, '$arguments', this.#builder.argumentList(values));
    const fields = (): Array<[string, unknown]> =>
      plan
        .keysOf(target)
        .map((key): [string, unknown] => [plan.fieldAliases.get(key) ?? key, Reflect.get(target, key)])
        .filter(([key]) => !plan.transient.has(key));
    const given = creation.by === 'constructor' ? creation.fields : [];

    this.#await(draft, {
      name: plan.name,
      create() {
        const saved = Object.fromEntries(fields());
        if (creation.by === 'factory')
          return callUserCode(`${plan.name}'s factory`, () => creation.factory(saved));
        return plan.construct(given.map((field) => entryIn(saved, field)));
      },
      fill: (instance) => {
        this.#begin(plan, instance, parent);
        for (const [key, value] of fields()) {
          const isSettled = given.includes(key) || (plan.guarded.has(key) && !plan.guarded.get(key)?.set);
          if (!isSettled && !Object.isFrozen(instance)) writeState(instance, plan, key, value);
        }
        copyContents(draft, instance);
      },
    });
    return target;
  }

  #awaitDelegate({ name, delegate }: DelegateEntry, values: readonly Typed[]): object {
    const data: JavaObject = {};
    const draft = this.#builder.begin(data);
    const list = this.#builder.argumentList(values);
    if (values.length > 0) draft.metadata.parameters = values.map(({ type }) => type ?? '');
    const field = (key: string): unknown => {
      const attribute = entryIn(data.$attributes as Record<string, string> | undefined, key);
      if (attribute === undefined) return readState(data, undefined, keyOfName(key));
      draft.metadata.attributes = [...(draft.metadata.attributes ?? []), key];
      return attribute;
    };
    let input: DelegateInput;

    this.#await(draft, {
      name,
      isMadeEarly: 'fill' in delegate,
      create: () => {
        const content = (data.$content as unknown[] | undefined) ?? [];
        if (data.$factory) draft.metadata.form = 'factory';
        else if (content.length > 0) draft.metadata.form = 'content';
        input = new DelegateInput([...list, ...content], field, delegate.suid ?? 1, this.#context);
        return callUserCode(`the delegate of ${name}`, () =>
          'toText' in delegate ? delegate.fromText(input.readString()) : delegate.create(input),
        );
      },
      fill: (instance) => {
        if ('fill' in delegate)
          callUserCode(`the delegate of ${name}`, () => delegate.fill?.(instance, input));
        this.#builder.begin(instance);
      },
    });
    return data;
  }

  #await(draft: ObjectDraft, pending: PendingObject): void {
    this.#pending.set(draft, pending);
    draft.resolve = () => {
      pending.instance ??= pending.isMadeEarly ? pending.create() : undefined;
      if (pending.instance !== undefined) return pending.instance;
      throw unclosableCycle(
        `${pending.name} is made from its properties, and they lead back to it`,
        "Give its delegate a `fill`, or register it with `create: 'new'`.",
      );
    };
  }

  /** Makes `typed` hold the finished object. `initialize` runs before `readResolve`. */
  complete(
    typed: Typed,
    path: Path,
    element: Placed,
    initialize?: (instance: object, plan: ClassPlan) => void,
  ): void {
    let draft = this.#builder.draftOf(typed.value);
    const pending = draft && this.#pending.get(draft);
    if (draft && pending) {
      this.#pending.delete(draft);
      draft.resolve = undefined;
      typed.value = pending.instance ?? pending.create();
      this.#made.set(draft.target, typed.value);
      if (!isObject(typed.value)) return;
      pending.fill(typed.value);
      this.#builder.draftOf(typed.value)?.takeOver(draft);
      draft = this.#builder.draftOf(typed.value);
    }
    if (!draft?.plan?.isRegistered || draft.plan.delegate) return;
    const { plan, target, isHeld, parent } = draft;
    initialize?.(target, plan);
    const resolved = plan.hooks.readResolve?.(target) ?? target;
    if (resolved !== target && isHeld) {
      const problem = `${plan.name}.readResolve replaced an object that its own properties lead back to`;
      throw unclosableCycle(problem, 'Return `this`, or break the cycle.');
    }
    if (plan.hooks.afterXmlRead)
      this.#awaitingHook.push({
        plan,
        instance: target,
        parent,
        path: settled(path),
        position: element.position,
      });
    typed.value = resolved;
  }

  /** The key for a property that a file spells with a capital: the one that the class has, or else Java's. */
  keyFor(target: unknown, spelling: string): string {
    const plan = this.#builder.draftOf(target)?.plan;
    const keys = plan ? [spelling.charAt(0).toLowerCase() + spelling.slice(1), spelling] : [];
    const own = keys.find((key) => Object.hasOwn(target as object, key) || plan?.getters.includes(key));
    return own ?? decapitalize(spelling);
  }

  /** Calls each `afterXmlRead`, once the whole graph is complete. */
  runFinalHooks(reporter: Reporter): void {
    for (const { plan, instance, parent, path, position } of this.#awaitingHook) {
      try {
        plan.hooks.afterXmlRead?.(instance, this.#made.get(parent) ?? parent);
      } catch (thrown) {
        reporter.reportAt(thrown, path, undefined, position);
      }
    }
  }
}

/** A copy of `path`. The JavaBeans reader reuses its path objects, so a later hook could not keep one. */
function settled(path: Path): Path {
  const steps: Step[] = [];
  for (let at: Path | undefined = path; at; at = at.owner) steps.push(at.step);
  return steps.reduceRight<Path | undefined>((owner, step) => ({ owner, step }), undefined) as Path;
}

function construct(plan: ClassPlan, values: readonly unknown[]): object {
  const isBlank =
    plan.creation.by === 'blank' && (values.length === 0 || plan.ownSection?.spec.create === 'blank');
  if (!isBlank) return plan.construct(values);
  const base = plan.builtin.type as new () => object;
  return Object.setPrototypeOf(new base(), plan.prototype);
}

function copyContents({ kind, target }: ObjectDraft, instance: object): void {
  if (kind === 'map') for (const [key, value] of entriesOf(target)) addEntry(instance, key, value);
  else if (kind === 'set') for (const member of membersOf(target)) addMember(instance, member);
  else if (kind === 'list') for (const item of target as unknown[]) Array.prototype.push.call(instance, item);
}
