import { ELEMENT_NODE } from '../xml/dom.js';
import { declaredPrefix } from '../xml/namespaces.js';
import type { Scope, XPathNode } from './scope.js';
import type { Axis } from './syntax.js';

/** Is called for each node of an axis, nearest first. It returns `true` to stop the walk. */
type Visitor = (node: XPathNode) => boolean;

export function walkAxis(scope: Scope, axis: Axis, start: XPathNode, visit: Visitor): unknown {
  switch (axis) {
    case 'self':
      return visit(start);
    case 'parent':
      return start !== scope.root && visit(scope.parent(start));
    case 'ancestor':
      return chain(scope.parent(start), (node) => scope.parent(node), visit);
    case 'ancestor-or-self':
      return chain(start, (node) => scope.parent(node), visit);
    case 'child':
      return chain(scope.firstChild(start), (node) => scope.next(node), visit);
    case 'following-sibling':
      return !scope.isAttached(start) && chain(scope.next(start), (node) => scope.next(node), visit);
    case 'preceding-sibling':
      return !scope.isAttached(start) && chain(scope.previous(start), (node) => scope.previous(node), visit);
    case 'descendant':
      return forwards(scope, scope.firstChild(start), start, visit);
    case 'descendant-or-self':
      return forwards(scope, start, start, visit);
    case 'following':
      return forwards(scope, firstFollowing(scope, start), scope.root, visit);
    case 'preceding':
      return backwards(scope, scope.isAttached(start) ? scope.parent(start) : start, visit);
    case 'attribute':
      return scope.typeOf(start) === ELEMENT_NODE && visitAttributes(scope, start, visit);
    case 'namespace':
      return scope.typeOf(start) === ELEMENT_NODE && scope.namespacesOf(start).some(visit);
  }
}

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
