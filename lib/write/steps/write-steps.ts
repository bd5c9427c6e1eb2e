import type { Task, WriteWalk } from '../walk.js';
import type { Definition } from '../write-state.js';

/** Writes one child of an object's element, such as an item or a field. */
export type StepWriter<T> = (
  walk: WriteWalk,
  definition: Definition,
  step: T,
  index: number,
) => Task | undefined;

/** Writes each step. It makes a generator, which is costly, only if it has to pause. */
export function writeSteps<T>(
  walk: WriteWalk,
  definition: Definition,
  steps: readonly T[],
  write: StepWriter<T>,
): Task | undefined {
  const { length } = steps;
  const { canFill } = walk.emitter.sink;
  for (let index = 0; index < length; index++) {
    const task = write(walk, definition, steps[index] as T, index);
    if (task || (canFill && walk.shouldPause))
      return resumeSteps(walk, definition, steps, write, index, task);
  }
  return undefined;
}

function* resumeSteps<T>(
  walk: WriteWalk,
  definition: Definition,
  steps: readonly T[],
  write: StepWriter<T>,
  current: number,
  rest: Task | undefined,
): Task {
  for (let index = current, { length } = steps; index < length; index++) {
    const task = index === current ? rest : write(walk, definition, steps[index] as T, index);
    if (task) yield* task;
    if (walk.shouldPause) yield;
  }
}

/** Does `next` once `task` has ended, which is now if there is no task. */
export function andThen(task: Task | undefined, next: () => Task | undefined): Task | undefined {
  return task ? runInTurn(task, next) : next();
}

function* runInTurn(task: Task, next: () => Task | undefined): Task {
  yield* task;
  yield* next() ?? [];
}

/** Closes the open element once `task` has ended. */
export function closeAfter(walk: WriteWalk, task: Task | undefined): Task | undefined {
  return task ? runAndClose(walk, task) : void walk.emitter.close();
}

function* runAndClose(walk: WriteWalk, task: Task): Task {
  yield* task;
  walk.emitter.close();
}

/** Runs a task up to its first pause. If it ends before that, the objects around it need no generators. */
export function advance(walk: WriteWalk, definition: Definition, task: Task): Task | undefined {
  return task.next().done ? undefined : resume(walk, definition, task);
}

function* resume({ reporter }: WriteWalk, definition: Definition, task: Task): Task {
  try {
    yield* task;
  } catch (error) {
    throw reporter.locate(error, definition);
  }
}
