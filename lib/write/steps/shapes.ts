import { areSameKeys } from '../../classes/checks/losses.js';
import { assertNamesSurvive } from '../../classes/checks/refusals.js';
import { assertFillable, deletedFields } from '../../classes/checks/trials.js';
import type { ClassPlan } from '../../classes/plan.js';
import { isAssignable } from '../../classes/properties.js';
import type { Registry } from '../../classes/registry.js';
import { type FieldSlot, fieldSlot } from '../markup/slot.js';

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

  constructor(plan: ClassPlan, mustLoad: boolean) {
    this.#plan = plan;
    this.#mustLoad = mustLoad;
  }

  of(value: object, keys: readonly string[]): Shape {
    for (const shape of this.#recent) if (areSameKeys(shape.keys, keys)) return shape;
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
    const isHidden = (key: string): boolean => !Object.prototype.propertyIsEnumerable.call(value, key);
    for (const slot of [
      ...saved.map((key) => (isHidden(key) ? fieldSlot(key, { property: 'hidden' }) : this.#ownSlot(key))),
      ...getters.map((name) => fieldSlot(name)),
    ]) {
      const owner = plan.ownerOf(slot.field);
      if (owner) fields[sections.indexOf(owner)]?.push(slot);
      else unowned.push(slot.field);
    }
    if (this.#mustLoad) assertNamesSurvive(plan, value, [...saved, ...getters]);
    const hasReadOnlyField = [...saved, ...getters].some((key) => !isAssignable(value, key));
    const absent = this.#mustLoad ? deletedFields(plan, value).map((key) => fieldSlot(key)) : NONE;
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

  /** For a frozen or read-only object: throws unless the reader will be able to give it its fields. */
  assertFillable(value: object, shape: Shape, registry: Registry): void {
    const fields = shape.fields.flat().map(({ field }) => field);
    if (this.#mustLoad) assertFillable(this.#plan, value, fields, registry);
  }
}
