import { setSparseLength } from '../../../classes/builtins/collections.js';
import { isObject } from '../../../classes/containers.js';
import { InstanceBuilder, type Place } from '../../../classes/instances/builder.js';
import { checkCommonOptions } from '../../../classes/options.js';
import type { Registry } from '../../../classes/registry.js';
import { Reporter } from '../../../errors/reporter.js';
import { type Limits, limitExceeded, resolveLimits } from '../../../xml/limits.js';
import { isPrimitive, PRIMITIVES } from '../../java-primitives.js';
import { canBe, kindOfValue } from '../model/item-types.js';
import { assertName } from '../model/java-errors.js';
import type { JavaCall, JavaObject, JavaOptions } from '../model/java-object.js';
import { attachMetadata, printMetadata } from '../model/metadata.js';
import { timeOf, zeroOf } from '../model/primitive-values.js';
import {
  DEFAULT_CLASSES,
  fromBinaryName,
  isUnnamed,
  type JavaKind,
  kindOfClass,
  primitiveOfArray,
  STRING,
  UNNAMED,
} from '../model/type-table.js';
import { ObjectDraft } from './object-draft.js';
import type { JavaMember, LoggedStatement, StatementRole, Typed } from './statement-log.js';

/** How many array slots one read fills with their default. Further arrays get holes instead. */
const FILLED_SLOTS = 2 ** 22;
/** How many items copy constructors may copy, plus one for each statement. Further ones keep their `$arguments`. */
const COPIED_ITEMS = 2 ** 18;
/** The types in a longer array are noted by index, since most of its slots may be empty. */
const NOTED_IN_ORDER = 4096;

/** Makes the values of one reading, and remembers what is known about each until the end. */
export class GraphBuilder {
  readonly registry: Registry;
  readonly limits: Required<Limits>;
  readonly context: unknown;
  readonly reporter: Reporter;
  readonly instances: InstanceBuilder;
  /** Whether the format tells a primitive from its box, so that a value shows how its place is declared. */
  readonly showsBoxing: boolean;
  /** Where the reader is: at the object that it is working on, or with a `key`, at that property. */
  readonly locate: (key?: string) => Place;
  /** A file's statements can change only the objects that have a draft. */
  readonly drafts = new Map<unknown, ObjectDraft>();
  /** How many statements have run. */
  time = 0;
  lastStatement: LoggedStatement | undefined;
  readonly #currentNames = new Map<string, string>();
  #filledSlots = 0;
  #copiedItems = 0;
  #reservedBytes = 0;

  constructor(options: JavaOptions, showsBoxing: boolean, locate: (key?: string) => Place) {
    this.registry = checkCommonOptions(options);
    this.limits = resolveLimits(options.limits);
    this.context = options.context;
    this.reporter = new Reporter('read', options);
    this.instances = new InstanceBuilder(this.reporter, this.registry);
    this.showsBoxing = showsBoxing;
    this.locate = locate;
  }

  /** Today's name for a class or an array type that a file names. */
  typeNamed(saved: string): string {
    let name = this.#currentNames.get(saved);
    if (name === undefined) {
      assertName(saved);
      name = fromBinaryName(saved, (className) => this.registry.currentName(className));
      this.#currentNames.set(saved, name);
    }
    return name;
  }

  begin(target: object, type?: string): ObjectDraft {
    const plan = this.registry.planOf(target);
    const isObjectOnly = plan.builtin.tag === 'object';
    const kind = isObjectOnly ? undefined : kindOfValue(target);
    const draft = new ObjectDraft(target, kind, plan.sections[0] && plan);
    draft.isData = isObjectOnly && !draft.plan;
    if (draft.isData || (kind && kind !== 'array')) this.instances.track(target);
    if (type !== undefined) draft.metadata.type = type;
    this.drafts.set(target, draft);
    return draft;
  }

  /** Logs a statement that is running on `draft`. */
  log(
    draft: ObjectDraft,
    role: StatementRole,
    values: readonly Typed[],
    name?: JavaMember | string,
    key?: unknown,
  ): LoggedStatement {
    const time = ++this.time;
    const statement = { role, time, key, name, values, via: draft.via, result: undefined, call: undefined };
    draft.log.add(statement);
    this.lastStatement = statement;
    return statement;
  }

  /** Call it before logging a statement that replaces or removes what `earlier` put into a collection. */
  overwriteContent(draft: ObjectDraft, earlier: LoggedStatement | undefined): void {
    const isVisible = draft.isHeld || (draft.origin ?? draft.plan ?? draft.calls) !== undefined;
    if (earlier) draft.log.overwrite(earlier, isVisible && earlier.time < this.time);
  }

