import {
  ATTRIBUTE_NODE,
  DOCUMENT_NODE,
  documentOf,
  ELEMENT_NODE,
  type Element,
  isNode,
  isTextType,
  XML_NAMESPACE,
} from '../xml/dom.js';
import { declaredPrefix } from '../xml/namespaces.js';
import { attributeNodes, domTree, following, type Subtree, type Tree } from '../xml/tree.js';

/** A node of the tree that is searched; or else the root or a namespace, which a tree may have no node for. */
export type XPathNode = unknown;

/** The `nodeType` of a namespace node, from the DOM's XPath standard. */
export const NAMESPACE_NODE = 13;

/** Shaped like a DOM's node, so that `domTree` can describe it and `select` can return it. */
class NamespaceNode {
  readonly nodeType = NAMESPACE_NODE;
  readonly nodeName: string;
  readonly localName: string;
  readonly nodeValue: string;
  readonly ownerElement: XPathNode;

  constructor(prefix: string, uri: string, ownerElement: XPathNode) {
    this.nodeName = this.localName = prefix;
    this.nodeValue = uri;
    this.ownerElement = ownerElement;
  }
}

/** What `/` selects in a table. */
const TABLE_ROOT = { nodeType: DOCUMENT_NODE, nodeName: '#document' };
const MAX_UNCACHED_NODES = 64;

/** An element's subtree in XPath's data model, as a document of its own: nothing leads out of it. */
export class Scope {
  readonly tree: Tree<XPathNode>;
  readonly top: XPathNode;
  /** What `/` selects. Here its only child is `top`. */
  readonly root: XPathNode;
  readonly #namespaceNodes = new Map<XPathNode, XPathNode[]>();
  /** The strings of large subtrees, which a predicate may reach from each of many nodes. */
  readonly #longValues = new Map<XPathNode, string>();
  #elementsById: Map<string | undefined, XPathNode> | undefined;

  constructor({ tree, root: top }: Subtree) {
    this.tree = tree;
    this.top = top;
    this.root = isNode(top) ? documentOf(top) : TABLE_ROOT;
  }

  /** The tree that can tell the type, the names and the value of `node`. */
  treeOf(node: XPathNode): Tree<XPathNode> {
    return typeof node === 'object' ? domTree : this.tree;
  }

  typeOf(node: XPathNode): number {
    return this.treeOf(node).nodeType(node);
  }

  /** Whether `node` is an attribute or a namespace, which has a parent and yet is not its child. */
  isAttached(node: XPathNode): boolean {
    const type = this.typeOf(node);
    return type === ATTRIBUTE_NODE || type === NAMESPACE_NODE;
  }

  contains(node: XPathNode): boolean {
    let current = node;
    while (current !== undefined && current !== this.root) current = this.parent(current);
    return current !== undefined;
  }

  parent(node: XPathNode): XPathNode {
    if (node === this.top) return this.root;
    return node instanceof NamespaceNode ? node.ownerElement : this.treeOf(node).parent(node);
  }

  firstChild(node: XPathNode): XPathNode {
    return node === this.root ? this.top : this.treeOf(node).firstNode(node);
  }

  next(node: XPathNode): XPathNode {
    return node === this.top ? undefined : this.treeOf(node).nextNode(node);
  }

  previous(node: XPathNode): XPathNode {
    return node === this.top ? undefined : this.treeOf(node).previousNode(node);
  }

  /** The first node after `node` and its descendants that is still inside `boundary`. */
  after(node: XPathNode, boundary: XPathNode): XPathNode {
    for (let current = node; current !== boundary; current = this.parent(current)) {
      const next = this.next(current);
      if (next !== undefined) return next;
    }
    return undefined;
  }

