import { isObject } from '../../../classes/containers.js';
import { refuse } from '../../../errors/error.js';
import { isPrimitive } from '../../java-primitives.js';
import { assertHolds } from '../model/primitive-values.js';
import { EMPTIED, isUnnamed, type JavaKind, primitiveOfArray, UNNAMED } from '../model/type-table.js';
import type { GraphBuilder } from './graph-builder.js';
import type { ObjectDraft } from './object-draft.js';
import { CLEAR, type LoggedStatement, type Typed } from './statement-log.js';

// Carries out the calls on lists, sets, maps and arrays that JavaScript has a meaning for.

/** The methods that change a container, each with its number of arguments. */
const CHANGES = new Map<string | undefined, number>(
  Object.entries({ add: 1, put: 2, set: 2, remove: 1, clear: 0 }),
);

/** What `get(key)` returns; `undefined` if only Java can tell. `kind` is what the file uses the result as. */
export function getItem(
  builder: GraphBuilder,
  draft: ObjectDraft,
  key: Typed,
  kind: JavaKind | undefined,
): Typed | undefined {
  const { target } = draft;
  const isMap = draft.kind === 'map';
  if (!isMap && (key.type !== 'int' || (draft.kind !== 'list' && draft.kind !== 'array'))) return undefined;
  const index = key.value as number;
  const known = draft.entries?.get(key.value)?.[1] ?? (isMap ? undefined : draft.items[index]);
  if (known) return returnedAgain(known, draft.log.current('content').get(key.value));
  if (!isMap && draft.isPartial && !isIndexed(draft)) return undefined;

  const isOpen = draft.isPartial || (isMap && draft.plan !== undefined);
  if (!isMap && !isOpen) assertIndex(builder, draft, index);
  const value = isMap ? Map.prototype.get.call(target, key.value) : (target as unknown[])[index];
  if (value === undefined ? !isOpen : !isObject(value) || builder.drafts.get(value)) {
    return { value: value ?? null, type: primitiveOfArray(target) };
  }
  const result = builder.resultFor(value, kind);
  const getter = isMap
    ? builder.put(draft, key, result, 'get')
    : setItem(builder, draft, index, result, 'get');
  return builder.noteResult(draft, getter, result);
}

/** Returns false, having done nothing, if the call is not one of `CHANGES`, or only Java can tell what it does. */
export function changeContents(
  builder: GraphBuilder,
  draft: ObjectDraft,
  method: string | undefined,
  values: readonly Typed[],
): boolean {
  const { kind } = draft;
  const [first, second] = values as [Typed, Typed];
  const isCollection = (kind === 'list' || kind === 'set') && !isIndexed(draft);
  const change = values.length === CHANGES.get(method) ? method : undefined;
  if (isCollection && change === 'add') builder.add(draft, first);
  else if (kind === 'map' && change === 'put') builder.put(draft, first, second);
  else if ((isCollection || kind === 'map') && change === 'clear') clear(builder, draft);
  else if (kind === 'map' && change === 'remove' && !draft.isPartial) return remove(builder, draft, first);
  else if (change === 'set' && first.type === 'int' && (kind === 'list' || kind === 'array')) {
    if (!isIndexed(draft) && (draft.isPartial || mayHaveUnseenItems(draft))) return false;
    setItem(builder, draft, first.value as number, second);
  } else return false;
  return true;
}