  /** Its `$calls`, which it gets now if it has none. */
  callsOf(draft: ObjectDraft): JavaCall[] {
    if (!draft.calls) {
      draft.calls = [];
      this.assign(draft, '$calls', draft.calls);
    }
    return draft.calls;
  }

  assign({ target, plan, isData }: ObjectDraft, key: string, value: unknown): void {
    if (isData && !this.instances.isGuarding && key !== '__proto__') (target as JavaObject)[key] = value;
    else this.instances.assignOrKeep(target, plan, key, value, () => this.locate(key));
  }

  /** The value to store in a property, an item or an argument. */
  hold({ value }: Typed): unknown {
    const draft = isObject(value) ? this.drafts.get(value) : undefined;
    if (!draft) return value;
    draft.isHeld = true;
    return draft.resolve ? draft.resolve() : this.instances.resolve(value);
  }

  /** A list of arguments that remembers their types. */
  argumentList(values: readonly Typed[], isVariadic = false): unknown[] {
    const list = values.map((value) => this.hold(value));
    const parameters = values.map(({ value, type }) => type ?? this.#namedTypeOf(value) ?? '');
    const metadata = {
      ...(parameters.some((type) => type || this.showsBoxing) && { parameters }),
      ...(isVariadic && list.length > 0 && { form: 'varargs' as const }),
    };
    attachMetadata(list, printMetadata(metadata), false);
    return this.instances.track(list);
  }

  keepArguments(draft: ObjectDraft, values: readonly Typed[], isVariadic = false): void {
    if (values.length > 0) this.assign(draft, '$arguments', this.argumentList(values, isVariadic));
  }

  #namedTypeOf(value: unknown): string | undefined {
    const type = this.drafts.get(value)?.metadata.type;
    return isUnnamed(type) ? undefined : type;
  }

  data(data: JavaObject): Typed {
    this.begin(data);
    return { value: data };
  }

  /** An enum constant or a static field: the registered constant `Class.NAME`, or else plain data. */
  constant(className: string, key: '$enum' | '$field', name: string): Typed {
    const value = this.registry.constantNamed(`${className}.${name}`);
    return value === undefined ? this.data({ $class: className, [key]: name }) : { value };
  }

