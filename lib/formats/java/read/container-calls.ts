import { isObject } from '../../../classes/containers.js';
import { XmlArchiveError } from '../../../errors/error.js';
import { isPrimitive } from '../../java-primitives.js';
import { assertHolds } from '../model/primitive-values.js';
import { EMPTIED, isUnnamed, type JavaKind, primitiveOfArray, UNNAMED } from '../model/type-table.js';
import type { GraphBuilder } from './graph-builder.js';
import type { ObjectDraft } from './object-draft.js';
import { CLEAR, type LoggedStatement, type Typed } from './statement-log.js';

/** The methods that change a container, each with its number of arguments. */
const CHANGES = new Map<string | undefined, number>(
  Object.entries({ add: 1, put: 2, set: 2, remove: 1, clear: 0 }),
);

/** Carries out the calls on lists, sets, maps and arrays that JavaScript has a meaning for. */
export class ContainerCalls {
  readonly #builder: GraphBuilder;

  constructor(builder: GraphBuilder) {
    this.#builder = builder;
  }

  /** What `get(key)` returns; `undefined` if only Java can tell. `kind` is what the file uses the result as. */
  lookUp(draft: ObjectDraft, key: Typed, kind: JavaKind | undefined): Typed | undefined {
    const { target } = draft;
    const isMap = draft.kind === 'map';
    if (!isMap && (key.type !== 'int' || (draft.kind !== 'list' && draft.kind !== 'array'))) return undefined;
    const index = key.value as number;
    const known = draft.entries?.get(key.value)?.[1] ?? (isMap ? undefined : draft.items[index]);
    if (known) return returnedAgain(known, draft.log.current('content').get(key.value));
    if (!isMap && draft.isPartial && !isIndexed(draft)) return undefined;

    const isOpen = draft.isPartial || (isMap && draft.plan !== undefined);
    if (!isMap && !isOpen) this.#assertIndex(draft, index);
    const value = isMap ? Map.prototype.get.call(target, key.value) : (target as unknown[])[index];
    if (value === undefined ? !isOpen : !isObject(value) || this.#builder.draftOf(value)) {
      return { value: value ?? null, type: primitiveOfArray(target) };
    }
    const result = this.#builder.resultFor(value, kind);
    const getter = isMap
      ? this.#builder.put(draft, key, result, 'get')
      : this.setItem(draft, index, result, 'get');
    return this.#builder.noteResult(draft, getter, result);
  }

  /** Returns false, having done nothing, if the call is not one of `CHANGES`, or only Java can tell what it does. */
  change(draft: ObjectDraft, method: string | undefined, values: readonly Typed[]): boolean {
    const { kind } = draft;
    const [first, second] = values as [Typed, Typed];
    const isCollection = (kind === 'list' || kind === 'set') && !isIndexed(draft);
    const change = values.length === CHANGES.get(method) ? method : undefined;
    if (isCollection && change === 'add') this.#builder.add(draft, first);
    else if (kind === 'map' && change === 'put') this.#builder.put(draft, first, second);
    else if ((isCollection || kind === 'map') && change === 'clear') this.#clear(draft);
    else if (kind === 'map' && change === 'remove' && !draft.isPartial) return this.#remove(draft, first);
    else if (change === 'set' && first.type === 'int' && (kind === 'list' || kind === 'array')) {
      if (!isIndexed(draft) && (draft.isPartial || mayHaveUnseenItems(draft))) return false;
      this.setItem(draft, first.value as number, second);
    } else return false;
    return true;
  }

