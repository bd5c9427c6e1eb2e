import { isObject } from '../../../classes/containers.js';
import type { Place } from '../../../classes/instances/builder.js';
import { callCreator } from '../../../classes/instances/create-instance.js';
import { readState } from '../../../classes/instances/foreign-fields.js';
import { ClassPlan } from '../../../classes/plan.js';
import type { DelegateEntry } from '../../../classes/spec.js';
import { badStructure, stateLoss } from '../../../errors/error.js';
import { callDelegate, DelegateInput } from '../model/delegate-streams.js';
import { unclosableCycle } from '../model/java-errors.js';
import { decapitalize, entryIn, type JavaObject, keyOfName } from '../model/java-object.js';
import { type JavaKind, METHOD_SEPARATOR } from '../model/type-table.js';
import { collectMetadata } from './collect-metadata.js';
import type { GraphBuilder } from './graph-builder.js';
import type { ObjectDraft } from './object-draft.js';
import type { Typed } from './statement-log.js';

const CONTAINER_KINDS: Readonly<Record<string, JavaKind>> = { array: 'list', map: 'map', set: 'set' };

/**
 * Makes the objects that a file constructs, and runs the hooks of the registered ones. A class that is made
 * from its properties, or by a delegate, cannot exist until its element ends. Until then plain data stands in.
 */
export class ObjectFactory {
  readonly #builder: GraphBuilder;
  /** For each stand-in's data, the real object. */
  readonly #madeFrom = new Map<unknown, unknown>();
  readonly #awaitingHook: Array<[ObjectDraft, Place]> = [];
  readonly #classes = new Map<string, ClassPlan | DelegateEntry | undefined>();

  constructor(builder: GraphBuilder) {
    this.#builder = builder;
  }

  /** `new className(...values)`. Pass the result to `complete` once its statements have run. */
  construct(className: string, values: readonly Typed[], parent: unknown, isVariadic = false): Typed {
    const plan = this.#lookUp(className);
    if (plan instanceof ClassPlan) return { value: this.#create(plan, values, parent).target };
    return plan ? this.#awaitDelegate(plan, values) : this.#builder.construct(className, values, isVariadic);
  }

  /** What a static method returns, if a delegate is registered under its name, such as `java.time.ZoneId::of`. */
  callStatic(className: string, method: string, values: readonly Typed[]): Typed | undefined {
    const entry = this.#lookUp(`${className}${METHOD_SEPARATOR}${method}`);
    return entry && !(entry instanceof ClassPlan) ? this.#awaitDelegate(entry, values) : undefined;
  }

  #lookUp(name: string): ClassPlan | DelegateEntry | undefined {
    const { registry } = this.#builder;
    if (!this.#classes.has(name))
      this.#classes.set(name, registry.delegateNamed(name) ?? registry.classNamed(name));
    return this.#classes.get(name);
  }

  #create(plan: ClassPlan, values: readonly Typed[], parent: unknown): ObjectDraft {
    const { instances } = this.#builder;
    const { creation, hooks } = plan;
    const text = values.length === 1 ? values[0]?.value : undefined;
    if (hooks.unmarshal && typeof text === 'string') {
      const instance = instances.create(plan, creation.by === 'blank' ? undefined : []);
      const draft = this.#begin(plan, instance, parent);
      instances.beforeHook(draft.target);
      hooks.unmarshal(draft.target, text);
      return draft;
    }
    const fields = creation.by === 'constructor' ? creation.fields : undefined;
    if (creation.by === 'factory' || (fields?.length && values.length === 0))
      return this.#awaitFields(plan, values, parent);
    if (fields && values.length > fields.length) {
      const problem = `the file gives ${plan.name} ${values.length} arguments, but it takes ${fields.length}`;
      throw badStructure(problem, 'Name them all in `constructorFields`.');
    }
    const list = values.length > 0 ? this.#builder.argumentList(values) : undefined;
    const given = plan.ownSection?.spec.create === 'blank' ? undefined : list;
    const draft = this.#begin(plan, instances.create(plan, given, this.#builder.locate), parent);
    if (list && !fields) this.#builder.assign(draft, '$arguments', list);
    draft.constructorFields = fields && new Map(values.map((value, at) => [fields[at] as string, value]));
    for (const [at, field] of fields?.slice(0, values.length).entries() ?? [])
      this.#builder.assign(draft, field, list?.[at]);
    return draft;
  }

