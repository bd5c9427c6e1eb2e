import type { Definition } from './definitions.js';

/**
 * What a task yields. A definition is read first, if it is still unread. `until` sleeps until an object that is
 * being constructed exists, or has failed. `hurry` lets a task further down the stack go on first.
 */
type Request = Definition | { readonly until: Definition } | { readonly hurry: Definition };

/** A piece of reading. */
export type Task<T = void> = Generator<Request, T, void>;

export interface Frame {
  /** Absent once the task has moved to another frame. */
  task: Task | undefined;
  /** Whose failure it is if the task throws. Without one, the caller's. */
  readonly owner: Definition | undefined;
  /** Whether the owner is complete when the task ends. */
  readonly isWhole: boolean;
}

interface Work {
  start(definition: Definition): Task | undefined;
  finish(definition: Definition): void;
  fail(definition: Definition, thrown: unknown): void;
}

/** Runs tasks on a stack of its own, so that a graph's depth costs nothing of the engine's. */
export class Scheduler {
  readonly #work: Work;
  readonly #woken: Frame[] = [];

  constructor(work: Work) {
    this.#work = work;
  }

  read(definition: Definition): void {
    this.run(this.#start(definition));
  }

  /** Returns once the frame's task has ended or sleeps. A hook's read starts a run within a run. */
  run(first: Frame): void {
    const stack = [first];
    while (stack.length > 0) {
      const request = this.#resume(stack[stack.length - 1] as Frame);
      if (request === undefined) stack.pop();
      else if ('until' in request) sleep(moved(stack.pop() as Frame), request.until);
      else if ('hurry' in request) stack.push(moved(request.hurry.frame as Frame));
      else if (request.state === 'unread') stack.push(this.#start(request));
      while (this.#woken.length > 0) stack.push(this.#woken.pop() as Frame);
    }
  }

  /** Lets what waits for a definition go on, as soon as the running task yields. */
  wake(definition: Definition): void {
    if (!definition.waiting) return;
    for (const frame of definition.waiting) this.#woken.push(frame);
    definition.waiting = undefined;
  }

  #start(definition: Definition): Frame {
    const frame: Frame = { task: undefined, owner: definition, isWhole: true };
    try {
      frame.task = this.#work.start(definition);
      if (frame.task) definition.frame = frame;
      else this.#work.finish(definition);
    } catch (thrown) {
      this.#work.fail(definition, thrown);
    }
    return frame;
  }

  #resume(frame: Frame): Request | undefined {
    const { task, owner, isWhole } = frame;
    if (!task) return undefined;
    try {
      const request = task.next().value;
      if (request) return request;
      if (owner && isWhole) this.#work.finish(owner);
    } catch (thrown) {
      if (!owner) throw thrown;
      this.#work.fail(owner, thrown);
    }
    return undefined;
  }
}

/** A task that has been moved once is out of reach of `hurry`. */
function moved(frame: Frame): Frame {
  const copy = { ...frame };
  frame.task = undefined;
  return copy;
}

export function sleep(frame: Frame, until: Definition): void {
  until.waiting ??= [];
  until.waiting.push(frame);
}
