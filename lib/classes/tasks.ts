/** A recursive function that yields its inner calls, and is sent their results, so that it needs no stack. */
export interface Task<T = void> extends Generator<Task<unknown> | undefined, T, unknown> {}

export function runTask<T>(root: Task<T>): T {
  const stack: Array<Task<unknown>> = [root];
  let outcome: unknown;
  let hasFailed = false;
  for (let task = stack.at(-1); task; task = stack.at(-1)) {
    try {
      const step: IteratorResult<Task<unknown> | undefined> = hasFailed
        ? task.throw(outcome)
        : task.next(outcome);
      hasFailed = false;
      outcome = step.done ? step.value : undefined;
      if (step.done) stack.pop();
      else if (step.value) stack.push(step.value);
    } catch (error) {
      hasFailed = true;
      outcome = error;
      stack.pop();
    }
  }
  if (hasFailed) throw outcome;
  return outcome as T;
}
