import { isObject } from '../../../classes/containers.js';
import { readState } from '../../../classes/instances/foreign-fields.js';
import { badStructure, XmlArchiveError } from '../../../errors/error.js';
import { isPrimitive } from '../../java-primitives.js';
import { capitalize, type JavaCall, keyOfName, type Typed } from '../model/java-object.js';
import { isSame } from '../model/metadata.js';
import { assertHolds, timeOf } from '../model/primitive-values.js';
import { EMPTIED, isUnnamed, type JavaKind, primitiveOfArray, UNNAMED } from '../model/type-table.js';
import type { GraphBuilder } from './graph-builder.js';
import type { ObjectDraft } from './object-draft.js';

/** A property, or a public field. */
export interface Member {
  readonly name: string;
  /** Makes it a field: the class that declares it, or '' where the file does not say. */
  readonly fieldOf?: string | undefined;
  /** What follows `set` in its setter's name, where a file gives that. */
  readonly spelling?: string | undefined;
}

export interface Call extends Pick<JavaCall, 'method' | 'field' | 'class'> {
  readonly values: readonly Typed[];
  readonly isVariadic?: boolean;
}

/** What a file goes on to do with a result: nothing, or treat it as a container of some kind, or as an object. */
export type ResultUse = 'unused' | JavaKind | undefined;

/** The methods that change a container, each with its number of arguments. */
const CHANGES = new Map<string | undefined, number>(
  Object.entries({ add: 1, put: 2, set: 2, remove: 1, clear: 0 }),
);

/**
 * Carries out a file's statements on the values that a Builder made. Those that JavaScript has a
 * meaning for change the value; all others are added to its `$calls`.
 */
export class StatementRunner {
  readonly #builder: GraphBuilder;

  constructor(builder: GraphBuilder) {
    this.#builder = builder;
  }

