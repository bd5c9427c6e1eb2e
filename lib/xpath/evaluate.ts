import { messageOf, refuse, XmlArchiveError } from '../errors/error.js';
import { type DomNode, isNode, type Node } from '../xml/dom.js';
import type { Subtree } from '../xml/tree.js';
import { Compiler, type XPathExtensions } from './compile.js';
import type { Operand } from './operands.js';
import { parseXPath } from './parse-xpath.js';
import { Scope } from './scope.js';

/** What an expression gives. Nodes are in document order. */
export type XPathValue<N = Node> = N[] | string | number | boolean;

/** The values of `$name`s. A bigint counts as its digits, and a Date as its ISO string. */
export type XPathVariables = Readonly<
  Record<string, string | number | boolean | bigint | Date | DomNode | readonly DomNode[]>
>;

/**
 * @internal Evaluates XPath 1.0 at the root of a subtree, as if that were the root element of its document.
 * The result may hold the root and namespaces, which only a `Scope` can describe.
 */
export function evaluateXPath<N>(
  top: Subtree<N>,
  xpath: string,
  variables: XPathVariables = {},
  { functions, finish }: XPathExtensions = {},
): XPathValue<N> {
  if (typeof xpath !== 'string' || typeof variables !== 'object' || variables === null) {
    const remedy = `Call it like select('//string[. = $name]', { name: 'Ada' }).`;
    refuse('BAD_ARGUMENT', 'expected an XPath expression, and an object of variables', remedy);
  }
  const scope = new Scope(top);
  try {
    const compiler = new Compiler(scope, (name) => variableOf(scope, variables, name), functions);
    return compiler.compile(parseXPath(xpath), finish).evaluate(top.root, 1, 1) as XPathValue<N>;
  } catch (cause) {
    if (cause instanceof XmlArchiveError) throw cause;
    throw new XmlArchiveError('BAD_XPATH', `cannot evaluate \`${xpath}\`: ${messageOf(cause)}`, {
      remedy: 'Mend the expression. Pass text and numbers in `variables`, and refer to them as $name.',
      cause,
    });
  }
}

/** @internal The one element that the option `at` has selected. */
export function onlyElement<N>(elements: readonly N[], option: string, xpath: string): N {
  if (elements.length === 1) return elements[0] as N;
  const found = elements.length === 0 ? 'no element' : `${elements.length} elements`;
  const remedy = "Narrow or correct it. For any namespace, write a name like //*[local-name() = 'metadata'].";
  return refuse('BAD_XPATH', `${option} must select one element, but \`${xpath}\` selects ${found}`, remedy);
}

function variableOf(scope: Scope, variables: XPathVariables, name: string): Operand {
  const value: unknown = Object.hasOwn(variables, name) ? variables[name] : undefined;
  if (value === undefined) throw new Error(`the variable $${name} has no value`);
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return value;
  if (typeof value === 'bigint') return `${value}`;
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  const nodes: unknown[] = Array.isArray(value) ? value : [value];
  if (!nodes.every(isNode))
    throw new Error(`$${name} must be a string, a number, a boolean, a bigint, a valid Date or nodes`);
  if (!nodes.every((node) => scope.contains(node)))
    throw new Error(`$${name} holds a node that is not in <${scope.tree.nodeName(scope.top)}>`);
  return nodes.map((node) => scope.startOfText(node));
}
