import type { Archive } from '../../archive/archive.js';
import { IdIndex } from '../../archive/id-index.js';
import { Definition } from './definition-state.js';

/** An archive's definitions, by ID, and what has been read of each. */
export class DefinitionTable {
  readonly #archive: Archive<unknown>;
  readonly #outside: ((id: string) => Definition | undefined) | undefined;
  readonly #index: IdIndex<unknown>;
  readonly #nodes: unknown[];
  /** Of those that an edit left with no ID. */
  readonly #slotsByNode = new Map<unknown, number>();
  /** A Definition, or just the object once that is complete: a record for each would double the collector's work. */
  readonly #entries: unknown[];

  /** `outside` gives what an earlier archive defined. With it, every Definition is kept, for the next archive. */
  constructor(archive: Archive<unknown>, outside?: (id: string) => Definition | undefined) {
    this.#archive = archive;
    this.#outside = outside;
    this.#index = new IdIndex(archive);
    this.#nodes = this.#index.definitions;
    this.#entries = new Array(this.#nodes.length).fill(undefined);
  }

  /** The definition that an element is, or refers to. */
  of(node: unknown): Definition {
    const { tree } = this.#archive;
    const reference = tree.attribute(node, 'objectREF');
    const id = reference ?? tree.attribute(node, 'objectID');
    const slot = id === undefined ? undefined : this.#index.slotOf(id);
    if (slot !== undefined && (reference !== undefined || this.#nodes[slot] === node)) return this.at(slot);
    if (reference !== undefined) return this.#fromOutside(node, reference);
    if (!this.#slotsByNode.has(node)) this.#slotsByNode.set(node, this.#nodes.push(node) - 1);
    return this.at(this.#slotsByNode.get(node) as number);
  }

  at(slot: number): Definition {
    const entry = this.#entries[slot];
    if (entry instanceof Definition) return entry;
    const definition = new Definition(this.#nodes[slot], slot);
    if (entry === undefined) this.#entries[slot] = definition;
    else definition.settle('done', entry);
    return definition;
  }

  /** The object with this ID, if it is complete or has been handed out before. That spares making a Definition. */
  objectAtHand(id: string): unknown {
    const entry = this.#entries[this.#index.slotOf(id) ?? this.#nodes.length];
    if (!(entry instanceof Definition)) return entry;
    return entry.state === 'filling' && entry.isHandedOut ? entry.value : undefined;
  }

  settle(definition: Definition, state: 'done' | 'failed', outcome: unknown): void {
    definition.settle(state, outcome);
    const isOver = state === 'done' && outcome !== undefined && !definition.target && !this.#outside;
    this.#entries[definition.slot] = isOver ? outcome : definition;
  }

  /** The objects that have been read, but for those in the `skipped` slots. */
  *objects(skipped: ReadonlySet<number>): Generator<unknown> {
    for (const [slot, entry] of this.#entries.entries()) {
      if (skipped.has(slot)) continue;
      if (!(entry instanceof Definition)) yield entry;
      else if (entry.state === 'done') yield entry.value;
    }
  }

  get size(): number {
    return this.#entries.length;
  }

  /** Makes a definition unread again. */
  forget(slot: number): void {
    const entry = this.#entries[slot];
    if (entry instanceof Definition) entry.reset();
    else this.#entries[slot] = undefined;
  }

  #fromOutside(node: unknown, id: string): Definition {
    const definition = this.#outside?.(id);
    if (!definition) throw this.#archive.danglingReference(node, id);
    return definition;
  }
}
