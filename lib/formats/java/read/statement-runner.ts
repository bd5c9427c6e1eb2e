import { isObject } from '../../../classes/containers.js';
import { readState } from '../../../classes/instances/foreign-fields.js';
import { badStructure } from '../../../errors/error.js';
import { capitalize, type JavaCall, keyOfName } from '../model/java-object.js';
import { isSame } from '../model/metadata.js';
import { timeOf } from '../model/primitive-values.js';
import type { JavaKind } from '../model/type-table.js';
import { changeContents, getItem, returnedAgain } from './container-calls.js';
import type { GraphBuilder } from './graph-builder.js';
import type { ObjectDraft } from './object-draft.js';
import { type JavaMember, type LoggedStatement, type Typed, valueIn } from './statement-log.js';

// Carries out a file's statements on the objects of a GraphBuilder. Those that JavaScript has a
// meaning for change the value; all others are added to its `$calls`.

export interface FileCall extends Pick<JavaCall, 'method' | 'field' | 'class'> {
  readonly values: readonly Typed[];
  readonly isVariadic?: boolean;
}

/** What a file goes on to do with a result: nothing, or treat it as a container of some kind, or as an object. */
export type ResultUse = 'unused' | JavaKind | undefined;

export function runSetter(builder: GraphBuilder, target: Typed, member: JavaMember, typed: Typed): void {
  const draft = draftToChange(builder, target);
  const key = keyOf(draft, member);
  const time = key === 'time' && draft.kind === 'date' && !draft.calls ? timeOf(typed.value) : undefined;
  if (time !== undefined) builder.alter(draft, (date: Date) => date.setTime(time));
  else if (key === undefined)
    keepCall(builder, draft, { ...accessorCall('set', member), values: [typed] }, 'unused');
  else if (!draft.plan?.transient.has(key)) {
    const earlier = draft.log.property(key);
    if (earlier) {
      // A field and a property of one name are two members, and both values count.
      const isOtherMember = isField(earlier.name as JavaMember) !== isField(member);
      draft.log.overwrite(earlier, isOtherMember || earlier.time < builder.time);
    }
    const initial = draft.plan && readState(draft.target, draft.plan, key);
    let value = builder.hold(typed);
    // A class that starts a property as a number expects one there.
    if (typeof value === 'bigint' && typeof initial === 'number' && Number.isSafeInteger(Number(value)))
      value = Number(value);
    if (initial !== undefined && isSame(initial, value, builder.registry))
      draft.metadata.pinned = [...new Set(draft.metadata.pinned).add(key)];
    builder.assign(draft, key, value);
    logMember(builder, draft, key, member, [typed]);
    // A Timestamp's `nanos` include its milliseconds.
    if (draft.kind === 'date' && key === 'nanos' && typeof value === 'number')
      builder.alter(draft, (date: Date) => date.setUTCMilliseconds(Number(value) / 1e6));
  }
}

export function runGetter(builder: GraphBuilder, target: Typed, member: JavaMember, use: ResultUse): Typed {
  const draft = draftToChange(builder, target);
  const key = keyOf(draft, member);
  if (key === undefined)
    return keepCall(builder, draft, { ...accessorCall('get', member), values: [] }, used(use)) as Typed;
  const earlier = draft.log.property(key);
  const known = earlier ? valueIn(earlier) : draft.constructorFields?.get(key);
  if (known) return returnedAgain(known, earlier);
  if (draft.plan?.transient.has(key)) return { value: builder.unnamed(used(use)).value };

  const initial = readState(draft.target, draft.plan, key);
  const isSettled = !isObject(initial) || use === 'unused' || builder.drafts.has(initial);
  if (initial !== undefined && initial !== null && isSettled) return { value: initial };
  const result = builder.resultFor(initial, used(use));
  if (result.value !== initial) builder.assign(draft, key, result.value);
  return builder.noteResult(draft, logMember(builder, draft, key, member, []), result);
}

/** Returns the result, unless `use` says that it is unused. */
export function runCall(
  builder: GraphBuilder,
  target: Typed,
  call: FileCall,
  use: ResultUse,
): Typed | undefined {
  const draft = draftToChange(builder, target);
  const { method, values } = call;
  if (call.class === undefined && draft.kind !== undefined && !draft.hasUnknownContents) {
    const isGetter = method === 'get' && values.length === 1;
    const result = isGetter && getItem(builder, draft, values[0] as Typed, used(use));
    if (result) return result;
    if (use === 'unused' && changeContents(builder, draft, method, values)) return undefined;
  }
  return keepCall(builder, draft, call, use);
}

function draftToChange({ drafts }: GraphBuilder, { value, via }: Typed): ObjectDraft {
  const draft = drafts.get(value);
  if (draft) {
    draft.via = via?.role === 'overwritten' ? undefined : via;
    return draft;
  }
  const problem =
    value === null ? 'a statement acts on null' : 'a statement would change a value of the program';
  throw badStructure(problem, 'Remove the statement.');
}

/** `undefined` where a built-in has that name for itself, as an Array has `length`. */
function keyOf({ target, plan, kind }: ObjectDraft, { name }: JavaMember): string | undefined {
  const key = keyOfName(plan?.fieldAliases.get(name) ?? name);
  if (kind === undefined) return key;
  const isTaken = (!plan && key in Object.getPrototypeOf(target)) || key === 'length' || /^[-\d]/.test(key);
  return isTaken || kind === 'array' ? undefined : key;
}

function logMember(
  builder: GraphBuilder,
  draft: ObjectDraft,
  key: string,
  member: JavaMember,
  values: Typed[],
): LoggedStatement {
  const { name, fieldOf, spelling } = member;
  if (fieldOf !== undefined || draft.metadata.fields) draft.note('fields', key, fieldOf);
  if (spelling !== undefined && spelling !== capitalize(name)) draft.note('spellings', key, spelling);
  return builder.log(draft, 'property', values, member, key);
}

function keepCall(
  builder: GraphBuilder,
  draft: ObjectDraft,
  given: FileCall,
  use: ResultUse,
): Typed | undefined {
  const { values, isVariadic, ...names } = given;
  const call: JavaCall = { ...names, arguments: builder.argumentList(values, isVariadic) };
  draft.hasUnknownContents ||= draft.items.length > 0 || Boolean(draft.entries?.size);
  builder.callsOf(draft).push(call);
  const statement = builder.log(draft, 'call', values);
  statement.call = call;
  if (use === 'unused') return undefined;
  const result = builder.unnamed(use);
  call.result = result.value;
  return builder.noteResult(draft, statement, result);
}

function used(use: ResultUse): JavaKind | undefined {
  return use === 'unused' ? undefined : use;
}

function isField({ fieldOf }: JavaMember): boolean {
  return fieldOf !== undefined;
}

export function accessorCall(verb: 'get' | 'set', member: JavaMember): Pick<JavaCall, 'method' | 'field'> {
  const { name, spelling = capitalize(name) } = member;
  return isField(member) ? { field: name } : { method: verb + spelling };
}
