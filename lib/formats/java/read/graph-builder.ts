import { addEntry, addMember, setSparseLength } from '../../../classes/builtins/collections.js';
import { checkCommonOptions } from '../../../classes/options.js';
import type { Registry } from '../../../classes/registry.js';
import { type Limits, limitExceeded, resolveLimits } from '../../../xml/limits.js';
import { isPrimitive, PRIMITIVES } from '../../java-primitives.js';
import { canBe, kindOfValue } from '../model/item-types.js';
import { assertName } from '../model/java-errors.js';
import { isObject, type JavaObject, type JavaOptions, type Typed } from '../model/java-object.js';
import { attachFacts, printFacts } from '../model/metadata.js';
import { writeState } from '../model/object-state.js';
import { timeOf } from '../model/primitive-values.js';
import {
  DEFAULT_CLASSES,
  fromBinaryName,
  type Kind,
  kindOfClass,
  STRING,
  UNNAMED,
} from '../model/type-table.js';
import { Pauses } from './call-order.js';
import { Draft, saveDrafts } from './object-draft.js';
import { Instances } from './object-factory.js';

/** Past this many slots that a document declares and does not spell out, its arrays are left with holes. */
const FILLED_SLOTS = 2 ** 22;
/** Past this many items, a collection that is given to a constructor stays its argument, and is not copied. */
const COPIED_ITEMS = 2 ** 20;
/** The types in a longer array are noted by index, since most of its slots may be empty. */
const NOTED_IN_ORDER = 4096;

/** Makes the values of one reading, and remembers what is known about each until the end. */
export class Builder {
  readonly registry: Registry;
  readonly limits: Required<Limits>;
  readonly instances: Instances;
  readonly pauses = new Pauses();
  readonly #drafts = new Map<unknown, Draft>();
  readonly #currentNames = new Map<string, string>();
  #filledSlots = 0;
  #copiedItems = 0;
  #reservedBytes = 0;

