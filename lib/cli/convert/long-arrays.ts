import { annotations } from '../../classes/annotations.js';
import { setSparseLength } from '../../classes/builtins/collections.js';
import { refuse } from '../../errors/error.js';
import { filledIndexes } from '../../formats/java/model/item-types.js';
import { metadataOf } from '../../formats/java/model/metadata.js';
import { zeroOf } from '../../formats/java/model/primitive-values.js';
import { rewrite } from './replace-values.js';

// A Java file declares an array's length, and need not spell out the slots that keep their default.
// So a hundred bytes can stand for more slots than a conversion has memory for.

/** How many slots with their default a conversion spells out, in all its arrays together. */
const MAX_DEFAULT_SLOTS = 2 ** 18;

/** In a graph from Java, which it changes, gives the arrays past that budget holes in place of their defaults. */
export function withoutDefaultSlots(root: unknown): unknown {
  let budget = MAX_DEFAULT_SLOTS;
  return rewrite(root, (value) => {
    const isList = Array.isArray(value) || ArrayBuffer.isView(value);
    const component = isList ? /^([^?].*)\[\]$/.exec(metadataOf(value).type ?? '')?.[1] : undefined;
    // The reader has left the defaults out of an array that has holes.
    if (component === undefined || (Array.isArray(value) && value.includes(undefined))) return value;
    const slots = value as ArrayLike<unknown>;
    const zero = zeroOf(component);
    const stated: number[] = [];
    for (let index = 0; index < slots.length; index++) if (!Object.is(slots[index], zero)) stated.push(index);
    const defaults = slots.length - stated.length;
    // If the file spells out a fifth of the slots, the result cannot be much larger than the file.
    if (defaults <= 4 * stated.length) return value;
    budget -= defaults;
    if (budget >= 0) return value;

    const sparse: unknown[] = [];
    setSparseLength(sparse, slots.length);
    for (const index of stated) sparse[index] = slots[index];
    if ('$calls' in slots) Object.assign(sparse, { $calls: slots.$calls });
    annotations.set(sparse, annotations.get(slots) as string);
    return sparse;
  });
}

/** For a format that spells out every slot. */
export function assertFewHoles(root: unknown, format: 'unidata' | 'xmi'): void {
  let holes = 0;
  rewrite(root, (value) => {
    // Unidata's writer leaves out a list with holes, and fills only an array of Java's.
    if (Array.isArray(value) && (format === 'xmi' || metadataOf(value).type))
      holes += value.length - filledIndexes(value).length;
    if (holes <= MAX_DEFAULT_SLOTS) return value;
    const problem = `${format} would spell out more than ${MAX_DEFAULT_SLOTS} empty slots of arrays`;
    refuse('LIMIT_EXCEEDED', problem, 'Convert it to javabeans, json or archive, which leave those out.');
  });
}
