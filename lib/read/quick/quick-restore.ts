import { InstanceBuilder } from '../../classes/instances/builder.js';
import {
  areSameContents,
  listContents,
  setContents,
  storedValue,
} from '../../classes/instances/content-lists.js';
import { Reporter } from '../../errors/reporter.js';
import { orderKeys } from '../in-place/key-order.js';
import { restoreInPlace } from '../in-place/restore-in-place.js';
import type { ReadSettings } from '../options.js';
import { Attempt } from '../progress/attempt.js';

// `readInto` for a live object that holds plain data: the quick reader builds the graph, and this moves the root's state.

/** Whether assigning is all that it takes to fill `live` like `sample`, as far as can be seen beforehand. */
export function takesPlainData(live: unknown, sample: unknown, { registry }: ReadSettings): live is object {
  if (!Object.isExtensible(live) || !Object.isExtensible(sample)) return false;
  const { builtin, getters } = registry.planOf(live as object);
  if (Object.getPrototypeOf(live) !== Object.getPrototypeOf(sample) || getters.length > 0) return false;
  if (builtin.tag !== 'object') return builtin.holds === 'items' || builtin.holds === 'entries';
  const descriptors = Object.values(Object.getOwnPropertyDescriptors(live));
  return descriptors.every(({ writable, enumerable }) => writable && enumerable);
}

/** Gives `live` the state of `root`. If it turns out to refuse or copy a value, it is put back, and this gives false. */
export function restoreQuickly(live: object, root: object, settings: ReadSettings): boolean {
  const attempt = new Attempt(new InstanceBuilder(new Reporter('read', settings), settings.registry));
  const plan = settings.registry.planOf(root);
  const contents = listContents(root);
  const keys = contents ? [] : plan.keysOf(root).filter((key) => !plan.transient.has(key));
  try {
    restoreInPlace(attempt, settings, live, root, { fields: new Set(keys), hasContents: true });
    if (contents) setContents(live, contents);
    const isRestored = contents
      ? areSameContents(contents, listContents(live) ?? [])
      : keys.every((key) => takes(live, key, Reflect.get(root, key)));
    if (isRestored) {
      orderKeys(live, keys);
      return true;
    }
  } catch {
    // The full reader meets the same failure, and reports it with its place.
  }
  for (const undo of attempt.undo) undo();
  return false;
}

function takes(live: object, key: string, value: unknown): boolean {
  return key !== '__proto__' && Reflect.set(live, key, value) && Object.is(storedValue(live, key), value);
}
