import type { Definition, ReadTask, TaskFrame, TaskRequest } from './definition-state.js';

interface Work {
  start(definition: Definition): ReadTask | undefined;
  finish(definition: Definition): void;
  fail(definition: Definition, thrown: unknown): void;
}

/** Runs tasks on a stack of its own, so that a graph's depth costs nothing of the engine's. */
export class Scheduler {
  readonly #work: Work;
  readonly #woken: TaskFrame[] = [];

  constructor(work: Work) {
    this.#work = work;
  }

  read(definition: Definition): void {
    this.run(this.#start(definition));
  }

  /** Returns once the frame's task has ended or sleeps. A hook's read starts a run within a run. */
  run(first: TaskFrame): void {
    const stack = [first];
    while (stack.length > 0) {
      const request = this.#resume(stack[stack.length - 1] as TaskFrame);
      if (request === undefined) stack.pop();
      else if ('until' in request) sleep(moved(stack.pop() as TaskFrame), request.until);
      else if ('hurry' in request) stack.push(moved(request.hurry.frame as TaskFrame));
      else if (request.state === 'unread') stack.push(this.#start(request));
      while (this.#woken.length > 0) stack.push(this.#woken.pop() as TaskFrame);
    }
  }

  /** Lets what waits for a definition go on, as soon as the running task yields. */
  wake(definition: Definition): void {
    if (!definition.waiting) return;
    for (const frame of definition.waiting) this.#woken.push(frame);
    definition.waiting = undefined;
  }

  #start(definition: Definition): TaskFrame {
    const frame: TaskFrame = { task: undefined, owner: definition, completesOwner: true };
    try {
      frame.task = this.#work.start(definition);
      if (frame.task) definition.frame = frame;
      else this.#work.finish(definition);
    } catch (thrown) {
      this.#work.fail(definition, thrown);
    }
    return frame;
  }

  #resume(frame: TaskFrame): TaskRequest | undefined {
    const { task, owner, completesOwner } = frame;
    if (!task) return undefined;
    try {
      const request = task.next().value;
      if (request) return request;
      if (owner && completesOwner) this.#work.finish(owner);
    } catch (thrown) {
      if (!owner) throw thrown;
      this.#work.fail(owner, thrown);
    }
    return undefined;
  }
}

/** Takes the task out of its frame, so that it runs in one place only. A second `hurry` finds the frame empty. */
function moved(frame: TaskFrame): TaskFrame {
  const copy = { ...frame };
  frame.task = undefined;
  return copy;
}

export function sleep(frame: TaskFrame, until: Definition): void {
  until.waiting ??= [];
  until.waiting.push(frame);
}
