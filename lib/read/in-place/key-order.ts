import { misplacedKeys } from '../../classes/instances/content-lists.js';

/**
 * Puts these own keys of a live object in this order. A key can be moved only by deleting it and adding it again.
 * Meanwhile a prototype stands in for it, so that a watcher never finds the value gone.
 */
export function orderKeys(live: object, keys: readonly string[]): void {
  const listed = new Set(keys);
  const present = Object.keys(live).filter((key) => listed.has(key));
  const wanted = keys.filter((key) => Object.prototype.propertyIsEnumerable.call(live, key));
  const misplaced = new Set(misplacedKeys(present, wanted));
  const moves = wanted
    .filter((key) => misplaced.has(key))
    .map((key) => [key, Object.getOwnPropertyDescriptor(live, key) as PropertyDescriptor] as const);
  const canMove = moves.every(([, { writable, configurable }]) => writable && configurable);
  if (moves.length === 0 || !canMove || !Object.isExtensible(live)) return;

  const prototype = Object.getPrototypeOf(live);
  Reflect.setPrototypeOf(live, Object.create(prototype, Object.fromEntries(moves)));
  try {
    for (const [key, { value }] of moves) {
      Reflect.deleteProperty(live, key);
      Reflect.set(live, key, value);
    }
  } finally {
    Reflect.setPrototypeOf(live, prototype);
  }
}
