import type { Archive } from './archive.js';
import { smallInteger } from './literals.js';

/** An archive's definitions, by their IDs. It does not follow later changes to a DOM. */
export class IdIndex<N> {
  /** In document order. A definition's place here is its slot. */
  readonly definitions: N[] = [];
  readonly #archive: Archive<N>;
  /** The writer's IDs are small numbers, which need no map. */
  readonly #slotsByNumber: number[] = [];
  readonly #otherSlots = new Map<string, number>();

  /** A repeated ID is an error; or with `'first'`, which checks and edits use, it leads to its first definition. */
  constructor(archive: Archive<N>, repeatedIds: 'refuse' | 'first' = 'refuse') {
    this.#archive = archive;
    archive.forEachWith('objectID', (id, node) => {
      if (this.slotOf(id) === undefined) this.add(id, node);
      else if (repeatedIds === 'refuse') throw archive.duplicateId(node, id);
    });
  }

  add(id: string, definition: N): void {
    const slot = this.definitions.push(definition) - 1;
    const number = smallInteger(id);
    if (number >= 0) this.#slotsByNumber[number] = slot;
    else this.#otherSlots.set(id, slot);
  }

  slotOf(id: string): number | undefined {
    const number = smallInteger(id);
    return number >= 0 ? this.#slotsByNumber[number] : this.#otherSlots.get(id);
  }

  /** What a reference leads to, if anything. Any other element stands for itself. */
  find(mention: N): N | undefined {
    const id = this.#archive.tree.attribute(mention, 'objectREF');
    return id === undefined ? mention : this.definitions[this.slotOf(id) ?? this.definitions.length];
  }

  /** The same, where a dangling reference is an error. */
  resolve(mention: N): N {
    const definition = this.find(mention);
    if (definition !== undefined) return definition;
    throw this.#archive.danglingReference(mention, this.#archive.idOf(mention) as string);
  }
}