  /** XPath sees adjacent text and CDATA as one node, and the first of them stands for it. */
  startOfText(node: XPathNode): XPathNode {
    let start = node;
    while (this.#isText(start) && this.#isText(this.previous(start))) start = this.previous(start);
    return start;
  }

  /** Whether a text or CDATA node stands for a text node of XPath's, which is never empty. */
  startsText(node: XPathNode): boolean {
    return !this.#isText(this.previous(node)) && this.stringValue(node) !== '';
  }

  #isText(node: XPathNode): boolean {
    return node !== undefined && isTextType(this.typeOf(node));
  }

  stringValue(node: XPathNode): string {
    const type = this.typeOf(node);
    if (type === ELEMENT_NODE || node === this.root) return this.#textWithin(node);
    if (!isTextType(type)) return this.treeOf(node).nodeValue(node);
    let text = '';
    for (let part = node; this.#isText(part); part = this.next(part)) text += this.tree.nodeValue(part);
    return text;
  }

  #textWithin(ancestor: XPathNode): string {
    const known = this.#longValues.get(ancestor);
    if (known !== undefined) return known;
    let text = '';
    let visited = 0;
    for (let node = this.firstChild(ancestor); node !== undefined; visited++) {
      if (this.#isText(node)) text += this.tree.nodeValue(node);
      node = this.firstChild(node) ?? this.after(node, ancestor);
    }
    if (visited > MAX_UNCACHED_NODES) this.#longValues.set(ancestor, text);
    return text;
  }

  /** The namespaces in force at an element. They are cached, since node sets compare nodes by identity. */
  namespacesOf(element: XPathNode): XPathNode[] {
    const known = this.#namespaceNodes.get(element);
    if (known) return known;
    const uris = new Map([['xml', XML_NAMESPACE]]);
    for (let at = element; at !== undefined; at = this.tree.parent(at)) {
      for (const [prefix, uri] of bindingsOf(this.tree, at)) if (!uris.has(prefix)) uris.set(prefix, uri);
    }
    const nodes = [...uris].flatMap(([prefix, uri]) => (uri ? new NamespaceNode(prefix, uri, element) : []));
    this.#namespaceNodes.set(element, nodes);
    return nodes;
  }

  /** What `prefix` means at `top`; failing that, inside it; failing that, anywhere in its document. */
  namespaceOf(prefix: string): string | undefined {
    const { tree, top, root } = this;
    const atTop = this.namespacesOf(top).find((node) => domTree.localName(node as Element) === prefix);
    if (atTop) return this.stringValue(atTop);
    let outermost = top;
    while (tree.parent(outermost) !== undefined) outermost = tree.parent(outermost);
    // An archive that is to replace another is not in its document yet.
    for (const start of [top, Reflect.get(root as object, 'documentElement') ?? outermost]) {
      for (let element = start; element !== undefined; element = following(tree, element, start)) {
        const uri = bindingsOf(tree, element).get(prefix);
        if (uri) return uri;
      }
    }
    return undefined;
  }

  /** No DTD is asked which attributes are IDs: those named `id` and `xml:id` are. */
  elementWithId(id: string): XPathNode {
    if (!this.#elementsById) {
      const { tree, top } = this;
      const elements = new Map<string | undefined, XPathNode>();
      for (let element = top; element !== undefined; element = following(tree, element, top)) {
        for (const value of [tree.attribute(element, 'id'), tree.attribute(element, 'xml:id')])
          if (!elements.has(value)) elements.set(value, element);
      }
      this.#elementsById = elements;
    }
    return this.#elementsById.get(id);
  }
}

/** The prefixes that an element declares, and those that it uses: a DOM that was built by hand may declare none. */
function bindingsOf(tree: Tree<XPathNode>, element: XPathNode): Map<string, string> {
  const bindings = new Map<string, string>();
  for (const node of [element, ...attributeNodes(tree, element)]) {
    const declared = node === element ? undefined : declaredPrefix(tree.nodeName(node));
    const [prefix, uri] = [tree.prefix(node), tree.namespace(node)];
    if (declared !== undefined) bindings.set(declared, tree.nodeValue(node));
    else if (uri && (prefix || node === element)) bindings.set(prefix ?? '', uri);
  }
  return bindings;
}
