import { refuse } from '../classes/checks/refusals.js';
import { rehearseOn } from '../classes/checks/rehearsal.js';
import { equalByStructure } from '../classes/equal.js';
import { membersAssigned, readClassSource } from '../classes/hints/source.js';
import type { ClassPlan } from '../classes/plan.js';
import type { Registry } from '../classes/registry.js';
import { findDescriptor, isAssignable } from '../classes/section.js';
import { quote } from '../errors/error.js';
import { type FieldSlot, fieldSlot } from './slot.js';

export const END_OF_SECTION = -1;

/** A field; or the index of a superclass section that opens here; or the end of one. */
export type ShapeStep = FieldSlot | number;

/** The fields of all objects of one class that have the same keys. */
export interface Shape {
  readonly keys: readonly string[];
  /** By section, base first. An object with no class has one list. */
  readonly fields: ReadonlyArray<readonly FieldSlot[]>;
  /** The same as one list, where there is nothing more to say of the object. */
  readonly steps: readonly ShapeStep[] | undefined;
  /** Fields that construction would bring back although the object has lost them. */
  readonly absent: readonly FieldSlot[];
  /** Fields that no class can own. */
  readonly unowned: readonly string[];
  readonly hasReadOnlyField: boolean;
}

const NONE: readonly never[] = [];
const MAX_CACHED_SLOTS = 4096;
const MAX_CACHED_SHAPES = 16;

/** Sorts one class's properties into sections, and remembers the outcome for objects with the same keys. */
export class Shapes {
  readonly #plan: ClassPlan;
  readonly #mustLoad: boolean;
  readonly #slots = new Map<string, FieldSlot>();
  readonly #recent: Shape[] = [];
  #evicted = 0;
  #newInstance: object | undefined;

  constructor(plan: ClassPlan, mustLoad: boolean) {
    this.#plan = plan;
    this.#mustLoad = mustLoad;
  }

