import type { InstanceBuilder } from '../../classes/instances/builder.js';
import type { Definition, ReadTask } from './definition-state.js';
import type { DefinitionTable } from './definition-table.js';
import { HalfFilledContainers } from './half-filled.js';

/** What one try at a top-level read has done so far, so that it can be completed or taken back. */
export class Attempt {
  readonly builder: InstanceBuilder;
  readonly failed: Definition[] = [];
  /** The slots of the objects that a seed stands for, or that an earlier attempt settled. */
  readonly seeded = new Set<number>();
  /** In the order in which they were completed. */
  readonly awaitingAfterRead: Definition[] = [];
  /** The tasks that read unknown fields. They run last, since an unknown class is no error within such a field. */
  readonly leftovers: Array<{ readonly owner: Definition; readonly task: ReadTask }> = [];
  /** The objects whose hooks have read values of their own, which no property may show. */
  readonly readByHooks: Definition[] = [];
  /** What is left to do for live objects once all have their values. */
  readonly finishing: Array<() => void> = [];
  /** The objects that `undo` covers. */
  readonly snapshots = new Set<object>();
  /** Each puts back one live object. */
  readonly undo: Array<() => void> = [];
  readonly halfFilled = new HalfFilledContainers();
  /** How many objects are waiting for their constructor's values. */
  constructing = 0;
  hasCycle = false;
  isReadingLeftovers = false;
  /** Whether this or an earlier read has had leftovers. */
  hasLeftovers: boolean;
  /** The memory that the archive's buffers have reserved. */
  reservedBytes: number;
  /** Where each run of started slots begins and ends. An archive is mostly read in order, so there are few. */
  readonly #runs: Array<{ readonly first: number; last: number }> = [];

  constructor(builder: InstanceBuilder, earlier?: Attempt) {
    this.builder = builder;
    this.hasLeftovers = earlier?.hasLeftovers ?? false;
    this.reservedBytes = earlier?.reservedBytes ?? 0;
  }

  noteStart(slot: number): void {
    const run = this.#runs.at(-1);
    if (run?.last === slot - 1) run.last = slot;
    else this.#runs.push({ first: slot, last: slot });
  }

  /** The slots of the definitions that it has begun to read. */
  *started(): Generator<number> {
    for (const { first, last } of this.#runs) for (let slot = first; slot <= last; slot++) yield slot;
  }

  takeBack(definitions: DefinitionTable): void {
    this.builder.abandon();
    for (const undo of this.undo.toReversed()) undo();
    for (const slot of this.started()) definitions.forget(slot);
  }
}
