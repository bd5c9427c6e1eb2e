// Pairs a collection's items with its old elements, so that each keeps its comments and its spelling.

/** What tells an item from the others: the element that it was read from, or else a text. */
export type Identity = object | string;

/** For each of `now`, the index of its counterpart in `before`, if it has one. */
export function pairUp(before: readonly Identity[], now: readonly Identity[]): Array<number | undefined> {
  const pairs = new Array<number | undefined>(now.length).fill(undefined);
  const shorter = Math.min(before.length, now.length);
  // Equal items are told apart by their position, from either end and then in the middle.
  let head = 0;
  for (; head < shorter && before[head] === now[head]; head++) pairs[head] = head;
  let tail = 0;
  for (; tail < shorter - head && before.at(-1 - tail) === now.at(-1 - tail); tail++)
    pairs[now.length - 1 - tail] = before.length - 1 - tail;

  const unpaired = new Map<Identity, number[]>();
  for (let index = before.length - tail - 1; index >= head; index--) {
    const identity = before[index] as Identity;
    if (before.length === now.length && identity === now[index]) pairs[index] = index;
    else if (!unpaired.get(identity)?.push(index)) unpaired.set(identity, [index]);
  }
  for (let index = head; index < now.length - tail; index++)
    pairs[index] ??= unpaired.get(now[index] as Identity)?.pop();
  return pairs;
}

/** Like `pairUp`, but a new item in the position of a removed one counts as an edit, if both are `editable`. */
export function pairUpEdits(
  before: readonly Identity[],
  now: readonly Identity[],
  editable: (identity: Identity | undefined) => boolean,
): Array<number | undefined> {
  const pairs = pairUp(before, now);
  if (!pairs.includes(undefined)) return pairs;
  const taken = new Set(pairs);
  let next = 0;
  for (const [index, pair] of pairs.entries()) {
    const isEdit = pair === undefined && editable(now[index]) && editable(before[next]);
    if (pair !== undefined) next = pair + 1;
    else if (isEdit && !taken.has(next)) {
      taken.add(next);
      pairs[index] = next++;
    }
  }
  return pairs;
}
