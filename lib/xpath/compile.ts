import { type OperandType, standardFunctions, type XPathFunction } from './functions.js';
import { Comparer, type NodeSet, type Operand, toBoolean, toNodes, toNumber, toText } from './operands.js';
import { type Sort, sorterFor } from './order.js';
import type { Scope } from './scope.js';
import { applyPredicates, type CompiledStep, type Evaluator, type Predicate, stepper } from './steps.js';
import type { Expression, FunctionCall, LocationPath, LocationStep, Operation } from './syntax.js';

export interface XPathExtensions {
  readonly functions?: Readonly<Record<string, XPathFunction>>;
  /** Replaces the nodes that the expression selects with others. For a union, it is called for each side. */
  readonly finish?: (nodes: NodeSet) => NodeSet;
}

interface Compiled {
  readonly type: OperandType;
  readonly evaluate: Evaluator;
  /** Whether it depends on the node that it is evaluated at; and whether on that node's position. */
  readonly usesNode?: boolean;
  readonly usesPosition?: boolean;
}

const ARITHMETIC = {
  '+': (a: number, b: number) => a + b,
  '-': (a: number, b: number) => a - b,
  '*': (a: number, b: number) => a * b,
  div: (a: number, b: number) => a / b,
  mod: (a: number, b: number) => a % b,
};

/**
 * Turns a syntax tree into closures, for one evaluation in one scope. It binds every name first, so that a wrong
 * one is reported even where no node reaches it.
 */
export class Compiler {
  readonly #scope: Scope;
  readonly #sort: Sort;
  readonly #comparer: Comparer;
  readonly #variable: (name: string) => Operand;
  readonly #functions: ReadonlyMap<string, XPathFunction>;

  constructor(scope: Scope, variable: (name: string) => Operand, functions: XPathExtensions['functions']) {
    this.#scope = scope;
    this.#sort = sorterFor(scope);
    this.#comparer = new Comparer(scope);
    this.#variable = variable;
    this.#functions = new Map(Object.entries({ ...standardFunctions(), ...functions }));
  }

