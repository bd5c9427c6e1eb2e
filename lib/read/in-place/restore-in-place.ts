import { annotations } from '../../classes/annotations.js';
import { isContainer } from '../../classes/containers.js';
import { equalByStructure } from '../../classes/equal.js';
import { membersAssigned, membersReached, THIS } from '../../classes/hints/method-source.js';
import { contentKindOf } from '../../classes/instances/content-lists.js';
import { bytesOf, canMerge } from '../../classes/instances/merge.js';
import type { ClassPlan } from '../../classes/plan.js';
import { isAssignable } from '../../classes/properties.js';
import { leftovers } from '../../classes/unknown.js';
import { refuse } from '../../errors/error.js';
import { watchProperties } from '../hooks/watch-properties.js';
import type { ReadSettings } from '../options.js';
import type { Attempt } from '../progress/attempt.js';
import { orderKeys } from './key-order.js';
import { takeSnapshot } from './snapshot.js';

// `readInto` and deltas fill a live object. Something may be watching it, so each property goes straight from its
// old value to its new one.

/** What the archive has for an object. */
export interface SavedParts {
  /** The fields that are going to be assigned, by today's names. */
  readonly fields: ReadonlySet<string>;
  /** Whether a built-in's items or entries are going to be read. */
  readonly hasContents: boolean;
}

/**
 * Readies a live object to be filled in place of `fresh`, a new instance, which supplies what the archive lacks.
 * Transient properties stay, unless a read hook adds to them. If the read fails, the object is put back as it was.
 */
export function restoreInPlace(
  attempt: Attempt,
  settings: ReadSettings,
  live: object,
  fresh: object | undefined,
  saved: SavedParts,
): void {
  const { builder } = attempt;
  const plan = settings.registry.planOf(live);
  const { builtin, sections, transient } = plan;
  if (fresh) assertSameClass(live, plan, fresh, settings.registry.planOf(fresh));
  const isPlain = sections.length === 0 && (builtin.tag === 'object' || builtin.tag === 'array');
  if (isPlain && Object.isFrozen(live)) refuseInPlace('the object is frozen');
  attempt.undo.push(takeSnapshot(live, settings.registry, attempt.snapshots));
  builder.reuse(live);
  leftovers.delete(live);
  annotations.delete(live);
  if (!fresh) return;

  if (builtin.holds === 'part') restorePart(settings, live, fresh, plan);
  else if (builtin.holds === 'text' || !saved.hasContents) builtin.copy?.(live, fresh);
  // An observable Map is no instance of the class that was saved, and its keys are its own affair.
  if (isContainer(fresh) && sections.length > 0) return;
  const hooks = plan.hasReadHook || !saved.hasContents ? hooksOf(plan) : [];
  const assignedByHooks = new Set(hooks.flatMap(membersAssigned));
  const isSaved = (key: string): boolean => saved.fields.has(key) || assignedByHooks.has(key);
  const reset = (key: string): void => {
    const initial = Reflect.get(fresh, key);
    if (!Object.hasOwn(fresh, key) && !plan.getters.includes(key)) {
      if (!builder.remove(live, key)) refuseInPlace('the object is frozen or sealed');
    } else if (isAssignable(live, key) || canMerge(Reflect.get(live, key), initial))
      builder.assign(live, key, initial);
  };
  for (const key of builtin.hiddenFields ?? []) if (!isSaved(key)) builder.remove(live, key);
  for (const key of plan.extendedByReadHooks)
    if (transient.has(key) && Object.hasOwn(fresh, key)) Reflect.set(live, key, Reflect.get(fresh, key));
  builder.track(live);
  if (ArrayBuffer.isView(live)) builder.track(live.buffer);

  const keys = new Set([...plan.keysOf(live), ...plan.keysOf(fresh), ...plan.getters]);
  const unsaved = [...keys].filter((key) => !transient.has(key) && !isSaved(key));
  const undecided = hooks.length > 0 ? unsaved.filter(mayBeSetInBulk(live, plan)) : [];
  for (const key of unsaved) if (!undecided.includes(key)) reset(key);
  const endWatch = watchProperties(live, undecided, false);
  attempt.undo.push(endWatch);
  attempt.finishing.push(() => {
    const assigned = endWatch();
    for (const key of undecided) if (!assigned.has(key)) reset(key);
    orderKeys(
      live,
      [...saved.fields].filter((key) => !Object.hasOwn(fresh, key)),
    );
  });
}

/** A hook that calls `Object.assign(this, …)` may set any property that it does not name. Those are reset after it. */
function mayBeSetInBulk(live: object, plan: ClassPlan): (key: string) => boolean {
  const named = membersReached(plan.prototype, ['readXml', 'readXmlExternal', 'unmarshal']);
  return (key) =>
    named.has(THIS) && !named.has(key) && Object.getOwnPropertyDescriptor(live, key)?.writable === true;
}

/** Each section's read hook, and the one for the whole object. */
function hooksOf(plan: ClassPlan): object[] {
  const last = (name: string): object[] =>
    plan.sections.flatMap((section) => section.methods(name).slice(0, 1));
  return [...last('readXml'), ...last('readXmlExternal').slice(-1), ...last('unmarshal').slice(-1)];
}

/**
 * Whether `restoreInPlace` needs a new instance. Making one from saved fields would run a constructor on live
 * objects, which may then keep a reference to that instance, so it is avoided where the archive leaves nothing open.
 */
export function needsNewInstance(
  settings: ReadSettings,
  live: object,
  plan: ClassPlan,
  saved: SavedParts,
): boolean {
  const isSimple =
    plan.isBuiltFromFields && plan.builtin.tag === 'object' && plan.extendedByReadHooks.size === 0;
  if (!isSimple || settings.registry.planOf(live) !== plan) return true;
  return [...plan.keysOf(live), ...plan.getters].some(
    (key) => !saved.fields.has(key) && !plan.transient.has(key),
  );
}

function assertSameClass(live: object, plan: ClassPlan, fresh: object, saved: ClassPlan): void {
  const isSameBuiltin = plan.builtin === saved.builtin && plan.sections.length === 0;
  const isImitation =
    plan.builtin.tag === 'object' &&
    contentKindOf(live) !== undefined &&
    contentKindOf(live) === contentKindOf(fresh);
  if (saved.sections.length > 0 ? plan === saved : isSameBuiltin || isImitation) return;
  refuseInPlace(`the archive holds a ${saved.name}, and the object is a ${plan.name}`);
}

function refuseInPlace(problem: string): never {
  refuse(
    'WRONG_TYPE',
    `${problem}, so it cannot be restored in place`,
    'Use readObject, which makes a new one.',
  );
}

/** A view keeps its buffer, and takes the saved bytes. A box cannot change. */
function restorePart({ limits, registry }: ReadSettings, live: object, fresh: object, plan: ClassPlan): void {
  const partOf = (object: object): unknown => plan.builtin.describe(object, limits).part;
  if (ArrayBuffer.isView(live) && ArrayBuffer.isView(fresh) && live.byteLength === fresh.byteLength) {
    bytesOf(live).set(bytesOf(fresh));
  } else if (!equalByStructure(partOf(live), partOf(fresh), registry)) {
    refuseInPlace(`a ${plan.name} cannot take other contents of this kind`);
  }
}
