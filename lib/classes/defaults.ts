import { entriesOf, membersOf } from './builtins/collections.js';
import { isContainer, isObject, valuesWithin } from './containers.js';
import { equalByStructure } from './equal.js';
import type { ClassPlan } from './plan.js';
import { defineField } from './properties.js';
import type { Registry } from './registry.js';

const DAY = 86_400_000;

const known = new WeakMap<ClassPlan, ReadonlyMap<string, unknown>>();

/**
 * The values that every new instance gives its fields, where those are primitives, or plain containers that
 * nothing else has. They are copies, since an app may get hold of an instance through its constructor and change it.
 */
export function defaultsOf(plan: ClassPlan, registry: Registry): ReadonlyMap<string, unknown> {
  let defaults = known.get(plan);
  if (!defaults) {
    defaults = findDefaults(plan, registry);
    known.set(plan, defaults);
  }
  return defaults;
}

function findDefaults(plan: ClassPlan, registry: Registry): Map<string, unknown> {
  // Two, since a default that differs between them, such as a counter, is none.
  const [first, second] = [plan.construct(), plan.construct()];
  const shared = reachedTwice([first, second], (value) => value);
  const defaults = new Map<string, unknown>();
  for (const field of [...plan.keysOf(first), ...plan.getters]) {
    if (plan.isTransient(field) || !(field in first && field in second)) continue;
    try {
      const value = Reflect.get(first, field);
      const isOwn = containersOf(value, (part) => shared.has(part)) !== undefined;
      if (isOwn && equalByStructure(value, Reflect.get(second, field), registry))
        defaults.set(field, copyOf(value));
    } catch {
      // A getter that needs more than a new instance has gives no default.
    }
  }
  return defaults;
}

/** The objects that `root` leads to by more than one way. `resolve` gives what a value stands for. */
export function reachedTwice(root: unknown, resolve: (value: unknown) => unknown): Set<object> {
  const [seen, shared] = [new Set<object>(), new Set<object>()];
  for (const pending = [root]; pending.length > 0; ) {
    const value = resolve(pending.pop());
    if (!isObject(value)) continue;
    if (seen.has(value)) shared.add(value);
    else for (const child of valuesWithin(value)) pending.push(child);
    seen.add(value);
  }
  return shared;
}

/** The plain containers that make up `value`, if it is nothing more, holds no time of day, and none `isTaken`. */
export function containersOf(value: unknown, isTaken: (part: object) => boolean): object[] | undefined {
  const containers = new Set<object>();
  for (const pending = [value]; pending.length > 0; ) {
    const part = pending.pop();
    if (looksLikeClock(part)) return undefined;
    if (!isObject(part)) continue;
    if (containers.has(part) || isTaken(part) || !isContainer(part)) return undefined;
    containers.add(part);
    for (const child of valuesWithin(part)) pending.push(child);
  }
  return [...containers];
}

function copyOf(value: unknown): unknown {
  if (!isObject(value)) return value;
  let copy: object = Array.isArray(value) ? new Array(value.length) : {};
  if (value instanceof Map)
    copy = new Map(entriesOf(value).map(([key, item]) => [copyOf(key), copyOf(item)]));
  if (value instanceof Set) copy = new Set(membersOf(value).map(copyOf));
  for (const [key, item] of Object.entries(value)) defineField(copy, key, copyOf(item));
  return Object.setPrototypeOf(copy, Object.getPrototypeOf(value));
}

/** `created = Date.now()` is the same in two instances made at once, and different when the archive is read. */
export function looksLikeClock(value: unknown): boolean {
  const now = new Date();
  if (typeof value === 'string')
    return value.includes(`${now.getFullYear()}`) || /\d:\d\d|\d{10}/.test(value);
  if (typeof value !== 'number') return false;
  const isNow = Math.abs(value - now.getTime()) < DAY || Math.abs(value * 1000 - now.getTime()) < DAY;
  return isNow || value === now.getFullYear();
}
