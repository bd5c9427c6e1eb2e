import { ATTRIBUTE_NODE } from '../xml/dom.js';
import { attributeNodes } from '../xml/tree.js';
import { AXES } from './axes.js';
import type { Scope, XPathNode } from './scope.js';

/** Gives `nodes` in document order, each once. */
export type Sort = (nodes: readonly XPathNode[]) => readonly XPathNode[];

export function sorterFor(scope: Scope): Sort {
  const known = new Map<XPathNode, number>();

  /** A table's handles rise in document order. A DOM's nodes are numbered, since xmldom compares them slowly. */
  function rankOf(node: XPathNode): number {
    if (typeof node === 'number') return node;
    if (node === scope.root) return -1;
    if (known.has(node)) return known.get(node) as number;
    if (scope.isAttached(node)) rankPeersOf(node);
    else AXES.descendant(scope, scope.root, (found) => !known.set(found, known.size));
    return known.get(node) as number;
  }

  /** Namespaces, then attributes, share the gap between their element and the next whole number. */
  function rankPeersOf(node: XPathNode): void {
    const owner = scope.parent(node);
    const isAttribute = scope.typeOf(node) === ATTRIBUTE_NODE;
    const peers = isAttribute ? attributeNodes(scope.tree, owner) : scope.namespacesOf(owner);
    const base = rankOf(owner) + (isAttribute ? 0.5 : 0);
    for (const [index, peer] of peers.entries()) known.set(peer, base + (index + 1) / (peers.length + 1) / 2);
  }

  return (nodes) => {
    if (nodes.length < 2) return nodes;
    const ranks = nodes.map(rankOf);
    if (ranks.every((rank, index) => index === 0 || rank > (ranks[index - 1] as number))) return nodes;
    return Array.from(nodes.keys())
      .sort((a, b) => (ranks[a] as number) - (ranks[b] as number))
      .map((index) => nodes[index])
      .filter((node, index, sorted) => node !== sorted[index - 1]);
  };
}
