/**
 * A recursive computation, written as a generator that yields where it would call itself. It is handed the
 * result of what it yields.
 */
export type Descent<T> = Generator<Descent<unknown>, T, unknown>;

/** Runs `descent` on a stack of its own, since documents and graphs may nest deeper than the real one. */
export function descend<T>(descent: Descent<T>): T {
  const stack: Descent<unknown>[] = [descent];
  let result: unknown;
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const step = top.next(result);
    if (step.done) stack.pop();
    else stack.push(step.value);
    result = step.value;
  }
  return result as T;
}
