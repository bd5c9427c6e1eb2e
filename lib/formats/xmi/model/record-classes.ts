import { assertRestorable } from '../../../classes/checks/refusals.js';
import type { ClassPlan } from '../../../classes/plan.js';
import type { Registry } from '../../../classes/registry.js';
import { refuse, XmlArchiveError } from '../../../errors/error.js';
import { BUILTIN_RANGES, SOFA } from './builtin-types.js';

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

export function unclosableCycle(type: string): XmlArchiveError {
  const problem = `it leads back to itself through the values that make a ${type}`;
  const remedy =
    'Leave one feature of the cycle out of `constructorFields`, and use no factory, which is given them all.';
  return new XmlArchiveError('UNCLOSABLE_CYCLE', problem, { remedy });
}

/** Throws unless features alone can restore the class's objects: XMI has no place for what hooks write. */
export function assertFeaturesSuffice(plan: ClassPlan): void {
  assertRestorable(plan);
  const { name, builtin, getters, creation } = plan;
  if (builtin.tag !== 'object') {
    const problem = `no feature holds what ${name} has as a ${builtin.name}`;
    refuse('STATE_LOSS', problem, 'Use a class with no such base.');
  }
  const hidden = plan.withoutTransient(plan.privateFields);
  if (hidden.length === 0 || getters.length > 0 || creation.by === 'factory') return;
  const problem = `${name} has #private fields (${hidden.join(', ')}) that no feature holds`;
  refuse('STATE_LOSS', problem, 'Give it `accessors`; or list them, with the #, in `transient`.');
}
