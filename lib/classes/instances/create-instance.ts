import { XmlArchiveError } from '../../errors/error.js';
import { callHook } from '../../errors/user-code.js';
import type { ClassPlan } from '../plan.js';
import type { Fields } from '../spec.js';

/** What it takes to make a class's instances. A `ClassPlan` has it, and so can a mapping. */
export type Constructible = Pick<ClassPlan, 'name' | 'prototype' | 'creation' | 'construct'> &
  Partial<Pick<ClassPlan, 'builtin'>>;

/** What a constructor or a factory is given: saved fields by name, or else a constructor's arguments in order. */
export type Ingredients = Fields | readonly unknown[];

/** A new instance, made in the way that its class asks for. Its fields are yet to be assigned. */
export function createInstance(type: Constructible, given?: Ingredients): object {
  const { creation, name, prototype, builtin } = type;
  if (Array.isArray(given)) return type.construct(given);
  const fields = given as Fields;
  switch (creation.by) {
    case 'new':
      return type.construct();
    case 'blank':
      if (!builtin?.type || builtin.tag === 'object') return Object.create(prototype);
      return Object.setPrototypeOf(new builtin.type(), prototype);
    case 'constructor':
      return type.construct(
        creation.fields.map((field) => (fields && Object.hasOwn(fields, field) ? fields[field] : undefined)),
      );
    case 'factory':
      return callCreator(`the \`create\` factory of ${name}`, () => creation.factory(fields ?? {}));
  }
}

/** Runs users' code that must return a new object: a factory, or a delegate's `create` or `fromText`. */
export function callCreator(name: string, create: () => unknown): object {
  const made = callHook(name, create);
  if (Object(made) === made) return made as object;
  throw new XmlArchiveError('HOOK_MISUSE', `${name} returned no object`, {
    remedy: 'Return the new instance.',
  });
}
