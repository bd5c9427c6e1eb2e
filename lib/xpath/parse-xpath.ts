import { AXES, type Axis } from './axes.js';
import type { Expression, LocationStep, NodeTest, Operator } from './syntax.js';

/** From the loosest to the tightest. Negation and `|` bind tighter still. */
const PRECEDENCE: ReadonlyArray<readonly Operator[]> = [
  ['or'],
  ['and'],
  ['=', '!='],
  ['<', '<=', '>', '>='],
  ['+', '-'],
  ['*', 'div', 'mod'],
];
const NODE_TYPES = ['node', 'text', 'comment', 'processing-instruction'] as const;

/** Any character past ASCII may be part of a name. One that XML forbids there matches no node. */
const NAME = '[A-Za-z_\\xC0-\\uFFFF][\\w.\\-\\xB7-\\uFFFF]*';
const TOKEN = new RegExp(
  `"[^"]*"|'[^']*'|\\d+\\.?\\d*|\\.\\d+|${NAME}(?::(?:\\*|${NAME}))?|\\.\\.|//|::|[!<>]=|[^ \\t\\r\\n]`,
  'g',
);
const STARTS_NAME = new RegExp(`^${NAME}`);
const END = '';

const MINUS_ONE: Expression = { kind: 'literal', value: -1 };
const ANY_NODE: NodeTest = { type: 'node' };
const DOUBLE_SLASH: LocationStep = { axis: 'descendant-or-self', test: ANY_NODE, predicates: [] };

export function parseXPath(text: string): Expression {
  return new XPathParser(text).parse();
}

/** Recursive descent. A token's place says whether `*` and `div` are operators or names. */
class XPathParser {
  readonly #tokens: RegExpExecArray[];
  #next = 0;

  constructor(text: string) {
    this.#tokens = [...text.matchAll(TOKEN)];
  }

  parse(): Expression {
    const expression = this.#operation(0);
    return this.#peek() === END ? expression : this.#fail('an operator');
  }

  #operation(level: number): Expression {
    const operators = PRECEDENCE[level];
    if (!operators) return this.#negation();
    let left = this.#operation(level + 1);
    for (let operator = this.#takeAny(operators); operator; operator = this.#takeAny(operators))
      left = { kind: 'operation', operator, left, right: this.#operation(level + 1) };
    return left;
  }

  #negation(): Expression {
    if (this.#take('-'))
      return { kind: 'operation', operator: '*', left: MINUS_ONE, right: this.#negation() };
    let left = this.#path();
    while (this.#take('|')) left = { kind: 'operation', operator: '|', left, right: this.#path() };
    return left;
  }

  #path(): Expression {
    const primary = this.#primary();
    const predicates = primary ? this.#predicates() : [];
    const isAbsolute = !primary && this.#peek().startsWith('/');
    if (isAbsolute && this.#peek() === '/' && !startsStep(this.#peek(1))) {
      this.#next++;
      return { kind: 'root' };
    }
    const steps = primary || isAbsolute ? [] : [this.#step()];
    for (let slash = this.#takeAny(['/', '//']); slash; slash = this.#takeAny(['/', '//'])) {
      if (slash === '//') steps.push(DOUBLE_SLASH);
      steps.push(this.#step());
    }
    const start = primary ?? { kind: isAbsolute ? 'root' : 'context' };
    return predicates.length + steps.length === 0 ? start : { kind: 'path', start, predicates, steps };
  }

  #primary(): Expression | undefined {
    if (this.#take('$')) return { kind: 'variable', name: this.#name() };
    if (this.#take('(')) return this.#closedBy(')', this.#operation(0));
    if (/^\.?\d/.test(this.#peek())) return { kind: 'literal', value: Number(this.#advance()) };
    if (/^["']/.test(this.#peek())) return { kind: 'literal', value: this.#string() };
    if (!this.#isAtCall()) return undefined;
    const name = this.#name();
    const operands: Expression[] = [];
    this.#next++;
    if (this.#peek() !== ')') {
      do operands.push(this.#operation(0));
      while (this.#take(','));
    }
    return this.#closedBy(')', { kind: 'call', name, operands });
  }

  #isAtCall(): boolean {
    const name = this.#peek();
    return this.#peek(1) === '(' && STARTS_NAME.test(name) && !NODE_TYPES.some((type) => type === name);
  }

  #step(): LocationStep {
    const dots = this.#takeAny(['.', '..']);
    if (dots) return { axis: dots === '.' ? 'self' : 'parent', test: ANY_NODE, predicates: [] };
    return { axis: this.#axis(), test: this.#nodeTest(), predicates: this.#predicates() };
  }

  #axis(): Axis {
    if (this.#take('@')) return 'attribute';
    if (this.#peek(1) !== '::') return 'child';
    return this.#closedBy('::', this.#takeAny(Object.keys(AXES) as Axis[]) ?? this.#fail('an axis'));
  }

  #nodeTest(): NodeTest {
    if (this.#take('*')) return { type: 'name' };
    if (this.#isAtCall())
      throw new Error(
        "in XPath 1.0 a function is no step of a path, but takes one, as in field(//object, 'name')",
      );
    const type = this.#peek(1) === '(' ? this.#takeAny(NODE_TYPES) : undefined;
    if (type) {
      this.#next++;
      const hasTarget = type === 'processing-instruction' && /^["']/.test(this.#peek());
      return this.#closedBy(')', hasTarget ? { type, target: this.#string() } : { type });
    }
    const [localName, prefix] = this.#name().split(':').reverse();
    return { type: 'name', prefix, localName: localName === '*' ? undefined : localName };
  }

  #predicates(): Expression[] {
    const predicates: Expression[] = [];
    while (this.#take('[')) predicates.push(this.#closedBy(']', this.#operation(0)));
    return predicates;
  }

  #name(): string {
    return STARTS_NAME.test(this.#peek()) ? this.#advance() : this.#fail('a name');
  }

  #string(): string {
    if (this.#peek().length === 1)
      throw new Error('it is not valid XPath 1.0: a string lacks its closing quote');
    return this.#advance().slice(1, -1);
  }

  #peek(ahead = 0): string {
    return this.#tokens[this.#next + ahead]?.[0] ?? END;
  }

  #advance(): string {
    this.#next++;
    return this.#peek(-1);
  }

  #take(token: string): boolean {
    return this.#takeAny([token]) !== undefined;
  }

  #takeAny<T extends string>(tokens: readonly T[]): T | undefined {
    return tokens.includes(this.#peek() as T) ? (this.#advance() as T) : undefined;
  }

  #closedBy<T>(token: string, result: T): T {
    return this.#take(token) ? result : this.#fail(`"${token}"`);
  }

  #fail(expected: string): never {
    const token = this.#tokens[this.#next];
    const place = token ? `in place of "${token[0]}", at character ${token.index + 1}` : 'at its end';
    throw new Error(`it is not valid XPath 1.0: ${expected} is needed ${place}`);
  }
}

function startsStep(token: string): boolean {
  return ['.', '..', '@', '*'].includes(token) || STARTS_NAME.test(token);
}
