// Lists the elements that one field is written as, each with its predecessor: the old element that it replaces.

import { quote, refuse } from '../../../errors/error.js';
import type { Step } from '../../../errors/path.js';
import { isLocalName } from '../../../xml/characters.js';
import { type FieldElements, isEmptyItem, isNil } from '../document/field-elements.js';
import { parseAgain } from '../document/field-text.js';
import { type ObjectOrigin, originOf } from '../document/origin.js';
import type { SourceElement } from '../document/source-document.js';
import { type Field, isModel, type ScalarType, takesEmptyAsNull, type Variant } from '../model/model.js';
import {
  type FieldItem,
  fitOf,
  hasShape,
  itemsOf,
  noVariantFits,
  type VariantMatch,
  wrongType,
} from '../values/field-values.js';
import { type Identity, pairUp, pairUpEdits } from './pair-items.js';

export interface PlannedItem {
  readonly step: Step;
  /** The key or index, as text. */
  readonly key: string | undefined;
  /** Unset for a `null` item. */
  fit: VariantMatch | undefined;
  readonly origin: ObjectOrigin | undefined;
  predecessor: SourceElement | undefined;
}

export interface PlanningContext {
  unwrap(value: unknown): unknown;
  /** Is told which item is being looked at, for an error. */
  visit(step: Step): void;
  /** Whether the items stand in running text. */
  readonly isInline: boolean;
}

export function planItems(
  field: Field,
  value: unknown,
  elements: FieldElements,
  context: PlanningContext,
): PlannedItem[] {
  if (value === null && field.shape !== 'single') return [];
  if (!hasShape(field, value))
    throw wrongType(field.shape === 'map' ? 'a Map' : field.isSet ? 'a Set' : 'an array', value);
  const old = elements.itemsOf(field);
  const items = itemsOf(field, value);
  if (field.shape === 'sparse') addWrittenFills(field, value as unknown[], old, items);

  const planned = items.map(({ value: wrapped, key, step }): PlannedItem => {
    context.visit(step);
    const item = context.unwrap(wrapped);
    const fit = fitOf(field, item);
    if (!fit && !(item == null && mayBeNull(field))) throw noVariantFits(field.variants(), item);
    const origin = fit?.model && originOf(fit.content as object, fit.model);
    return { step, key: field.keys && printKey(field, key), fit, origin, predecessor: origin?.element };
  });
  context.visit(undefined);

  if (field.shape === 'single') (planned[0] as PlannedItem).predecessor = old[0];
  else if (old.length > 0) findPredecessors(field, planned, elements, context.isInline);
  if (field.variants().length > 1) for (const item of planned) keepVariant(field, item, elements);
  if (field.shape === 'map') refuseEqualKeys(planned);
  return field.shape === 'sparse' ? inAuthorsOrder(planned, old) : planned;
}

function mayBeNull(field: Field): boolean {
  return field.nillable || takesEmptyAsNull(field);
}

/** A slot that holds the `fill` needs no element, but keeps one that the author gave it. */
function addWrittenFills(
  field: Field,
  array: unknown[],
  old: readonly SourceElement[],
  items: FieldItem[],
): void {
  if (field.fill === undefined || (field.fill === null && !mayBeNull(field))) return;
  for (const key of old.map((element) => Number(element.key))) {
    if (Object.is(array[key], field.fill)) items.push({ value: field.fill, key, step: key });
  }
  items.sort((a, b) => (a.key as number) - (b.key as number));
}

function printKey({ keys }: Field, key: unknown): string {
  const type = keys?.type as ScalarType;
  if (key == null || !type.accepts(key)) throw wrongType(`its key to be ${type.expected}`, key);
  const text = type.print(key);
  if (keys?.place !== 'name' || isLocalName(text)) return text;
  refuse(
    'UNSUPPORTED_VALUE',
    `the key ${quote(text)} cannot be an element's name`,
    'Rename it, or map the keys to an attribute.',
  );
}

function refuseEqualKeys(planned: readonly PlannedItem[]): void {
  const seen = new Set<string | undefined>();
  const key = planned.find(({ key }) => seen.size === seen.add(key).size)?.key;
  if (key !== undefined)
    refuse('STATE_LOSS', `two of its keys are spelled ${quote(key)}`, 'Remove one of them.');
}

/** An object's predecessor is the element that it was read from. Other items go by their key or their text. */
function findPredecessors(
  field: Field,
  planned: readonly PlannedItem[],
  elements: FieldElements,
  isInline: boolean,
): void {
  const old = elements.itemsOf(field);
  if (planned.length === old.length && planned.every(({ predecessor }, index) => predecessor === old[index]))
    return;
  const claimed = new Set(planned.map(({ predecessor }) => predecessor));
  const before = old.map((element) =>
    claimed.has(element) ? element : (element.key ?? identifyElement(field, element, elements)),
  );
  const now = planned.map(({ predecessor, key, fit }) => predecessor ?? key ?? identifyValue(field, fit));
  // Only a text value takes over the element that it replaces. In running text an object does too, to keep its position.
  const editable = (identity: Identity | undefined) =>
    typeof identity === 'string' || (isInline && identity !== undefined);
  const pairs = field.keys || field.isSet ? pairUp(before, now) : pairUpEdits(before, now, editable);
  for (const [index, item] of planned.entries())
    item.predecessor = old[pairs[index] ?? -1] ?? item.predecessor;
}

function identifyValue(field: Field, fit: VariantMatch | undefined): Identity {
  if (!fit) return 'null';
  const { variant, content } = fit;
  if (isModel(variant.type)) return content as object;
  return `${field.variants().indexOf(variant)} ${variant.type.print(content)}`;
}

function identifyElement(field: Field, element: SourceElement, elements: FieldElements): Identity {
  const variant = elements.matchOf(field, element)?.variant as Variant;
  if (isNil(element)) return 'null';
  if (isModel(variant.type)) return field.emptyItemsAsNull && isEmptyItem(field, element) ? 'null' : element;
  const content = parseAgain(field, variant.type, element.document.filled(element.text));
  if (content === null) return 'null';
  return identifyValue(field, fitOf(field, variant.box ? variant.box.wrap(content) : content));
}

/** Where several alternatives of a choice take a value, it stays the one that it was. */
function keepVariant(field: Field, item: PlannedItem, elements: FieldElements): void {
  const element = item.origin?.element ?? item.predecessor;
  const { fit } = item;
  if (!fit || !element || fit.variant.box) return;
  item.fit = fitOf(field, fit.content, elements.matchOf(field, element)?.variant);
}

function inAuthorsOrder(planned: PlannedItem[], old: readonly SourceElement[]): PlannedItem[] {
  if (old.every(({ key }, index) => index === 0 || Number(key) > Number(old[index - 1]?.key))) return planned;
  const positions = new Map<SourceElement | undefined, number>(old.map((element, index) => [element, index]));
  const positionOf = ({ predecessor }: PlannedItem): number => positions.get(predecessor) ?? old.length;
  return planned.sort((a, b) => positionOf(a) - positionOf(b));
}
