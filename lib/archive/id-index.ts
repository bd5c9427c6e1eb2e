import type { Archive } from './archive.js';
import { smallInteger } from './literals.js';

/** An archive's definitions, by their IDs. It does not follow later changes to a DOM. */
export class IdIndex<N> {
  /** In document order. A definition's place here is its slot. */
  readonly definitions: N[] = [];
  readonly #archive: Archive<N>;
  /** The writer counts IDs from 1. So many of the first definitions have such IDs, and need no map. */
  #counted = 0;
  readonly #otherSlots = new Map<string, number>();

  /** A repeated ID is an error. For those who check or mend an archive, the first definition can have it. */
  constructor(archive: Archive<N>, repeatedIds: 'refuse' | 'first' = 'refuse') {
    this.#archive = archive;
    archive.forEachDefinition((id, node) => {
      if (this.slotOf(id) === undefined) this.add(id, node);
      else if (repeatedIds === 'refuse') throw archive.duplicateId(node, id);
    });
  }

  add(id: string, definition: N): void {
    const slot = this.definitions.push(definition) - 1;
    if (slot === this.#counted && smallInteger(id) === slot + 1) this.#counted++;
    else this.#otherSlots.set(id, slot);
  }

  slotOf(id: string): number | undefined {
    const number = smallInteger(id);
    return number > 0 && number <= this.#counted ? number - 1 : this.#otherSlots.get(id);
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