export function setItem(
  builder: GraphBuilder,
  draft: ObjectDraft,
  index: number,
  item: Typed,
  method: 'set' | 'get' = 'set',
): LoggedStatement {
  assertIndex(builder, draft, index);
  const component = primitiveOfArray(draft.target) ?? draft.metadata.type?.replace(/\[\]$/, '');
  let value = builder.hold(item);
  if (isPrimitive(component)) {
    assertHolds(component, value);
    if (draft.kind === 'array') value = component === 'long' ? BigInt(value) : Number(value);
  } else if (draft.entries) draft.entries.set(index, [{ value: index }, item]);
  else draft.setItem(index, item);
  builder.instances.setItem(draft.target as unknown[], index, value);

  const { log } = draft;
  const key = { value: index, type: 'int' };
  const values = method === 'set' ? [key, item] : [key];
  const lastIndex = log.statements.at(-1)?.key;
  log.isMixed ||= lastIndex !== undefined && !(typeof lastIndex === 'number' && lastIndex < index);
  if (isIndexed(draft) || method === 'get' || !log.isMixed) {
    if (log.isMixed) builder.overwriteContent(draft, log.current('content').get(index));
    return builder.log(draft, 'content', values, method, index);
  }
  // The writer gives a list its items by `add` alone. So from here the list counts as emptied and filled anew.
  const statement = builder.log(draft, 'content', values, method);
  overwriteAll(builder, draft, undefined);
  return statement;
}

function overwriteAll(builder: GraphBuilder, draft: ObjectDraft, method: 'clear' | undefined): void {
  for (const earlier of [...draft.log.current('content').values()]) builder.overwriteContent(draft, earlier);
  builder.log(draft, 'content', [], method, CLEAR);
}

function clear(builder: GraphBuilder, draft: ObjectDraft): void {
  builder.alter(draft, (target: object) => {
    if (Array.isArray(target)) target.length = 0;
    else (draft.kind === 'map' ? Map : Set).prototype.clear.call(target);
  });
  overwriteAll(builder, draft, 'clear');
  draft.items = [];
  draft.entries?.clear();
  draft.members?.clear();
  draft.isPartial = false;
  if (draft.plan) draft.metadata.cleared = true;
  else if (isUnnamed(draft.metadata.type)) draft.metadata.type = EMPTIED;
}

function remove(builder: GraphBuilder, draft: ObjectDraft, key: Typed): boolean {
  // Java tells the int 1 from the long 1, and a Map does not.
  if ((draft.entries?.get(key.value)?.[0] ?? key).type !== key.type) return false;
  if (!builder.alter(draft, (map) => Map.prototype.delete.call(map, key.value))) return false;
  draft.entries?.delete(key.value);
  const earlier = draft.log.current('content').get(key.value);
  builder.overwriteContent(draft, earlier);
  const removal = builder.log(draft, 'content', [key], 'remove', key.value);
  draft.log.isMixed = true;
  // The `put` and its `remove` both become `$calls`, or are both dropped.
  if (earlier) draft.log.overwrite(removal, false);
  return true;
}

function assertIndex(builder: GraphBuilder, { target, metadata, kind }: ObjectDraft, index: number): void {
  const isOpen = isUnnamed(metadata.type) && kind === 'list';
  const length = isOpen ? builder.limits.length : (target as unknown[]).length;
  if (index >= 0 && index < length) return;
  const remedy = isOpen ? 'Correct the index, or raise `limits.length`.' : 'Correct the index or the length.';
  refuse('OUT_OF_RANGE', `the index ${index} is outside a length of ${length}`, remedy);
}

/** Whether it has slots, as an array has, in place of items that can be added. */
function isIndexed({ metadata }: ObjectDraft): boolean {
  return metadata.type?.endsWith('[]') ?? false;
}

/** Whether a getter's list was emptied, and a later call on its holder may have added items that we cannot see. */
function mayHaveUnseenItems({ origin, log, metadata }: ObjectDraft): boolean {
  if (!origin || metadata.type !== EMPTIED) return false;
  return (origin[0].log.statements.at(-1)?.time ?? 0) > (log.current('content').get(CLEAR)?.time ?? 0);
}

/** A getter's result that is known, because the statement `via` has set or got it before. */
export function returnedAgain({ value, type }: Typed, via: LoggedStatement | undefined): Typed {
  return { value, type: type === UNNAMED ? undefined : type, via };
}
