import type { Archive } from '../../archive/archive.js';
import type { DefinitionTable } from '../progress/definition-table.js';

/** A constructor's error, with the ID of the instance that it was to make. */
export interface Failure {
  readonly id: unknown;
  readonly error: unknown;
}

/** The instances that the quick reader had made when it handed over, so that no constructor runs twice. */
export class Constructed {
  readonly #instances: Map<string | undefined, unknown>;
  /** By ID, the plain data that constructors were given. */
  readonly #given: ReadonlyMap<string, unknown>;
  #failure: Failure | undefined;

  constructor(byId = new Map<string, unknown>(), given = new Map<string, unknown>(), failure?: Failure) {
    this.#instances = byId;
    this.#given = given;
    this.#failure = failure;
  }

  /** A constructor may have kept parts of what it was given, so the full reader must use those very objects too. */
  handTo(walk: {
    archive: Archive<unknown>;
    definitions: DefinitionTable;
    constructed: Constructed | undefined;
  }): void {
    const { archive, definitions } = walk;
    walk.constructed = this;
    if (this.#given.size === 0) return;
    archive.forEachWith('objectID', (id, node) => {
      if (this.#given.has(id)) definitions.settle(definitions.of(node), 'done', this.#given.get(id));
    });
  }

  /** The instance with this ID, once. If its constructor threw, this throws the same, also once. */
  take(id: string | undefined): object | undefined {
    const failure = this.#failure;
    if (failure && id === `${failure.id}`) {
      this.#failure = undefined;
      throw failure.error;
    }
    const instance = this.#instances.get(id);
    this.#instances.delete(id);
    return instance as object | undefined;
  }
}
