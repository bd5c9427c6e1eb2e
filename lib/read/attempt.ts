import type { Definition } from './definitions.js';
import type { Task } from './scheduler.js';
import { UnfinishedContainers } from './unfinished.js';

/** What one try at a top-level read has done so far, so that it can be completed or taken back. */
export class Attempt {
  readonly started: Definition[] = [];
  readonly failed: Definition[] = [];
  readonly seeded = new Set<Definition>();
  /** In the order in which they were completed. */
  readonly awaitingAfterRead: Definition[] = [];
  /** Reads what no class has a place for. That comes last, since only there is an unknown class no error. */
  readonly leftovers: Array<{ readonly owner: Definition; readonly task: Task }> = [];
  /** Each puts back one live object. */
  readonly undo: Array<() => void> = [];
  readonly unfinished = new UnfinishedContainers();
  /** How many objects are waiting for their constructor's values. */
  constructing = 0;
  hasCycle = false;
  isReadingLeftovers = false;
  /** Whether this or an earlier read has had leftovers. */
  hasLeftovers: boolean;
  /** Of memory that the archive has had set aside. */
  reservedBytes: number;

  constructor(earlier?: Attempt) {
    this.hasLeftovers = earlier?.hasLeftovers ?? false;
    this.reservedBytes = earlier?.reservedBytes ?? 0;
  }

  takeBack(): void {
    for (const undo of this.undo.toReversed()) undo();
    for (const definition of this.started) definition.reset();
  }
}
