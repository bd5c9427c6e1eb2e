import { type Position, XmlArchiveError } from '../errors/error.js';
import {
  ATTRIBUTE_NODE,
  type Attr,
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

/** Random access to a document, whose nodes are known by handles of type `N`. A DOM and a `Table` are both trees. */
export interface Tree<N> {
  // Elements only, which is all that reading needs.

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
  position(node: N): Position | undefined;

  // Nodes of every type, for XPath and printing. `parent` takes these too, and so do `localName` and `namespace`.

  /** One of the DOM's numbers, such as `TEXT_NODE`. */
  nodeType(node: N): number;
  /** A name with its prefix, the target of a processing instruction, or the name of an entity. */
  nodeName(node: N): string;
  prefix(node: N): string | null;
  /** The text of an attribute, or of a node that has no children. */
  nodeValue(node: N): string;
  attributeNode(element: N, index: number): N;
  firstNode(parent: N): N | undefined;
  lastNode(parent: N): N | undefined;
  nextNode(node: N): N | undefined;
  previousNode(node: N): N | undefined;
  /** An element's start tag, or else the whole element, where its source is spelt just as the printer would. */
  plainMarkup?(element: N): string | undefined;
}

/** An element with all that it holds, in whichever tree it was found. */
export interface Subtree<N = unknown> {
  readonly tree: Tree<N>;
  readonly root: N;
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

export function attributeNodes<N>(tree: Tree<N>, element: N): N[] {
  const attributes: N[] = [];
  const count = tree.attributeCount(element);
  for (let index = 0; index < count; index++) attributes.push(tree.attributeNode(element, index));
  return attributes;
}

/** The comments in `parent` that directly precede the element `child`, or the end tag. */
export function commentsBefore<N>(tree: Tree<N>, parent: N, child: N | undefined): string[] {
  const comments: string[] = [];
  let node = child === undefined ? tree.lastNode(parent) : tree.previousNode(child);
  for (; node !== undefined && tree.nodeType(node) !== ELEMENT_NODE; node = tree.previousNode(node)) {
    if (tree.nodeType(node) === COMMENT_NODE) comments.push(tree.nodeValue(node));
  }
  return comments.reverse();
}

/**
 * Enters each node in document order, and leaves it after its children. If `enter` answers `'skip'`, the walk goes
 * straight on to the next sibling. Depth costs no stack.
 */
export function walkNodes<N>(
  { tree, root }: Subtree<N>,
  enter: (node: N) => unknown,
  leave: (node: N) => void,
): void {
  const open: N[] = [];
  for (let next: N | undefined = root; ; ) {
    let node: N | undefined = next;
    if (node === undefined) {
      node = open.pop() as N;
      leave(node);
    } else if (enter(node) !== 'skip') {
      open.push(node);
      next = tree.firstNode(node);
      continue;
    }
    if (open.length === 0) return;
    next = tree.nextNode(node);
  }
}

export function unreadEntityError(name: string, position: Position | undefined): XmlArchiveError {
  const problem = `the entity "${name}" is external, and nothing external is opened`;
  return new XmlArchiveError('MALFORMED_XML', problem, {
    ...position,
    remedy: 'Put its text in place of the reference.',
  });
}

/** Any W3C DOM, as a tree. Its handles are typed as elements, since most callers meet no other nodes. */
export const domTree = {
  localName: (node) => node.localName ?? node.nodeName,
  namespace: (node) => node.namespaceURI || null,
  attribute: (element, name) => (element as Element).getAttributeNode(name)?.value,
  attributeCount: (element) => (element as Element).attributes.length,
  attributeNames: (element) => Array.from((element as Element).attributes, ({ name }) => name),
  firstChild: firstElement,
  nextSibling: nextElement,
  position: positionOf,

  parent(node) {
    const parent = node.parentNode ?? (node as Attr).ownerElement;
    return isElement(parent) ? parent : undefined;
  },

  text(element) {
    let text = '';
    for (let child = element.firstChild; child; child = child.nextSibling) {
      if (isText(child)) text += child.nodeValue;
      else if (child.nodeType === ENTITY_REFERENCE_NODE)
        throw unreadEntityError(child.nodeName, positionOf(element));
    }
    return text;
  },

  nodeType: (node) => node.nodeType,
  // An HTML document gives an element's own `nodeName` in capitals.
  nodeName: ({ prefix, localName, nodeName }) =>
    prefix ? `${prefix}:${localName}` : (localName ?? nodeName),
  prefix: (node) => node.prefix || null,
  nodeValue: (node) => (node.nodeType === ATTRIBUTE_NODE ? (node as Attr).value : (node.nodeValue ?? '')),
  attributeNode: (element, index) => (element as Element).attributes[index] as Attr,
  firstNode: (parent) => parent.firstChild ?? undefined,
  lastNode: (parent) => parent.lastChild ?? undefined,
  nextNode: (node) => node.nextSibling ?? undefined,
  previousNode: (node) => node.previousSibling ?? undefined,
} satisfies Tree<Node> as Tree<Node> as Tree<Element>;
