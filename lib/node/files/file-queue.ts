const lastTurns = new Map<string, Promise<unknown>>();

/** Runs `work` once all that this process has begun on the file `target` has ended, well or badly. */
export function inTurn<T>(target: string, work: () => Promise<T>): Promise<T> {
  const result = (lastTurns.get(target) ?? Promise.resolve()).then(work);
  const forget = (): void => {
    if (lastTurns.get(target) === turn) lastTurns.delete(target);
  };
  const turn = result.then(forget, forget);
  lastTurns.set(target, turn);
  return result;
}

/** Settles when the work that is now waiting for the file `target` has ended. */
export async function pendingWork(target: string): Promise<void> {
  await lastTurns.get(target);
}