  setItem(draft: ObjectDraft, index: number, item: Typed, method: 'set' | 'get' = 'set'): LoggedStatement {
    this.#assertIndex(draft, index);
    const component = primitiveOfArray(draft.target) ?? draft.metadata.type?.replace(/\[\]$/, '');
    let value = this.#builder.hold(item);
    if (isPrimitive(component)) {
      assertHolds(component, value);
      if (draft.kind === 'array') value = component === 'long' ? BigInt(value) : Number(value);
    } else if (draft.entries) draft.entries.set(index, [{ value: index }, item]);
    else draft.setItem(index, item);
    this.#builder.instances.setItem(draft.target as unknown[], index, value);

    const { log } = draft;
    const key = { value: index, type: 'int' };
    const values = method === 'set' ? [key, item] : [key];
    const lastIndex = log.statements.at(-1)?.key;
    log.isMixed ||= lastIndex !== undefined && !(typeof lastIndex === 'number' && lastIndex < index);
    if (isIndexed(draft) || method === 'get' || !log.isMixed) {
      if (log.isMixed) this.#builder.overwriteContent(draft, log.current('content').get(index));
      return this.#builder.log(draft, 'content', index, method, values);
    }
    // The writer gives a list its items by `add` alone. So from here the list counts as emptied and filled anew.
    const statement = this.#builder.log(draft, 'content', undefined, method, values);
    this.#overwriteAll(draft, undefined);
    return statement;
  }

  #overwriteAll(draft: ObjectDraft, method: 'clear' | undefined): void {
    for (const earlier of [...draft.log.current('content').values()])
      this.#builder.overwriteContent(draft, earlier);
    this.#builder.log(draft, 'content', CLEAR, method, []);
  }

  #clear(draft: ObjectDraft): void {
    this.#builder.alter(draft, (target: object) => {
      if (Array.isArray(target)) target.length = 0;
      else (draft.kind === 'map' ? Map : Set).prototype.clear.call(target);
    });
    this.#overwriteAll(draft, 'clear');
    draft.items = [];
    draft.entries?.clear();
    draft.members?.clear();
    draft.isPartial = false;
    if (draft.plan) draft.metadata.cleared = true;
    else if (isUnnamed(draft.metadata.type)) draft.metadata.type = EMPTIED;
  }

  #remove(draft: ObjectDraft, key: Typed): boolean {
    // Java tells the int 1 from the long 1, and a Map does not.
    if ((draft.entries?.get(key.value)?.[0] ?? key).type !== key.type) return false;
    if (!this.#builder.alter(draft, (map) => Map.prototype.delete.call(map, key.value))) return false;
    draft.entries?.delete(key.value);
    const earlier = draft.log.current('content').get(key.value);
    this.#builder.overwriteContent(draft, earlier);
    const removal = this.#builder.log(draft, 'content', key.value, 'remove', [key]);
    draft.log.isMixed = true;
    // The two are kept together or dropped together.
    if (earlier) draft.log.overwrite(removal, false);
    return true;
  }

  #assertIndex({ target, metadata, kind }: ObjectDraft, index: number): void {
    const isOpen = isUnnamed(metadata.type) && kind === 'list';
    const length = isOpen ? this.#builder.limits.length : (target as unknown[]).length;
    if (index >= 0 && index < length) return;
    throw new XmlArchiveError('OUT_OF_RANGE', `the index ${index} is outside a length of ${length}`, {
      remedy: isOpen ? 'Correct the index, or raise `limits.length`.' : 'Correct the index or the length.',
    });
  }
}

/** Whether it has slots, as an array has, in place of items that can be added. */
function isIndexed({ metadata }: ObjectDraft): boolean {
  return metadata.type?.endsWith('[]') ?? false;
}

/** Whether a getter's list was emptied, and its holder has had a chance to add to it since. */
function mayHaveUnseenItems({ origin, log, metadata }: ObjectDraft): boolean {
  if (!origin || metadata.type !== EMPTIED) return false;
  return (origin[0].log.statements.at(-1)?.time ?? 0) > (log.current('content').get(CLEAR)?.time ?? 0);
}

/** What a getter returns, where the statement `via` has set that value or got it before. */
export function returnedAgain({ value, type }: Typed, via: LoggedStatement | undefined): Typed {
  return { value, type: type === UNNAMED ? undefined : type, via };
}
