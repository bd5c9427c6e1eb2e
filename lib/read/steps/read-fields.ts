import { isIndex } from '../../classes/builtins/collections.js';
import { canMerge } from '../../classes/instances/merge.js';
import type { ClassPlan } from '../../classes/plan.js';
import { defineField, findDescriptor } from '../../classes/properties.js';
import { badStructure, quote } from '../../errors/error.js';
import type { FieldMention } from '../elements/body.js';
import { Definition, type ReadTask } from '../progress/definition-state.js';
import { LEFT_OUT, type ReadWalk } from '../walk.js';

/**
 * Gives an object its saved fields. It never sleeps, so a hook's `defaultRead` can run it.
 * `areData` says that the object is new, and that the builder knows its fields to be plain data properties.
 */
export function* readFields(
  walk: ReadWalk,
  definition: Definition,
  fields: readonly FieldMention[],
  plan?: ClassPlan,
  areData = false,
): ReadTask {
  const { builder, halfFilled } = walk.attempt;
  const target = definition.value as object;
  for (let index = 0; index < fields.length; index++) {
    const mention = fields[index] as FieldMention;
    const { field } = mention;
    if (mention.kind === 'absent') {
      builder.remove(target, field);
      continue;
    }
    let value = walk.peek(mention, definition, field);
    if (value instanceof Definition) {
      yield value;
      value = walk.take(value);
    }
    // A setter, or the hook that asked for the default, may copy the value.
    if (halfFilled.mayBeIn(value) && (plan?.hasReadHook || findDescriptor(target, field)?.set))
      yield* halfFilled.finishWithin(value);
    const isSimple = areData && !builder.isGuarding && value !== LEFT_OUT && mention.property === undefined;
    if (value instanceof Definition) postponeField(walk, definition, mention, value, plan);
    else if (isSimple && (plan || !(field in target))) assignData(walk, definition, mention, value);
    else assignField(walk, definition, target, mention, value, plan);
  }
  builder.complete(target);
}

function assignData(walk: ReadWalk, definition: Definition, mention: FieldMention, value: unknown): void {
  const target = definition.value as Record<string, unknown>;
  try {
    target[mention.field] = value;
  } catch {
    // The builder meets the same failure, and knows how to report it.
    walk.assign(definition, target, mention, value);
  }
}

function postponeField(
  walk: ReadWalk,
  owner: Definition,
  mention: FieldMention,
  until: Definition,
  plan?: ClassPlan,
): void {
  const target = owner.value as object;
  const { field } = mention;
  // This keeps the field's place among the keys.
  const needsPlace =
    !Object.hasOwn(target, field) && (!plan?.guarded.has(field) || mustDefine(target, mention, plan));
  if (needsPlace && !owner.target) assignField(walk, owner, target, mention, undefined, plan);
  walk.postpone(owner, until, (value) => assignField(walk, owner, target, mention, value, plan));
}

function assignField(
  walk: ReadWalk,
  definition: Definition,
  target: object,
  mention: FieldMention,
  value: unknown,
  plan: ClassPlan | undefined,
): void {
  const { node, field, property } = mention;
  if (value === LEFT_OUT) return;
  if (Array.isArray(target) && (field === 'length' || isIndex(field))) {
    const error = badStructure(
      `an array can have no field ${quote(field)}`,
      'Remove the `field` attribute, or the element.',
    );
    return void walk.leaveOut(error, node, definition, field);
  }
  if (mustDefine(target, mention, plan)) {
    const own = plan && Object.getOwnPropertyDescriptor(target, field);
    const takesItAsItIs = own && (own.set || (!own.writable && canMerge(own.value, value)));
    // A frozen error has the stack that its constructor gave it, and that is no loss.
    if (
      !takesItAsItIs &&
      !defineField(target, field, value, property !== 'hidden') &&
      !plan &&
      Object.isFrozen(target)
    )
      return;
  }
  walk.assign(definition, target, mention, value);
}

/** Whether assigning would not make the property: it is hidden, or it shadows what a prototype has. */
function mustDefine(target: object, { field, property }: FieldMention, plan: ClassPlan | undefined): boolean {
  if (property !== undefined || field === '__proto__') return true;
  return plan
    ? plan.guarded.get(field)?.writable === false
    : field in target && !Object.hasOwn(target, field);
}
