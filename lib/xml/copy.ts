import {
  CDATA_NODE,
  COMMENT_NODE,
  type Document,
  ELEMENT_NODE,
  type Element,
  ENTITY_REFERENCE_NODE,
  INSTRUCTION_NODE,
  type Node,
} from './dom.js';
import { attributeNodes, type Subtree, type Tree, unreadEntityError, walkNodes } from './tree.js';

/** Like `importNode`, for an element of any tree: a table, or a DOM of another make. */
export function copyInto(document: Document, element: Subtree): Element {
  const { tree } = element;
  const open: Node[] = [];
  let finished: Node | undefined;
  walkNodes(
    element,
    (node) => open.push(shallowCopy(document, tree, node)),
    () => {
      finished = open.pop() as Node;
      open.at(-1)?.appendChild(finished);
    },
  );
  return finished as Element;
}

function shallowCopy(document: Document, tree: Tree<unknown>, node: unknown): Node {
  switch (tree.nodeType(node)) {
    case ELEMENT_NODE: {
      const copy = document.createElementNS(tree.namespace(node), tree.nodeName(node));
      for (const attribute of attributeNodes(tree, node)) {
        const [namespace, name] = [tree.namespace(attribute), tree.nodeName(attribute)];
        if (namespace) copy.setAttributeNS(namespace, name, tree.nodeValue(attribute));
        else copy.setAttribute(name, tree.nodeValue(attribute));
      }
      return copy;
    }
    case CDATA_NODE:
      // An HTML document has no CDATA sections.
      if (document.contentType === 'text/html') break;
      return document.createCDATASection(tree.nodeValue(node));
    case COMMENT_NODE:
      return document.createComment(tree.nodeValue(node));
    case INSTRUCTION_NODE:
      return document.createProcessingInstruction(tree.nodeName(node), tree.nodeValue(node));
    case ENTITY_REFERENCE_NODE:
      throw unreadEntityError(tree.nodeName(node), tree.position(tree.parent(node)));
  }
  return document.createTextNode(tree.nodeValue(node));
}
