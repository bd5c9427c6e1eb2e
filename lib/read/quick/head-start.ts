import type { Class } from '../../classes/hooks.js';
import type { ReadWalk } from '../walk.js';
import type { Constructed } from './constructed.js';
import { type Draft, Placeholder } from './draft.js';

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
    return this.#draft.roots[0];
  }

  /** Whether the value is, or is going to be, an instance of `type`. */
  isInstanceOf(type: Class<unknown>): boolean {
    const { value } = this;
    const plan = value instanceof Placeholder ? value.type?.plan : undefined;
    const sample = plan ? Object.create(plan.prototype) : value;
    return Object.prototype.isPrototypeOf.call(Object(type).prototype ?? {}, sample);
  }

  /** Builds the graph, once. Returns false if it takes the full reader. */
  complete(): boolean {
    if (!this.#isComplete) this.#constructed = this.#draft.complete();
    this.#isComplete = true;
    return !this.#constructed;
  }

  /** Gives the full reader what has been built, so that it finds the very same objects. */
  handOver(walk: ReadWalk): void {
    const { archive, definitions } = walk;
    walk.constructed = this.#constructed;
    if (!this.#isComplete || this.#constructed) return;
    archive.forEachDefinition((id, node) => {
      const built = this.#draft.lookUp(Number(id));
      definitions.settle(definitions.of(node), 'done', built instanceof Placeholder ? built.value : built);
    });
  }
}
