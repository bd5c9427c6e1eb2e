import type { ItemRecord } from './metadata.js';

// A number has no identity, so its type cannot be attached to it. Instead each type is saved with a fingerprint
// of its value. After the user has edited a collection, the fingerprints match the types to the values again.

const ITEM_PREFIX_LENGTH = 24;
const KEY_PREFIX_LENGTH = 256;

export function keyFingerprint(key: unknown): string {
  if (typeof key === 'string') return `'${key.slice(0, KEY_PREFIX_LENGTH)}`;
  return Object(key) === key ? '' : String(key);
}

export function itemFingerprint(item: unknown): string {
  return keyFingerprint(typeof item === 'string' ? item.slice(0, ITEM_PREFIX_LENGTH) : item);
}

/** For each fingerprint, the first saved record that has it and is not yet taken. */
export function matchFingerprints(
  saved: readonly ItemRecord[],
  fingerprints: readonly string[],
): Array<ItemRecord | undefined> {
  const waiting = new Map<string, ItemRecord[]>();
  for (const record of saved.toReversed()) {
    const queue = waiting.get(record[0]);
    if (queue) queue.push(record);
    else waiting.set(record[0], [record]);
  }
  return fingerprints.map((fingerprint) => waiting.get(fingerprint)?.pop());
}

/** An item that was replaced has the type of its place; one that only moved takes its type along. */
export function alignItems(
  saved: readonly ItemRecord[],
  items: readonly unknown[],
): Array<ItemRecord | undefined> {
  const fingerprints = Array.from(items, itemFingerprint);
  const isSameLength = saved.length === fingerprints.length;
  const aligned: Array<ItemRecord | undefined> = fingerprints.map(() => undefined);
  // First match the items that did not move. If the length changed, trust only the runs at the two ends.
  for (const [at, fingerprint] of fingerprints.entries()) {
    if (saved[at]?.[0] === fingerprint) aligned[at] = saved[at];
    else if (!isSameLength) break;
  }
  const taken = new Set(aligned);
  for (let at = fingerprints.length - 1, from = saved.length - 1; at >= 0 && !aligned[at]; at--, from--) {
    if (saved[from]?.[0] !== fingerprints[at] || taken.has(saved[from])) break;
    aligned[at] = saved[from];
    taken.add(saved[from]);
  }

  const open = [...aligned.keys()].filter((at) => !aligned[at]);
  const moved = matchFingerprints(
    saved.filter((record) => !taken.has(record)),
    open.map((at) => fingerprints[at] as string),
  );
  // If at most half of the rest are found elsewhere, they were replaced in place and only match by chance.
  if (isSameLength && 2 * moved.filter(Boolean).length <= open.length) return [...saved];
  for (const record of moved) taken.add(record);
  for (const [index, at] of open.entries())
    aligned[at] = moved[index] ?? (taken.has(saved[at]) ? undefined : saved[at]);
  return aligned;
}
