import type { ClassPlan } from '../classes/plan.js';
import type { Path } from '../errors/path.js';
import type { Member } from './members.js';

/** A value of the original graph, and what stands at the same path in the copy. */
export interface Pair extends Path {
  readonly owner: Pair | undefined;
  readonly original: unknown;
  readonly copy: unknown;
  /** The nearest saved instance above it, and the member of that instance that leads here. A remedy names them. */
  readonly holder: Holder | undefined;
  /** Set within a delegated object or a getter's fresh result, which a copy may rightly share in other ways. */
  readonly isInternal: boolean;
  /** How many fresh results of getters lie between it and the nearest saved object. */
  readonly freshness: number;
  /** Beneath a getter: whether it gives the same each time. Finding out is slow, so it waits for a difference. */
  readonly isSteady?: () => boolean;
}

export interface Holder {
  readonly pair: Pair;
  readonly plan: ClassPlan;
  readonly member: Member | undefined;
}

export interface Difference {
  readonly pair: Pair;
  readonly kind:
    | 'value'
    | 'class'
    | 'split'
    | 'merged'
    | 'threw'
    | 'missing'
    | 'added'
    | 'accessor'
    | 'hidden'
    | 'size'
    | 'lookup';
}
