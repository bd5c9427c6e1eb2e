import { isContainer, isObject } from '../containers.js';
import type { ClassPlan } from '../plan.js';
import { contentKindOf, listContents } from './content-lists.js';
import { readQuietly } from './saved-properties.js';
import type { SavedState } from './saved-state.js';

// A constructor may put an object in a read-only property, as three.js does with `position`.
// The saved object cannot be assigned there, so its state is moved into the one that is.

/** Whether the object in a read-only property can take the state of a saved one. */
export function canMerge(existing: unknown, saved: unknown): boolean {
  if (!isObject(existing) || !isObject(saved) || (Object.isFrozen(existing) && !hasHiddenState(existing)))
    return false;
  if (ArrayBuffer.isView(saved) && saved.byteLength !== (existing as ArrayBufferView).byteLength)
    return false;
  const kind = isContainer(saved) ? contentKindOf(saved) : undefined;
  return kind
    ? kind === contentKindOf(existing)
    : Object.getPrototypeOf(existing) === Object.getPrototypeOf(saved);
}

/** Freezing does not reach a Map's entries, or what a class keeps behind its accessors. */
function hasHiddenState(object: object): boolean {
  return (
    !Array.isArray(object) &&
    (!isContainer(object) || contentKindOf(object) !== undefined) &&
    Object.keys(object).length === 0
  );
}

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** `state` was that of `source`, and has moved to the object that takes its place. */
export function mergeInto(state: SavedState, source: object, plan: ClassPlan | undefined): void {
  const { target, properties } = state;
  const { marshal, unmarshal } = plan?.hooks ?? {};
  state.contents ??= listContents(source);
  if (ArrayBuffer.isView(source)) bytesOf(target as ArrayBufferView).set(bytesOf(source));
  else if (marshal && unmarshal) unmarshal(target, marshal(source));
  else if (!state.contents) plan?.builtin.copy?.(target, source);

  // A hook, a delegate or a default may have given the saved object properties that the reader did not assign.
  const isKnown = plan !== undefined && (plan.isRegistered || plan.delegate !== undefined);
  const keys = isKnown
    ? [...plan.keysOf(source), ...plan.getters]
    : isContainer(source) && !state.contents
      ? Object.keys(source)
      : [];
  for (const key of keys) {
    const value = readQuietly(source, key);
    // A function belongs to the object that made it, as the callback that ties a rotation to its quaternion does.
    if (properties.has(key) || typeof value === 'function' || plan?.isTransient(key)) continue;
    properties.set(key, { value });
  }
  if (state.unsavedKeys && !isContainer(source)) {
    state.unsavedKeys = Object.keys(target).filter((key) => Object.hasOwn(source, key));
  }
  state.restore(true);
}
