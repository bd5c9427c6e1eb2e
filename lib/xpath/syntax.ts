import type { Axis } from './axes.js';

// The syntax tree of an XPath 1.0 expression.

export type NodeTest =
  /** `localName` is absent for `*`. */
  | { readonly type: 'name'; readonly prefix?: string | undefined; readonly localName?: string | undefined }
  | { readonly type: 'node' | 'text' | 'comment' }
  | { readonly type: 'processing-instruction'; readonly target?: string | undefined };

export interface LocationStep {
  readonly axis: Axis;
  readonly test: NodeTest;
  readonly predicates: readonly Expression[];
}

export type Comparator = '=' | '!=' | '<' | '<=' | '>' | '>=';
export type Operator = 'or' | 'and' | Comparator | '+' | '-' | '*' | 'div' | 'mod' | '|';

export interface Operation {
  readonly kind: 'operation';
  readonly operator: Operator;
  readonly left: Expression;
  readonly right: Expression;
}

export interface FunctionCall {
  readonly kind: 'call';
  readonly name: string;
  readonly operands: readonly Expression[];
}

/** `start[predicates]/steps`. */
export interface LocationPath {
  readonly kind: 'path';
  readonly start: Expression;
  readonly predicates: readonly Expression[];
  readonly steps: readonly LocationStep[];
}

export type Expression =
  | { readonly kind: 'literal'; readonly value: string | number }
  | { readonly kind: 'variable'; readonly name: string }
  /** Where an absolute path starts, and where a relative one does. */
  | { readonly kind: 'root' | 'context' }
  | Operation
  | FunctionCall
  | LocationPath;
