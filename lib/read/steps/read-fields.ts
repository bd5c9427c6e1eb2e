import { isIndex } from '../../classes/builtins/collections.js';
import type { ClassPlan } from '../../classes/plan.js';
import { defineField, findDescriptor, isAssignable } from '../../classes/properties.js';
import { quote, XmlArchiveError } from '../../errors/error.js';
import type { FieldMention } from '../elements/body.js';
import { Definition, type ReadTask } from '../progress/definition-state.js';
import { LEFT_OUT, type ReadWalk } from '../walk.js';

/** Gives an object its saved fields. It never sleeps, so a hook's `defaultRead` can run it. */
export function* readFields(
  walk: ReadWalk,
  definition: Definition,
  fields: readonly FieldMention[],
  plan?: ClassPlan,
): ReadTask {
  const target = definition.value as Record<string, unknown>;
  for (let index = 0; index < fields.length; index++) {
    const mention = fields[index] as FieldMention;
    const { field } = mention;
    if (mention.kind === 'absent') {
      Reflect.deleteProperty(target, field);
      continue;
    }
    let value = walk.peek(mention, definition, field);
    if (value instanceof Definition) {
      yield value;
      value = walk.take(value);
    }
    // A setter, or the hook that asked for the default, may copy the value.
    if (walk.attempt.halfFilled.mayBeIn(value) && (plan?.hasReadHook || plan?.guarded.has(field)))
      yield* walk.attempt.halfFilled.finishWithin(value);
    if (value instanceof Definition) postponeField(walk, definition, mention, value, plan);
    else restoreField(walk, definition, target, mention, value, plan);
  }
}

function postponeField(
  walk: ReadWalk,
  owner: Definition,
  mention: FieldMention,
  until: Definition,
  plan?: ClassPlan,
): void {
  const target = owner.value as Record<string, unknown>;
  const { field } = mention;
  // Keeps the field's place among the keys.
  if (!Object.hasOwn(target, field) && !hasSetter(target, field, plan)) defineField(target, field, undefined);
  walk.postpone(owner, until, (value) => restoreField(walk, owner, target, mention, value, plan));
}

function restoreField(
  walk: ReadWalk,
  definition: Definition,
  target: Record<string, unknown>,
  { node, field, property }: FieldMention,
  value: unknown,
  plan: ClassPlan | undefined,
): void {
  if (value === LEFT_OUT) return;
  try {
    const isOrdinary = plan ? !plan.guarded.has(field) : !(field in target);
    if (Array.isArray(target) && (field === 'length' || isIndex(field))) throw notAField(field);
    if (property !== undefined) define(target, field, value, property !== 'hidden', plan);
    else if (!isOrdinary && !hasSetter(target, field, plan)) define(target, field, value, true, plan);
    else if (plan && (definition.target || plan.isBuiltFromFields)) correct(definition, target, field, value);
    else assign(target, field, value);
  } catch (error) {
    walk.leaveOut(error, node, definition, field);
  }
}

function notAField(field: string): XmlArchiveError {
  return new XmlArchiveError('BAD_STRUCTURE', `an array can have no field ${quote(field)}`, {
    remedy: 'Remove the `field` attribute, or the element.',
  });
}

/** `__proto__` has one too, and is a name like any other. */
function hasSetter(target: object, field: string, plan: ClassPlan | undefined): boolean {
  const descriptor = plan && field !== '__proto__' ? findDescriptor(target, field) : undefined;
  return descriptor !== undefined && !('value' in descriptor);
}

function define(
  target: object,
  field: string,
  value: unknown,
  isEnumerable: boolean,
  plan?: ClassPlan,
): void {
  if (defineField(target, field, value, isEnumerable) || plan?.isBuiltFromFields) return;
  if (!Object.is(Reflect.get(target, field), value) && !Object.isFrozen(target)) throw readOnly();
}

function assign(target: Record<string, unknown>, field: string, value: unknown): void {
  try {
    target[field] = value;
  } catch (error) {
    if (isAssignable(target, field)) throw error;
    // A getter that the constructor made works its value out for itself.
    if (!findDescriptor(target, field)?.get && !Object.is(target[field], value)) throw readOnly();
  }
}

/** What a constructor or factory has set for good is its own affair. In a live object, it cannot be mended. */
function correct(
  { target: live }: Definition,
  target: Record<string, unknown>,
  field: string,
  value: unknown,
): void {
  if (field in target && Object.is(target[field], value)) return;
  if (isAssignable(target, field)) target[field] = value;
  else if (live && !Object.getOwnPropertyDescriptor(target, field)?.get) throw readOnly();
}

function readOnly(): XmlArchiveError {
  return new XmlArchiveError(
    'STATE_LOSS',
    'the property is frozen or read-only, and cannot take its saved value',
    {
      remedy: 'Name it in `constructorFields`, and read the object anew.',
    },
  );
}