  constructor(options: JavaOptions) {
    this.registry = checkCommonOptions(options);
    this.limits = resolveLimits(options.limits);
    this.instances = new Instances(this, options.context);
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

  draftOf(value: unknown): Draft | undefined {
    return this.#drafts.get(value);
  }

  /** Starts a draft, without which no statement of a file can change an object. */
  begin(target: object, type?: string): Draft {
    const plan = this.registry.planOf(target);
    const isObjectOnly = plan.builtin.tag === 'object';
    const draft = new Draft(
      target,
      isObjectOnly ? undefined : kindOfValue(target),
      plan.sections.length > 0 ? plan : undefined,
    );
    draft.isData = isObjectOnly && !draft.plan;
    if (type !== undefined) draft.facts.type = type;
    this.#drafts.set(target, draft);
    return draft;
  }

  /** The value itself, now that something is going to hold it. */
  hold({ value }: Typed): unknown {
    const draft = isObject(value) ? this.#drafts.get(value) : undefined;
    if (!draft) return value;
    draft.isHeld = true;
    return draft.replacement ?? this.instances.inPlaceOf(draft);
  }

  /** A list of arguments that remembers their types. */
  argumentList(values: readonly Typed[], isVariadic = false): unknown[] {
    const list = values.map((value) => this.hold(value));
    const parameters = values.map(({ value, type }) => type ?? this.#namedTypeOf(value) ?? '');
    const facts = {
      ...(parameters.some(Boolean) && { parameters }),
      ...(isVariadic && list.length > 0 && { form: 'varargs' as const }),
    };
    attachFacts(list, printFacts(facts), false);
    return list;
  }

  #namedTypeOf(value: unknown): string | undefined {
    const type = this.#drafts.get(value)?.facts.type;
    return type?.startsWith(UNNAMED) ? undefined : type;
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

  /** `new className(...values)`. Pass the result to `instances.complete` once its statements have run. */
  construct(className: string, values: readonly Typed[], parent: unknown, isVariadic = false): Typed {
    const instance = this.instances.create(className, values, parent);
    if (instance) return { value: instance };
    const kind = kindOfClass(className);
    const [first] = values;
    const time = kind === 'date' && values.length === 1 ? timeOf(first as Typed) : undefined;
    if (time !== undefined) {
      // The usual class needs no note.
      const type = className === DEFAULT_CLASSES.date ? undefined : className;
      return { value: this.begin(new Date(time), type).target };
    }
    const draft =
      kind === undefined || kind === 'date'
        ? this.begin({ $class: className })
        : this.container(kind, className);
    const isCopy = values.length === 1 && this.#copy(first as Typed, draft);
    if (values.length > 0 && !isCopy) {
      writeState(draft.target, undefined, '$arguments', this.argumentList(values, isVariadic));
    }
    return { value: draft.target };
  }

  /** Does what a collection's constructor does with another, if all there is to that one is its contents. */
  #copy({ value }: Typed, draft: Draft): boolean {
    const source = this.#drafts.get(value);
    const isKnown = source && !source.plan && !source.isPartial && !source.calls;
    if (!isKnown || Object.hasOwn(source.target, '$arguments') || source.facts.type?.endsWith('[]'))
      return false;
    const size = source.entries?.size ?? source.items.length;
    if (!canBe(source.kind, draft.kind) || this.#copiedItems + size > COPIED_ITEMS) return false;
    this.#copiedItems += size;
    for (const [key, item] of source.entries?.values() ?? []) this.put(draft, key, item);
    for (const item of source.items) this.add(draft, item);
    return true;
  }

  container(kind: Kind | undefined, type?: string): Draft {
    const target = kind === 'map' ? new Map() : kind === 'set' ? new Set() : kind === undefined ? {} : [];
    return this.begin(target, type);
  }

  /** Stands for what a getter or a call returns. Of the kind `array`, it holds only the slots that are set. */
  unnamed(kind: Kind | undefined): Typed {
    const draft = this.container(kind, kind === 'array' ? `${UNNAMED}[]` : UNNAMED);
    draft.isPartial = true;
    if (kind === 'array') draft.entries = new Map();
    return { value: draft.target, type: UNNAMED };
  }

  /** An array as Java makes it, full of zeros or nulls. */
  array(component: string, length: number): Draft {
    if (length > this.limits.length) throw limitExceeded("the array's length", 'length', this.limits);
    const primitive = isPrimitive(component) ? PRIMITIVES[component] : undefined;
    if (primitive?.array) {
      this.#reservedBytes += length * primitive.bytes;
      if (this.#reservedBytes > this.limits.size)
        throw limitExceeded("the arrays' memory", 'size', this.limits);
      return this.begin(new primitive.array(length), `${component}[]`);
    }
    const isFilled = this.#filledSlots + length <= FILLED_SLOTS;
    const slots: unknown[] = isFilled ? new Array(length).fill(primitive ? primitive.zero : null) : [];
    if (isFilled) this.#filledSlots += length;
    else setSparseLength(slots, length);
    const draft = this.begin(slots, `${component}[]`);
    if (length > NOTED_IN_ORDER) draft.entries = new Map();
    return draft;
  }

  add(draft: Draft, item: Typed): void {
    const { target } = draft;
    if (Array.isArray(target)) draft.setItem(target.push(this.hold(item)) - 1, item);
    else {
      draft.members ??= new Map();
      const earlier = draft.members.get(item.value);
      const member = earlier ? this.#apartFrom(earlier, item) : item;
      if (earlier && member === item) return;
      addMember(target, this.hold(member));
      draft.members.set(member.value, member);
      draft.setItem(draft.items.length, member);
    }
  }

  put(draft: Draft, key: Typed, value: Typed): void {
    const earlier = draft.entries?.get(key.value);
    const ownKey = earlier ? this.#apartFrom(earlier[0], key) : key;
    addEntry(draft.target, this.hold(ownKey), this.hold(value));
    draft.entries?.set(ownKey.value, [ownKey, value]);
  }

  /** Java tells the int 1 from the double 1, and a JavaScript Set or Map does not; so one keeps its type on show. */
  #apartFrom(earlier: Typed, key: Typed): Typed {
    if (isObject(key.value) || (earlier.type === key.type && Object.is(earlier.value, key.value))) return key;
    return { value: { $class: key.type ?? STRING, $value: key.value } };
  }

  finish(): void {
    for (const draft of this.#drafts.values()) draft.settleCalls();
    this.pauses.save();
    saveDrafts(this.#drafts);
  }
}
