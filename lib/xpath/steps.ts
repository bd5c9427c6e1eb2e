import type { Node } from '../xml/dom.js';
import { type Context, type Expression, engine, type Value } from './package.js';
import type { Scope } from './scope.js';

/** A node-set that is in document order from the start, and so never uses the package's quadratic sort. */
export class NodeSet extends engine.XNodeSet {
  /** How the package tells a subclass. */
  static superclass = engine.XNodeSet.prototype;
  readonly #scope: Scope;
  #strings: Set<string> | undefined;

  constructor(scope: Scope, nodes: readonly Node[]) {
    super();
    this.#scope = scope;
    this.nodes = nodes;
    this.size = nodes.length;
  }

  override first(): Node | null {
    return this.nodes[0] ?? null;
  }

  override toArray(): readonly Node[] {
    return this.nodes;
  }

  override stringForNode(node: Node): string {
    return this.#scope.stringValue(node);
  }

  /** A join such as `@objectID = //@objectREF` looks each string up, rather than trying every pair. */
  override equals(other: Value): Value {
    if (!(other instanceof NodeSet)) return super.equals(other);
    const [few, many] = this.size < other.size ? [this, other] : [other, this];
    many.#strings ??= new Set(many.nodes.map((node) => this.stringForNode(node)));
    const strings = many.#strings;
    return new engine.XBoolean(few.nodes.some((node) => strings.has(this.stringForNode(node))));
  }
}

export interface Predicate {
  readonly expression: Expression;
  /** Whether it may depend on the node's position, or on the number of nodes. */
  readonly isPositional: boolean;
  /** The number, where it is just that. */
  readonly position: number | undefined;
}

export interface LocationStep {
  readonly axis: string;
  readonly matches: (node: Node) => boolean;
  readonly predicates: readonly Predicate[];
}

const REVERSE_AXES = new Set(['ancestor', 'ancestor-or-self', 'preceding', 'preceding-sibling']);
/** From different nodes, these never reach the same one. */
const DISJOINT_AXES = new Set(['self', 'child', 'attribute', 'namespace']);
/** From nodes in document order, these give nodes in document order. */
const ORDERED_AXES = new Set(['self', 'attribute', 'namespace']);

function holds({ expression }: Predicate, context: Context): boolean {
  const value = expression.evaluate(context);
  return value instanceof engine.XNumber
    ? value.numberValue() === context.contextPosition
    : (value as Value).booleanValue();
}

export function applyPredicates(nodes: readonly Node[], predicates: readonly Predicate[]): readonly Node[] {
  let kept = nodes;
  for (const predicate of predicates) {
    const contextSize = kept.length;
    kept = kept.filter((contextNode, index) =>
      holds(predicate, { contextNode, contextPosition: index + 1, contextSize }),
    );
  }
  return kept;
}

/** Compiles a step into a function from nodes to nodes, both in document order. */
export function compileStep(scope: Scope, step: LocationStep): (starts: readonly Node[]) => readonly Node[] {
  const { axis, matches, predicates } = step;
  const firstPositional = predicates.findIndex(({ isPositional }) => isPositional);
  const early = firstPositional < 0 ? predicates : predicates.slice(0, firstPositional);
  const late = predicates.slice(early.length);
  // `following-sibling::*[1]` has no need to look past one node.
  const enough = late[0]?.position ?? Number.POSITIVE_INFINITY;

  const passes = (contextNode: Node): boolean =>
    matches(contextNode) &&
    early.every((predicate) => holds(predicate, { contextNode, contextPosition: 1, contextSize: 1 }));

  const from = (start: Node, seen?: Set<Node>): readonly Node[] => {
    const found: Node[] = [];
    scope.walk(axis, start, (node) => {
      if (seen?.has(node)) return true;
      seen?.add(node);
      return passes(node) && found.push(node) >= enough;
    });
    const kept = applyPredicates(found, late);
    return REVERSE_AXES.has(axis) ? kept.toReversed() : kept;
  };

  return (starts) => {
    // Whatever precedes any of the nodes precedes the last.
    const isLastEnough = axis === 'preceding' && late.length === 0 && starts.length > 0;
    if (starts.length === 1 || isLastEnough) return from(starts.at(-1) as Node);
    // Where positions do not matter, a walk that meets an earlier one would find nothing new.
    const seen = late.length === 0 && !DISJOINT_AXES.has(axis) ? new Set<Node>() : undefined;
    const found = starts.flatMap((start) => from(start, seen));
    return ORDERED_AXES.has(axis) ? found : scope.sort(found);
  };
}
