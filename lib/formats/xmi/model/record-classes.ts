import { assertRestorable } from '../../../classes/checks/refusals.js';
import type { ClassPlan } from '../../../classes/plan.js';
import type { Registry } from '../../../classes/registry.js';
import { refuse, XmlArchiveError } from '../../../errors/error.js';
import { callUserCode } from '../../../errors/user-code.js';
import { BUILTIN_RANGES, isArrayType, SOFA } from './builtin-types.js';

/** The class for a type's records. An alias does not count, since the record would be written under another type. */
export function planOfType(type: string, registry: Registry): ClassPlan | undefined {
  const plan = type === SOFA || BUILTIN_RANGES.has(type) ? undefined : registry.classNamed(type);
  return plan?.name === type ? plan : undefined;
}

/** The features that must be known before the record can exist. */
export function creationFields(plan: ClassPlan | undefined, all: Iterable<string>): readonly string[] {
  const creation = plan?.creation;
  return creation?.by === 'constructor' ? creation.fields : creation?.by === 'factory' ? [...all] : [];
}

/** A record whose features are yet to be set, except for the `creationFields`, which `values` must hold. */
export function instantiate(
  type: string,
  plan: ClassPlan | undefined,
  values: ReadonlyMap<string, unknown>,
): object {
  if (!plan) return isArrayType(type) ? Object.assign([], { $type: type }) : { $type: type };
  const { creation } = plan;
  switch (creation.by) {
    case 'new':
      return plan.construct();
    case 'blank':
      return Object.create(plan.prototype);
    case 'constructor':
      return plan.construct(creation.fields.map((name) => values.get(name)));
    case 'factory':
      return callUserCode(`the factory of ${plan.name}`, () => creation.factory(Object.fromEntries(values)));
  }
}

export function unclosableCycle(type: string): XmlArchiveError {
  return new XmlArchiveError(
    'UNCLOSABLE_CYCLE',
    `it leads back to itself through the values that make a ${type}`,
    {
      remedy:
        'Leave one feature of the cycle out of `constructorFields`, and use no factory, which is given them all.',
    },
  );
}

/** A record on a cycle of constructor arguments, if there is one. `needs` has each record's arguments. */
export function findUnmakeable(needs: ReadonlyMap<unknown, readonly unknown[]>): object | undefined {
  const isOpen = new Map<unknown, boolean>();
  const stack: Array<[record: unknown, rest: unknown[]]> = [[undefined, [...needs.keys()]]];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const [record, rest] = top;
    if (rest.length === 0) {
      isOpen.set(record, false);
      stack.pop();
      continue;
    }
    const next = rest.pop();
    if (isOpen.get(next)) return next as object;
    if (isOpen.has(next) || !needs.has(next)) continue;
    isOpen.set(next, true);
    stack.push([next, [...(needs.get(next) ?? [])]]);
  }
  return undefined;
}

/** Throws unless features alone can restore the class's objects: XMI has no place for what hooks write. */
export function assertFeaturesSuffice(plan: ClassPlan): void {
  assertRestorable(plan);
  const { name, builtin, getters, creation } = plan;
  if (builtin.tag !== 'object') {
    refuse(
      'STATE_LOSS',
      `no feature holds what ${name} has as a ${builtin.name}`,
      'Use a class with no such base.',
    );
  }
  const hidden = plan.withoutTransient(plan.privateFields);
  if (hidden.length === 0 || getters.length > 0 || creation.by === 'factory') return;
  const problem = `${name} has #private fields (${hidden.join(', ')}) that no feature holds`;
  refuse('STATE_LOSS', problem, 'Give it `accessors`; or list them, with the #, in `transient`.');
}
