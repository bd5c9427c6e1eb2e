import { messageOf, XmlArchiveError } from '../errors/error.js';
import { type DomNode, type Element, isNode, type Node } from '../xml/dom.js';
import { Compiler } from './compile.js';
import { engine, type Value } from './package.js';
import { Scope } from './scope.js';
import { NodeSet } from './steps.js';

/** What an expression gives. Nodes are in document order. */
export type XPathValue = Node[] | string | number | boolean;

/** The values of `$name`s. A bigint counts as its digits, and a Date as its ISO string. */
export type XPathVariables = Readonly<
  Record<string, string | number | boolean | bigint | Date | DomNode | readonly DomNode[]>
>;

/** @internal An argument of a function, converted as the function needs it. */
export interface XPathOperand {
  nodes(): readonly Node[];
  string(): string;
}

/** @internal */
export interface XPathFunction {
  readonly arities: readonly number[];
  readonly usage: string;
  /** `isResult` says that the nodes go to the caller of the query, after predicates at most. */
  call(operands: readonly XPathOperand[], contextNode: Node, isResult: boolean): Node[];
}

/** @internal */
export interface XPathExtensions {
  readonly functions?: ReadonlyMap<string, XPathFunction>;
  /** Exchanges the nodes that the expression selects, or each side of it if it is a union, for others. */
  readonly finish?: (nodes: readonly Node[]) => readonly Node[];
}

const parser = new engine.XPathParser();

/** @internal Evaluates XPath 1.0 at `top`, as if that were the root element of its document. */
export function evaluateXPath(
  top: Element,
  xpath: string,
  variables: XPathVariables = {},
  extensions: XPathExtensions = {},
): XPathValue {
  if (typeof xpath !== 'string' || typeof variables !== 'object' || variables === null) {
    throw new XmlArchiveError('BAD_ARGUMENT', 'expected an XPath expression, and an object of variables', {
      remedy: `Call it like select('//string[. = $name]', { name: 'Ada' }).`,
    });
  }
  const scope = new Scope(top);
  try {
    const compiler = new Compiler(scope, (name) => variableOf(scope, variables, name), extensions);
    const expression = compiler.compile(parser.parse(xpath).expression);
    return toResult(expression.evaluate({ contextNode: top, contextPosition: 1, contextSize: 1 }));
  } catch (cause) {
    if (cause instanceof XmlArchiveError) throw cause;
    const fault = /\/\s*(field|deref)\s*\(/.test(xpath)
      ? "in XPath 1.0 a function is no step of a path, but takes one, as in field(//object, 'name')"
      : 'it is not valid XPath 1.0';
    const reason = messageOf(cause).replace('XPath parse error', fault);
    throw new XmlArchiveError('BAD_XPATH', `cannot evaluate \`${xpath}\`: ${reason}`, {
      remedy: 'Mend the expression. Pass text and numbers in `variables`, and refer to them as $name.',
      cause,
    });
  }
}

function toResult(value: Value): XPathValue {
  if (value instanceof NodeSet) return [...value.nodes];
  if (value instanceof engine.XNumber) return value.numberValue();
  const other = value as Value;
  return other instanceof engine.XBoolean ? other.booleanValue() : (other as Value).stringValue();
}

function variableOf(scope: Scope, variables: XPathVariables, name: string): XPathValue {
  const value: unknown = Object.hasOwn(variables, name) ? variables[name] : undefined;
  if (value === undefined) throw new Error(`the variable $${name} has no value`);
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return value;
  if (typeof value === 'bigint') return `${value}`;
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  const nodes: unknown[] = Array.isArray(value) ? value : [value];
  if (!nodes.every(isNode))
    throw new Error(`$${name} must be a string, a number, a boolean, a bigint, a valid Date or nodes`);
  if (!nodes.every((node) => scope.contains(node)))
    throw new Error(`$${name} holds a node that is not in <${scope.top.nodeName}>`);
  return nodes;
}
