import type { Archive } from '../format/archive.js';
import { IdMap } from '../format/id-map.js';
import type { Path, Step } from '../format/path.js';
import type { Frame } from './scheduler.js';

/** While `constructing`, an object does not exist yet. While `filling`, it lacks some of its contents. */
type State = 'unread' | 'constructing' | 'filling' | 'done' | 'failed';

/** A value with identity, and how far reading it has come. */
export class Definition implements Path {
  readonly node: unknown;
  readonly id: string | undefined;
  state: State = 'unread';
  /** Once it has failed, the error. */
  value: unknown;
  /** The way by which it was first reached. */
  owner: Definition | undefined;
  step: Step;
  /** The nearest owner that is not a plain array, Map or Set. */
  parent: Definition | undefined;
  isCollection = false;
  /** Whether anything was given the object before it was complete. */
  isHandedOut = false;
  /** The live object to restore, in place of making one. */
  target: object | undefined;
  /** Where it is being read. */
  frame: Frame | undefined;
  /** What can go on once the object exists. */
  waiting: Frame[] | undefined;

  constructor(node: unknown, id?: string) {
    this.node = node;
    this.id = id;
  }

  reach(owner: Definition | undefined, step: Step): void {
    this.owner = owner;
    this.step = step;
    if (owner) this.parent = owner.isCollection ? owner.parent : owner;
  }

  settle(state: 'done' | 'failed', outcome: unknown): void {
    this.state = state;
    this.value = outcome;
    this.frame = undefined;
  }

  reset(): void {
    this.state = 'unread';
    this.value = this.frame = this.waiting = undefined;
    this.isHandedOut = false;
  }
}

/** An archive's definitions, by ID. */
export class Definitions {
  readonly #archive: Archive<unknown>;
  readonly #byId = new IdMap<Definition>();
  /** Those that an edit left with no ID. */
  readonly #byNode = new Map<unknown, Definition>();
  readonly #outside: ((id: string) => Definition | undefined) | undefined;

  /** `outside` gives what an earlier archive defined. */
  constructor(archive: Archive<unknown>, outside?: (id: string) => Definition | undefined) {
    this.#archive = archive;
    this.#outside = outside;
    archive.forEachDefinition((id, node) => {
      if (this.#byId.get(id)) throw archive.duplicateId(node, id);
      this.#byId.set(id, new Definition(node, id));
    });
  }

  /** The definition that an element is, or refers to. */
  of(node: unknown): Definition {
    const { tree } = this.#archive;
    const reference = tree.attribute(node, 'objectREF');
    if (reference !== undefined) return this.#byId.get(reference) ?? this.#fromOutside(node, reference);
    const id = tree.attribute(node, 'objectID');
    const indexed = id === undefined ? undefined : this.#byId.get(id);
    if (indexed && indexed.node === node) return indexed;
    if (!this.#byNode.has(node)) this.#byNode.set(node, new Definition(node));
    return this.#byNode.get(node) as Definition;
  }

  #fromOutside(node: unknown, id: string): Definition {
    const definition = this.#outside?.(id);
    if (!definition) throw this.#archive.danglingReference(node, id);
    return definition;
  }
}
