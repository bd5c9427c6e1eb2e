import type { Locator } from '../../../classes/instances/builder.js';
import type { Path } from '../../../errors/path.js';
import type { Reporter } from '../../../errors/reporter.js';
import type { SourceElement } from '../document/source-document.js';
import type { Name } from '../model/qualified-names.js';
import { type Warn, warner } from '../values/class-warnings.js';

/** The value that is being read, and the element or attribute that holds it. Errors name both. */
export interface ReadLocation extends Path {
  readonly element: SourceElement;
  readonly attribute?: Name | undefined;
}

/** Knows where a read is, and gives each error and warning that place. */
export class ReadCursor {
  at: ReadLocation;
  readonly warn: Warn;
  readonly #reporter: Reporter;

  constructor(root: SourceElement, reporter: Reporter) {
    this.at = { owner: undefined, step: undefined, element: root };
    this.#reporter = reporter;
    this.warn = warner(reporter, this.locate);
  }

  readonly locate: Locator = () => {
    const { owner, step, element, attribute } = this.at;
    return { owner, step, position: element.document.locate(element, attribute) };
  };

  located(thrown: unknown): unknown {
    const { owner, step, position } = this.locate();
    return this.#reporter.locate(thrown, owner, step, position);
  }

  /** Tells `onError` of a failure here. Without that option, it throws. */
  report(thrown: unknown): void {
    this.#reporter.report(this.located(thrown));
  }

  /** Runs `step` at `location`. If it fails and there is an `onError`, the read goes on with `undefined`. */
  attempt<T>(location: ReadLocation, step: () => T): T | undefined {
    this.at = location;
    try {
      return step();
    } catch (error) {
      return void this.report(error);
    }
  }

  /** The text with its placeholders filled. */
  filled(text: string): string {
    return this.at.element.document.filled(text);
  }
}
