import type { Position } from '../../../errors/error.js';
import { indexOfPart, Lines } from '../../../xml/lines.js';
import { Table } from '../../../xml/table.js';
import type { Piece } from '../outline.js';

/** Pieces of a text, joined into one document whose positions are still those of the whole. */
export class Excerpt extends Table {
  readonly #lines: Lines;
  readonly #pieces: readonly Piece[];
  /** Where each piece starts in the joined text. */
  readonly #starts: number[] = [];

  constructor(whole: string, pieces: readonly Piece[]) {
    super(pieces.map(({ start, end }) => whole.slice(start, end)).join(''));
    this.#lines = new Lines(whole);
    this.#pieces = pieces;
    let length = 0;
    for (const { start, end } of pieces) {
      this.#starts.push(length);
      length += end - start;
    }
  }

  /** A negative node is the complement of an offset in the whole text. */
  override position(node: number): Position | undefined {
    return this.#lines.positionAt(node < 0 ? ~node : this.offsetOf(node));
  }

  /** Where an element starts in the whole text. */
  offsetOf(node: number): number {
    const offset = this.span(node).start;
    const piece = indexOfPart(this.#starts, offset);
    return (this.#pieces[piece] as Piece).start + offset - (this.#starts[piece] as number);
  }
}
