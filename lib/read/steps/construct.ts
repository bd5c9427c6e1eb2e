import { constructBuiltin } from '../../classes/builtins/index.js';
import { createInstance } from '../../classes/instances/create-instance.js';
import type { ClassPlan } from '../../classes/plan.js';
import { defineField } from '../../classes/properties.js';
import type { Fields } from '../../classes/spec.js';
import type { Body, FieldMention } from '../elements/body.js';
import type { SavedParts } from '../in-place/restore-in-place.js';
import { Definition, type ReadTask } from '../progress/definition-state.js';
import { Blocked, LEFT_OUT, type ReadWalk } from '../walk.js';
import { SavedBuiltin } from './read-contents.js';

/** What `begin` needs to know of the archive's data for an object. */
interface SavedFields {
  readonly fields: readonly FieldMention[];
  readonly hasContents: boolean;
}

export const partsOf = ({ fields, hasContents }: SavedFields): SavedParts => ({
  fields: new Set(fields.map(({ field }) => field)),
  hasContents,
});

/** An instance of a class that needs no saved field to exist. */
export function instantiate(walk: ReadWalk, definition: Definition, plan: ClassPlan): object {
  const made = walk.takeConstructed(definition);
  if (!made) walk.attempt.builder.beforeNew(plan);
  return made ?? createInstance(plan);
}

/**
 * Publishes the object that is about to be filled, and runs its `beforeXmlRead`. Normally that object is `fresh`. In
 * a read in place it is `definition.target`, and `fresh` only supplies defaults for what the archive lacks.
 */
export function begin(
  walk: ReadWalk,
  definition: Definition,
  plan: ClassPlan | undefined,
  fresh: object | undefined,
  saved: SavedFields,
): void {
  const { target, parent } = definition;
  const { attempt, settings } = walk;
  const value = (target ?? fresh) as object;
  if (target) walk.inPlace?.restoreInPlace(attempt, settings, target, fresh, partsOf(saved));
  else attempt.builder.track(value);
  if (plan?.creation.by === 'blank')
    attempt.builder.expectListedFields(value, plan, () => walk.placeOf(definition, definition.node));
  walk.publish(definition, value);
  if (!plan?.hooks.beforeXmlRead) return;
  attempt.builder.beforeHook(value);
  plan.hooks.beforeXmlRead(
    value,
    parent?.state === 'failed' ? undefined : attempt.builder.resolve(parent?.value),
  );
}

/**
 * Makes an instance as its plan says: blank, with `new`, by a factory, or by passing saved fields to its constructor.
 * If `base.isSaved`, it also restores what the built-in base is made from, such as a Date's time or a typed array's
 * buffer. The caller adds a collection's items afterwards.
 */
export function* construct(
  walk: ReadWalk,
  definition: Definition,
  plan: ClassPlan,
  fields: readonly FieldMention[],
  base: { readonly body: Body; readonly part?: unknown; readonly isSaved: boolean },
): ReadTask<object> {
  const { builtin, creation } = plan;
  const saved = new SavedBuiltin(walk, base.body, base.part);
  const parameters = base.isSaved || builtin.hiddenFields ? builtin.argumentsFor(saved) : [];
  if (creation.by === 'blank') {
    return Object.setPrototypeOf(constructBuiltin(builtin, parameters, saved), plan.prototype);
  }

  let instance: object;
  if (creation.by === 'new')
    instance = walk.attempt.builder.create(plan, plan.passesBuiltinArguments ? parameters : undefined);
  else if (creation.by === 'factory') instance = yield* callFactory(walk, definition, plan, fields);
  else {
    const values: unknown[] = [];
    for (const name of creation.fields) {
      const mention = fields.find(({ field, kind }) => field === name && kind !== 'absent');
      const value = mention && (yield* walk.argumentOf(mention, definition, name));
      values.push(value === LEFT_OUT ? undefined : value);
    }
    instance = walk.attempt.builder.create(plan, values, undefined, walk.takeConstructed(definition));
  }
  // The constructor may have put in contents of its own.
  if (base.isSaved && builtin.copy) builtin.copy(instance, constructBuiltin(builtin, parameters, saved));
  if (base.isSaved) builtin.finish?.(instance, saved);
  return instance;
}

/** Nobody knows which fields a factory uses. It is offered all, and runs again if it asks for one too early. */
function* callFactory(
  walk: ReadWalk,
  definition: Definition,
  plan: ClassPlan,
  mentions: readonly FieldMention[],
): ReadTask<object> {
  return yield* retryWhileBlocked(function* (onBlocked) {
    const fields: Fields = {};
    for (const mention of mentions) {
      let value = mention.kind === 'absent' ? LEFT_OUT : walk.peek(mention, definition, mention.field);
      if (value instanceof Definition) {
        yield value;
        value = walk.take(value);
      }
      if (value instanceof Definition) {
        const blocked = new Blocked(value);
        Object.defineProperty(fields, mention.field, { get: () => onBlocked(blocked), enumerable: true });
      } else if (value !== LEFT_OUT) defineField(fields, mention.field, value);
      yield* walk.attempt.halfFilled.finishWithin(value);
    }
    return () => walk.attempt.builder.create(plan, fields, undefined, walk.takeConstructed(definition));
  });
}

/** Runs users' code that makes an object. If it needs one that does not exist yet, sleeps and starts over. */
export function* retryWhileBlocked(
  prepare: (onBlocked: (blocked: Blocked) => never) => ReadTask<() => object>,
): ReadTask<object> {
  for (;;) {
    // Users' code may catch the error, so it is noted here too.
    let until: Definition | undefined;
    const create = yield* prepare((blocked) => {
      until = blocked.until;
      throw blocked;
    });
    try {
      const made = create();
      if (!until) return made;
    } catch (error) {
      if (!until) throw error;
    }
    yield (until as Definition).state === 'constructing' ? { until } : until;
  }
}
