import { ATTRIBUTE_NODE, COMMENT_NODE, ELEMENT_NODE, INSTRUCTION_NODE, isTextType } from '../xml/dom.js';
import { AXES, type Axis } from './axes.js';
import { type NodeSet, type Operand, toBoolean } from './operands.js';
import type { Sort } from './order.js';
import { NAMESPACE_NODE, type Scope, type XPathNode } from './scope.js';
import type { NodeTest } from './syntax.js';

/** Evaluates an expression at a node, which is the one at `position` among `size`. */
export type Evaluator<T = Operand> = (node: XPathNode, position: number, size: number) => T;

export interface Predicate {
  readonly evaluate: Evaluator;
  /** Whether it may depend on the node's position, or on the number of nodes. */
  readonly isPositional: boolean;
  /** For a predicate that is only a number, as in `[3]`, that number. */
  readonly position: number | undefined;
}

export interface CompiledStep {
  readonly axis: Axis;
  readonly test: NodeTest;
  readonly predicates: readonly Predicate[];
}

const REVERSE_AXES: readonly Axis[] = ['ancestor', 'ancestor-or-self', 'preceding', 'preceding-sibling'];
/** From nodes in document order, these give nodes in document order, each once. */
const ORDERED_AXES: readonly Axis[] = ['self', 'attribute', 'namespace'];

export function applyPredicates(nodes: NodeSet, predicates: readonly Predicate[]): NodeSet {
  let kept = nodes;
  for (const { evaluate } of predicates) {
    const size = kept.length;
    kept = kept.filter((node, index) => {
      const value = evaluate(node, index + 1, size);
      return typeof value === 'number' ? value === index + 1 : toBoolean(value);
    });
  }
  return kept;
}

/** Makes a function that takes a step from each of some nodes. */
export function stepper(scope: Scope, sort: Sort, step: CompiledStep): (starts: NodeSet) => NodeSet {
  const { axis, predicates } = step;
  const matches = matcher(scope, step);
  const firstPositional = predicates.findIndex(({ isPositional }) => isPositional);
  const early = firstPositional < 0 ? predicates : predicates.slice(0, firstPositional);
  const late = predicates.slice(early.length);
  // `following-sibling::*[1]` has no need to look past one node.
  const enough = late[0]?.position ?? Number.POSITIVE_INFINITY;
  const [isReverse, isOrdered] = [REVERSE_AXES.includes(axis), ORDERED_AXES.includes(axis)];
  const mayOverlap = !isOrdered && axis !== 'child';

  const passes = (node: XPathNode): boolean => {
    if (!matches(node)) return false;
    for (const { evaluate } of early) if (!toBoolean(evaluate(node, 1, 1))) return false;
    return true;
  };

  const from = (start: XPathNode, seen?: Set<XPathNode>): NodeSet => {
    const found: XPathNode[] = [];
    AXES[axis](scope, start, (node) => {
      if (seen?.has(node)) return true;
      seen?.add(node);
      return passes(node) && found.push(node) >= enough;
    });
    const kept = applyPredicates(found, late);
    return isReverse ? kept.toReversed() : kept;
  };

  return (starts) => {
    // Whatever precedes any of the nodes precedes the last.
    const isLastEnough = axis === 'preceding' && late.length === 0 && starts.length > 0;
    if (starts.length === 1 || isLastEnough) return from(starts[starts.length - 1]);
    // Where positions do not matter, a walk that meets an earlier one would find nothing new.
    const seen = late.length === 0 && mayOverlap ? new Set<XPathNode>() : undefined;
    const found: XPathNode[] = [];
    for (const start of starts) for (const node of from(start, seen)) found.push(node);
    return isOrdered ? found : sort(found);
  };
}

function matcher(scope: Scope, { axis, test }: CompiledStep): (node: XPathNode) => boolean {
  switch (test.type) {
    case 'node':
      return (node) => !isTextType(scope.typeOf(node)) || scope.startsText(node);
    case 'text':
      return (node) => isTextType(scope.typeOf(node)) && scope.startsText(node);
    case 'comment':
      return (node) => scope.typeOf(node) === COMMENT_NODE;
    case 'processing-instruction':
      return (node) =>
        scope.typeOf(node) === INSTRUCTION_NODE &&
        (test.target === undefined || scope.tree.nodeName(node) === test.target);
    case 'name': {
      const type =
        axis === 'attribute' ? ATTRIBUTE_NODE : axis === 'namespace' ? NAMESPACE_NODE : ELEMENT_NODE;
      return nameMatcher(scope, type, test.prefix, test.localName);
    }
  }
}

function nameMatcher(scope: Scope, type: number, prefix?: string, localName?: string) {
  if (prefix === undefined && localName === undefined)
    return (node: XPathNode) => scope.typeOf(node) === type;
  const uri = prefix ? scope.namespaceOf(prefix) : null;
  if (uri === undefined) throw new Error(`the document does not declare the prefix "${prefix}"`);
  // A name with no prefix also matches in the subtree's own namespace, so a query need not know which that is.
  const implied = !prefix && type === ELEMENT_NODE ? scope.tree.namespace(scope.top) : uri;
  return (node: XPathNode): boolean => {
    const tree = scope.treeOf(node);
    if (tree.nodeType(node) !== type || (localName !== undefined && tree.localName(node) !== localName))
      return false;
    const namespace = tree.namespace(node);
    return namespace === uri || namespace === implied;
  };
}