  of(value: object, keys: readonly string[]): Shape {
    for (const shape of this.#recent) if (areSame(shape.keys, keys)) return shape;
    const shape = this.#plan.sections.length > 0 ? this.#sort(value, keys) : this.#list(keys);
    this.#recent[this.#evicted++ % MAX_CACHED_SHAPES] = shape;
    return shape;
  }

  #ownSlot(key: string): FieldSlot {
    let slot = this.#slots.get(key);
    if (!slot) {
      const { guarded, prototype } = this.#plan;
      const isShadow = key !== '__proto__' && prototype !== Object.prototype && guarded.has(key);
      slot = fieldSlot(key, { property: isShadow ? 'own' : undefined });
      if (this.#slots.size < MAX_CACHED_SLOTS) this.#slots.set(key, slot);
    }
    return slot;
  }

  #list(keys: readonly string[]): Shape {
    const fields = [keys.map((key) => this.#ownSlot(key))];
    return { keys, fields, steps: fields[0], absent: NONE, unowned: NONE, hasReadOnlyField: false };
  }

  #sort(value: object, keys: readonly string[]): Shape {
    const plan = this.#plan;
    const { sections, transient, builtin } = plan;
    const saved = keys.filter((key) => !transient.has(key));
    const getters = plan.getters.filter(
      (name) =>
        name in value &&
        !keys.includes(name) &&
        !transient.has(name) &&
        !builtin.hiddenFields?.includes(name),
    );
    const fields = sections.map((): FieldSlot[] => []);
    const unowned: string[] = [];
    for (const slot of [
      ...saved.map((key) => this.#ownSlot(key)),
      ...getters.map((name) => fieldSlot(name)),
    ]) {
      const owner = plan.ownerOf(slot.field);
      if (owner) fields[sections.indexOf(owner)]?.push(slot);
      else unowned.push(slot.field);
    }
    if (this.#mustLoad) this.#assertNamesSurvive(value, [...saved, ...getters]);
    const hasReadOnlyField = [...saved, ...getters].some((key) => !isAssignable(value, key));
    const absent = this.#mustLoad ? this.#findAbsent(value) : NONE;
    const steps = fields.flatMap((list, index): ShapeStep[] =>
      index < sections.length - 1 ? [index, ...list, END_OF_SECTION] : list,
    );
    return {
      keys,
      fields,
      steps: absent.length + unowned.length > 0 ? undefined : steps,
      absent,
      unowned,
      hasReadOnlyField,
    };
  }

  #assertNamesSurvive(value: object, saved: readonly string[]): void {
    const { fieldAliases, name, creation } = this.#plan;
    for (const [former, current] of fieldAliases) {
      if (!saved.includes(former) || saved.includes(current)) continue;
      const problem = `its field ${quote(former)} would be read as ${quote(current)}`;
      refuse('STATE_LOSS', problem, `Rename the field, or drop it from the \`fieldAliases\` of ${name}.`);
    }
    const missing =
      creation.by === 'constructor' ? creation.fields.find((field) => !(field in value)) : undefined;
    if (missing !== undefined && this.#plan.privateFields.length > 0) {
      const problem = `${name} lists ${quote(missing)} in \`constructorFields\`, but has no such property`;
      refuse('STATE_LOSS', problem, 'Give it a getter of that name.');
    }
  }

  /** The source names the suspects, so that a constructor runs at save time only where one is missing. */
  #findAbsent(value: object): readonly FieldSlot[] {
    const { creation, classes, prototype, transient, guarded } = this.#plan;
    const isMissing = (key: string): boolean =>
      key[0] !== '#' && !Object.hasOwn(value, key) && !transient.has(key) && !guarded.has(key);
    const isSuspect = (type: object): boolean => {
      const { initializedFields, constructorUses, assignsInBulk } = readClassSource(type);
      const helpers = constructorUses
        .map((name) => findDescriptor(prototype, name)?.value)
        .filter((member) => typeof member === 'function');
      return assignsInBulk || [...initializedFields, ...helpers.flatMap(membersAssigned)].some(isMissing);
    };
    if (creation.by === 'blank' || creation.by === 'factory' || !classes.some(isSuspect)) return NONE;
    const instance = this.#construct(value);
    return this.#plan
      .keysOf(instance)
      .filter(isMissing)
      .map((key) => fieldSlot(key));
  }

  /** What the reader's call of the constructor will make for this object. */
  #construct(value: object): object {
    const plan = this.#plan;
    const { creation } = plan;
    if (creation.by === 'constructor') {
      const values = creation.fields.map((field) => Reflect.get(value, field));
      return rehearseOn(computesFromArguments(plan) ? values : [], () => plan.construct(values));
    }
    this.#newInstance ??= plan.construct(
      plan.passesBuiltinArguments ? [plan.builtin.tag === 'error' ? [] : value] : [],
    );
    return this.#newInstance;
  }

  /** For a frozen or read-only object: throws unless the reader will be able to give it its fields. */
  assertFillable(value: object, shape: Shape, registry: Registry): void {
    const plan = this.#plan;
    const { creation, name, hooks, sections } = plan;
    if (!this.#mustLoad || creation.by === 'factory') return;
    const fields = shape.fields.flat().map(({ field }) => field);
    const remedy = 'Name the fields in `constructorFields`, or give it a `create` factory.';

    if (creation.by === 'blank') {
      const isMeant = plan.ownSection?.spec.create ?? hooks.afterXmlRead ?? hooks.readResolve;
      if (isMeant || sections.some(({ readXml }) => readXml)) return;
      if (!plan.classes.some((type) => readClassSource(type).freezesItself)) return;
      refuse('STATE_LOSS', `the constructor of ${name} freezes it, and would not run on reading`, remedy);
    }
    const rest = creation.by === 'new' ? fields : fields.filter((field) => !creation.fields.includes(field));
    if (rest.length === 0 && (creation.by === 'new' || !callsForTrial(plan, creation.fields, value))) return;
    const rebuilt = this.#construct(value);
    if (creation.by === 'constructor') assertArgumentsKept(name, creation.fields, value, rebuilt);
    const comesBack = (field: string): boolean => {
      const [ours, theirs] = [Reflect.get(value, field), Reflect.get(rebuilt, field)];
      if (creation.by === 'constructor') return equalByStructure(ours, theirs, registry);
      const isDerived = Object.getOwnPropertyDescriptor(rebuilt, field)?.get !== undefined;
      return isDerived || (Object.isExtensible(rebuilt) && Object.is(ours, theirs));
    };
    const canShadow = (field: string): boolean =>
      this.#ownSlot(field).property === 'own' &&
      Object.hasOwn(value, field) &&
      !Object.hasOwn(rebuilt, field) &&
      Object.isExtensible(rebuilt);
    const lost = rest.find(
      (field) => !isAssignable(rebuilt, field) && !canShadow(field) && !comesBack(field),
    );
    if (lost === undefined) return;
    refuse('STATE_LOSS', `the constructor of ${name} leaves ${quote(lost)} frozen or read-only`, remedy);
  }
}

function computesFromArguments({ classes }: ClassPlan): boolean {
  return classes.some((type) => readClassSource(type).computesFromArguments);
}

/** Whether the source leaves in doubt that each argument becomes its field, and a trial could touch nothing live. */
function callsForTrial({ classes }: ClassPlan, fields: readonly string[], value: object): boolean {
  const [source, ...others] = classes.map(readClassSource).filter((one) => !one.forwardsArguments);
  const isStored = (field: string, index: number): boolean =>
    source?.storedParameters[index]?.replace(/^#/, '') === field;
  if (others.length === 0 && fields.every(isStored)) return false;
  return fields.map((field) => Reflect.get(value, field)).every((given) => Object(given) !== given);
}

/** A constructor may copy an object that it is given, but what else it changes for good is not as saved. */
function assertArgumentsKept(name: string, fields: readonly string[], value: object, rebuilt: object): void {
  for (const field of fields) {
    const [ours, theirs] = [Reflect.get(value, field), Reflect.get(rebuilt, field)];
    const isCopy = Object(ours) === ours && Object(theirs) === theirs;
    if (isCopy || Object.is(ours, theirs) || isAssignable(rebuilt, field)) continue;
    refuse(
      'STATE_LOSS',
      `the constructor of ${name}, given its \`constructorFields\`, makes another ${quote(field)} than this one`,
      'List them in the order of its parameters, or give it a `create` factory.',
    );
  }
}

function areSame(first: readonly string[], second: readonly string[]): boolean {
  if (first.length !== second.length) return false;
  for (let index = 0; index < first.length; index++) if (first[index] !== second[index]) return false;
  return true;
}
