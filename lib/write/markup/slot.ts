import { nameNeedsEscape } from '../../archive/escape.js';
import type { Attributes } from '../../classes/unknown.js';
import { attribute } from '../../xml/printer.js';
import { type StartTag, startTag } from '../sinks/sink.js';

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
  /** Attributes that a hook had put on the value's element in the archive that it was read from. */
  readonly attributes: Attributes | undefined;
  /** Whether it needs no escape and has no such attributes. */
  readonly isPlain: boolean;
  /** The start tags of the kinds of value that have stood here. */
  startTags: readonly StartTag[];
  printed: PrintedSlot | undefined;
}

/** The elements with an ID that the quick writer prints. */
export const QUICK_TAGS = ['object', 'array', 'map', 'set', 'date'] as const;
export type QuickTag = (typeof QUICK_TAGS)[number];

/** What the quick writer has printed for each kind of value in one slot, up to the first character that varies. */
type PrintedSlot = Record<
  QuickTag | 'number' | 'string' | 'empty' | 'true' | 'false' | 'null' | 'reference',
  string | undefined
>;

export interface FieldSlot extends Slot {
  readonly field: string;
}

const NONE: readonly never[] = [];
/** With `classNameAsTagName` each class has a tag of its own, so a slot remembers only this many. */
const MAX_START_TAGS = 24;

export function createSlot({ field, isCustom = false, index, property, attributes }: Partial<Slot>): Slot {
  const needsEscape = field !== undefined && nameNeedsEscape(field);
  const isPlain = !needsEscape && !attributes;
  return {
    field,
    isCustom,
    index,
    property,
    needsEscape,
    attributes,
    isPlain,
    startTags: NONE,
    printed: undefined,
  };
}

export function fieldSlot(field: string, property?: string): FieldSlot {
  return createSlot({ field, property }) as FieldSlot;
}

export const ITEM: Slot = createSlot({});
export const CUSTOM_ITEM: Slot = createSlot({ isCustom: true });

/** The start tag of a value in this slot, as far as the slot decides it. */
export function startTagAt(slot: Slot, name: string): StartTag {
  const known = slot.startTags;
  for (let index = 0; index < known.length; index++)
    if (known[index]?.name === name) return known[index] as StartTag;
  const tag = startTag(name, slotAttributes(slot, slot.field));
  if (known.length < MAX_START_TAGS) slot.startTags = known === NONE ? [tag] : [...known, tag];
  return tag;
}

/** `field` is the slot's own, escaped if need be. */
export function slotAttributes({ isCustom, index, property }: Slot, field: string | undefined): Attributes {
  const attributes: Array<[string, string]> = field === undefined ? [] : [['field', field]];
  if (isCustom) attributes.push(['custom', 'true']);
  if (index !== undefined) attributes.push(['index', `${index}`]);
  if (property !== undefined) attributes.push(['property', property]);
  return attributes;
}

export function printedSlot(slot: Slot): PrintedSlot {
  const none = undefined;
  // biome-ignore format: one line for the definitions, and one for the rest
  slot.printed = {
    object: none, array: none, map: none, set: none, date: none,
    number: none, string: none, empty: none, true: none, false: none, null: none, reference: none,
  };
  return slot.printed;
}

/** The start of an element in a plain slot, followed by `rest`. It is one flat string, which is quick to copy. */
export function printStart(name: string, slot: Slot, rest: string): string {
  const parts = ['<', name];
  for (const pair of slotAttributes(slot, slot.field)) parts.push(attribute(pair[0], pair[1]));
  parts.push(rest);
  return parts.join('');
}
