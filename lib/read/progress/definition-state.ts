import type { Path, Step } from '../../errors/path.js';

/** While `constructing`, an object does not exist yet. While `filling`, it lacks some of its contents. */
type State = 'unread' | 'constructing' | 'filling' | 'done' | 'failed';

/** A value with identity, and how far reading it has come. */
export class Definition implements Path {
  readonly node: unknown;
  /** Its place among the archive's definitions. */
  readonly slot: number;
  state: State = 'unread';
  /** Once it has failed, the error. */
  value: unknown;
  /** The way by which it was first reached. */
  owner: Definition | undefined;
  step: Step;
  /** The nearest owner that is not a plain array, Map or Set. */
  parent: Definition | undefined;
  isCollection = false;
  /** Whether anything was given the object before it was complete. */
  isHandedOut = false;
  /** The live object to restore, in place of making one. */
  target: object | undefined;
  /** The frame of the task that is reading it. */
  frame: TaskFrame | undefined;
  /** The tasks that can go on once the object exists. */
  waiting: TaskFrame[] | undefined;

  constructor(node: unknown, slot = -1) {
    this.node = node;
    this.slot = slot;
  }

  reach(owner: Definition | undefined, step: Step): void {
    this.owner = owner;
    this.step = step;
    if (owner) this.parent = owner.isCollection ? owner.parent : owner;
  }

  settle(state: 'done' | 'failed', outcome: unknown): void {
    this.state = state;
    this.value = outcome;
    this.frame = undefined;
  }

  reset(): void {
    this.state = 'unread';
    this.value = this.frame = this.waiting = undefined;
    this.isHandedOut = false;
  }
}

/**
 * What a task yields to the scheduler. A definition: read that object now, if it is still unread. `until`: let me
 * sleep until that object has been constructed, or has failed. `hurry`: let that object's paused task go on first.
 */
export type TaskRequest = Definition | { readonly until: Definition } | { readonly hurry: Definition };

/** A piece of reading. It yields where it would otherwise recurse. */
export type ReadTask<T = void> = Generator<TaskRequest, T, void>;

export interface TaskFrame {
  /** Absent once the task has moved to another frame. */
  task: ReadTask | undefined;
  /** The object that fails if the task throws. If there is none, the error goes to the caller. */
  readonly owner: Definition | undefined;
  /** Whether the owner is complete when the task ends. */
  readonly completesOwner: boolean;
}
