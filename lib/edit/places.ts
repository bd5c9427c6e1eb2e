import type { Archive } from '../archive/archive.js';
import { selectPlaces } from '../archive/select.js';
import { XmlArchiveError } from '../errors/error.js';
import { type Element, isElement, type Node } from '../xml/dom.js';
import { domTree, following } from '../xml/tree.js';
import type { XPathVariables } from '../xpath/evaluate.js';

/** Visits each definition and each reference in document order, leaving out foreign matter. */
export function forEachMention(
  archive: Archive<Element>,
  visit: (id: string, mention: Element, attribute: 'objectID' | 'objectREF') => void,
): void {
  const { root } = archive;
  for (let element = domTree.firstChild(root); element; ) {
    const isOurs = archive.isOurs(element);
    const attribute = element.hasAttribute('objectREF') ? 'objectREF' : 'objectID';
    const id = isOurs ? domTree.attribute(element, attribute) : undefined;
    if (id !== undefined) visit(id, element, attribute);
    element = following(domTree, element, root, isOurs);
  }
}

/** Throws for damage that would otherwise show only when a move is half done. */
export function assertMovable(archive: Archive<Element>, mention: Element): void {
  if (!archive.isValue(archive.kindOf(mention))) throw archive.misplaced(mention);
  // Each of these throws for a bad escape.
  archive.name(mention, 'class');
  archive.text(mention);
}

/** Whether an archive holds only what had changed since an earlier one. */
export function isDelta({ root }: Archive<Element>): boolean {
  return Number(root.getAttribute('sequence')) > 1;
}

export function parentOf(element: Element): Element {
  return element.parentNode as Element;
}

/** The values, and entries of maps, that an edit's expression means. */
export function findPlaces(archive: Archive<Element>, xpath: string, variables?: XPathVariables): Element[] {
  const result = selectPlaces(archive, xpath, variables);
  const remedy = "Select the elements of values, such as //*[@field = 'name'].";
  if (!Array.isArray(result))
    throw new XmlArchiveError('BAD_EDIT', `\`${xpath}\` gives a ${typeof result}, and selects nothing`, {
      remedy,
    });

  const stray: Node | undefined = result.find((node) => !isEditable(archive, node));
  if (stray) {
    const what = isElement(stray) ? `<${stray.nodeName}>` : `the node ${stray.nodeName}`;
    throw archive.error(
      stray as Element,
      'BAD_EDIT',
      `\`${xpath}\` selects ${what}, which is no value`,
      remedy,
    );
  }
  return [...new Set(inPlaceOfDeferred(archive, result as Element[]))];
}

function isEditable(archive: Archive<Element>, node: Node): boolean {
  if (!isElement(node)) return false;
  const kind = archive.kindOf(node);
  if (kind !== 'entry' && !archive.isValue(kind)) return false;
  let ancestor = parentOf(node);
  while (archive.isOurs(ancestor)) ancestor = parentOf(ancestor);
  return ancestor === archive.root;
}

/** A deferred definition belongs at its first mention, where it would stand but for the cap on nesting. */
function inPlaceOfDeferred(archive: Archive<Element>, selected: readonly Element[]): readonly Element[] {
  const deferred = selected.filter((element) => archive.kindOf(parentOf(element)) === 'deferred');
  if (deferred.length === 0) return selected;
  const unplaced = new Map(deferred.map((element) => [domTree.attribute(element, 'objectID'), element]));
  const places = new Map<Element, Element>();
  forEachMention(archive, (id, mention) => {
    const definition = unplaced.get(id);
    if (!definition || isWithin(mention, definition)) return;
    places.set(definition, mention);
    unplaced.delete(id);
  });
  return selected.map((element) => places.get(element) ?? element);
}

function isWithin(element: Element, ancestor: Element): boolean {
  let node: Node | null = element;
  while (node && node !== ancestor) node = node.parentNode;
  return node !== null;
}
