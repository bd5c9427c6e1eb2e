import type { Archive } from '../archive/archive.js';
import { OWN_ATTRIBUTES } from '../archive/vocabulary.js';
import type { Builtin, SavedContents } from '../classes/builtins/builtin.js';
import { builtinOfTag, constructBuiltin } from '../classes/builtins/index.js';
import { quote, XmlArchiveError } from '../errors/error.js';
import type { Element } from '../xml/dom.js';
import { type Limits, limitExceeded } from '../xml/limits.js';
import { builtinKindOf, isItem } from './collections.js';
import { parentOf } from './places.js';

/** The built-in type that a definition is or extends; `undefined` where its class has taken over the element. */
export function builtinOf(archive: Archive<Element>, definition: Element): Builtin | undefined {
  const kind = builtinKindOf(archive, definition);
  const isTyped = kind !== undefined && OWN_ATTRIBUTES[kind]?.includes('type');
  return kind && builtinOfTag(kind, isTyped ? archive.tree.attribute(definition, 'type') : undefined);
}

/** Whether a built-in is made from this value, as a view is from its buffer. */
export function isPart(archive: Archive<Element>, value: Element): boolean {
  const holds = builtinOf(archive, parentOf(value))?.holds;
  return (holds === 'part' || holds === 'text') && isItem(archive, value);
}

/** Builds built-ins from their contents alone, which is how to learn that those are sound. */
export class Trials {
  readonly #archive: Archive<Element>;
  readonly #limits: Required<Limits>;
  #reservedBytes = 0;

  constructor(archive: Archive<Element>, limits: Required<Limits>) {
    this.#archive = archive;
    this.#limits = limits;
  }

  /** `part` is the value that the definition is made from, where it holds one. */
  build(definition: Element, part: { readonly value: unknown } | undefined): object {
    const archive = this.#archive;
    const builtin = builtinOf(archive, definition) as Builtin;
    const saved: SavedContents = {
      attribute: (name) => archive.tree.attribute(definition, name),
      count: (name) => this.#count(definition, name),
      part: () => part?.value,
      text() {
        const text = part ? part.value : archive.text(definition);
        if (typeof text === 'string') return text;
        throw new XmlArchiveError('WRONG_TYPE', `the text of ${quote(builtin.name)} must be a string`, {
          remedy: 'Give it a string, or replace the whole value.',
        });
      },
      reserve: (bytes) => this.#reserve(bytes),
    };
    try {
      return constructBuiltin(builtin, builtin.argumentsFor(saved), saved);
    } catch (error) {
      throw error instanceof XmlArchiveError ? error.within({ ...archive.tree.position(definition) }) : error;
    }
  }

  #count(definition: Element, name: string): number | undefined {
    const count = this.#archive.count(definition, name);
    if (name === 'length' && (count ?? 0) > this.#limits.length)
      throw limitExceeded(`the length ${count}`, 'length', this.#limits);
    return count;
  }

  #reserve(bytes: number): void {
    if (this.#reservedBytes + bytes > this.#limits.size)
      throw limitExceeded('the memory that buffers reserve', 'size', this.#limits);
    this.#reservedBytes += bytes;
  }
}
