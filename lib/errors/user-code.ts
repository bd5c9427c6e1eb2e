import { messageOf, XmlArchiveError } from './error.js';

/** What a running walk threw into a hook, and what passes back out of it unwrapped. */
export const thrownByWalk = new WeakSet<object>();

/** Runs users' code. What it throws becomes the cause of an error that names it. */
export function callUserCode<T>(name: string, code: () => T): T {
  try {
    return code();
  } catch (cause) {
    throw hookFailure(name, cause);
  }
}

export function hookFailure(name: string, cause: unknown): unknown {
  if (thrownByWalk.has(cause as object)) return cause;
  return new XmlArchiveError('HOOK_FAILED', `${name} threw: ${messageOf(cause)}`, {
    remedy: "See this error's `cause`.",
    cause,
  });
}

/** Runs users' code that must be done when it returns: a promise's work would come after the walk has moved on. */
export function callHook<T>(name: string, code: () => T): T {
  const result = callUserCode(name, code);
  if (!(result instanceof Promise)) return result;
  result.catch(() => {});
  throw new XmlArchiveError('HOOK_MISUSE', `${name} returned a promise`, { remedy: 'Make it synchronous.' });
}
