import { type Attr, copyAttribute, type Element, isText, type Node } from '../xml/dom.js';
import { attributeNodes } from '../xml/tree.js';
import type { Archive } from './archive.js';
import { OWN_ATTRIBUTES, RESERVED_ATTRIBUTES } from './vocabulary.js';

// Say that an Edge's hook writes its target, and sets `weight="7"` on that element. The attribute belongs to the
// place, and must stay there when the target's definition moves in or out. But what the target's own hook has set on
// its definition must move with it. The archive does not say which is which, so a doubtful attribute is kept in both.

/** The writer puts `omitDefaults` on kept objects. */
const NOT_ADDED = ['xmlns', 'omitDefaults'];

interface Borrowed {
  readonly names: readonly string[];
  readonly nodes: readonly Node[];
}

/** What each definition took over from the reference that it replaced, and leaves behind if it moves again. */
const borrowed = new WeakMap<Element, Borrowed>();

/** Whether a definition can take the place of a reference, with no attribute of either changing its meaning. */
export function canReplace(archive: Archive<Element>, reference: Element, definition: Element): boolean {
  const ownNames = OWN_ATTRIBUTES[archive.kindOf(definition)] ?? [];
  if (ownNames.some((name) => reference.hasAttribute(name))) return false;
  if (archive.classOf(definition) === undefined || !isFromHook(archive, reference)) return true;
  // The hook that reads the new place would find an attribute that it did not write, or hide the instance's own.
  const isDefinitionFromHook = isFromHook(archive, definition);
  return addedAttributes(archive, definition).every(({ name, value }) => {
    if (name.startsWith('xmlns:') || borrowed.get(definition)?.names.includes(name)) return true;
    const other = archive.tree.attribute(reference, name);
    return isDefinitionFromHook ? other !== undefined : (other ?? value) === value;
  });
}

/** Call before a definition moves to `home`. `successor` is the reference that takes its old place. */
export function exchangeAddedMarkup(
  archive: Archive<Element>,
  definition: Element,
  successor: Element | null | undefined,
  home: Element | undefined,
): void {
  const { names = [], nodes = [] } = borrowed.get(definition) ?? {};
  for (const attribute of addedAttributes(archive, definition)) {
    const mayBeOfPlace = isFromHook(archive, definition);
    const mayBeOwn = archive.classOf(definition) !== undefined;
    const isOfPlace = names.includes(attribute.name) || (mayBeOfPlace && !mayBeOwn);
    if (successor && (isOfPlace || mayBeOfPlace || home?.hasAttribute(attribute.name)))
      copyAttribute(attribute, successor);
    if (isOfPlace && !attribute.name.startsWith('xmlns:')) definition.removeAttributeNode(attribute);
  }
  for (const node of nodes.filter(({ parentNode }) => parentNode === definition)) {
    definition.removeChild(node);
    successor?.appendChild(node);
  }

  const attributes = home ? addedAttributes(archive, home) : [];
  const children = home?.firstChild ? Array.from(home.childNodes).filter((node) => !isText(node)) : [];
  for (const attribute of attributes) copyAttribute(attribute, definition);
  for (const child of children) definition.appendChild(child);
  if (attributes.length + children.length === 0) borrowed.delete(definition);
  else borrowed.set(definition, { names: attributes.map(({ name }) => name), nodes: children });
}

/** Whether a hook wrote this value, and so may have added to its element. */
function isFromHook(archive: Archive<Element>, mention: Element): boolean {
  if (mention.hasAttribute('custom')) return true;
  if (mention.hasAttribute('field')) return false;
  const parent = archive.tree.parent(mention);
  if (!parent) return false;
  return parent.hasAttribute('form') || ['object', 'superclass'].includes(archive.kindOf(parent));
}

function addedAttributes(archive: Archive<Element>, mention: Element): Attr[] {
  const ownNames = OWN_ATTRIBUTES[archive.kindOf(mention)];
  return (attributeNodes(archive.tree, mention) as Node[] as Attr[]).filter(
    ({ name }) => !RESERVED_ATTRIBUTES.has(name) && !ownNames?.includes(name) && !NOT_ADDED.includes(name),
  );
}
