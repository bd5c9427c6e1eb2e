import { XmlArchiveError } from '../../errors/error.js';
import { callUserCode } from '../../errors/user-code.js';
import type { ClassPlan } from '../plan.js';
import { defineField } from '../properties.js';
import { leftovers } from '../unknown.js';

// Where a property that a foreign file names lives in an object. A name reaches a getter or a setter only if
// the class's registration lists it, and never hides a method.

/** Whether the class has no place for `key`, so that it is kept beside the object, as in our own format. */
export function isLeftover(target: object, plan: ClassPlan, key: string): boolean {
  if (Object.hasOwn(target, key)) return false;
  if (plan.guarded.has(key)) return !plan.getters.includes(key);
  return key in target || plan.ownerOf(key) === undefined || !Object.isExtensible(target);
}

export function keepAside(target: object, plan: ClassPlan, name: string, value: unknown): void {
  const kept = leftovers.get(target) ?? { fields: [], sections: [] };
  leftovers.set(target, kept);
  const at = kept.fields.findIndex((field) => field.name === name);
  kept.fields[at < 0 ? kept.fields.length : at] = { section: plan.name, name, value };
}

export function readState(target: object, plan: ClassPlan | undefined, key: string): unknown {
  if (plan && isLeftover(target, plan, key)) return keptAside(target, key);
  if (plan?.guarded.has(key)) return callGetter(target, plan, key);
  return Object.hasOwn(target, key) ? (target as Record<string, unknown>)[key] : undefined;
}

/** Changes a property outside of any read. A reader uses its `InstanceBuilder`. */
export function writeState(target: object, plan: ClassPlan | undefined, key: string, value: unknown): void {
  if (plan && isLeftover(target, plan, key)) keepAside(target, plan, key, value);
  else if (!set(target, plan, key, value) && !Object.is(Reflect.get(target, key), value)) {
    throw new XmlArchiveError('STATE_LOSS', `the property \`${key}\` cannot be changed`, {
      remedy: "Name it in the class's `constructorFields`, or make it writable.",
    });
  }
}

function set(target: object, plan: ClassPlan | undefined, key: string, value: unknown): boolean {
  if (plan?.guarded.has(key))
    return callUserCode(`the setter ${plan.name}.${key}`, () => Reflect.set(target, key, value));
  return key === '__proto__' ? defineField(target, key, value) : Reflect.set(target, key, value);
}

// These two stand apart from `readState`, since a function that has a closure allocates on every call.

function callGetter(target: object, plan: ClassPlan, key: string): unknown {
  return callUserCode(`the getter ${plan.name}.${key}`, () => Reflect.get(target, key));
}

function keptAside(target: object, key: string): unknown {
  return leftovers.get(target)?.fields.find(({ name }) => name === key)?.value;
}

/** All that is saved of an instance, by key, leftovers included. */
export function stateOf(source: object, plan: ClassPlan): Map<string, unknown> {
  const state = new Map<string, unknown>();
  const keys = plan.keysOf(source);
  for (const key of keys.concat(plan.getters)) {
    if (plan.transient.has(key) || state.has(key)) continue;
    if (!plan.ownerOf(key)) {
      throw new XmlArchiveError('UNOWNED_FIELD', `no class lists the property \`${key}\` of ${plan.name}`, {
        remedy: 'Name it in `fields`, or in `transient`.',
      });
    }
    state.set(key, readState(source, plan, key));
  }
  for (const { name, value } of leftovers.get(source)?.fields ?? [])
    if (!state.has(name)) state.set(name, value);
  return state;
}
