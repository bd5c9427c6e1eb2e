import { type Attr, childElements, documentOf, type Element, lineageOf, type Node } from '../xml/dom.js';
import { attributeNodes } from '../xml/tree.js';
import type { Archive } from './archive.js';
import { escaperFor, unescapeText } from './escape.js';
import { splitLongText } from './long-text.js';
import { categoryOf, SLOT_ATTRIBUTES } from './vocabulary.js';

// Makes, changes and checks the elements of values. A value's slot is its place in its parent, such as a field or an index.

/** The attributes of a slot, with the field's name unescaped. */
export type SlotAttributes = ReadonlyArray<readonly [name: string, value: string]>;

/** A new element in the archive's namespace. */
export function createArchiveElement(root: Element, tag: string): Element {
  return documentOf(root).createElementNS(root.namespaceURI, root.prefix ? `${root.prefix}:${tag}` : tag);
}

export function slotOf(archive: Archive<Element>, mention: Element): SlotAttributes {
  return SLOT_ATTRIBUTES.filter((name) => mention.hasAttribute(name)).map((name) => [
    name,
    (name === 'field' ? archive.name(mention, name) : mention.getAttribute(name)) ?? '',
  ]);
}

/** Puts a value in another slot. `escaped` applies to its field's name and its text alike, so both may be respelt. */
export function setSlot(archive: Archive<Element>, value: Element, slot: SlotAttributes): void {
  const { nameNeedsEscape, escapeName } = escaperFor(archive.layout);
  const wasEscaped = archive.flag(value, 'escaped');
  const isUnsafe = slot.some(([, text]) => nameNeedsEscape(text));
  const isEscaped = wasEscaped || isUnsafe ? reescape(archive, value, wasEscaped, isUnsafe) : false;

  // Slot attributes come first, as the writer puts them, so the others are taken off and put back.
  const attributes = attributeNodes(archive.tree, value) as Node[] as Attr[];
  const isOfSlot = (attribute: Attr): boolean => SLOT_ATTRIBUTES.some((name) => name === attribute.name);
  const removed = slot.length === 0 ? attributes.filter(isOfSlot) : attributes;
  for (const attribute of removed.toReversed()) value.removeAttributeNode(attribute);
  for (const [name, text] of slot) value.setAttribute(name, isEscaped ? escapeName(text) : text);
  for (const attribute of removed) if (!isOfSlot(attribute)) value.setAttributeNode(attribute);
}

/** Escapes or unescapes a value's text and names, as they now need. Returns whether they are escaped. */
function reescape(
  archive: Archive<Element>,
  value: Element,
  wasEscaped: boolean,
  isForced: boolean,
): boolean {
  const { textNeedsEscape, nameNeedsEscape, escapeText, escapeName } = escaperFor(archive.layout);
  const plain = (text: string): string => (wasEscaped ? unescapeText(text) : text);
  const hasText =
    holdsText(archive, value) && !archive.childrenOf(value).some((child) => archive.isOurs(child));
  const text = hasText ? plain(archive.tree.text(value)) : '';
  const names = ['class', 'name'].flatMap((attribute) => {
    const name = archive.tree.attribute(value, attribute);
    const isOurs = attribute === 'class' || !value.hasAttribute('objectID');
    return name !== undefined && isOurs ? [[attribute, plain(name)] as const] : [];
  });

  const isEscaped = isForced || textNeedsEscape(text) || names.some(([, name]) => nameNeedsEscape(name));
  if (isEscaped === wasEscaped) return isEscaped;
  for (const [attribute, name] of names) value.setAttribute(attribute, isEscaped ? escapeName(name) : name);
  if (text !== '') setText(value, isEscaped ? escapeText(text) : text);
  if (isEscaped) value.setAttribute('escaped', 'true');
  else value.removeAttribute('escaped');
  return isEscaped;
}

export function setText(element: Element, text: string): void {
  const [first = '', ...others] = splitLongText(text);
  const foreign = childElements(element);
  element.textContent = first;
  for (const piece of others) {
    element.appendChild(documentOf(element).createComment(''));
    element.appendChild(documentOf(element).createTextNode(piece));
  }
  for (const child of foreign) element.appendChild(child);
}

function holdsText(archive: Archive<Element>, value: Element): boolean {
  const isContainer = ['object', 'array', 'map', 'set', 'error'].includes(archive.kindOf(value));
  return !isContainer || value.getAttribute('form') === 'text';
}

/** A new reference, for the slot that `mention` has. */
export function createReference(archive: Archive<Element>, id: string, mention: Element): Element {
  const reference = createArchiveElement(archive.root, 'object');
  const slot = slotOf(archive, mention);
  const { nameNeedsEscape, escapeName } = escaperFor(archive.layout);
  const isEscaped = slot.some(([, text]) => nameNeedsEscape(text));
  for (const [name, text] of slot) reference.setAttribute(name, isEscaped ? escapeName(text) : text);
  reference.setAttribute('objectREF', id);
  if (isEscaped) reference.setAttribute('escaped', 'true');
  return reference;
}

/** Throws for an element with both `objectID` and `objectREF`, or with one that its kind cannot have. */
export function assertOneIdentity<N>(archive: Archive<N>, node: N): void {
  const [isDefinition, isReference] = [archive.has(node, 'objectID'), archive.has(node, 'objectREF')];
  if (isDefinition && !archive.isValueElement(node))
    throw archive.fault(node, 'is no value, and so has no identity', 'Remove its objectID.');
  if (isReference && categoryOf(archive.kindOf(node)) !== 'object')
    throw archive.fault(node, 'cannot be a reference', 'Make it an <object>, or remove its objectREF.');
  if (isDefinition && isReference)
    throw archive.fault(node, 'has both an objectID and an objectREF', 'Remove one of them.');
}

/** Whether an element stands below the archive's root, with nothing foreign around it. */
export function standsIn(archive: Archive<Element>, element: Element): boolean {
  return lineageOf(element.parentNode).find((ancestor) => !archive.isOurs(ancestor)) === archive.root;
}
