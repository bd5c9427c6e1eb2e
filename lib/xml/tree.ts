import { type Position, XmlArchiveError } from '../errors/error.js';
import {
  COMMENT_NODE,
  ELEMENT_NODE,
  type Element,
  ENTITY_REFERENCE_NODE,
  firstElement,
  isElement,
  isText,
  type Node,
  nextElement,
  positionOf,
} from './dom.js';

/** Random access to a document's elements, each known by a handle of type `N`. */
export interface Tree<N> {
  localName(node: N): string;
  namespace(node: N): string | null;
  /** The attribute that is written with exactly this name. */
  attribute(node: N, name: string): string | undefined;
  attributeCount(node: N): number;
  attributeNames(node: N): string[];
  /** The text directly inside. Beside child elements, runs of blanks may be missing. */
  text(node: N): string;
  parent(node: N): N | undefined;
  firstChild(node: N): N | undefined;
  nextSibling(node: N): N | undefined;
  /** The comments in `parent` that directly precede the element `child`, or the end tag. */
  commentsBefore(parent: N, child: N | undefined): readonly string[];
  position(node: N): Position | undefined;
  /** The node in a DOM. A tree that has none builds one, at a DOM's full cost. */
  toElement(node: N): Element;
  /** Says that the tree will not be used again, so that the next one can have its memory. */
  release?(): void;
}

/** The element after `node` in document order, within `root`; with `descend` false, after its descendants too. */
export function following<N>(tree: Tree<N>, node: N, root: N, descend = true): N | undefined {
  let next = descend ? tree.firstChild(node) : undefined;
  for (let current = node; next === undefined && current !== root; current = tree.parent(current) as N) {
    next = tree.nextSibling(current);
  }
  return next;
}

export function childrenOf<N>(tree: Tree<N>, parent: N): N[] {
  const children: N[] = [];
  for (let child = tree.firstChild(parent); child !== undefined; child = tree.nextSibling(child))
    children.push(child);
  return children;
}

export function unreadEntityError(name: string, position: Position | undefined): XmlArchiveError {
  return new XmlArchiveError(
    'MALFORMED_XML',
    `the entity "${name}" is external, and nothing external is opened`,
    {
      ...position,
      remedy: 'Put its text in place of the reference.',
    },
  );
}

/** Any W3C DOM, as a tree. */
export const domTree: Tree<Element> = {
  localName: (element) => element.localName ?? element.nodeName,
  namespace: (element) => element.namespaceURI || null,
  attribute: (element, name) => element.getAttributeNode(name)?.value,
  attributeCount: (element) => element.attributes.length,
  attributeNames: (element) => Array.from(element.attributes, ({ name }) => name),
  parent: ({ parentNode }) => (isElement(parentNode) ? parentNode : undefined),
  firstChild: firstElement,
  nextSibling: nextElement,
  position: positionOf,
  toElement: (element) => element,

  text(element) {
    let text = '';
    for (let child = element.firstChild; child; child = child.nextSibling) {
      if (isText(child)) text += child.nodeValue;
      else if (child.nodeType === ENTITY_REFERENCE_NODE)
        throw unreadEntityError(child.nodeName, positionOf(element));
    }
    return text;
  },

  commentsBefore(parent, child) {
    const comments: string[] = [];
    let node: Node | null = child ? child.previousSibling : parent.lastChild;
    for (; node && node.nodeType !== ELEMENT_NODE; node = node.previousSibling) {
      if (node.nodeType === COMMENT_NODE) comments.push(node.nodeValue ?? '');
    }
    return comments.reverse();
  },
};
