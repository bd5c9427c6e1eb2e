import { isObject } from '../../../classes/containers.js';
import { equalByStructure } from '../../../classes/equal.js';
import type { Registry } from '../../../classes/registry.js';

/** Whether two values have the same state, whatever is known of their Java types. */
export function isSame(first: unknown, second: unknown, registry: Registry): boolean {
  if (!isObject(first) || !isObject(second)) return Object.is(first, second);
  if (Array.isArray(first) && first.length !== (second as unknown[]).length) return false;
  return equalByStructure(first, second, registry, '$java');
}
