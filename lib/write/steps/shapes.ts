import { assertNamesSurvive } from '../../classes/checks/refusals.js';
import { deletedFields } from '../../classes/checks/trials.js';
import { KeyListCache } from '../../classes/key-list-cache.js';
import type { ClassPlan } from '../../classes/plan.js';
import { isAssignable } from '../../classes/properties.js';
import { type FieldSlot, fieldSlot } from '../markup/slot.js';

export const END_OF_SECTION = -1;

/** A field; or the index of a superclass section that opens here; or the end of one. */
export type ShapeStep = FieldSlot | number;

/** The fields of all instances of one class that have the same keys. */
export interface Shape {
  /** By section, base first. */
  readonly fields: ReadonlyArray<readonly FieldSlot[]>;
  /** Their names. */
  readonly names: readonly string[];
  /** The fields as one list, where there is nothing more to say of the object. */
  readonly steps: readonly ShapeStep[] | undefined;
  /** Fields that construction would bring back although the object has lost them. */
  readonly absent: readonly FieldSlot[];
  /** Fields that no class can own. */
  readonly unowned: readonly string[];
  readonly hasReadOnlyField: boolean;
  /** Set at the first instance that is frozen or read-only: whether such a one needs no trial. */
  isSurelyFillable: boolean | undefined;
  /** Whether its keys were plain data. If they are so in a later call too, the shape serves again. */
  readonly isPlainData: boolean;
  readonly keyCount: number;
  /** Set once an instance has given no warning. Then only one with further, hidden keys can give one. */
  isLossless: boolean;
  /** The call that last used it. */
  call: number;
}

/** The keys of a larger object do not come again, and so their slots are not worth keeping. */
const DICTIONARY_SIZE = 1024;
const MAX_SLOTS = 4096;
const MAX_KEY_LENGTH = 128;

/** They outlast a call. A registry makes new plans when it changes, and so they follow it. */
const shapesByPlan = new WeakMap<ClassPlan, Shapes>();

/** Sorts one class's properties into sections, and remembers the outcome for objects with the same keys. */
export class Shapes {
  readonly #plan: ClassPlan;
  /** False for an archive that only describes its objects, and so need not be checked. */
  readonly #mustLoad: boolean;
  readonly #slots = new Map<string, FieldSlot>();
  readonly #shapes = new KeyListCache<Shape>();

  private constructor(plan: ClassPlan, mustLoad: boolean) {
    this.#plan = plan;
    this.#mustLoad = mustLoad;
  }

  static for(plan: ClassPlan, mustLoad: boolean): Shapes {
    const known = mustLoad ? shapesByPlan.get(plan) : undefined;
    const shapes = known ?? new Shapes(plan, mustLoad);
    if (mustLoad && !known) shapesByPlan.set(plan, shapes);
    return shapes;
  }

  /** Within one call, the first instance with these keys speaks for all. */
  of(value: object, call: number): Shape {
    const keys = this.#plan.keysOf(value);
    let shape = this.#shapes.get(keys);
    if (shape?.call === call) return shape;
    const isPlainData = keys.every((key) => isEnumerableData(value, key));
    if (!shape?.isPlainData || !isPlainData)
      shape = this.#shapes.set(keys, this.#sort(value, keys, isPlainData));
    shape.call = call;
    return shape;
  }

  /** The slot of an own enumerable property, in a plain object if it has `keyCount` of them. */
  slotFor(key: string, keyCount = 0): FieldSlot {
    return keyCount > DICTIONARY_SIZE ? fieldSlot(key) : (this.#slots.get(key) ?? this.#addSlot(key));
  }

  #addSlot(key: string): FieldSlot {
    const { guarded, prototype } = this.#plan;
    const isShadow = prototype !== Object.prototype && key !== '__proto__' && guarded.has(key);
    const slot = fieldSlot(key, isShadow ? 'own' : undefined);
    if (this.#slots.size === MAX_SLOTS) this.#slots.clear();
    if (key.length <= MAX_KEY_LENGTH) this.#slots.set(key, slot);
    return slot;
  }

  #sort(value: object, keys: readonly string[], isPlainData: boolean): Shape {
    const plan = this.#plan;
    const { sections, transient, builtin } = plan;
    const isSaved = (name: string): boolean => !transient.has(name);
    const saved = keys.filter(isSaved);
    const getters = plan.getters
      .filter(isSaved)
      .filter((name) => name in value && !keys.includes(name) && !builtin.hiddenFields?.includes(name));
    const isHidden = (key: string): boolean => !Object.prototype.propertyIsEnumerable.call(value, key);
    const slots = [
      ...saved.map((key) => (isHidden(key) ? fieldSlot(key, 'hidden') : this.slotFor(key))),
      ...getters.map((name) => fieldSlot(name)),
    ];
    const names = [...saved, ...getters];
    if (this.#mustLoad) assertNamesSurvive(plan, value, names);

    const fields = sections.map((section) => slots.filter(({ field }) => plan.ownerOf(field) === section));
    const unowned = names.filter((name) => !plan.ownerOf(name));
    const absent = this.#mustLoad ? deletedFields(plan, value).map((key) => fieldSlot(key)) : [];
    const steps = fields.flatMap((list, index): ShapeStep[] =>
      index < sections.length - 1 ? [index, ...list, END_OF_SECTION] : list,
    );
    return {
      fields,
      names: fields.flat().map(({ field }) => field),
      steps: absent.length + unowned.length > 0 ? undefined : steps,
      absent,
      unowned,
      hasReadOnlyField: names.some((name) => !isAssignable(value, name)),
      isSurelyFillable: undefined,
      isPlainData,
      keyCount: keys.length,
      isLossless: false,
      call: 0,
    };
  }
}

function isEnumerableData(object: object, key: string): boolean {
  const descriptor = Object.getOwnPropertyDescriptor(object, key);
  return descriptor?.writable === true && descriptor.enumerable === true;
}
