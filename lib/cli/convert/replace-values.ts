import { isObject } from '../../classes/containers.js';
import type { Path, Step } from '../../errors/path.js';

/**
 * Puts `replace(value)` in place of each value of a graph, which it changes, and goes on into the results.
 * An object is replaced once, so sharing and cycles are kept. It does not recurse.
 */
export function rewrite(root: unknown, replace: (value: unknown, path: Path) => unknown): unknown {
  const replacements = new Map<unknown, unknown>();
  const holders = new Map<object, Path>();
  const visit = (value: unknown, owner: Path | undefined, step: Step): unknown => {
    if (replacements.has(value)) return replacements.get(value);
    const path = { owner, step };
    const result = replace(value, path);
    if (isObject(value)) replacements.set(value, result);
    if (isObject(result) && !holders.has(result)) holders.set(result, path);
    return result;
  };

  const result = visit(root, undefined, undefined);
  for (const [holder, path] of holders) {
    if (holder instanceof Map) {
      for (const [entry, [key, value]] of drain(holder).entries()) {
        const newKey = visit(key, path, { entry, part: 'keys' });
        holder.set(newKey, visit(value, path, { entry, part: 'values', key }));
      }
    } else if (holder instanceof Set) {
      for (const [index, member] of drain(holder).entries()) holder.add(visit(member, path, index));
    }
    for (const key of ArrayBuffer.isView(holder) ? [] : Object.keys(holder)) {
      const step = Array.isArray(holder) && /^\d+$/.test(key) ? Number(key) : key;
      Reflect.set(holder, key, visit(Reflect.get(holder, key), path, step));
    }
  }
  return result;
}

function drain<T>(collection: Iterable<T> & { clear(): void }): T[] {
  const items = [...collection];
  collection.clear();
  return items;
}
