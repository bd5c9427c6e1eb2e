// A delegate builds its object anew, so the copy's caches, inner nodes and listeners may rightly differ.
// Where the class has a public way to look at an instance, the comparison takes that way.
import { isObject } from '../classes/containers.js';
import type { ClassPlan } from '../classes/plan.js';
import { itemsOf, sizeOf } from './collections.js';
import { orElse } from './getters.js';
import type { Member } from './members.js';

/** What a delegated object and its copy show of themselves. */
export interface PublicView {
  /** The items of each, if they are collections. Some queues give their items up to their iterator. */
  readonly items: readonly [unknown[], unknown[]] | 'used up' | undefined;
  readonly hasGetters: boolean;
  /** Whether its own `equals` accepts the copy. */
  readonly isEqual: boolean;
}

/** Besides delegated objects, an unregistered collection has a view: one that a hook or a setter fills. */
export function publicViewOf(
  original: object,
  copy: object,
  plan: ClassPlan,
  hasGetters: () => boolean,
): PublicView | undefined {
  if (!plan.delegate && (plan.isRegistered || plan.sections.length === 0)) return undefined;
  const items = itemsOfBoth(original, copy);
  if (!plan.delegate && !items) return undefined;
  const equals = (): unknown => (original as { equals?(other: object): unknown }).equals?.(copy);
  return { items, hasGetters: hasGetters(), isEqual: orElse(equals, false) === true };
}

/** The copy goes first, so that an iterator which empties its collection never runs on the user's. */
function itemsOfBoth(original: object, copy: object): PublicView['items'] {
  const size = sizeOf(copy);
  const copies = itemsOf(copy) ?? [];
  if (sizeOf(copy) !== size) return 'used up';
  const items = itemsOf(original);
  return items && [items, copies];
}

/** Whether a member is the class's own business. `isData` tells plain or saved objects from the library's parts. */
export function isInternal(view: PublicView, member: Member, isData: (value: object) => boolean): boolean {
  const { items, hasGetters, isEqual } = view;
  const { kind, key, value } = member;
  if (!items && !hasGetters && !isEqual) return false;
  if (typeof key === 'symbol' || /^[_$]|_$/.test(key)) return true;
  if (member.isAccessor) return false;
  if (kind === 'hidden' || (kind === 'private' && items)) return true;
  return isObject(value) && (items !== undefined || isEqual || !isData(value));
}
