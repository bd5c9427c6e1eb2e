import type { Class } from '../../classes/hooks.js';
import type { ReadSettings } from '../options.js';
import type { ReadWalk } from '../walk.js';
import { Constructed } from './constructed.js';
import type { Draft } from './draft.js';
import type { Prepared } from './index.js';
import type { Islands } from './islands/islands.js';
import { restoreQuickly, takesPlainData } from './quick-restore.js';

/** What the quick reader does for an `XmlReader`, whose full reader starts only if it is needed. */
export class HeadStart {
  /** Whether the archive's one value has been read. */
  isTaken = false;
  readonly #draft: Draft;
  readonly #islands: Islands | undefined;
  #isComplete = false;
  #constructed: Constructed | undefined;

  constructor({ draft, islands }: Prepared) {
    this.#draft = draft;
    this.#islands = islands;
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
    try {
      if (!this.#constructed) this.#islands?.read();
    } catch (error) {
      // The next read starts afresh.
      this.#constructed = new Constructed();
      throw error;
    }
    return !this.#constructed;
  }

  /** The same for `readInto`: `live` takes the root's state, and its place in the graph. */
  completeInto(live: unknown, settings: ReadSettings): boolean {
    const draft = this.#draft;
    // If `live` turned out to refuse a value, the islands' hooks would have run already.
    if (this.#isComplete || this.#islands || !takesPlainData(live, draft.sample, settings)) return false;
    if (this.complete(live) && !restoreQuickly(live, this.value as object, settings))
      this.#constructed = draft.constructed();
    return !this.#constructed;
  }

  /** Gives the full reader what has been built, so that it finds the very same objects. */
  handOver(walk: ReadWalk): void {
    const { archive, definitions } = walk;
    this.#constructed?.handTo(walk);
    if (!this.#isComplete || this.#constructed) return;
    archive.forEachWith('objectID', (id, node) => {
      const listed = this.#draft.valueOf(Number(id));
      const object = this.#islands ? this.#islands.resolve(id, listed) : listed;
      if (object !== undefined) definitions.settle(definitions.of(node), 'done', object);
    });
  }
}
