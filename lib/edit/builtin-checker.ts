import type { Archive } from '../archive/archive.js';
import type { IdIndex } from '../archive/id-index.js';
import { parseLiteral } from '../archive/literals.js';
import { CATEGORIES, type LiteralTag } from '../archive/vocabulary.js';
import type { Builtin, SavedContents } from '../classes/builtins/builtin.js';
import { constructBuiltin } from '../classes/builtins/index.js';
import { quote, refuse, XmlArchiveError } from '../errors/error.js';
import { type Limits, limitExceeded } from '../xml/limits.js';
import { builtinOf, itemsOf } from './builtin-contents.js';

/** A value, or why there is none; `undefined` where only the program can tell. */
type BuildResult = { readonly value: unknown } | XmlArchiveError | undefined;

/** Checks dates, views and their kin by building them. */
export class BuiltinChecker<N> {
  readonly #archive: Archive<N>;
  readonly #limits: Required<Limits>;
  /** Of buffers and literals, since many views or boxes may share a large one. */
  readonly #parts = new Map<N, BuildResult>();
  #reservedBytes = 0;

  constructor(archive: Archive<N>, limits: Required<Limits>) {
    this.#archive = archive;
    this.#limits = limits;
  }

  /** Throws if a definition cannot be built from what it holds. */
  check(definition: N, index: IdIndex<N>): void {
    const outcome = this.#outcomeOf(definition, index);
    if (outcome instanceof XmlArchiveError) throw outcome;
  }

  /** `part` is the value that the definition is to be made from, where it holds one. */
  build(definition: N, part: { readonly value: unknown } | undefined): object {
    const archive = this.#archive;
    const limits = this.#limits;
    const builtin = builtinOf(archive, definition) as Builtin;
    const saved: SavedContents = {
      attribute: (name) => archive.tree.attribute(definition, name),
      part: () => part?.value,
      count(name) {
        const count = archive.count(definition, name);
        if (name !== 'length' || (count ?? 0) <= limits.length) return count;
        throw limitExceeded(`the length ${count}`, 'length', limits);
      },
      text() {
        const text = part ? part.value : archive.text(definition);
        if (typeof text === 'string') return text;
        const problem = `the text of ${quote(builtin.name)} must be a string`;
        return refuse('WRONG_TYPE', problem, 'Give it a string, or replace the whole value.');
      },
      reserve: (bytes) => {
        if (this.#reservedBytes + bytes > limits.size)
          throw limitExceeded('the memory that buffers reserve', 'size', limits);
        this.#reservedBytes += bytes;
      },
    };
    return archive.locating(definition, () => constructBuiltin(builtin, builtin.argumentsFor(saved), saved));
  }

  #outcomeOf(value: N, index: IdIndex<N>): BuildResult {
    if (this.#parts.has(value)) return this.#parts.get(value);
    const kind = this.#archive.kindOf(value);
    const isLiteral = CATEGORIES.get(kind) === 'literal';
    let outcome: BuildResult;
    try {
      if (isLiteral) outcome = { value: parseLiteral(kind as LiteralTag, this.#archive.text(value)) };
      else outcome = this.#buildFromItsPart(value, index);
    } catch (error) {
      if (!(error instanceof XmlArchiveError)) throw error;
      outcome = error;
    }
    if (isLiteral || kind === 'arrayBuffer') this.#parts.set(value, outcome);
    return outcome;
  }

  #buildFromItsPart(definition: N, index: IdIndex<N>): BuildResult {
    const archive = this.#archive;
    const builtin = builtinOf(archive, definition);
    // A type that this runtime lacks is no fault of the archive.
    if (!builtin?.type) return undefined;
    const [mention] = itemsOf(archive, definition);
    if (mention === undefined) return { value: this.build(definition, undefined) };

    const source = index.find(mention);
    if (source === undefined || archive.has(source, 'form')) return undefined;
    const kind = archive.kindOf(source);
    const isBuilt =
      CATEGORIES.get(kind) === 'literal' || (kind === 'arrayBuffer' && builtin.holds === 'part');
    const standIn = CATEGORIES.get(kind) === 'object' ? { value: {} } : undefined;
    const part = isBuilt ? this.#outcomeOf(source, index) : standIn;
    // A damaged part is reported in its own place.
    return !part || part instanceof XmlArchiveError ? undefined : { value: this.build(definition, part) };
  }
}
