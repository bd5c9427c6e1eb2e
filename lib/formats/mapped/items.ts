// The elements that one field is written as, each with the old element that it continues.

import { quote, XmlArchiveError } from '../../errors/error.js';
import type { Step } from '../../errors/path.js';
import { isLocalName } from '../../xml/characters.js';
import { type Identity, pairUp, pairUpEdits } from './heirs.js';
import { type Field, isModel, takesEmptyAsNull, type Variant } from './model/field.js';
import type { Scalar } from './model/scalars.js';
import { type Origin, originOf } from './origin.js';
import { parseText } from './spelling.js';
import { isNil, isVacant, type Survey } from './survey.js';
import type { SourceElement } from './text/source.js';
import { type Fit, fitOf, hasShape, type Item, itemsOf, misfit, wrongType } from './values.js';

export interface Planned {
  readonly step: Step;
  /** As text. */
  readonly key: string | undefined;
  /** Nothing for `null`. */
  fit: Fit | undefined;
  readonly origin: Origin | undefined;
  heirOf: SourceElement | undefined;
}

export interface PlanningContext {
  unwrap(value: unknown): unknown;
  /** Is told which item is being looked at, for an error. */
  visit(step: Step): void;
}

export function planItems(field: Field, value: unknown, survey: Survey, context: PlanningContext): Planned[] {
  if (value === null && field.shape !== 'single') return [];
  if (!hasShape(field, value)) throw wrongType(field.shape === 'map' ? 'a Map' : 'an array', value);
  const old = survey.itemsOf(field);
  const items = itemsOf(field, value);
  if (field.shape === 'sparse') addSpelledFills(field, value as unknown[], old, items);

  const planned = items.map(({ value: wrapped, key, step }): Planned => {
    context.visit(step);
    const item = context.unwrap(wrapped);
    const fit = fitOf(field, item);
    if (!fit && !(item == null && mayBeNull(field))) throw misfit(field.variants(), item);
    const origin = fit?.model && originOf(fit.content as object, fit.model);
    return { step, key: field.keys && printKey(field, key), fit, origin, heirOf: origin?.element };
  });
  context.visit(undefined);

  if (field.shape === 'single') (planned[0] as Planned).heirOf = old[0];
  else if (old.length > 0) findHeirs(field, planned, survey);
  if (field.variants().length > 1) for (const item of planned) keepVariant(field, item, survey);
  if (field.shape === 'map') refuseEqualKeys(planned);
  return field.shape === 'sparse' ? inAuthorsOrder(planned, old) : planned;
}

function mayBeNull(field: Field): boolean {
  return field.nillable || takesEmptyAsNull(field);
}

/** A slot that holds the `fill` needs no element, but keeps one that the author gave it. */
function addSpelledFills(field: Field, array: unknown[], old: readonly SourceElement[], items: Item[]): void {
  if (field.fill === undefined || (field.fill === null && !mayBeNull(field))) return;
  for (const key of old.map((element) => Number(element.key))) {
    if (Object.is(array[key], field.fill)) items.push({ value: field.fill, key, step: key });
  }
  items.sort((a, b) => (a.key as number) - (b.key as number));
}

function printKey({ keys }: Field, key: unknown): string {
  const type = keys?.type as Scalar;
  if (key == null || !type.accepts(key)) throw wrongType(`its key to be ${type.expected}`, key);
  const text = type.print(key);
  if (keys?.place !== 'name' || isLocalName(text)) return text;
  throw new XmlArchiveError('UNSUPPORTED_VALUE', `the key ${quote(text)} cannot be an element's name`, {
    remedy: 'Rename it, or map the keys to an attribute.',
  });
}

function refuseEqualKeys(planned: readonly Planned[]): void {
  const seen = new Set<string | undefined>();
  const twin = planned.find(({ key }) => seen.size === seen.add(key).size);
  if (!twin) return;
  throw new XmlArchiveError('STATE_LOSS', `two of its keys are spelled ${quote(twin.key as string)}`, {
    remedy: 'Remove one of them.',
  });
}

/** An object continues the element that it was read from. Other items are found by their key or their text. */
function findHeirs(field: Field, planned: readonly Planned[], survey: Survey): void {
  const old = survey.itemsOf(field);
  if (planned.length === old.length && planned.every(({ heirOf }, index) => heirOf === old[index])) return;
  const claimed = new Set(planned.map(({ heirOf }) => heirOf));
  const before = old.map((element) =>
    claimed.has(element) ? element : (element.key ?? identifyElement(field, element, survey)),
  );
  const now = planned.map(({ heirOf, key, fit }) => heirOf ?? key ?? identifyValue(field, fit));
  const pairs = field.keys ? pairUp(before, now) : pairUpEdits(before, now);
  for (const [index, item] of planned.entries()) item.heirOf ??= old[pairs[index] ?? -1];
}

function identifyValue(field: Field, fit: Fit | undefined): Identity {
  if (!fit) return 'null';
  const { variant, content } = fit;
  if (isModel(variant.type)) return content as object;
  return `${field.variants().indexOf(variant)} ${variant.type.print(content)}`;
}

function identifyElement(field: Field, element: SourceElement, survey: Survey): Identity {
  const variant = survey.matchOf(field, element)?.variant as Variant;
  if (isNil(element)) return 'null';
  if (isModel(variant.type)) return field.emptyItemsAsNull && isVacant(field, element) ? 'null' : element;
  const content = parseText(field, variant.type, element.document.filled(element.text));
  if (content === null) return 'null';
  return identifyValue(field, fitOf(field, variant.box ? variant.box.wrap(content) : content));
}

/** Where several alternatives of a choice take a value, it stays the one that it was. */
function keepVariant(field: Field, item: Planned, survey: Survey): void {
  const element = item.origin?.element ?? item.heirOf;
  const { fit } = item;
  if (!fit || !element || fit.variant.box) return;
  item.fit = fitOf(field, fit.content, survey.matchOf(field, element)?.variant);
}

function inAuthorsOrder(planned: Planned[], old: readonly SourceElement[]): Planned[] {
  if (old.every(({ key }, index) => index === 0 || Number(key) > Number(old[index - 1]?.key))) return planned;
  const positions = new Map<SourceElement | undefined, number>(old.map((element, index) => [element, index]));
  const positionOf = ({ heirOf }: Planned): number => positions.get(heirOf) ?? old.length;
  return planned.sort((a, b) => positionOf(a) - positionOf(b));
}
