import type { Position } from '../errors/error.js';

/** Turns offsets in a text into lines and columns. It finds the line starts only when first asked. */
export class Lines {
  readonly #text: string;
  #starts: number[] | undefined;

  constructor(text: string) {
    this.#text = text;
  }

  positionAt(offset: number): Position {
    this.#starts ??= lineStarts(this.#text);
    const line = indexOfPart(this.#starts, offset);
    return { line: line + 1, column: offset - (this.#starts[line] as number) + 1 };
  }
}

/** Which part of a text an offset lies in, given where each part starts. */
export function indexOfPart(starts: readonly number[], offset: number): number {
  let low = 0;
  for (let high = starts.length; high - low > 1; ) {
    const middle = (low + high) >>> 1;
    if ((starts[middle] as number) <= offset) low = middle;
    else high = middle;
  }
  return low;
}

function lineStarts(text: string): number[] {
  const starts = [0];
  for (const lineEnd = /\r\n?|\n/g; lineEnd.test(text); ) starts.push(lineEnd.lastIndex);
  return starts;
}
