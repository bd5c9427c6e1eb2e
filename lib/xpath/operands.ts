import { printNumber } from '../xml/decimal.js';
import type { Scope, XPathNode } from './scope.js';
import type { Comparator } from './syntax.js';

// XPath's four types: how each converts to the others, and how they compare.

/** In document order, each once. */
export type NodeSet = readonly XPathNode[];
type Scalar = string | number | boolean;
export type Operand = NodeSet | Scalar;

const NUMBER = /^[ \t\r\n]*-?(?:\d+(?:\.\d*)?|\.\d+)[ \t\r\n]*$/;

export function toText(scope: Scope, value: Operand): string {
  if (typeof value === 'object') return value.length === 0 ? '' : scope.stringValue(value[0]);
  // XPath spells -0 as 0.
  return typeof value === 'number' ? printNumber(value + 0) : `${value}`;
}

export function toNumber(scope: Scope, value: Operand): number {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  const text = toText(scope, value);
  return NUMBER.test(text) ? Number(text) : Number.NaN;
}

export function toBoolean(value: Operand): boolean {
  return typeof value === 'object' ? value.length > 0 : Boolean(value);
}

export function toNodes(scope: Scope, value: Operand): NodeSet {
  if (typeof value === 'object') return value;
  throw new Error(`expected nodes, but found ${JSON.stringify(toText(scope, value).slice(0, 40))}`);
}

/** The operator that gives the same with its sides exchanged. */
const MIRRORED = { '=': '=', '!=': '!=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;
const MAX_UNSUMMARISED = 16;

/** All that a comparison needs to know of many nodes. */
interface Summary {
  readonly strings: ReadonlySet<string>;
  /** Their numbers, in rising order, without NaN. */
  numbers?: readonly number[];
}

/** Compares operands. Nodes compare as true if any one of them does. */
export class Comparer {
  readonly #scope: Scope;
  /** With these, a join such as `@objectID = //@objectREF` does not try every pair. */
  readonly #summaries = new WeakMap<NodeSet, Summary>();

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  compare(operator: Comparator, left: Operand, right: Operand): boolean {
    const scope = this.#scope;
    if (typeof left !== 'object' && typeof right !== 'object') return this.#scalars(operator, left, right);
    if (typeof left === 'boolean' || typeof right === 'boolean')
      return this.#scalars(operator, toBoolean(left), toBoolean(right));
    if (typeof left !== 'object' || (typeof right === 'object' && right.length > left.length))
      return this.compare(MIRRORED[operator], right, left);
    if (typeof right === 'object')
      return right.some((node) => this.compare(operator, left, scope.stringValue(node)));
    if (left.length > MAX_UNSUMMARISED) return this.#many(operator, left, right);
    return left.some((node) => this.#scalars(operator, scope.stringValue(node), right));
  }

  #scalars(operator: Comparator, left: Scalar, right: Scalar): boolean {
    if (operator === '!=') return !this.#scalars('=', left, right);
    if (operator === '=' && typeof left === typeof right) return left === right;
    if (operator === '=' && (typeof left === 'boolean' || typeof right === 'boolean'))
      return toBoolean(left) === toBoolean(right);
    const [a, b] = [toNumber(this.#scope, left), toNumber(this.#scope, right)];
    if (operator === '=') return a === b;
    return operator === '<' ? a < b : operator === '<=' ? a <= b : operator === '>' ? a > b : a >= b;
  }

  #many(operator: Comparator, nodes: NodeSet, right: string | number): boolean {
    const scope = this.#scope;
    const summary = this.#summaries.get(nodes) ?? {
      strings: new Set(nodes.map((node) => scope.stringValue(node))),
    };
    this.#summaries.set(nodes, summary);
    if (operator === '!=') {
      for (const text of summary.strings) if (this.#scalars(operator, text, right)) return true;
      return false;
    }
    if (operator === '=' && typeof right === 'string') return summary.strings.has(right);
    summary.numbers ??= Array.from(summary.strings, (text) => toNumber(scope, text))
      .filter((number) => !Number.isNaN(number))
      .sort((a, b) => a - b);
    if (operator === '=') return summary.numbers.includes(right as number);
    return this.#scalars(
      operator,
      summary.numbers.at(operator.startsWith('<') ? 0 : -1) ?? Number.NaN,
      right,
    );
  }
}
