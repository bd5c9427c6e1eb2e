import type { Position } from '../../../errors/error.js';
import { Lines } from '../../../xml/lines.js';
import { Table } from '../../../xml/table.js';
import type { Piece } from '../outline.js';

/** Pieces of a text, joined into one document whose positions are still those of the whole. */
export class Excerpt extends Table {
  readonly #lines: Lines;
  readonly #pieces: readonly Piece[];

  constructor(whole: string, pieces: readonly Piece[]) {
    super(pieces.map(({ start, end }) => whole.slice(start, end)).join(''));
    this.#lines = new Lines(whole);
    this.#pieces = pieces;
  }

  /** A negative node is the complement of an offset in the whole text. */
  override position(node: number): Position | undefined {
    if (node < 0) return this.#lines.positionAt(~node);
    let offset = this.span(node).start;
    for (const { start, end } of this.#pieces) {
      if (start + offset < end) return this.#lines.positionAt(start + offset);
      offset -= end - start;
    }
    return undefined;
  }
}
