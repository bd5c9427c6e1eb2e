import { constructBuiltin } from '../../classes/builtins/index.js';
import type { ClassPlan } from '../../classes/plan.js';
import { defineField } from '../../classes/properties.js';
import type { Fields } from '../../classes/spec.js';
import { XmlArchiveError } from '../../errors/error.js';
import { callHook } from '../../errors/user-code.js';
import type { Body, FieldMention } from '../elements/body.js';
import { Definition } from '../progress/definitions.js';
import type { Task } from '../progress/scheduler.js';
import { Blocked, LEFT_OUT, type ReadWalk } from '../walk.js';
import { savedContents } from './read-contents.js';

/** An instance of a class that needs no saved field to exist. */
export function instantiate(plan: ClassPlan, builtinArguments?: unknown[]): object {
  if (plan.creation.by === 'blank') return Object.create(plan.prototype);
  return plan.construct(plan.passesBuiltinArguments ? builtinArguments : undefined);
}

/** An instance that holds what its built-in base was saved with, less any items. Without `isSaved`, nothing. */
export function* construct(
  walk: ReadWalk,
  definition: Definition,
  plan: ClassPlan,
  fields: readonly FieldMention[],
  base: { readonly body: Body; readonly part?: unknown; readonly isSaved: boolean },
): Task<object> {
  const { builtin, creation } = plan;
  const saved = savedContents(walk, base.body, base.part);
  const parameters = base.isSaved || builtin.hiddenFields ? builtin.argumentsFor(saved) : [];
  if (creation.by === 'blank') {
    return Object.setPrototypeOf(constructBuiltin(builtin, parameters, saved), plan.prototype);
  }

  let instance: object;
  if (creation.by === 'new') instance = instantiate(plan, parameters);
  else if (creation.by === 'factory')
    instance = yield* callFactory(walk, definition, plan, creation.factory, fields);
  else {
    const values: unknown[] = [];
    for (const name of creation.fields) {
      const mention = fields.find(({ field, kind }) => field === name && kind !== 'absent');
      const value = mention && (yield* walk.argumentOf(mention, definition, name));
      values.push(value === LEFT_OUT ? undefined : value);
    }
    instance = plan.construct(values);
  }
  // What construction put in is not what was saved.
  if (base.isSaved && builtin.copy) builtin.copy(instance, constructBuiltin(builtin, parameters, saved));
  if (base.isSaved) builtin.finish?.(instance, saved);
  return instance;
}

/** Nobody knows which fields a factory uses. It is offered all, and runs again if it asks for one too early. */
function* callFactory(
  walk: ReadWalk,
  definition: Definition,
  plan: ClassPlan,
  factory: (fields: Fields) => object,
  mentions: readonly FieldMention[],
): Task<object> {
  const name = `the \`create\` factory of ${plan.name}`;
  return yield* retryWhileBlocked(name, function* (onBlocked) {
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
      yield* walk.attempt.unfinished.finishWithin(value);
    }
    return () => factory(fields);
  });
}

/** Runs users' code that makes an object. If it needs one that does not exist yet, sleeps and starts over. */
export function* retryWhileBlocked(
  name: string,
  prepare: (onBlocked: (blocked: Blocked) => never) => Task<() => unknown>,
): Task<object> {
  for (;;) {
    // Noted apart from being thrown, since users' code may catch it.
    let until: Definition | undefined;
    const create = yield* prepare((blocked) => {
      until = blocked.until;
      throw blocked;
    });
    try {
      const made = callHook(name, create);
      if (!until) return assertObject(name, made);
    } catch (error) {
      if (!until) throw error;
    }
    yield (until as Definition).state === 'constructing' ? { until } : until;
  }
}

export function assertObject(name: string, made: unknown): object {
  if (Object(made) === made) return made as object;
  throw new XmlArchiveError('HOOK_MISUSE', `${name} returned no object`, {
    remedy: 'Return the new instance.',
  });
}
