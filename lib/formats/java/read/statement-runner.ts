import { isObject } from '../../../classes/containers.js';
import { readState } from '../../../classes/instances/foreign-fields.js';
import { badStructure } from '../../../errors/error.js';
import { capitalize, type JavaCall, keyOfName } from '../model/java-object.js';
import { isSame } from '../model/metadata.js';
import { timeOf } from '../model/primitive-values.js';
import type { JavaKind } from '../model/type-table.js';
import { ContainerCalls, returnedAgain } from './container-calls.js';
import type { GraphBuilder } from './graph-builder.js';
import type { ObjectDraft } from './object-draft.js';
import type { JavaMember, LoggedStatement, Typed } from './statement-log.js';

export interface FileCall extends Pick<JavaCall, 'method' | 'field' | 'class'> {
  readonly values: readonly Typed[];
  readonly isVariadic?: boolean;
}

/** What a file goes on to do with a result: nothing, or treat it as a container of some kind, or as an object. */
export type ResultUse = 'unused' | JavaKind | undefined;

/**
 * Carries out a file's statements on the objects of a GraphBuilder. Those that JavaScript has a
 * meaning for change the value; all others are added to its `$calls`.
 */
export class StatementRunner {
  readonly containers: ContainerCalls;
  readonly #builder: GraphBuilder;

  constructor(builder: GraphBuilder) {
    this.containers = new ContainerCalls(builder);
    this.#builder = builder;
  }

  #draftOf({ value, via }: Typed): ObjectDraft {
    const draft = this.#builder.draftOf(value);
    if (draft) {
      draft.via = via?.role === 'overwritten' ? undefined : via;
      return draft;
    }
    const problem =
      value === null ? 'a statement acts on null' : 'a statement would change a value of the program';
    throw badStructure(problem, 'Remove the statement.');
  }

  /** `undefined` where a built-in has that name for itself, as an Array has `length`. */
  #keyOf({ target, plan, kind }: ObjectDraft, { name }: JavaMember): string | undefined {
    const key = keyOfName(plan?.fieldAliases.get(name) ?? name);
    if (kind === undefined) return key;
    const isTaken = (!plan && key in Object.getPrototypeOf(target)) || key === 'length' || /^[-\d]/.test(key);
    return isTaken || kind === 'array' ? undefined : key;
  }

  set(target: Typed, member: JavaMember, typed: Typed): void {
    const draft = this.#draftOf(target);
    const key = this.#keyOf(draft, member);
    const time = key === 'time' && draft.kind === 'date' && !draft.calls ? timeOf(typed.value) : undefined;
    if (time !== undefined) this.#builder.alter(draft, (date: Date) => date.setTime(time));
    else if (key === undefined) this.#keep(draft, accessorCall('set', member, [typed]), 'unused');
    else if (!draft.plan?.transient.has(key)) {
      this.#overwrite(draft, key, member);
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
      this.#noteMember(draft, key, member, typed, [typed]);
      // A Timestamp's `nanos` include its milliseconds.
      if (draft.kind === 'date' && key === 'nanos' && typeof value === 'number')
        this.#builder.alter(draft, (date: Date) => date.setUTCMilliseconds(Number(value) / 1e6));
    }
  }

  #overwrite(draft: ObjectDraft, key: string, { fieldOf }: JavaMember): void {
    const earlier = draft.properties[key] && draft.log.current('property').get(key);
    if (!earlier) return;
    // A field and a property of one name are two members, and both values count.
    const isOtherMember = ((earlier.name as JavaMember).fieldOf === undefined) !== (fieldOf === undefined);
    draft.log.overwrite(earlier, isOtherMember || earlier.time < this.#builder.time);
  }

  #noteMember(
    draft: ObjectDraft,
    key: string,
    member: JavaMember,
    typed: Typed,
    values: Typed[],
  ): LoggedStatement {
    const { name, fieldOf, spelling } = member;
    draft.setProperty(key, typed);
    if (fieldOf !== undefined || draft.metadata.fields) draft.note('fields', key, fieldOf);
    if (spelling !== undefined && spelling !== capitalize(name)) draft.note('spellings', key, spelling);
    return this.#builder.log(draft, 'property', key, member, values);
  }

  get(target: Typed, member: JavaMember, use: ResultUse): Typed {
    const draft = this.#draftOf(target);
    const key = this.#keyOf(draft, member);
    if (key === undefined) return this.#keep(draft, accessorCall('get', member, []), used(use)) as Typed;
    const known = draft.properties[key];
    if (known) return returnedAgain(known, draft.log.current('property').get(key));
    if (draft.plan?.transient.has(key)) return { value: this.#builder.unnamed(used(use)).value };

    const initial = readState(draft.target, draft.plan, key);
    const isSettled = !isObject(initial) || use === 'unused' || this.#builder.draftOf(initial);
    if (initial !== undefined && initial !== null && isSettled) return { value: initial };
    const result = this.#builder.resultFor(initial, used(use));
    if (result.value !== initial) this.#builder.assign(draft, key, result.value);
    return this.#builder.noteResult(draft, this.#noteMember(draft, key, member, result, []), result);
  }

  /** Returns the result, unless `use` says that it is unused. */
  call(target: Typed, call: FileCall, use: ResultUse): Typed | undefined {
    const draft = this.#draftOf(target);
    const { method, values } = call;
    if (call.class === undefined && draft.kind !== undefined && !draft.hasUnknownContents) {
      const isGetter = method === 'get' && values.length === 1;
      const result = isGetter && this.containers.lookUp(draft, values[0] as Typed, used(use));
      if (result) return result;
      if (use === 'unused' && this.containers.change(draft, method, values)) return undefined;
    }
    return this.#keep(draft, call, use);
  }

  #keep(draft: ObjectDraft, { values, isVariadic, ...names }: FileCall, use: ResultUse): Typed | undefined {
    const call: JavaCall = { ...names, arguments: this.#builder.argumentList(values, isVariadic) };
    draft.hasUnknownContents ||= draft.items.length > 0 || Boolean(draft.entries?.size);
    this.#builder.callsOf(draft).push(call);
    const statement = this.#builder.log(draft, 'call', undefined, undefined, values);
    statement.call = call;
    if (use === 'unused') return undefined;
    const result = this.#builder.unnamed(use);
    call.result = result.value;
    return this.#builder.noteResult(draft, statement, result);
  }
}

function used(use: ResultUse): JavaKind | undefined {
  return use === 'unused' ? undefined : use;
}

export function accessorCall(
  verb: 'get' | 'set',
  { name, fieldOf, spelling }: JavaMember,
  values: readonly Typed[],
): FileCall {
  return fieldOf === undefined
    ? { method: verb + (spelling ?? capitalize(name)), values }
    : { field: name, values };
}
