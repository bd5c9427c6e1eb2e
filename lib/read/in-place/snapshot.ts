import { annotations } from '../../classes/annotations.js';
import { isContainer, isObject, valuesWithin } from '../../classes/containers.js';
import { InstanceBuilder } from '../../classes/instances/builder.js';
import { contentKindOf, listContents, setContents } from '../../classes/instances/content-lists.js';
import { bytesOf } from '../../classes/instances/merge.js';
import { readQuietly } from '../../classes/instances/saved-properties.js';
import { isAssignable } from '../../classes/properties.js';
import type { Registry } from '../../classes/registry.js';
import { leftovers } from '../../classes/unknown.js';
import { Reporter } from '../../errors/reporter.js';
import { orderKeys } from './key-order.js';

/** Returns what puts a live object back as it is now, and so too the objects in its read-only properties. */
export function takeSnapshot(live: object, registry: Registry, taken = new Set<object>()): () => void {
  // A constructor that is given the object may change the containers that it holds.
  const held = contentKindOf(live)
    ? []
    : valuesWithin(live).filter((value) => isContainer(value) || value instanceof Date);
  const objects = new Set([live, ...(held as object[])]);
  const undo: Array<(builder: InstanceBuilder) => void> = [];
  for (const object of objects) {
    if (object === live || !taken.has(object)) undo.push(snapshotOne(object, registry, objects));
    taken.add(object);
  }
  return () => {
    // A setter that refuses its former value must not keep the rest from being put back.
    const builder = new InstanceBuilder(new Reporter('read', { onError() {}, onWarning() {} }), registry);
    for (const putBack of undo) putBack(builder);
    builder.finish();
  };
}

function snapshotOne(
  live: object,
  registry: Registry,
  objects: Set<object>,
): (builder: InstanceBuilder) => void {
  const plan = registry.planOf(live);
  const { builtin } = plan;
  const contents = listContents(live);
  const clone = contents ? undefined : builtin.clone?.(live);
  const bytes = ArrayBuffer.isView(live) ? bytesOf(live).slice() : undefined;
  const ownKeys = (): string[] => builtin.keys?.(live) ?? Object.getOwnPropertyNames(live);
  const descriptors = new Map(
    ownKeys().map((key) => [key, Object.getOwnPropertyDescriptor(live, key) ?? {}]),
  );
  const isKept = (key: string): boolean => 'value' in (descriptors.get(key) ?? {});
  const keys = new Set([...ownKeys().filter(isKept), ...plan.keysOf(live), ...plan.getters]);
  const values = [...keys].map((key) => [key, readQuietly(live, key)] as const);
  for (const [key, value] of values) if (isObject(value) && !isAssignable(live, key)) objects.add(value);
  const [kept, annotation] = [leftovers.get(live), annotations.get(live)];

  return (builder) => {
    builder.reuse(live);
    if (contents && (!Array.isArray(live) || !Object.isFrozen(live))) setContents(live, contents);
    if (clone && !Object.isFrozen(live)) builtin.copy?.(live, clone);
    if (bytes) bytesOf(live as ArrayBufferView).set(bytes);
    for (const key of ownKeys()) if (!descriptors.has(key)) Reflect.deleteProperty(live, key);
    for (const [key, descriptor] of descriptors) {
      // A property that was deleted is assigned if it can be, since watchers hear only of that.
      const isOrdinary = descriptor.writable && descriptor.enumerable;
      if (!isOrdinary && !Object.hasOwn(live, key)) Reflect.defineProperty(live, key, descriptor);
    }
    for (const [key, value] of values) if (isAssignable(live, key)) builder.assign(live, key, value);
    builder.complete(live);
    orderKeys(live, [...descriptors.keys()]);
    if (kept) leftovers.set(live, kept);
    else leftovers.delete(live);
    if (annotation !== undefined) annotations.set(live, annotation);
  };
}
