import type { Marked } from './metadata.js';

// A number has no identity to hang its type on. So each type is kept with a mark of the value that had it,
// and after the user has changed a collection, the marks say which type goes with which value.

const ITEM_MARK_LENGTH = 24;
const KEY_MARK_LENGTH = 256;

export function markOfKey(key: unknown): string {
  if (typeof key === 'string') return `'${key.slice(0, KEY_MARK_LENGTH)}`;
  return Object(key) === key ? '' : String(key);
}

export function markOfItem(item: unknown): string {
  return markOfKey(typeof item === 'string' ? item.slice(0, ITEM_MARK_LENGTH) : item);
}

/** For each mark, the first saved record that has it and is not yet taken. */
export function matchMarks(saved: readonly Marked[], marks: readonly string[]): Array<Marked | undefined> {
  const waiting = new Map<string, Marked[]>();
  for (const record of saved.toReversed()) {
    const queue = waiting.get(record[0]);
    if (queue) queue.push(record);
    else waiting.set(record[0], [record]);
  }
  return marks.map((mark) => waiting.get(mark)?.pop());
}

/** An item that was replaced has the type of its place; one that only moved takes its type along. */
export function alignItems(saved: readonly Marked[], items: readonly unknown[]): Array<Marked | undefined> {
  const marks = Array.from(items, markOfItem);
  const isSameLength = saved.length === marks.length;
  const aligned: Array<Marked | undefined> = marks.map(() => undefined);
  // Those that stayed: anywhere if the length did, and otherwise in a run from either end.
  for (const [at, mark] of marks.entries()) {
    if (saved[at]?.[0] === mark) aligned[at] = saved[at];
    else if (!isSameLength) break;
  }
  const taken = new Set(aligned);
  for (let at = marks.length - 1, from = saved.length - 1; at >= 0 && !aligned[at]; at--, from--) {
    if (saved[from]?.[0] !== marks[at] || taken.has(saved[from])) break;
    aligned[at] = saved[from];
    taken.add(saved[from]);
  }

  const open = [...aligned.keys()].filter((at) => !aligned[at]);
  const moved = matchMarks(
    saved.filter((record) => !taken.has(record)),
    open.map((at) => marks[at] as string),
  );
  // Where few of the others are found again, new values happen to equal old ones.
  if (isSameLength && 2 * moved.filter(Boolean).length <= open.length) return [...saved];
  for (const record of moved) taken.add(record);
  for (const [index, at] of open.entries())
    aligned[at] = moved[index] ?? (taken.has(saved[at]) ? undefined : saved[at]);
  return aligned;
}
