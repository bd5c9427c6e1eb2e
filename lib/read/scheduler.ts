import type { Definition } from './definitions.js';

/** Yielded to sleep until an object that is being constructed exists, or has failed. */
export interface Wait {
  readonly until: Definition;
}

/** A piece of reading. It yields a definition to have that read first, if it is still unread. */
export type Task<T = void> = Generator<Definition | Wait, T, void>;

export interface Frame {
  readonly task: Task;
  /** Whose failure it is if the task throws. Without one, the caller's. */
  readonly owner: Definition | undefined;
}

interface Work {
  start(definition: Definition): Task;
  fail(definition: Definition, thrown: unknown): void;
}

/** Runs tasks on a stack of its own, so that a graph's depth costs nothing of the engine's. */
export class Scheduler {
  readonly #work: Work;
  readonly #woken: Frame[] = [];

  constructor(work: Work) {
    this.#work = work;
  }

  /** Returns once the task has ended or sleeps. A hook's read starts a run within a run. */
  run(task: Task, owner?: Definition): void {
    const stack: Frame[] = [{ task, owner }];
    while (stack.length > 0) {
      const frame = stack[stack.length - 1] as Frame;
      const request = this.#resume(frame);
      if (request === undefined) stack.pop();
      else if ('until' in request) sleep(stack.pop() as Frame, request.until);
      else if (request.state === 'unread') stack.push({ task: this.#work.start(request), owner: request });
      while (this.#woken.length > 0) stack.push(this.#woken.pop() as Frame);
    }
  }

  #resume({ task, owner }: Frame): Definition | Wait | undefined {
    try {
      return task.next().value ?? undefined;
    } catch (thrown) {
      if (!owner) throw thrown;
      this.#work.fail(owner, thrown);
      return undefined;
    }
  }

  /** Lets what waits for a definition go on, as soon as the running task yields. */
  wake(definition: Definition): void {
    if (!definition.waiting) return;
    for (const frame of definition.waiting) this.#woken.push(frame);
    definition.waiting = undefined;
  }
}

export function sleep(frame: Frame, until: Definition): void {
  until.waiting ??= [];
  until.waiting.push(frame);
}
