import type { Class } from '../../classes/hooks.js';
import type { ReadSettings } from '../options.js';
import type { ReadWalk } from '../walk.js';
import type { Constructed } from './constructed.js';
import type { Draft } from './draft.js';
import { restoreQuickly, takesPlainData } from './quick-restore.js';

/** What the quick reader does for an `XmlReader`, whose full reader starts only if it is needed. */
export class HeadStart {
  /** Whether the archive's one value has been read. */
  isTaken = false;
  readonly #draft: Draft;
  #isComplete = false;
  #constructed: Constructed | undefined;

  constructor(draft: Draft) {
    this.#draft = draft;
  }

  get value(): unknown {
    return this.#draft.value;
  }

  /** Whether the value is, or is going to be, an instance of `type`. */
  isInstanceOf(type: Class<unknown>): boolean {
    return Object.prototype.isPrototypeOf.call(Object(type).prototype ?? {}, this.#draft.sample as object);
  }

  /** Builds the graph, once. Returns false if it takes the full reader. */
  complete(live?: object): boolean {
    if (this.#isComplete) return !this.#constructed;
    this.#constructed = this.#draft.build(live, true);
    this.#isComplete = true;
    return !this.#constructed;
  }

  /** The same for `readInto`: `live` takes the root's state, and its place in the graph. */
  completeInto(live: unknown, settings: ReadSettings): boolean {
    const draft = this.#draft;
    if (this.#isComplete || !takesPlainData(live, draft.sample, settings)) return false;
    if (this.complete(live) && !restoreQuickly(live, this.value as object, settings))
      this.#constructed = draft.constructed();
    return !this.#constructed;
  }

  /** Gives the full reader what has been built, so that it finds the very same objects. */
  handOver(walk: ReadWalk): void {
    const { archive, definitions } = walk;
    walk.constructed = this.#constructed;
    this.#constructed?.settleGiven(archive, definitions);
    if (!this.#isComplete || this.#constructed) return;
    archive.forEachWith('objectID', (id, node) => {
      definitions.settle(definitions.of(node), 'done', this.#draft.valueOf(Number(id)));
    });
  }
}
