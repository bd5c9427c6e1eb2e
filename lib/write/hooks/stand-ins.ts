import { isObject } from '../../classes/containers.js';
import { callUserCode } from '../../errors/user-code.js';
import type { ClassWriter } from '../class-writer.js';
import { describeCollection } from '../layouts/describe-collections.js';
import type { WriteSettings } from '../options.js';
import type { WriteWalk } from '../walk.js';

// What is written in place of an object: the one behind a proxy, what `writeReplace` gives, or a description.

export function unwrapped({ unwrap, externalNames, registry }: WriteSettings, value: unknown): unknown {
  if (!unwrap || !isObject(value) || externalNames.has(value) || registry.constantNames.has(value))
    return value;
  return callUserCode('the `unwrap` option', () => unwrap(value)) ?? value;
}

/** For most objects, the object itself. A stand-in of the same class as the object it `replaced` stays. */
export function standInFor(
  { state, settings: { layout } }: WriteWalk,
  value: object,
  classWriter: ClassWriter,
  replaced: ClassWriter | undefined,
): unknown {
  if (state.standIns.size > 0 && state.standIns.has(value)) return state.standIns.get(value);
  const { writeReplace } = classWriter.plan.hooks;
  let standIn = writeReplace && classWriter !== replaced ? writeReplace(value) : value;
  if (standIn === value && (layout.mapDescription || layout.collectionDescription))
    standIn = describeCollection(value, classWriter.plan, layout) ?? value;
  if (standIn !== value) state.add(state.standIns, value, standIn);
  return standIn;
}

/** The end of the chain of stand-ins that a value has been given. */
export function writtenFor({ state, settings }: WriteWalk, given: unknown): unknown {
  let value = unwrapped(settings, given) as object;
  while (state.standIns.has(value) && !state.ids.has(value))
    value = unwrapped(settings, state.standIns.get(value)) as object;
  return value;
}
