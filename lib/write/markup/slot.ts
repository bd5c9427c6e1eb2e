import { nameNeedsEscape } from '../../archive/escape.js';
import type { Attributes } from '../../classes/unknown.js';

/** Where a value stands in its owner. */
export interface Slot {
  readonly field: string | undefined;
  /** Whether a hook wrote it, in a place where it could be taken for default data. */
  readonly isCustom: boolean;
  /** An item's place in an array that has holes. */
  readonly index: number | undefined;
  /** `hidden` for a property that is not enumerable; `own` for one that shadows an inherited accessor. */
  readonly property: string | undefined;
  readonly needsEscape: boolean;
  /** What a hook once put on the value's element. */
  readonly attributes: Attributes | undefined;
}

export interface FieldSlot extends Slot {
  readonly field: string;
}

export function createSlot({ field, isCustom = false, index, property, attributes }: Partial<Slot>): Slot {
  return {
    field,
    isCustom,
    index,
    property,
    needsEscape: field !== undefined && nameNeedsEscape(field),
    attributes,
  };
}

export function fieldSlot(field: string, details?: Partial<Slot>): FieldSlot {
  return createSlot({ ...details, field }) as FieldSlot;
}

export const ITEM: Slot = createSlot({});
export const CUSTOM_ITEM: Slot = createSlot({ isCustom: true });
