import { isObject } from '../../../classes/containers.js';
import { equalByStructure } from '../../../classes/equal.js';
import type { ClassPlan } from '../../../classes/plan.js';
import { defineField } from '../../../classes/properties.js';
import type { Registry } from '../../../classes/registry.js';
import { leftovers } from '../../../classes/unknown.js';
import { XmlArchiveError } from '../../../errors/error.js';
import { callUserCode } from '../../../errors/user-code.js';
import type { JavaObject } from './java-object.js';

// Where a property from a file lives in an object. A name reaches a getter or a setter only if the
// class's registration lists it, and never hides a method.

/** Whether the class has no place for `key`, so that it is kept beside the object, as in our own format. */
function isLeftover(target: object, plan: ClassPlan, key: string): boolean {
  if (Object.hasOwn(target, key)) return false;
  if (plan.guarded.has(key)) return !plan.getters.includes(key);
  return key in target || plan.ownerOf(key) === undefined || !Object.isExtensible(target);
}

export function readState(target: object, plan: ClassPlan | undefined, key: string): unknown {
  if (plan && isLeftover(target, plan, key)) return keptAside(target, key);
  if (plan?.guarded.has(key)) return callGetter(target, plan, key);
  return Object.hasOwn(target, key) ? (target as JavaObject)[key] : undefined;
}

export function writeState(target: object, plan: ClassPlan | undefined, key: string, value: unknown): void {
  if (plan && isLeftover(target, plan, key)) keepAside(target, plan, key, value);
  else if (!assign(target, plan, key, value) && !Object.is(Reflect.get(target, key), value)) {
    throw new XmlArchiveError('STATE_LOSS', `the property \`${key}\` cannot be changed`, {
      remedy: "Name it in the class's `constructorFields`, or make it writable.",
    });
  }
}

function assign(target: object, plan: ClassPlan | undefined, key: string, value: unknown): boolean {
  if (plan?.guarded.has(key)) return callSetter(target, plan, key, value);
  if (key === '__proto__') return defineField(target, key, value);
  try {
    (target as JavaObject)[key] = value;
    return true;
  } catch {
    // Many times slower, but it tells a refusal from a setter's own error.
    return Reflect.set(target, key, value);
  }
}

// The rare cases stand apart, since a function that has a closure allocates on every call.

function callGetter(target: object, plan: ClassPlan, key: string): unknown {
  return callUserCode(`the getter ${plan.name}.${key}`, () => Reflect.get(target, key));
}

function callSetter(target: object, plan: ClassPlan, key: string, value: unknown): boolean {
  return callUserCode(`the setter ${plan.name}.${key}`, () => Reflect.set(target, key, value));
}

function keptAside(target: object, key: string): unknown {
  return leftovers.get(target)?.fields.find(({ name }) => name === key)?.value;
}

function keepAside(target: object, plan: ClassPlan, name: string, value: unknown): void {
  const kept = leftovers.get(target) ?? { fields: [], sections: [] };
  leftovers.set(target, kept);
  const at = kept.fields.findIndex((field) => field.name === name);
  kept.fields[at < 0 ? kept.fields.length : at] = { section: plan.name, name, value };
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

/** Whether two values have the same state, whatever is known of their Java types. */
export function isSame(first: unknown, second: unknown, registry: Registry): boolean {
  if (!isObject(first) || !isObject(second)) return Object.is(first, second);
  if (Array.isArray(first) && first.length !== (second as unknown[]).length) return false;
  return equalByStructure(first, second, registry, '$java');
}
