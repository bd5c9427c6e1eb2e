import { type Attr, childElements, documentOf, type Element, type Node } from '../xml/dom.js';
import { attributeNodes } from '../xml/tree.js';
import type { Archive } from './archive.js';
import { escaperFor, unescapeText } from './escape.js';
import { splitLongText } from './long-text.js';
import { SLOT_ATTRIBUTES } from './vocabulary.js';

// Makes and changes the elements of values. A value's slot is its place in its parent, such as a field or an index.

/** The attributes of a slot, with the field's name unescaped. */
type SlotAttributes = ReadonlyArray<readonly [name: string, value: string]>;

/** A new element in the archive's namespace. */
export function createArchiveElement(root: Element, tag: string): Element {
  return documentOf(root).createElementNS(root.namespaceURI, root.prefix ? `${root.prefix}:${tag}` : tag);
}

export function slotOf(archive: Archive<Element>, mention: Element): SlotAttributes {
  const read = (name: string) =>
    name === 'field' ? archive.name(mention, name) : mention.getAttribute(name);
  return SLOT_ATTRIBUTES.flatMap((name) => (mention.hasAttribute(name) ? [[name, read(name) ?? '']] : []));
}

/** Puts a value in another slot. One `escaped` covers the field's name and the text, so the text may change. */
export function setSlot(archive: Archive<Element>, value: Element, slot: SlotAttributes): void {
  const { nameNeedsEscape, escapeName } = escaperFor(archive.layout);
  const wasEscaped = archive.flag(value, 'escaped');
  const isUnsafe = slot.some(([, text]) => nameNeedsEscape(text));
  const isEscaped = wasEscaped || isUnsafe ? reescape(archive, value, wasEscaped, isUnsafe) : false;

  // Slot attributes come first, as the writer puts them, so the others are taken off and put back.
  const attributes = attributeNodes(archive.tree, value) as Node[] as Attr[];
  for (const attribute of attributes.toReversed()) value.removeAttributeNode(attribute);
  for (const [name, text] of slot) value.setAttribute(name, isEscaped ? escapeName(text) : text);
  for (const attribute of attributes)
    if (!SLOT_ATTRIBUTES.some((name) => name === attribute.name)) value.setAttributeNode(attribute);
}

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
