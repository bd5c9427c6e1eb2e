const idleInstances = new Map<() => unknown, unknown>();

/**
 * When the last instance of a class is collected, V8 drops the machine code that it has compiled for that class. An
 * app that saves now and then would start cold each time. So this keeps what `makeIdle` gives, which it calls once:
 * an instance of each class that a call makes anew, holding nothing of the user's.
 */
export function keepWarm(makeIdle: () => unknown): void {
  if (!idleInstances.has(makeIdle)) idleInstances.set(makeIdle, makeIdle());
}
