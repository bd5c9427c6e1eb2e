import { messageOf, type Position, XmlArchiveError } from '../errors.js';
import { type Path, printPath, type Step } from '../format/path.js';
import { thrownByWalk } from './hooks.js';

/** One walk's dealings with failure: it gives each error its place, once, and decides whether the work goes on. */
export class Failures {
  readonly #action: 'write' | 'read';
  readonly #onError: ((error: XmlArchiveError) => void) | undefined;
  #isAborted = false;

  constructor(action: 'write' | 'read', onError: ((error: XmlArchiveError) => void) | undefined) {
    this.#action = action;
    this.#onError = onError;
  }

  get isLenient(): boolean {
    return this.#onError !== undefined;
  }

  /** `thrown` as an error at this place, unless it has a deeper one already. */
  locate(thrown: unknown, owner: Path | undefined, step?: Step, position?: Position): unknown {
    if (this.#isAborted || thrownByWalk.has(thrown as object)) return thrown;
    const place = { ...position, action: this.#action, path: printPath(owner, step) };
    // Hooks are wrapped where they are called, so what else throws is a getter, a setter or a proxy.
    const error =
      thrown instanceof XmlArchiveError
        ? thrown.within(place)
        : new XmlArchiveError('HOOK_FAILED', `accessing it threw: ${messageOf(thrown)}`, {
            ...place,
            remedy: "See this error's `cause`.",
            cause: thrown,
          });
    thrownByWalk.add(error);
    return error;
  }

  /** Tells `onError` of a located error, or throws it where the work cannot go on. */
  report(error: unknown): void {
    const isFatal = !(error instanceof XmlArchiveError) || error.code === 'LIMIT_EXCEEDED' || this.#isAborted;
    if (isFatal || !this.#onError) throw error;
    try {
      this.#onError(error);
    } catch (abort) {
      this.#isAborted = true;
      if (Object(abort) === abort) thrownByWalk.add(abort as object);
      throw abort;
    }
  }

  /** `thrown`, as it leaves the walk. Should it pass through another walk's hook, it is that hook's failure. */
  release(thrown: unknown): unknown {
    const error = this.locate(thrown, undefined);
    this.#isAborted = false;
    thrownByWalk.delete(error as object);
    return error;
  }
}
