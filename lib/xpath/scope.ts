import {
  ATTRIBUTE_NODE,
  type Attr,
  documentOf,
  type Element,
  isElement,
  isText,
  type Node,
  XML_NAMESPACE,
} from '../xml/dom.js';
import { declaredPrefix } from '../xml/namespaces.js';
import { engine, type NodeTest } from './package.js';

/** Is shown each node of an axis, nearest first, and answers `true` to hear of no more. */
export type Visitor = (node: Node) => boolean;

/** The `nodeType` that the package gives them. */
export const NAMESPACE_NODE: unknown = '__namespace';

const MAX_UNCACHED_NODES = 64;

/** An element's subtree, seen as a document of its own: no axis leads out of it. */
export class Scope {
  readonly top: Element;
  /** What `/` selects. Here its only child is `top`. */
  readonly root: Node;
  #walksLeft = 3;
  #ranks: Map<Node, number> | undefined;
  readonly #namespaceNodes = new Map<Node, Node[]>();
  /** The strings of large subtrees, which a predicate may reach from each of many nodes. */
  readonly #longValues = new Map<Node, string>();

  constructor(top: Element) {
    this.top = top;
    this.root = documentOf(top);
  }

  contains(node: Node): boolean {
    let current: Node | null = node;
    while (current && current !== this.top) current = current.parentNode ?? ownerOf(current);
    return current !== null || node === this.root;
  }

  parent(node: Node): Node | null {
    return node === this.top ? this.root : (node.parentNode ?? ownerOf(node));
  }

