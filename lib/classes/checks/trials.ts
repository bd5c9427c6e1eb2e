import { quote, refuse } from '../../errors/error.js';
import { equalByStructure } from '../equal.js';
import { readClassSource } from '../hints/class-source.js';
import { membersAssigned } from '../hints/method-source.js';
import { canMerge } from '../instances/merge.js';
import type { ClassPlan } from '../plan.js';
import { findDescriptor, isAssignable } from '../properties.js';
import type { Registry } from '../registry.js';
import { rehearseOn } from './rehearsal.js';

// Checks that construct an instance as the reader will, and compare it with the one that is being saved.
// Constructors have side effects, so a trial is made only where the object or its class's source gives a reason.

/** What the reader's call of the constructor will make for this object. */
function rebuild(plan: ClassPlan, value: object): object {
  const { creation, classes, builtin } = plan;
  if (creation.by !== 'constructor') {
    return plan.passesBuiltinArguments ? plan.construct([builtin.tag === 'error' ? [] : value]) : plan.sample;
  }
  const values = creation.fields.map((field) => Reflect.get(value, field));
  const mayChangeThem = classes.some((type) => readClassSource(type).computesFromArguments);
  return rehearseOn(mayChangeThem ? values : [], () => plan.construct(values));
}

/** The fields that were deleted from `value`, and that its constructor would bring back. */
export function deletedFields(plan: ClassPlan, value: object): string[] {
  const { creation, classes, prototype, transient, guarded } = plan;
  const isMissing = (key: string): boolean =>
    key[0] !== '#' && !Object.hasOwn(value, key) && !transient.has(key) && !guarded.has(key);
  const isSuspect = (type: object): boolean => {
    const { initializedFields, constructorUses, assignsInBulk } = readClassSource(type);
    const helpers = constructorUses
      .map((name) => findDescriptor(prototype, name)?.value)
      .filter((member) => typeof member === 'function');
    return assignsInBulk || [...initializedFields, ...helpers.flatMap(membersAssigned)].some(isMissing);
  };
  if (creation.by === 'blank' || creation.by === 'factory' || !classes.some(isSuspect)) return [];
  return plan.keysOf(rebuild(plan, value)).filter(isMissing);
}

/** Whether all these fields are arguments that the constructor only stores. Then `assertFillable` has nothing to try. */
export function isSurelyFillable(plan: ClassPlan, fields: readonly string[]): boolean {
  const { creation } = plan;
  if (creation.by !== 'constructor') return false;
  return fields.every((field) => creation.fields.includes(field)) && storesArguments(plan, creation.fields);
}

/** For a frozen or read-only object: throws unless the reader will be able to give it its saved `fields`. */
export function assertFillable(
  plan: ClassPlan,
  value: object,
  fields: readonly string[],
  registry: Registry,
): void {
  const { creation, name, hooks } = plan;
  const remedy = 'Name the fields in `constructorFields`, or give it a `create` factory or a delegate.';
  if (creation.by === 'factory') return;
  if (creation.by === 'blank') {
    const isMeant = plan.ownSection?.spec.create ?? hooks.afterXmlRead ?? hooks.readResolve;
    if (isMeant || plan.hasReadHook || !plan.classes.some((type) => readClassSource(type).freezesItself))
      return;
    refuse('STATE_LOSS', `the constructor of ${name} freezes it, and would not run on reading`, remedy);
  }

  const given = creation.by === 'new' ? [] : creation.fields;
  const assigned = fields.filter((field) => !given.includes(field));
  if (assigned.length === 0 && (creation.by === 'new' || !mayAlterArguments(plan, given, value))) return;
  const rebuilt = rebuild(plan, value);
  assertArgumentsKept(name, given, value, rebuilt);
  const comesBack = (field: string): boolean => {
    const [ours, theirs] = [Reflect.get(value, field), Reflect.get(rebuilt, field)];
    if (!registry.constantNames.has(ours) && canTakeSavedObject(plan, field, theirs, ours)) return true;
    if (creation.by === 'constructor') return equalByStructure(ours, theirs, registry);
    const isDerived = Object.getOwnPropertyDescriptor(rebuilt, field)?.get !== undefined;
    return isDerived || (Object.isExtensible(rebuilt) && Object.is(ours, theirs));
  };
  // The reader defines, and does not assign, a hidden property or one that shadows an inherited accessor.
  const canBeDefined = (field: string): boolean => {
    const [ours, theirs] = [value, rebuilt].map((object) => Object.getOwnPropertyDescriptor(object, field));
    if (theirs) return ours?.enumerable === false && theirs.configurable === true;
    return ours !== undefined && Object.isExtensible(rebuilt);
  };
  const lost = assigned.find(
    (field) => !isAssignable(rebuilt, field) && !canBeDefined(field) && !comesBack(field),
  );
  if (lost === undefined) return;
  refuse('STATE_LOSS', `the constructor of ${name} leaves ${quote(lost)} frozen or read-only`, remedy);
}

const secondSamples = new WeakMap<ClassPlan, object>();

/** The reader moves a saved object's state into the one in a read-only field, which must be the instance's own. */
function canTakeSavedObject(plan: ClassPlan, field: string, existing: unknown, saved: unknown): boolean {
  if (existing === saved || !canMerge(existing, saved)) return false;
  if (plan.creation.by !== 'new' || plan.passesBuiltinArguments) return true;
  if (!secondSamples.has(plan)) secondSamples.set(plan, plan.construct());
  return Reflect.get(secondSamples.get(plan) as object, field) !== existing;
}

function storesArguments({ classes }: ClassPlan, fields: readonly string[]): boolean {
  const [source, ...others] = classes.map(readClassSource).filter((one) => !one.forwardsArguments);
  const isStored = (field: string, index: number): boolean =>
    source?.storedParameters[index]?.replace(/^#/, '') === field;
  return others.length === 0 && fields.every(isStored);
}

/** Whether an argument may not become its field as it is, and a trial to find out could touch no live object. */
function mayAlterArguments(plan: ClassPlan, fields: readonly string[], value: object): boolean {
  if (storesArguments(plan, fields)) return false;
  return fields.map((field) => Reflect.get(value, field)).every((given) => Object(given) !== given);
}

/** A constructor may copy an object that it is given. Any other change to a read-only field is a loss. */
function assertArgumentsKept(name: string, fields: readonly string[], value: object, rebuilt: object): void {
  for (const field of fields) {
    const [ours, theirs] = [Reflect.get(value, field), Reflect.get(rebuilt, field)];
    const isCopy = Object(ours) === ours && Object(theirs) === theirs;
    if (isCopy || Object.is(ours, theirs) || isAssignable(rebuilt, field)) continue;
    refuse(
      'STATE_LOSS',
      `the constructor of ${name}, given its \`constructorFields\`, makes another ${quote(field)} than this one`,
      'List them in the order of its parameters, or give it a `create` factory or a delegate.',
    );
  }
}
