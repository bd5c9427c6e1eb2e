import { readClassSource } from '../classes/hints/class-source.js';
import { membersAssigned, membersUsed } from '../classes/hints/method-source.js';
import type { ClassPlan } from '../classes/plan.js';
import { isAssignable } from '../classes/properties.js';
import type { ClassWriter } from '../write/class-writer.js';

/** An object, as one write saw it. */
export interface Written {
  readonly id: number;
  readonly classWriter: ClassWriter;
  /** Its definition, in which every other object is a reference. */
  readonly xml: string;
  /** The IDs of those other objects. */
  readonly references: readonly number[];
}

export type Snapshot = ReadonlyMap<object, Written>;

export interface Changes {
  /** In the order of writing. */
  readonly sent: readonly Written[];
  /** The IDs of the sent objects that the reader has already, but cannot change in place. */
  readonly renewed: readonly number[];
  /** The IDs of the objects that have left the graph. */
  readonly released: readonly number[];
}

/** What a reader that has the graph `before` must be sent, so that it has the graph `now`. */
export function findChanges(before: Snapshot, now: Snapshot): Changes {
  const sent = new Set<object>();
  const changed: object[] = [];
  for (const [value, { xml }] of now) {
    const earlier = before.get(value);
    if (!earlier) sent.add(value);
    else if (earlier.xml !== xml) changed.push(value);
  }

  const referrers = changed.length > 0 ? referrersIn(now) : new Map<number, object[]>();
  const adopters = new Set(
    [...sent].flatMap((child) => adoptersOf(child, now, referrers)).filter((one) => before.has(one)),
  );
  for (const adopter of adopters) changed.push(adopter);
  const renewed: number[] = [];
  const staysTheSame = (held: unknown): boolean => {
    const written = before.has(held as object) ? now.get(held as object) : undefined;
    return (
      written !== undefined &&
      canChangeInPlace(held as object, written.classWriter, (part) => now.has(part as object))
    );
  };
  const touched = new Set<object>();
  for (const value of changed) {
    if (sent.has(value)) continue;
    sent.add(value);
    const { id, classWriter } = now.get(value) as Written;
    const isSameClass = before.get(value)?.classWriter.plan.prototype === classWriter.plan.prototype;
    if (!isSameClass || adopters.has(value) || !canChangeInPlace(value, classWriter, staysTheSame)) {
      renewed.push(id);
      for (const referrer of referrers.get(id) ?? []) changed.push(referrer);
      continue;
    }
    // A hook, a setter or a constructor may have copied the container's contents, so its object is sent again too.
    for (const containers = classWriter.label ? [] : [value]; containers.length > 0; ) {
      const container = containers.pop() as object;
      if (touched.size === touched.add(container).size) continue;
      for (const referrer of referrers.get((now.get(container) as Written).id) ?? []) {
        const holder = (now.get(referrer) as Written).classWriter;
        if (!holder.label) containers.push(referrer);
        else if (runsCodeOnValues(holder)) changed.push(referrer);
      }
    }
  }
  return {
    sent: [...now].filter(([value]) => sent.has(value)).map(([, written]) => written),
    renewed,
    released: [...before].filter(([value]) => !now.has(value)).map(([, { id }]) => id),
  };
}

/**
 * The objects that hold `child`, and to which it points back through a transient property. A constructor such as
 * `for (const child of children) child.parent = this` must run again for the reader's new child to point there too.
 */
function adoptersOf(child: object, now: Snapshot, referrers: ReadonlyMap<number, object[]>): object[] {
  const { transient, hooks } = (now.get(child) as Written).classWriter.plan;
  if (transient.size === 0 || hooks.beforeXmlRead || hooks.afterXmlRead) return [];
  const holdersOf = (value: object): object[] => referrers.get((now.get(value) as Written).id) ?? [];
  const holds = (parent: object): boolean =>
    holdersOf(child).some((holder) => holder === parent || holdersOf(holder).includes(parent));
  return [...transient]
    .map((key) => Object.getOwnPropertyDescriptor(child, key)?.value)
    .filter((parent) => now.get(parent)?.classWriter.plan.isBuiltFromFields && holds(parent));
}

function referrersIn(snapshot: Snapshot): Map<number, object[]> {
  const referrers = new Map<number, object[]>();
  for (const [value, { references }] of snapshot) {
    for (const id of references) if (!referrers.get(id)?.push(value)) referrers.set(id, [value]);
  }
  return referrers;
}

function runsCodeOnValues({ form, plan, isBuiltFromValues }: ClassWriter): boolean {
  const { hasReadHook, hooks, getters } = plan;
  return (
    isBuiltFromValues ||
    form === 'external' ||
    hasReadHook ||
    Boolean(hooks.readResolve ?? hooks.afterXmlRead) ||
    getters.length > 0
  );
}

function canChangeInPlace(
  value: object,
  { form, plan }: ClassWriter,
  staysTheSame: (held: unknown) => boolean,
): boolean {
  const { delegate, hooks, builtin, getters, sections } = plan;
  if (delegate || form === 'unknown' || hooks.readResolve || builtin.holds === 'part') return false;
  if (!Object.isExtensible(value)) return false;
  if (sections.length === 0) return true;
  const fields = [...plan.keysOf(value), ...getters];
  const takesItsValue = (field: string): boolean => {
    const { get, value: held } = Object.getOwnPropertyDescriptor(value, field) ?? {};
    // An own getter works its value out. The object in a read-only field stays, and is changed in place itself.
    return isAssignable(value, field) || get !== undefined || (staysTheSame(held) && !plan.isBuiltFromFields);
  };
  return fields.every(takesItsValue) && canBeReadAgain(plan);
}

const verdicts = new WeakMap<ClassPlan, boolean>();

/** Whether reading again gives the same state as reading once. A hook that adds to a #private list would not. */
function canBeReadAgain(plan: ClassPlan): boolean {
  if (!verdicts.has(plan)) verdicts.set(plan, hooksAssignTheirState(plan) && !derivesHiddenState(plan));
  return verdicts.get(plan) as boolean;
}

function hooksAssignTheirState(plan: ClassPlan): boolean {
  const { creation, extendedByReadHooks, getters, guarded, prototype, transient } = plan;
  const isOutOfReach = (member: string): boolean =>
    member[0] === '#' || (guarded.has(member) && !getters.includes(member));
  if ([...extendedByReadHooks].some(isOutOfReach)) return false;

  const used = new Set(plan.methods('writeXml', 'writeXmlExternal', 'marshal').flatMap(membersUsed));
  const assigned = new Set(plan.methods('readXml', 'readXmlExternal', 'unmarshal').flatMap(membersAssigned));
  // A hook that calls a method or a getter may save any private field, and a factory may fill any.
  const isIndirect =
    [...used].some((member) => member === 'this' || member in prototype) || creation.by === 'factory';
  const saved = [
    ...plan.privateFields.filter((field) => (isIndirect ? !transient.has(field) : used.has(field))),
    ...[...transient].filter((field) => used.has(field)),
  ];
  return saved.every((field) => assigned.has(field));
}

/** Whether a constructor may work out private or transient state from the saved fields that it is given. */
function derivesHiddenState(plan: ClassPlan): boolean {
  const { classes, prototype, transient } = plan;
  if (!plan.isBuiltFromFields) return false;
  const hidden = new Set([...plan.privateFields, ...transient]);
  const mayReachHidden = (member: string): boolean => hidden.has(member) || member in prototype;
  return (
    hidden.size > 0 &&
    classes
      .map(readClassSource)
      .some((source) => source.computesFromArguments && source.constructorUses.some(mayReachHidden))
  );
}