  #firstChild(node: Node): Node | null {
    return node === this.root ? this.top : isElement(node) ? node.firstChild : null;
  }

  #next(node: Node): Node | null {
    return node === this.top ? null : (node.nextSibling ?? null);
  }

  #previous(node: Node): Node | null {
    return node === this.top ? null : (node.previousSibling ?? null);
  }

  /** The first node after `node` and its descendants that is still inside `boundary`. */
  #after(node: Node, boundary: Node): Node | null {
    for (let current = node; current !== boundary; current = this.parent(current) as Node) {
      const next = this.#next(current);
      if (next) return next;
    }
    return null;
  }

  #forwards(start: Node | null, boundary: Node, visit: Visitor): void {
    let node = start;
    while (node && !visit(node)) node = this.#firstChild(node) ?? this.#after(node, boundary);
  }

  #preceding(start: Node, visit: Visitor): void {
    let ancestor = this.parent(start);
    for (let node = start; node !== this.top && node !== this.root; ) {
      const previous = this.#previous(node);
      node = previous ?? (this.parent(node) as Node);
      while (previous && node.lastChild) node = node.lastChild;
      if (node === ancestor) ancestor = this.parent(node);
      else if (visit(node)) return;
    }
  }

  walk(axis: string, start: Node, visit: Visitor): void {
    let node: Node | null;
    switch (axis) {
      case 'self':
        visit(start);
        return;
      case 'parent':
        node = this.parent(start);
        if (node) visit(node);
        return;
      case 'child':
        for (node = this.#firstChild(start); node && !visit(node); ) node = this.#next(node);
        return;
      case 'following-sibling':
        for (node = this.#next(start); node && !visit(node); ) node = this.#next(node);
        return;
      case 'preceding-sibling':
        for (node = this.#previous(start); node && !visit(node); ) node = this.#previous(node);
        return;
      case 'ancestor':
      case 'ancestor-or-self':
        node = axis === 'ancestor' ? this.parent(start) : start;
        while (node && !visit(node)) node = this.parent(node);
        return;
      case 'descendant':
      case 'descendant-or-self':
        this.#forwards(axis === 'descendant' ? this.#firstChild(start) : start, start, visit);
        return;
      case 'following':
        node = ownerOf(start);
        this.#forwards(node?.firstChild ?? this.#after(node ?? start, this.root), this.root, visit);
        return;
      case 'preceding':
        this.#preceding(ownerOf(start) ?? start, visit);
        return;
      case 'attribute':
        if (isElement(start)) visitAttributes(start, visit);
        return;
      default:
        this.#namespacesOf(start).some(visit);
    }
  }

  /** The DOM has no such nodes. The package makes them anew each time, so they are kept for their identity. */
  #namespacesOf(node: Node): Node[] {
    let nodes = this.#namespaceNodes.get(node);
    if (!nodes) {
      const nodeTest: NodeTest = { type: 0, matches: ({ nodeValue }) => nodeValue !== '' };
      nodes = engine.PathExpr.applyStep({ axis: engine.Step.NAMESPACE, nodeTest }, {}, node);
      this.#namespaceNodes.set(node, nodes);
    }
    return nodes;
  }

  /** `nodes` in document order, each once. */
  sort(nodes: readonly Node[]): readonly Node[] {
    if (nodes.length < 2) return nodes;
    // Most queries sort once or twice, and for that a walk is quicker than numbering every node.
    if (this.#walksLeft > 0 && !nodes.some(ownerOf)) return this.#sortByWalk(nodes);
    const ranks = nodes.map((node) => this.#rankOf(node));
    if (ranks.every((rank, index) => index === 0 || rank > (ranks[index - 1] as number))) return nodes;
    return Array.from(nodes.keys())
      .sort((a, b) => (ranks[a] as number) - (ranks[b] as number))
      .map((index) => nodes[index] as Node)
      .filter((node, index, sorted) => node !== sorted[index - 1]);
  }

  #sortByWalk(nodes: readonly Node[]): Node[] {
    this.#walksLeft--;
    const wanted = new Set(nodes);
    const sorted: Node[] = [];
    this.walk(
      'descendant-or-self',
      this.root,
      (node) => wanted.has(node) && sorted.push(node) === wanted.size,
    );
    return sorted;
  }

  /** Numbers the nodes once, since xmldom's own comparison takes as long as there are siblings. */
  #rankOf(node: Node): number {
    if (!this.#ranks) {
      const ranks = new Map<Node, number>();
      this.walk('descendant-or-self', this.root, (found) => !ranks.set(found, ranks.size));
      this.#ranks = ranks;
    }
    const ranks = this.#ranks;
    const owner = ownerOf(node);
    if (owner && !ranks.has(node)) {
      // Namespaces, then attributes, share the gap between their element and its first child.
      const isAttribute = node.nodeType === ATTRIBUTE_NODE;
      const peers: Node[] = isAttribute ? Array.from(owner.attributes) : this.#namespacesOf(owner);
      const base = (ranks.get(owner) as number) + (isAttribute ? 0.5 : 0);
      for (const [index, peer] of peers.entries())
        ranks.set(peer, base + (index + 1) / (peers.length + 1) / 2);
    }
    return ranks.get(node) as number;
  }

  stringValue(node: Node): string {
    if (node !== this.root && !isElement(node)) return node.nodeValue ?? '';
    const known = this.#longValues.get(node);
    if (known !== undefined) return known;
    let text = '';
    let visited = 0;
    this.walk('descendant', node, (found) => {
      if (isText(found)) text += found.nodeValue;
      visited++;
      return false;
    });
    if (visited > MAX_UNCACHED_NODES) this.#longValues.set(node, text);
    return text;
  }

  /** What `prefix` means at `top`; failing that, inside it; failing that, anywhere in its document. */
  namespaceOf(prefix: string): string | undefined {
    if (prefix === 'xml') return XML_NAMESPACE;
    let uri: string | undefined;
    const look = (node: Node): boolean => {
      if (isElement(node)) uri = namespaceAt(node, prefix);
      return uri !== undefined;
    };
    for (let node: Node | null = this.top; node && !look(node); ) node = node.parentNode;
    for (const start of [this.top, documentOf(this.top).documentElement]) {
      if (uri === undefined && start) new Scope(start).walk('descendant-or-self', start, look);
    }
    return uri;
  }
}

/** The element of an attribute or a namespace node. */
function ownerOf(node: Node): Element | null {
  return node.nodeType === ATTRIBUTE_NODE || node.nodeType === NAMESPACE_NODE
    ? (node as Attr).ownerElement
    : null;
}

/** In XPath, a declaration of a namespace is no attribute. */
function visitAttributes({ attributes }: Element, visit: Visitor): void {
  for (let index = 0; index < attributes.length; index++) {
    const attribute = attributes[index] as Attr;
    if (declaredPrefix(attribute.name) === undefined && visit(attribute)) return;
  }
}

/** A DOM that was built by hand may use a prefix without declaring it. */
function namespaceAt(element: Element, prefix: string): string | undefined {
  const user = [element, ...Array.from(element.attributes)].find((node) => node.prefix === prefix);
  return element.getAttribute(`xmlns:${prefix}`) || user?.namespaceURI || undefined;
}