  /** `new className(...values)`, for a class that is not registered. */
  construct(className: string, values: readonly Typed[], isVariadic: boolean): Typed {
    const kind = kindOfClass(className);
    const [first] = values;
    const time = kind === 'date' && values.length === 1 ? timeOf(first?.value) : undefined;
    if (time !== undefined) {
      // The usual class needs no note.
      const type = className === DEFAULT_CLASSES.date ? undefined : className;
      return { value: this.begin(new Date(time), type).target };
    }
    const draft =
      kind === undefined || kind === 'date'
        ? this.begin({ $class: className })
        : this.container(kind, className);
    if (values.length !== 1 || !this.#copy(first as Typed, draft))
      this.keepArguments(draft, values, isVariadic);
    return { value: draft.target };
  }

  /** Acts as a copy constructor, such as `new TreeSet(list)`, if the file shows all of the source's contents. */
  #copy(given: Typed, draft: ObjectDraft): boolean {
    const source = this.drafts.get(given.value);
    const isKnown =
      source && !source.plan && !source.isPartial && !source.calls && !source.log.keepsOverwritten;
    if (!isKnown || Object.hasOwn(source.target, '$arguments') || source.metadata.type?.endsWith('[]'))
      return false;
    const size = source.entries?.size ?? source.items.length;
    const allowed = COPIED_ITEMS + this.time - this.#copiedItems;
    if (!canBe(source.kind, draft.kind) || this.#copiedItems + size > allowed) return false;
    this.#copiedItems += size;
    this.log(draft, 'creation', [given]);
    for (const [key, item] of source.entries?.values() ?? []) this.put(draft, key, item);
    for (const item of source.items) this.add(draft, item);
    return true;
  }

  container(kind: JavaKind | undefined, type?: string): ObjectDraft {
    const target = kind === 'map' ? new Map() : kind === 'set' ? new Set() : kind === undefined ? {} : [];
    return this.begin(target, type);
  }

  /** Stands for what a getter or a call returns. Of the kind `array`, it holds only the slots that are set. */
  unnamed(kind: JavaKind | undefined): Typed {
    const draft = this.container(kind, kind === 'array' ? `${UNNAMED}[]` : UNNAMED);
    draft.isPartial = true;
    if (kind === 'array') draft.entries = new Map();
    return { value: draft.target, type: UNNAMED };
  }

  /** A getter's result. If a registered class began with an object there, the statements change that, as in Java. */
  resultFor(initial: unknown, kind: JavaKind | undefined): Typed {
    if (!isObject(initial)) return this.unnamed(kind);
    if (this.registry.constantNames.has(initial)) return { value: initial };
    const hasSlots = kind === 'array' || primitiveOfArray(initial) !== undefined;
    const draft = this.begin(initial, hasSlots ? `${UNNAMED}[]` : UNNAMED);
    if (hasSlots && Array.isArray(initial)) draft.entries = new Map();
    return { value: initial, type: UNNAMED };
  }

  /** Ties a result to its statement. Returns it without the type `?`, which belongs only to the getter's own place. */
  noteResult(holder: ObjectDraft, statement: LoggedStatement, result: Typed): Typed {
    statement.result = result;
    const draft = this.drafts.get(result.value);
    if (draft) draft.origin = [holder, statement];
    return { value: result.value };
  }

  /** An array as Java makes it, full of zeros or nulls. */
  array(component: string, length: number): ObjectDraft {
    if (length > this.limits.length) throw limitExceeded("the array's length", 'length', this.limits);
    const primitive = isPrimitive(component) ? PRIMITIVES[component] : undefined;
    if (primitive?.array) {
      this.#reservedBytes += length * primitive.bytes;
      if (this.#reservedBytes > this.limits.size)
        throw limitExceeded("the arrays' memory", 'size', this.limits);
      return this.begin(new primitive.array(length), `${component}[]`);
    }
    const isFilled = this.#filledSlots + length <= FILLED_SLOTS;
    const slots: unknown[] = isFilled ? new Array(length).fill(zeroOf(component)) : [];
    if (isFilled) this.#filledSlots += length;
    else setSparseLength(slots, length);
    const draft = this.begin(slots, `${component}[]`);
    if (length > NOTED_IN_ORDER) draft.entries = new Map();
    return draft;
  }

  add(draft: ObjectDraft, item: Typed): void {
    const { target } = draft;
    if (Array.isArray(target)) {
      const index = this.instances.addItem(target, this.hold(item));
      draft.setItem(index, item);
      this.log(draft, 'content', [item], 'add', index);
      return;
    }
    draft.members ??= new Map();
    const earlier = draft.members.get(item.value);
    const member = earlier ? this.#apartFrom(earlier, item) : item;
    if (earlier && member === item) return;
    this.log(draft, 'content', [item], 'add', (target as Set<unknown>).size);
    this.instances.addMember(target, this.hold(member));
    draft.members.set(member.value, member);
    draft.setItem(draft.items.length, member);
  }

  /** With `get`, the entry is one that Java's map began with, and the file has just asked for it. */
  put(draft: ObjectDraft, key: Typed, value: Typed, method: 'put' | 'get' = 'put'): LoggedStatement {
    const earlier = draft.entries?.get(key.value);
    const ownKey = earlier ? this.#apartFrom(earlier[0], key) : key;
    const { log } = draft;
    log.isMixed ||= Map.prototype.has.call(draft.target, ownKey.value);
    const overwritten = log.isMixed ? log.current('content').get(ownKey.value) : undefined;
    this.overwriteContent(draft, overwritten);
    this.instances.addEntry(draft.target, this.hold(ownKey), this.hold(value));
    draft.entries?.set(ownKey.value, [ownKey, value]);
    const values = method === 'put' ? [key, value] : [key];
    const statement = this.log(draft, 'content', values, method, ownKey.value);
    // A map orders its entries by their first `put`. If that statement is dropped, this one must run at its time.
    log.keepsOverwritten ||= overwritten !== undefined && isObject(value.value);
    if (overwritten && !log.keepsOverwritten) statement.time = overwritten.time + 1e-6;
    return statement;
  }

  /** Java tells the int 1 from the double 1, and a JavaScript Set or Map does not; so the later key becomes a pair. */
  #apartFrom(earlier: Typed, key: Typed): Typed {
    if (isObject(key.value) || (earlier.type === key.type && Object.is(earlier.value, key.value))) return key;
    return { value: { $class: key.type ?? STRING, $value: key.value } };
  }

  /** Changes an object directly, and has the instance builder record its new state. */
  alter<T, R>({ target }: ObjectDraft, change: (target: T) => R): R {
    const result = change(this.instances.resolve(target) as T);
    this.instances.track(target);
    return result;
  }
}
