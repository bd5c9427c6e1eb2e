// The text of `<p>Pay <b>rent</b> by Friday</p>` is one string, "Pay  by Friday", cut where the element stands.
// When that string changes, this file finds where each cut belongs in the new one.

import { diffArrays } from 'diff';
import { isBlank } from '../../../../xml/characters.js';

/** A word, a run of blanks, or any other character. Scripts that have no spaces go character by character. */
const TOKEN = /[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Arabic}\p{sc=Hebrew}\p{N}\p{M}]+|\s+|./gsu;
/** Comparing takes time with the square of the number of changed words. Past this many, cruder rules serve. */
const MAX_CHANGED_WORDS = 1500;

/** A stretch of the old text, and the stretch of the new text that replaces it. */
type Change = readonly [oldStart: number, oldEnd: number, newStart: number, newEnd: number];

/** `text` in as many parts as `parts`, cut so that what has not changed stays in its part. */
export function splitLike(parts: readonly string[], text: string): string[] {
  let end = 0;
  const cuts = parts.slice(0, -1).map(({ length }) => (end += length));
  const moved = new CutMover(parts.join(''), text, cuts).run();
  return parts.map((_, index) => text.slice(moved[index - 1] ?? 0, moved[index]));
}

class CutMover {
  readonly #old: string;
  readonly #text: string;
  readonly #cuts: readonly number[];
  /** The new offsets of the cuts that have been dealt with. */
  readonly #moved: number[] = [];

  constructor(old: string, text: string, cuts: readonly number[]) {
    this.#old = old;
    this.#text = text;
    this.#cuts = cuts;
  }

  run(): number[] {
    const whole: Change = [0, this.#old.length, 0, this.#text.length];
    const edit = this.#asOneEdit(whole);
    // A replacement right beside a cut may be two edits, one on each side of it. Comparing words tells.
    const isClear =
      edit &&
      (edit[0] === edit[1] ||
        edit[2] === edit[3] ||
        !this.#cuts.some((cut) => edit[0] === cut || edit[1] === cut));
    for (const change of isClear ? [edit] : this.#changedWords().flatMap((words) => this.#wordByWord(words)))
      this.#pass(this.#asOneEdit(change) ?? change);
    const shift = this.#text.length - this.#old.length;
    return [...this.#moved, ...this.#cuts.slice(this.#moved.length).map((cut) => cut + shift)];
  }

  /** `change` without the characters at its ends that are the same, if that leaves no cut inside it. */
  #asOneEdit([oldStart, oldEnd, newStart, newEnd]: Change): Change | undefined {
    const shorter = Math.min(oldEnd - oldStart, newEnd - newStart);
    let [head, tail] = [0, 0];
    while (head < shorter && this.#old[oldStart + head] === this.#text[newStart + head]) head++;
    while (tail < shorter && this.#old[oldEnd - 1 - tail] === this.#text[newEnd - 1 - tail]) tail++;
    // From "x y z" to "x z", either "y " or " y" has gone.
    const same = Math.min(head + tail, shorter);
    return [head, same - tail]
      .map((lead): Change => [oldStart + lead, oldEnd - same + lead, newStart + lead, newEnd - same + lead])
      .find(([start, end]) => this.#cutsWithin(start, end).length === 0);
  }

  /** The stretches between the words that both texts have. A single space is too common to count as one. */
  #changedWords(): Change[] {
    const wordsOf = (text: string) => [...text.matchAll(TOKEN)].filter(([word]) => word !== ' ');
    const [before, after] = [wordsOf(this.#old), wordsOf(this.#text)];
    const runs =
      diffArrays(before.map(String), after.map(String), { maxEditLength: MAX_CHANGED_WORDS }) ?? [];
    const changes: Change[] = [];
    let [oldIndex, newIndex, oldStart, newStart] = [0, 0, 0, 0];
    for (const { added, removed, count } of runs) {
      for (let at = 0; at < count && !added && !removed; at++) {
        const old = before[oldIndex + at] as RegExpExecArray;
        const now = after[newIndex + at] as RegExpExecArray;
        changes.push([oldStart, old.index, newStart, now.index]);
        [oldStart, newStart] = [old.index + old[0].length, now.index + old[0].length];
      }
      if (!added) oldIndex += count;
      if (!removed) newIndex += count;
    }
    return [...changes, [oldStart, this.#old.length, newStart, this.#text.length]];
  }

  /** Where the words were replaced one for one, as by `toUpperCase`, each is a change of its own. */
  #wordByWord(change: Change): Change[] {
    const [oldStart, oldEnd, newStart, newEnd] = change;
    const before = [...this.#old.slice(oldStart, oldEnd).matchAll(TOKEN)];
    const after = [...this.#text.slice(newStart, newEnd).matchAll(TOKEN)];
    const blanksOf = (tokens: RegExpExecArray[]): string =>
      tokens.map(([token]) => (isBlank(token) ? token : 'x')).join('');
    if (blanksOf(before) !== blanksOf(after) || before.length !== after.length) return [change];
    return before.map((old, index): Change => {
      const now = after[index] as RegExpExecArray;
      const [from, to] = [oldStart + old.index, newStart + now.index];
      return [from, from + old[0].length, to, to + now[0].length];
    });
  }

  /** Moves the cuts up to the end of `change`. */
  #pass([oldStart, oldEnd, newStart, newEnd]: Change): void {
    const inserted = this.#text.slice(newStart, newEnd);
    // What is inserted at a cut goes before the element, unless a blank is there already and it brings none.
    const goesAfter =
      oldStart < oldEnd || (/\s/.test(this.#old.charAt(oldStart - 1)) && /\S$/.test(inserted));
    for (let cut = this.#nextCut(); cut < oldStart || (cut === oldStart && goesAfter); cut = this.#nextCut())
      this.#moved.push(cut + newStart - oldStart);
    const inside = this.#cutsWithin(oldStart, oldEnd);
    if (inside.length === 0) return;
    const parts = [...inside, oldEnd].map((end, index) =>
      this.#old.slice(inside[index - 1] ?? oldStart, end),
    );
    let end = newStart;
    for (const length of shareOut(parts, inserted).slice(0, -1)) {
      end += length;
      this.#moved.push(end);
    }
  }

  #nextCut(): number {
    return this.#cuts[this.#moved.length] ?? Infinity;
  }

  #cutsWithin(start: number, end: number): number[] {
    let last = this.#moved.length;
    while ((this.#cuts[last] ?? Infinity) < end) last++;
    return this.#cuts.slice(this.#moved.length, last).filter((cut) => cut > start);
  }
}

/** How much of `text` each part gets. A part that `text` still holds keeps it, and the rest goes to a changed part. */
function shareOut(parts: readonly string[], text: string): number[] {
  const lowerCase = (any: string): string =>
    any.replace(/\p{Lu}/gu, (letter) => letter.toLowerCase().slice(0, letter.length));
  const searched = lowerCase(text);
  const lengths = parts.map(() => 0);
  let [done, lastFound] = [0, 0];
  let changed: number | undefined;
  const give = (index: number, end: number): void => {
    lengths[index] = (lengths[index] as number) + end - done;
    done = end;
  };
  for (const [index, part] of parts.entries()) {
    if (isBlank(part)) continue;
    const found = searched.indexOf(lowerCase(part), done);
    if (found < 0) changed ??= index;
    else {
      give(changed ?? index, found);
      give(index, found + part.length);
      [changed, lastFound] = [undefined, index];
    }
  }
  give(changed ?? lastFound, text.length);
  return lengths;
}
