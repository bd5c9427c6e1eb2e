import { isReadable } from '../../archive/vocabulary.js';
import { assertRestorable, opaqueReason, unregisteredClass } from '../../classes/checks/refusals.js';
import type { ClassPlan } from '../../classes/plan.js';
import { quote, refuse } from '../../errors/error.js';
import type { Step } from '../../errors/path.js';
import type { ClassWriter } from '../class-writer.js';
import type { Slot } from '../markup/slot.js';
import type { WriteSettings } from '../options.js';
import type { WriteWalk } from '../walk.js';
import type { Definition } from '../write-state.js';

/** Throws if an object, or its class, cannot be saved. */
export function assertWritable(
  { settings, state, reporter }: WriteWalk,
  value: object,
  classWriter: ClassWriter,
  [slot, owner, step]: readonly [Slot, Definition | undefined, Step],
): void {
  const { plan, form } = classWriter;
  const { layout, trial } = settings;
  const unsupported = (problem: string, remedy: string): never =>
    refuse(
      'UNSUPPORTED_VALUE',
      problem,
      `${remedy}${waysToLeaveOut(slot, owner)}, or give its class a delegate.`,
    );
  if (layout.omitDefaults && state.omitted.has(value)) {
    const problem =
      "`omitDefaults` has left it out as another object's default, so the two would not share it";
    refuse('STATE_LOSS', problem, 'Write this graph without `omitDefaults`.');
  }

  if (!classWriter.isAccepted && plan.sections.length > 0 && !plan.delegate && form !== 'unknown') {
    const reason = opaqueReason(plan);
    if (reason) unsupported(reason, plan.classes.some(({ name }) => name === 'Blob') ? BLOB_REMEDY : '');
    try {
      if (!plan.isRegistered) assertNeedsNoEntry(plan, settings);
      if (isReadable(layout)) assertRestorable(plan);
    } catch (error) {
      if (!trial) throw error;
      // `verify` names each such class once, and goes on into its instances to find more.
      if (!trial.refused.has(plan)) reporter.reportAt(error, owner, step);
      trial.refused.add(plan);
    }
  }
  classWriter.isAccepted = true;
  if (plan.builtin.tag === 'object' && form === 'sections' && Array.isArray(value))
    unsupported('it is an array that has lost its prototype', 'Copy it with Array.from. ');
}

/** Throws unless a class that is not registered can be written. With `ignoreSerializable`, most can. */
function assertNeedsNoEntry(plan: ClassPlan, { layout, registry }: WriteSettings): void {
  if (!layout.ignoreSerializable || plan.name === '') throw unregisteredClass(plan);
  const namesake = registry.classNamed(plan.name) ?? registry.delegateNamed(plan.name);
  if (!namesake || !isReadable(layout)) return;
  const problem = `it would be read as the other class that is registered as ${quote(plan.name)}`;
  refuse('UNREGISTERED_CLASS', problem, 'Register it under a name of its own.');
}

const BLOB_REMEDY =
  'Save `await blob.arrayBuffer()` in its place, or see "A Blob or a File" in docs/recipes.md. ';

/** Refuses a function, or a symbol that is not from `Symbol.for`. */
export function refuseUnnamed(value: unknown, slot: Slot, owner: Definition | undefined): never {
  const problem =
    typeof value === 'function'
      ? 'a function cannot be saved'
      : 'a symbol that is not from Symbol.for has no name to be found by';
  let holder = owner;
  while (holder && !holder.classWriter.plan.isRegistered) holder = holder.owner;
  const orDelegate = holder ? ` Or give ${holder.classWriter.plan.name} a delegate.` : '';
  const remedy = `${waysToLeaveOut(slot, owner)}, or name the value with registry.constant.${orDelegate}`;
  refuse('UNSUPPORTED_VALUE', problem, remedy);
}

function waysToLeaveOut({ field, isCustom }: Slot, owner: Definition | undefined): string {
  const plan = owner?.classWriter.plan;
  const isOwnField = plan?.isRegistered && field !== undefined && !isCustom;
  const first = isOwnField ? `Name the field in ${plan.name}'s \`transient\`` : 'Leave it out with `filter`';
  return `${first}, pass it in \`externals\``;
}
