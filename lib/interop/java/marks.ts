import type { Marked } from './facts.js';

// A number has no identity to hang its type on. So each type is kept with a mark of the value that had it,
// and after the user has changed a collection, the marks say which type goes with which value.

const ITEM_MARK_LENGTH = 24;

export function markOfKey(key: unknown): string {
  if (typeof key === 'string') return `'${key}`;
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
  const shorter = Math.min(saved.length, marks.length);
  let start = 0;
  while (start < shorter && saved[start]?.[0] === marks[start]) start++;
  let end = 0;
  while (end < shorter - start && saved.at(-1 - end)?.[0] === marks.at(-1 - end)) end++;

  const changed = saved.slice(start, saved.length - end);
  const moved = matchMarks(changed, marks.slice(start, marks.length - end));
  if (saved.length === marks.length && moved.includes(undefined)) return [...saved];
  const taken = new Set(moved);
  const middle = moved.map((record, at) => record ?? (taken.has(changed[at]) ? undefined : changed[at]));
  return [...saved.slice(0, start), ...middle, ...saved.slice(saved.length - end)];
}