  #begin({ hooks }: ClassPlan, instance: object, parent: unknown): ObjectDraft {
    if (hooks.beforeXmlRead) this.#builder.instances.beforeHook(instance);
    hooks.beforeXmlRead?.(instance, parent);
    const draft = this.#builder.begin(instance);
    draft.parent = parent;
    return draft;
  }

  #awaitFields(plan: ClassPlan, values: readonly Typed[], parent: unknown): ObjectDraft {
    const builder = this.#builder;
    const standIn = builder.container(entryIn(CONTAINER_KINDS, plan.builtin.tag));
    builder.keepArguments(standIn, values);
    standIn.resolve = () => refuseCycle(plan.name);
    standIn.make = () => {
      const fields = plan
        .keysOf(standIn.target)
        .map((key) => [plan.fieldAliases.get(key) ?? key, Reflect.get(standIn.target, key)] as const)
        .filter(([key]) => !plan.transient.has(key));
      const draft = this.#begin(plan, builder.instances.create(plan, Object.fromEntries(fields)), parent);
      for (const [key, value] of fields) builder.assign(draft, key, value);
      if (standIn.kind) builder.instances.replaceContents(draft.target, standIn.target);
      draft.takeOver(standIn);
      return draft.target;
    };
    return standIn;
  }

  #awaitDelegate({ name, delegate, suid }: DelegateEntry, values: readonly Typed[]): Typed {
    const { instances, context } = this.#builder;
    const data: JavaObject = {};
    const standIn = this.#builder.begin(data);
    const { metadata } = standIn;
    const list = this.#builder.argumentList(values);
    if (values.length > 0) metadata.parameters = values.map(({ type }) => type ?? '');
    const asked = new Set<string>();
    const field = (key: string): unknown => {
      asked.add(keyOfName(key));
      const attribute = entryIn(data.$attributes, key);
      if (attribute === undefined) return readState(data, undefined, keyOfName(key));
      metadata.attributes = [...(metadata.attributes ?? []), key];
      return attribute;
    };
    const label = `the delegate of ${name}`;
    let input: DelegateInput;
    let made: unknown;
    const create = (): unknown => {
      const content = data.$content ?? [];
      if (data.$factory || content.length > 0) metadata.form = data.$factory ? 'factory' : 'content';
      input = new DelegateInput([...list, ...content], field, suid, context);
      instances.beforeConstructor();
      const value = callDelegate(label, () =>
        'toText' in delegate ? delegate.fromText(input.readString()) : delegate.create(input),
      );
      // A delegate may turn a Java object, such as a File, into a string or null.
      return value === undefined ? callCreator(label, () => value) : value;
    };
    // With a `fill`, it can be made before all its properties are known, to close a cycle.
    standIn.resolve = () => {
      made ??= 'fill' in delegate ? create() : refuseCycle(name);
      return made;
    };
    standIn.make = () => {
      const instance = made ?? create();
      if (isObject(instance) && 'fill' in delegate) {
        instances.beforeHook(instance);
        callDelegate(label, () => delegate.fill?.(instance, input));
      }
      const unread = [...standIn.properties.keys()].filter((key) => !asked.has(key));
      if (input.hasNext()) unread.push('an argument');
      if (standIn.calls) unread.push('a call');
      if (unread.length > 0) this.#warnOfUnread(delegate, label, unread.join(', '));
      // A delegate decides for itself what is written, so it has no place for earlier values.
      standIn.log.keepsOverwritten = false;
      if (isObject(instance)) this.#builder.begin(instance).takeOver(standIn);
      return instance;
    };
    return { value: data };
  }

  #warnOfUnread(delegate: object, label: string, unread: string): void {
    const { owner, position } = this.#builder.locate();
    const remedy =
      'Read and write it in the delegate; or leave the class unregistered, and it is kept as data.';
    const describe = () => stateLoss(`${label} leaves unread: ${unread}`, remedy);
    this.#builder.reporter.warn(delegate, unread, describe, owner, undefined, position);
  }

  /** Makes `typed` hold the finished object. `initialize` runs before `readResolve`. */
  complete(typed: Typed, initialize?: (instance: object, plan: ClassPlan) => void): void {
    let draft = this.#builder.drafts.get(typed.value);
    const make = draft?.make;
    if (draft && make) {
      draft.resolve = draft.make = undefined;
      typed.value = make();
      this.#madeFrom.set(draft.target, typed.value);
      draft = this.#builder.drafts.get(typed.value);
    }
    if (!draft?.plan?.isRegistered || draft.plan.delegate) return;
    const { instances } = this.#builder;
    const { plan, target, isHeld } = draft;
    instances.complete(target);
    initialize?.(target, plan);
    if (plan.hooks.readResolve) instances.beforeHook(target);
    typed.value = plan.hooks.readResolve?.(target) ?? target;
    if (typed.value !== target && isHeld) {
      const problem = `${plan.name}.readResolve replaced an object that its own properties lead back to`;
      throw unclosableCycle(problem, 'Return `this`, or break the cycle.');
    }
    if (plan.hooks.afterXmlRead) this.#awaitingHook.push([draft, this.#builder.locate()]);
  }

  /** A file's `URL` may be the class's `uRL` or `URL`. If the class has neither, the JavaBeans rule decides. */
  keyFor(target: unknown, spelling: string): string {
    const plan = this.#builder.drafts.get(target)?.plan;
    const keys = plan ? [spelling.charAt(0).toLowerCase() + spelling.slice(1), spelling] : [];
    const own = keys.find((key) => Object.hasOwn(target as object, key) || plan?.getters.includes(key));
    return own ?? decapitalize(spelling);
  }

  /** Ends the read, and then calls each `afterXmlRead`. */
  finish(): void {
    const { instances, reporter } = this.#builder;
    instances.finish(() => {
      collectMetadata(this.#builder);
      for (const [{ plan, target, parent }, { owner, position }] of this.#awaitingHook) {
        try {
          const holder = instances.resolve(this.#madeFrom.get(parent) ?? parent);
          plan?.hooks.afterXmlRead?.(instances.resolve(target), holder);
        } catch (thrown) {
          reporter.reportAt(thrown, owner, undefined, position);
        }
      }
    });
  }
}

function refuseCycle(className: string): never {
  const problem = `${className} is made from its properties, and they lead back to it`;
  throw unclosableCycle(problem, "Give its delegate a `fill`, or register it with `create: 'new'`.");
}
