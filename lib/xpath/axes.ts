import { ELEMENT_NODE } from '../xml/dom.js';
import { declaredPrefix } from '../xml/namespaces.js';
import type { Scope, XPathNode } from './scope.js';

/** Is called for each node of an axis, nearest first. It returns `true` to stop the walk. */
type Visitor = (node: XPathNode) => boolean;
type Walk = (scope: Scope, start: XPathNode, visit: Visitor) => unknown;

export const AXES = {
  self: (_, start, visit) => visit(start),
  parent: (scope, start, visit) => start !== scope.root && visit(scope.parent(start)),
  ancestor: (scope, start, visit) => chain(scope.parent(start), (node) => scope.parent(node), visit),
  'ancestor-or-self': (scope, start, visit) => chain(start, (node) => scope.parent(node), visit),
  child: (scope, start, visit) => chain(scope.firstChild(start), (node) => scope.next(node), visit),
  'following-sibling': (scope, start, visit) =>
    !scope.isAttached(start) && chain(scope.next(start), (node) => scope.next(node), visit),
  'preceding-sibling': (scope, start, visit) =>
    !scope.isAttached(start) && chain(scope.previous(start), (node) => scope.previous(node), visit),
  descendant: (scope, start, visit) => forwards(scope, scope.firstChild(start), start, visit),
  'descendant-or-self': (scope, start, visit) => forwards(scope, start, start, visit),
  following: (scope, start, visit) => forwards(scope, firstFollowing(scope, start), scope.root, visit),
  preceding: (scope, start, visit) =>
    backwards(scope, scope.isAttached(start) ? scope.parent(start) : start, visit),
  attribute: (scope, start, visit) =>
    scope.typeOf(start) === ELEMENT_NODE && visitAttributes(scope, start, visit),
  namespace: (scope, start, visit) =>
    scope.typeOf(start) === ELEMENT_NODE && scope.namespacesOf(start).some(visit),
} satisfies Record<string, Walk>;
export type Axis = keyof typeof AXES;

function chain(first: XPathNode, next: (node: XPathNode) => XPathNode, visit: Visitor): void {
  for (let node = first; node !== undefined && !visit(node); ) node = next(node);
}

function forwards(scope: Scope, first: XPathNode, boundary: XPathNode, visit: Visitor): void {
  chain(first, (node) => scope.firstChild(node) ?? scope.after(node, boundary), visit);
}

/** An element's children follow its attributes. */
function firstFollowing(scope: Scope, start: XPathNode): XPathNode {
  if (!scope.isAttached(start)) return scope.after(start, scope.root);
  const owner = scope.parent(start);
  return scope.firstChild(owner) ?? scope.after(owner, scope.root);
}

/** Against document order, leaving out the ancestors of `start`. */
function backwards(scope: Scope, start: XPathNode, visit: Visitor): void {
  let ancestor = scope.parent(start);
  for (let node = start; node !== scope.top && node !== scope.root; ) {
    let last = scope.previous(node);
    if (last === undefined) node = scope.parent(node);
    for (; last !== undefined; last = scope.tree.lastNode(last)) node = last;
    if (node === ancestor) ancestor = scope.parent(node);
    else if (visit(node)) return;
  }
}

/** In XPath, a declaration of a namespace is no attribute. */
function visitAttributes({ tree }: Scope, element: XPathNode, visit: Visitor): void {
  const count = tree.attributeCount(element);
  for (let index = 0; index < count; index++) {
    const attribute = tree.attributeNode(element, index);
    if (declaredPrefix(tree.nodeName(attribute)) === undefined && visit(attribute)) return;
  }
}
