import { ATTRIBUTE_NODE, ELEMENT_NODE, type Node } from '../xml/dom.js';
import type { XPathExtensions, XPathValue } from './evaluate.js';
import {
  type Context,
  type Expression,
  engine,
  type FunctionCall,
  type NodeTest,
  type PathExpression,
  type Step,
  type Value,
} from './package.js';
import { NAMESPACE_NODE, type Scope } from './scope.js';
import { applyPredicates, compileStep, type LocationStep, NodeSet, type Predicate } from './steps.js';

// The package parses, and evaluates operators and functions. Its paths and unions take quadratic time and
// range over the whole document, so they are replaced: in our own syntax tree, never in the shared module.

const NUMERIC_FUNCTIONS = new Set(
  'last position count string-length number sum floor ceiling round'.split(' '),
);
/** Without an argument, these take the string of the context node. */
const CONTEXT_FUNCTIONS = new Set(['string', 'string-length', 'normalize-space', 'number']);
const NUMERIC_CLASSES = [
  engine.XNumber,
  engine.PlusOperation,
  engine.MinusOperation,
  engine.MultiplyOperation,
  engine.DivOperation,
  engine.ModOperation,
  engine.UnaryMinusOperation,
];
const standardFunctions = new engine.FunctionResolver();

/** Binds every name in an expression, so that a wrong one is reported even where no node reaches it. */
export class Compiler {
  readonly #scope: Scope;
  readonly #variable: (name: string) => XPathValue;
  readonly #extensions: XPathExtensions;
  /** Whether the predicate being compiled calls `position()` or `last()`. */
  #usesPosition = false;
  /** Whether the expression being compiled depends on the node that it is evaluated at. */
  #usesContext = false;

  constructor(scope: Scope, variable: (name: string) => XPathValue, extensions: XPathExtensions) {
    this.#scope = scope;
    this.#variable = variable;
    this.#extensions = extensions;
  }

  compile(source: Expression): Expression {
    const expression = unwrap(source);
    if (expression instanceof engine.BarOperation)
      return this.#union([expression.lhs, expression.rhs].map((side) => this.compile(side)));
    const compiled = this.#compile(expression, true);
    const { finish } = this.#extensions;
    return {
      evaluate: (context) => {
        const value = compiled.evaluate(context);
        return finish && value instanceof NodeSet ? this.#wrap(finish(value.nodes)) : value;
      },
    };
  }

