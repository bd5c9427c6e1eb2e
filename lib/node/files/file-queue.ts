const queueEnds = new Map<string, Promise<unknown>>();

/** Runs `work` once all that this process has begun on the file `target` has succeeded or failed. */
export function enqueue<T>(target: string, work: () => Promise<T>): Promise<T> {
  const result = (queueEnds.get(target) ?? Promise.resolve()).then(work);
  const forget = (): void => {
    if (queueEnds.get(target) === end) queueEnds.delete(target);
  };
  const end = result.then(forget, forget);
  queueEnds.set(target, end);
  return result;
}