  compile(expression: Expression, finish: XPathExtensions['finish']): Compiled {
    if (finish && expression.kind === 'operation' && expression.operator === '|')
      return this.#union(this.compile(expression.left, finish), this.compile(expression.right, finish));
    const compiled = this.#compile(expression, true);
    if (!finish || compiled.type !== 'nodes') return compiled;
    const nodes = this.#as('nodes', compiled);
    return combine('nodes', [compiled], (...context) => this.#sort(finish(nodes(...context))));
  }

  /** `isResult` is true where the selected nodes go to the caller of the query, and not into a further step. */
  #compile(expression: Expression, isResult = false): Compiled {
    switch (expression.kind) {
      case 'literal':
        return constant(expression.value);
      case 'variable': {
        const value = this.#variable(expression.name);
        return constant(typeof value === 'object' ? this.#sort(value) : value);
      }
      case 'root':
        return constant([this.#scope.root]);
      case 'context':
        return { type: 'nodes', evaluate: (node) => [node], usesNode: true };
      case 'operation':
        return this.#operation(expression, isResult);
      case 'call':
        return this.#call(expression, isResult);
      case 'path':
        return this.#path(expression, isResult);
    }
  }

  #as(type: 'nodes', compiled: Compiled): Evaluator<NodeSet>;
  #as(type: 'number', compiled: Compiled): Evaluator<number>;
  #as(type: OperandType, compiled: Compiled): Evaluator;
  #as(type: OperandType, { type: given, evaluate }: Compiled): Evaluator {
    const scope = this.#scope;
    if (type === given || type === 'any') return evaluate;
    if (type === 'boolean') return (node, position, size) => toBoolean(evaluate(node, position, size));
    const convert = { string: toText, number: toNumber, nodes: toNodes }[type];
    return (node, position, size) => convert(scope, evaluate(node, position, size));
  }

  #operation({ operator, left, right }: Operation, isResult: boolean): Compiled {
    const sides = [left, right].map((side) => this.#compile(side, isResult && operator === '|'));
    const [first, second] = sides as [Compiled, Compiled];
    switch (operator) {
      case '|':
        return this.#union(first, second);
      case 'and':
      case 'or': {
        const [a, b, decisive] = [this.#as('boolean', first), this.#as('boolean', second), operator === 'or'];
        return combine('boolean', sides, (...context) =>
          a(...context) === decisive ? decisive : b(...context),
        );
      }
      case '+':
      case '-':
      case '*':
      case 'div':
      case 'mod': {
        const [a, b, apply] = [this.#as('number', first), this.#as('number', second), ARITHMETIC[operator]];
        return combine('number', sides, (...context) => apply(a(...context), b(...context)));
      }
      default:
        return combine('boolean', sides, (...context) =>
          this.#comparer.compare(operator, first.evaluate(...context), second.evaluate(...context)),
        );
    }
  }

  #union(left: Compiled, right: Compiled): Compiled {
    const [a, b] = [this.#as('nodes', left), this.#as('nodes', right)];
    return combine('nodes', [left, right], (...context) => this.#sort(a(...context).concat(b(...context))));
  }

  #call({ name, operands }: FunctionCall, isResult: boolean): Compiled {
    if (name === 'position' || name === 'last') {
      if (operands.length > 0) return failing(`expected ${name}()`);
      const evaluate: Evaluator = (_, position, size) => (name === 'last' ? size : position);
      return { type: 'number', evaluate, usesPosition: true };
    }
    const callee = this.#functions.get(name);
    if (!callee) throw new Error(`there is no function ${name}()`);
    const { parameters, returns, context, last, usage = `${name}(${parameters.join(', ')})` } = callee;
    const takesContext = context === 'always' || (context && operands.length < parameters.length);
    const given = takesContext ? [{ kind: 'context' } as const, ...operands] : operands;
    const parts = given.map((operand) => this.#compile(operand));
    const surplus = parts.length - parameters.length;
    if (surplus !== 0 && !(last === 'optional' && surplus === -1) && !(last === 'repeated' && surplus > 0))
      return failing(`expected ${usage}`);

    const evaluators = parts.map((part, index) => this.#as(parameters[index] ?? 'string', part));
    const site = { scope: this.#scope, isResult };
    return combine(returns, parts, (node, position, size) => {
      const value = callee.call(evaluators.map((evaluate) => evaluate(node, position, size)) as never, site);
      return typeof value === 'object' ? this.#sort(value) : value;
    });
  }

  #path(path: LocationPath, isResult: boolean): Compiled {
    const start = this.#compile(path.start, isResult && path.steps.length === 0);
    const startNodes = this.#as('nodes', start);
    const predicates = path.predicates.map((predicate) => this.#predicate(predicate));
    const steps = this.#steps(path.steps).map((step) => stepper(this.#scope, this.#sort, step));
    return combine('nodes', [start], (node, position, size) => {
      let nodes = applyPredicates(startNodes(node, position, size), predicates);
      for (const step of steps) nodes = step(nodes);
      return nodes;
    });
  }

  #steps(sources: readonly LocationStep[]): CompiledStep[] {
    const steps: CompiledStep[] = [];
    for (const { axis, test, predicates: conditions } of sources) {
      const predicates = conditions.map((condition) => this.#predicate(condition));
      const previous = steps.at(-1);
      const followsSlashes =
        previous?.axis === 'descendant-or-self' && previous.test.type === 'node' && !previous.predicates[0];
      // `//x` as one walk finds its nodes in order, without first listing every node there is.
      if (followsSlashes && axis === 'child' && !predicates.some(({ isPositional }) => isPositional))
        steps.splice(-1, 1, { axis: 'descendant', test, predicates });
      else steps.push({ axis, test, predicates });
    }
    return steps;
  }

  #predicate(condition: Expression): Predicate {
    const { type, evaluate, usesPosition = false } = this.#compile(condition);
    const position = condition.kind === 'literal' && type === 'number' ? Number(condition.value) : undefined;
    return { evaluate, isPositional: usesPosition || type === 'number', position };
  }
}

function constant(value: Operand): Compiled {
  return { type: typeof value === 'object' ? 'nodes' : (typeof value as OperandType), evaluate: () => value };
}

/** XPath makes a wrong number of arguments an error only where the call is evaluated. */
function failing(problem: string): Compiled {
  const evaluate = (): never => {
    throw new Error(problem);
  };
  return { type: 'any', evaluate };
}

/** An expression made of `parts`. If none of them depends on the context, it is evaluated once. */
function combine(type: OperandType, parts: readonly Compiled[], evaluate: Evaluator): Compiled {
  const usesNode = parts.some((part) => part.usesNode);
  const usesPosition = parts.some((part) => part.usesPosition);
  if (usesNode || usesPosition) return { type, evaluate, usesNode, usesPosition };
  let value: Operand | undefined;
  return { type, evaluate: (...context) => (value ??= evaluate(...context)) };
}