  /** With `isResult`, the nodes that `source` selects are the caller's, and no further step's. */
  #compile(source: Expression, isResult = false): Expression {
    const expression = unwrap(source);
    if (expression instanceof engine.PathExpr) return this.#hoisted(() => this.#path(expression, isResult));
    if (expression instanceof engine.FunctionCall)
      return this.#hoisted(() => this.#call(expression, isResult));
    if (expression instanceof engine.VariableReference)
      return this.#wrap(this.#variable(expression.variable));
    if (expression instanceof engine.BarOperation)
      return this.#hoisted(() =>
        this.#union([expression.lhs, expression.rhs].map((side) => this.#compile(side, isResult))),
      );
    if (expression.lhs) expression.lhs = this.#compile(expression.lhs);
    if (expression.rhs) expression.rhs = this.#compile(expression.rhs);
    return expression;
  }

  /** In a predicate, what does not depend on the context is the same for each node, and is evaluated once. */
  #hoisted(compile: () => Expression): Expression {
    const outer = this.#usesContext;
    this.#usesContext = false;
    const expression = compile();
    const isConstant = !this.#usesContext;
    this.#usesContext ||= outer;
    let value: Value | undefined;
    return isConstant ? { evaluate: (context) => (value ??= expression.evaluate(context)) } : expression;
  }

  #union(sides: readonly Expression[]): Expression {
    return { evaluate: (context) => this.#wrap(sides.flatMap((side) => nodesOf(side.evaluate(context)))) };
  }

  #wrap(value: XPathValue | readonly Node[]): Value {
    if (typeof value === 'string') return new engine.XString(value);
    if (typeof value === 'number') return new engine.XNumber(value);
    if (typeof value === 'boolean') return new engine.XBoolean(value);
    return new NodeSet(this.#scope, this.#scope.sort(value));
  }

  #call({ functionName: name, arguments: sources }: FunctionCall, isResult: boolean): Expression {
    const scope = this.#scope;
    const parameters = sources.map((source) => this.#compile(source));
    const own = this.#extensions.functions?.get(name);
    // A function takes the context in place of an argument that is left out.
    if (name === 'lang' || parameters.length < Math.max(1, ...(own?.arities ?? []))) this.#usesContext = true;
    if (own) {
      if (!own.arities.includes(parameters.length)) throw new Error(`expected ${own.usage}`);
      return {
        evaluate: (context) => {
          const values = parameters.map((parameter) => parameter.evaluate(context));
          const operands = values.map((value) => ({
            nodes: () => nodesOf(value),
            string: () => value.stringValue(),
          }));
          return this.#wrap(own.call(operands, context.contextNode, isResult));
        },
      };
    }

    const standard = standardFunctions.getFunction(name, '');
    if (!standard) throw new Error(`there is no function ${name}()`);
    if (name === 'position' || name === 'last') this.#usesPosition = true;
    if (parameters.length === 0 && CONTEXT_FUNCTIONS.has(name))
      parameters.push({ evaluate: ({ contextNode }) => this.#wrap([contextNode]) });
    const evaluate = (context: Context): Value => standard(context, ...parameters);
    if (name !== 'id') return { evaluate };
    return {
      evaluate: (context) =>
        this.#wrap((evaluate(context) as NodeSet).nodes.filter((node) => scope.contains(node))),
    };
  }

  #path({ filter, filterPredicates = [], locationPath }: PathExpression, isResult: boolean): Expression {
    const scope = this.#scope;
    const start = filter && this.#compile(filter, isResult && !locationPath);
    const predicates = filterPredicates.map((predicate) => this.#predicate(predicate));
    const steps = this.#steps(locationPath?.steps ?? []).map((step) => compileStep(scope, step));
    const follow = (starts: readonly Node[]): Value => {
      let nodes = starts;
      for (const step of steps) nodes = step(nodes);
      return new NodeSet(scope, nodes);
    };

    if (start)
      return { evaluate: (context) => follow(applyPredicates(nodesOf(start.evaluate(context)), predicates)) };
    if (locationPath?.absolute) return { evaluate: () => follow([scope.root]) };
    this.#usesContext = true;
    return { evaluate: ({ contextNode }) => follow([contextNode]) };
  }

  #steps(sources: readonly Step[]): LocationStep[] {
    const steps: LocationStep[] = [];
    let followsSlashes = false;
    for (const source of sources) {
      const axis = engine.Step.STEPNAMES[source.axis];
      if (axis === undefined) throw new Error('it names an axis that does not exist');
      const predicates = source.predicates.map((predicate) => this.#predicate(predicate));
      const step = { axis, matches: this.#test(source.nodeTest, axis), predicates };
      // `//x` as one walk finds its nodes in order, without first listing every node there is.
      if (followsSlashes && axis === 'child' && !predicates.some(({ isPositional }) => isPositional)) {
        steps.splice(-1, 1, { ...step, axis: 'descendant' });
      } else steps.push(step);
      followsSlashes =
        axis === 'descendant-or-self' &&
        source.nodeTest.type === engine.NodeTest.NODE &&
        predicates.length === 0;
    }
    return steps;
  }

  #predicate(source: Expression): Predicate {
    const outer = [this.#usesPosition, this.#usesContext] as const;
    this.#usesPosition = false;
    const inner = unwrap(source);
    const expression = this.#compile(inner);
    const isPositional =
      this.#usesPosition ||
      NUMERIC_CLASSES.some((numeric) => expression instanceof numeric) ||
      (inner instanceof engine.FunctionCall && NUMERIC_FUNCTIONS.has(inner.functionName));
    [this.#usesPosition, this.#usesContext] = outer;
    const position = expression instanceof engine.XNumber ? expression.numberValue() : undefined;
    return { expression, isPositional, position };
  }

  #test(test: NodeTest, axis: string): (node: Node) => boolean {
    const { NAMETESTANY, NAMETESTPREFIXANY, NAMETESTQNAME, NODE } = engine.NodeTest;
    const { type, prefix, localName } = test;
    if (type === NODE) return () => true;
    if (![NAMETESTANY, NAMETESTPREFIXANY, NAMETESTQNAME].includes(type)) return (node) => test.matches(node);

    const nodeType =
      axis === 'attribute' ? ATTRIBUTE_NODE : axis === 'namespace' ? NAMESPACE_NODE : ELEMENT_NODE;
    if (type === NAMETESTANY) return (node) => node.nodeType === nodeType;
    const uri = prefix ? this.#scope.namespaceOf(prefix) : '';
    if (uri === undefined) throw new Error(`the document does not declare the prefix "${prefix}"`);
    // So that one query serves in whichever namespace the subtree was written.
    const implied = !prefix && nodeType === ELEMENT_NODE ? this.#scope.top.namespaceURI : uri;
    return (node) =>
      node.nodeType === nodeType &&
      (localName === undefined || (node.localName ?? node.nodeName) === localName) &&
      ((node.namespaceURI ?? '') === uri || node.namespaceURI === implied);
  }
}

function unwrap(source: Expression): Expression {
  let expression: PathExpression = source;
  while (expression.filter && !expression.filterPredicates?.length && !expression.locationPath) {
    expression = expression.filter;
  }
  return expression;
}

function nodesOf(value: Value): readonly Node[] {
  if (value instanceof NodeSet) return value.nodes;
  throw new Error(`expected nodes, but found ${JSON.stringify(value.stringValue().slice(0, 40))}`);
}