  #draftOf(target: unknown): ObjectDraft {
    const draft = this.#builder.draftOf(target);
    if (draft) return draft;
    const problem =
      target === null ? 'a statement acts on null' : 'a statement would change a value of the program';
    throw badStructure(problem, 'Remove the statement.');
  }

  /** `undefined` where a built-in has that name for itself, as an Array has `length`. */
  #keyOf({ target, plan, kind }: ObjectDraft, { name }: Member): string | undefined {
    const key = keyOfName(plan?.fieldAliases.get(name) ?? name);
    if (kind === undefined) return key;
    const isTaken = (!plan && key in Object.getPrototypeOf(target)) || key === 'length' || /^[-\d]/.test(key);
    return isTaken || kind === 'array' ? undefined : key;
  }

  set(target: unknown, member: Member, typed: Typed): void {
    const draft = this.#draftOf(target);
    const key = this.#keyOf(draft, member);
    const time = key === 'time' && draft.kind === 'date' && !draft.calls ? timeOf(typed) : undefined;
    if (time !== undefined) this.#alter(draft, (date: Date) => date.setTime(time));
    else if (key === undefined) this.#keep(draft, accessorCall('set', member, [typed]), 'unused');
    else if (!draft.plan?.transient.has(key)) {
      this.#keepEarlier(draft, key, member);
      const initial = draft.plan && readState(draft.target, draft.plan, key);
      let value = this.#builder.hold(typed);
      // A class that starts a property as a number expects one there.
      if (typeof value === 'bigint' && typeof initial === 'number' && Number.isSafeInteger(Number(value))) {
        value = Number(value);
      }
      if (draft.plan && initial !== undefined && isSame(initial, value, this.#builder.registry)) {
        draft.metadata.pinned = [...new Set(draft.metadata.pinned).add(key)];
      }
      this.#builder.assign(draft, key, value);
      this.#noteMember(draft, key, member, typed);
      // A Timestamp's `nanos` include its milliseconds.
      if (draft.kind === 'date' && key === 'nanos' && typeof value === 'number')
        this.#alter(draft, (date: Date) => date.setUTCMilliseconds(Number(value) / 1e6));
    }
  }

  /** Makes a change that the instance builder has no method for, and tells it so. */
  #alter<T, R>({ target }: ObjectDraft, change: (target: T) => R): R {
    const result = change(this.#builder.instances.resolve(target) as T);
    this.#builder.instances.track(target);
    return result;
  }

  /** A value that is set again still counts if a call has seen it, or if it went to another member of that name. */
  #keepEarlier(draft: ObjectDraft, key: string, member: Member): void {
    const earlier = draft.plan ? undefined : draft.properties[key];
    if (!earlier) return;
    const { fields, turns, spellings } = draft.metadata;
    const fieldOf = fields?.[key];
    const turn = turns?.[key] ?? 0;
    const isSameMember = (fieldOf === undefined) === (member.fieldOf === undefined);
    const isGetter = earlier.type === UNNAMED;
    if (isSameMember && !isGetter && turn === (draft.calls?.length ?? 0)) return;

    const former = { name: member.name, fieldOf, spelling: spellings?.[key] };
    const call = this.#record(accessorCall(isGetter ? 'get' : 'set', former, isGetter ? [] : [earlier]));
    if (isGetter) call.result = earlier.value;
    this.#callsOf(draft);
    draft.displace(turn, call);
  }

  #noteMember(draft: ObjectDraft, key: string, { name, fieldOf, spelling }: Member, typed: Typed): void {
    draft.setProperty(key, typed);
    if (fieldOf !== undefined || draft.metadata.fields) draft.note('fields', key, fieldOf);
    if (spelling !== undefined && spelling !== capitalize(name)) draft.note('spellings', key, spelling);
    if (draft.calls) draft.note('turns', key, draft.calls.length);
  }

  get(target: unknown, member: Member, use: ResultUse): Typed {
    const draft = this.#draftOf(target);
    const key = this.#keyOf(draft, member);
    if (key === undefined) return this.#keep(draft, accessorCall('get', member, []), used(use)) as Typed;
    const known = draft.properties[key];
    if (known) return withoutOrigin(known);
    if (draft.plan?.transient.has(key)) return withoutOrigin(this.#builder.unnamed(used(use)));

    const initial = readState(draft.target, draft.plan, key);
    if (initial !== undefined && initial !== null && (!isObject(initial) || this.#builder.draftOf(initial))) {
      return { value: initial };
    }
    const result = isObject(initial) ? this.#adopt(initial, use) : this.#builder.unnamed(used(use));
    if (result.value !== initial) this.#builder.assign(draft, key, result.value);
    this.#noteMember(draft, key, member, result);
    this.#noteOrigin(result.value, draft);
    return withoutOrigin(result);
  }

  /** Lets statements change what a registered class began with, as they do in Java. */
  #adopt(value: object, use: ResultUse): Typed {
    if (this.#builder.registry.constantNames.has(value)) return { value };
    const hasSlots = use === 'array' || primitiveOfArray(value) !== undefined;
    const draft = this.#builder.begin(value, hasSlots ? `${UNNAMED}[]` : UNNAMED);
    if (hasSlots && Array.isArray(value)) draft.entries = new Map();
    return { value, type: UNNAMED };
  }

  /** Returns the result, unless `use` says that it is unused. */
  call(target: unknown, call: Call, use: ResultUse): Typed | undefined {
    const draft = this.#draftOf(target);
    this.#builder.pauses.beforeCall(draft);
    // Items are written in one run, so those that follow a later call stay calls too.
    const turn = draft.calls?.length ?? 0;
    if (call.class === undefined && draft.kind !== undefined && (draft.metadata.itemsTurn ?? turn) === turn) {
      const result = this.#lookUp(draft, call, use);
      if (result) return withoutOrigin(result);
      if (use === 'unused' && this.#change(draft, call)) {
        if (turn > 0) draft.metadata.itemsTurn = turn;
        return undefined;
      }
    }
    return this.#keep(draft, call, use);
  }

  #lookUp(draft: ObjectDraft, { method, values }: Call, use: ResultUse): Typed | undefined {
    const [key] = values;
    if (method !== 'get' || values.length !== 1 || key === undefined) return undefined;
    const { target, kind } = draft;
    const isMap = kind === 'map';
    if (!isMap && (key.type !== 'int' || (kind !== 'list' && kind !== 'array'))) return undefined;
    const index = key.value as number;
    const known = draft.entries?.get(key.value)?.[1] ?? (isMap ? undefined : draft.items[index]);
    if (known) return known;
    if (!isMap && draft.isPartial && !isIndexed(draft)) return undefined;

    const isOpen = draft.isPartial || (isMap && draft.plan !== undefined);
    if (!isMap && !isOpen) this.#assertIndex(draft, index);
    const value = isMap ? Map.prototype.get.call(target, key.value) : (target as unknown[])[index];
    if (value === undefined ? !isOpen : !isObject(value) || this.#builder.draftOf(value)) {
      return { value: value ?? null, type: primitiveOfArray(target) };
    }
    const result = isObject(value) ? this.#adopt(value, use) : this.#builder.unnamed(used(use));
    if (isMap) this.#builder.put(draft, key, result);
    else this.setItem(draft, index, result);
    return result;
  }

  #change(draft: ObjectDraft, { method, values }: Call): boolean {
    const { kind } = draft;
    const [first, second] = values as [Typed, Typed];
    const isCollection = (kind === 'list' || kind === 'set') && !isIndexed(draft);
    const change = values.length === CHANGES.get(method) ? method : undefined;
    if (isCollection && change === 'add') this.#builder.add(draft, first);
    else if (kind === 'map' && change === 'put') this.#builder.put(draft, first, second);
    else if ((isCollection || kind === 'map') && change === 'clear') {
      this.#alter(draft, (target: object) => clear(draft, target));
      this.#builder.pauses.afterEmptying(draft);
    } else if (kind === 'map' && change === 'remove' && !draft.isPartial) {
      draft.entries?.delete(first.value);
      return this.#alter(draft, (map) => Map.prototype.delete.call(map, first.value));
    } else if (change === 'set' && first.type === 'int' && (kind === 'list' || kind === 'array')) {
      if (draft.isPartial && !isIndexed(draft)) return false;
      this.setItem(draft, first.value as number, second);
    } else return false;
    return true;
  }

  setItem(draft: ObjectDraft, index: number, item: Typed): void {
    this.#assertIndex(draft, index);
    const component = primitiveOfArray(draft.target) ?? draft.metadata.type?.replace(/\[\]$/, '');
    let value = this.#builder.hold(item);
    if (isPrimitive(component)) {
      assertHolds(component, value);
      if (draft.kind === 'array') value = component === 'long' ? BigInt(value) : Number(value);
    } else if (draft.entries) draft.entries.set(index, [{ value: index }, item]);
    else draft.setItem(index, item);
    this.#builder.instances.setItem(draft.target as unknown[], index, value);
  }

  #assertIndex({ target, metadata, kind }: ObjectDraft, index: number): void {
    const isOpen = isUnnamed(metadata.type) && kind === 'list';
    const length = isOpen ? this.#builder.limits.length : (target as unknown[]).length;
    if (index >= 0 && index < length) return;
    throw new XmlArchiveError('OUT_OF_RANGE', `the index ${index} is outside a length of ${length}`, {
      remedy: isOpen ? 'Correct the index, or raise `limits.length`.' : 'Correct the index or the length.',
    });
  }

  #keep(draft: ObjectDraft, call: Call, use: ResultUse): Typed | undefined {
    const record = this.#record(call);
    const hasItems = draft.items.length > 0 || Boolean(draft.entries?.size);
    if (hasItems) draft.metadata.itemsTurn ??= 0;
    this.#callsOf(draft).push(record);
    if (use === 'unused') return undefined;
    record.result = this.#builder.unnamed(use).value;
    this.#noteOrigin(record.result, draft);
    return { value: record.result };
  }

  #noteOrigin(result: unknown, holder: ObjectDraft): void {
    this.#builder.pauses.noteOrigin(this.#builder.draftOf(result), holder);
  }

  #record({ values, isVariadic, ...names }: Call): JavaCall {
    return { ...names, arguments: this.#builder.argumentList(values, isVariadic) };
  }

  #callsOf(draft: ObjectDraft): JavaCall[] {
    if (!draft.calls) {
      draft.calls = [];
      this.#builder.assign(draft, '$calls', draft.calls);
    }
    return draft.calls;
  }
}

function used(use: ResultUse): JavaKind | undefined {
  return use === 'unused' ? undefined : use;
}

/** Whether it has slots, as an array has, in place of items that can be added. */
function isIndexed({ metadata }: ObjectDraft): boolean {
  return metadata.type?.endsWith('[]') ?? false;
}

/** The same value, for a place that did not give it. */
function withoutOrigin(typed: Typed): Typed {
  return typed.type === UNNAMED ? { value: typed.value } : typed;
}

function accessorCall(verb: 'get' | 'set', { name, fieldOf, spelling }: Member, values: Typed[]): Call {
  return fieldOf === undefined
    ? { method: verb + (spelling ?? capitalize(name)), values }
    : { field: name, values };
}

function clear(draft: ObjectDraft, target: object): void {
  if (Array.isArray(target)) target.length = 0;
  else (draft.kind === 'map' ? Map : Set).prototype.clear.call(target);
  draft.items = [];
  draft.entries?.clear();
  draft.members?.clear();
  draft.isPartial = false;
  if (draft.plan) draft.metadata.cleared = true;
  else if (isUnnamed(draft.metadata.type)) draft.metadata.type = EMPTIED;
}
