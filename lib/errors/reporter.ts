import { messageOf, type SourcePosition, XmlArchiveError } from './error.js';
import { type Path, printPath, type Step } from './path.js';
import { thrownByWalk } from './user-code.js';

import { type WarningOptions, Warnings } from './warnings.js';

export interface ReportOptions extends WarningOptions {
  /** Is told of each value that fails. The work goes on without that value. */
  onError?: ((error: XmlArchiveError) => void) | undefined;
}

/**
 * @internal Reports the errors and warnings of one read or write, in any format.
 * It gives each its path, once, and decides whether the work goes on.
 */
export class Reporter {
  readonly #action: 'write' | 'read';
  readonly #onError: ReportOptions['onError'];
  readonly #warnings: Warnings;
  /** Set once `onError` or `onWarning` has thrown. What it threw reaches the caller unchanged. */
  #isAborted = false;

  constructor(action: 'write' | 'read', options: ReportOptions) {
    this.#action = action;
    this.#onError = options.onError;
    this.#warnings = new Warnings(options.onWarning);
  }

  get isLenient(): boolean {
    return this.#onError !== undefined;
  }

  /** `thrown` as an error at this place, unless it has a deeper one already. */
  locate(thrown: unknown, owner: Path | undefined, step?: Step, position?: SourcePosition): unknown {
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
    this.#notify(() => this.#onError?.(error));
  }

  /** Locates `thrown` and reports it. */
  reportAt(thrown: unknown, owner: Path | undefined, step?: Step, position?: SourcePosition): void {
    this.report(this.locate(thrown, owner, step, position));
  }

  /** Warns of a likely loss at this place, once for each `subject`, such as a class, and `cause`. */
  warn(
    subject: object,
    cause: string,
    describe: () => XmlArchiveError,
    owner?: Path,
    step?: Step,
    position?: SourcePosition,
  ): void {
    const describeHere = () =>
      describe().within({ ...position, action: this.#action, path: printPath(owner, step) });
    this.#notify(() => this.#warnings.emit(subject, cause, describeHere));
  }

  /** A reader or writer that serves several calls begins each with this, so that each gives its own warnings. */
  beginCall(): void {
    this.#warnings.reset();
  }

  #notify(callListener: () => void): void {
    try {
      callListener();
    } catch (abort) {
      this.#isAborted = true;
      if (Object(abort) === abort) thrownByWalk.add(abort as object);
      throw abort;
    }
  }

  /** Runs a whole walk, and releases what it throws. */
  run<T>(walk: () => T): T {
    try {
      return walk();
    } catch (thrown) {
      throw this.release(thrown);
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
