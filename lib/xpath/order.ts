import { ATTRIBUTE_NODE } from '../xml/dom.js';
import { attributeNodes } from '../xml/tree.js';
import { walkAxis } from './axes.js';
import type { Scope, XPathNode } from './scope.js';

/** Sorts the nodes of one scope into document order. */
export class DocumentOrder {
  readonly #scope: Scope;
  readonly #ranks = new Map<XPathNode, number>();

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  /** `nodes` in document order, each once. */
  sort(nodes: readonly XPathNode[]): readonly XPathNode[] {
    if (nodes.length < 2) return nodes;
    const ranks = nodes.map((node) => this.#rankOf(node));
    if (ranks.every((rank, index) => index === 0 || rank > (ranks[index - 1] as number))) return nodes;
    return Array.from(nodes.keys())
      .sort((a, b) => (ranks[a] as number) - (ranks[b] as number))
      .map((index) => nodes[index])
      .filter((node, index, sorted) => node !== sorted[index - 1]);
  }

  /** A table's handles rise in document order. A DOM's nodes are numbered, since xmldom compares them slowly. */
  #rankOf(node: XPathNode): number {
    const scope = this.#scope;
    if (typeof node === 'number') return node;
    if (node === scope.root) return -1;
    const ranks = this.#ranks;
    if (ranks.has(node)) return ranks.get(node) as number;
    if (scope.isAttached(node)) this.#rankPeersOf(node);
    else walkAxis(scope, 'descendant', scope.root, (found) => !ranks.set(found, ranks.size));
    return ranks.get(node) as number;
  }

  /** Namespaces, then attributes, share the gap between their element and the next whole number. */
  #rankPeersOf(node: XPathNode): void {
    const scope = this.#scope;
    const owner = scope.parent(node);
    const isAttribute = scope.typeOf(node) === ATTRIBUTE_NODE;
    const peers = isAttribute ? attributeNodes(scope.tree, owner) : scope.namespacesOf(owner);
    const base = this.#rankOf(owner) + (isAttribute ? 0.5 : 0);
    for (const [index, peer] of peers.entries())
      this.#ranks.set(peer, base + (index + 1) / (peers.length + 1) / 2);
  }
}
