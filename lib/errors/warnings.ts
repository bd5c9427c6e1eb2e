import type { XmlArchiveError } from './error.js';

export interface WarningOptions {
  /** Is told of each likely loss, and may throw to stop the work. By default, `console.warn` prints each once. */
  onWarning?: ((warning: XmlArchiveError) => void) | undefined;
}

type CausesBySubject = WeakMap<object, Set<string>>;

/** What the console has shown. It outlives the calls, so that an app that saves often prints each warning once. */
const printed: CausesBySubject = new WeakMap();

/** @internal The warnings of one call. A walk uses them through its `Reporter`, which adds the path. */
export class Warnings {
  readonly #onWarning: WarningOptions['onWarning'];
  #told: CausesBySubject | undefined;

  constructor(onWarning: WarningOptions['onWarning']) {
    this.#onWarning = onWarning;
  }

  /** Gives the warning, unless one with this `subject` and `cause` was given already. */
  emit(subject: object, cause: string, describe: () => XmlArchiveError): void {
    this.#told ??= this.#onWarning ? new WeakMap() : printed;
    const causes = this.#told.get(subject) ?? new Set();
    if (causes.has(cause)) return;
    this.#told.set(subject, causes.add(cause));
    if (this.#onWarning) this.#onWarning(describe());
    else console.warn(`domarchive warning: ${describe().message}`);
  }

  reset(): void {
    this.#told = undefined;
  }
}
