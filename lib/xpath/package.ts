import xpath from 'xpath';
import type { Node } from '../xml/dom.js';

// What we use of the `xpath` package, whose own typings leave its parser and expression classes out.

export interface Context {
  contextNode: Node;
  contextPosition: number;
  contextSize: number;
}

/** A node of the syntax tree. Operators keep their operands in `lhs` and `rhs`. */
export interface Expression {
  lhs?: Expression;
  rhs?: Expression;
  evaluate(context: Context): Value;
}

export interface Value extends Expression {
  stringValue(): string;
  numberValue(): number;
  booleanValue(): boolean;
  equals(other: Value): Value;
}

export interface NodeSetValue extends Value {
  nodes: readonly Node[];
  size: number;
  first(): Node | null;
  toArray(): readonly Node[];
  stringForNode(node: Node): string;
}

export interface NodeTest {
  readonly type: number;
  readonly prefix?: string | null;
  readonly localName?: string;
  matches(node: Node): boolean;
}

export interface Step {
  readonly axis: number;
  readonly nodeTest: NodeTest;
  readonly predicates: readonly Expression[];
}

/** Also wraps each literal, variable, call and parenthesis, as its `filter`. */
export interface PathExpression extends Expression {
  readonly filter?: Expression;
  readonly filterPredicates?: readonly Expression[];
  readonly locationPath?: { readonly absolute: boolean; readonly steps: readonly Step[] };
}

export interface FunctionCall extends Expression {
  readonly functionName: string;
  readonly arguments: readonly Expression[];
}

type Class<T, Parameters extends unknown[] = []> = new (...parameters: Parameters) => T;
type Operation = Class<Expression & { lhs: Expression; rhs: Expression }>;
type LibraryFunction = (context: Context, ...parameters: Expression[]) => Value;

interface XPathPackage {
  XPathParser: Class<{ parse(text: string): { expression: Expression } }>;
  FunctionResolver: Class<{ getFunction(name: string, namespace: string): LibraryFunction | undefined }>;
  PathExpr: Class<PathExpression> & {
    applyStep(step: Omit<Step, 'predicates'>, context: object, node: Node): Node[];
  };
  FunctionCall: Class<FunctionCall>;
  VariableReference: Class<Expression & { readonly variable: string }>;
  BarOperation: Operation;
  PlusOperation: Operation;
  MinusOperation: Operation;
  MultiplyOperation: Operation;
  DivOperation: Operation;
  ModOperation: Operation;
  UnaryMinusOperation: Operation;
  XNodeSet: Class<NodeSetValue>;
  XString: Class<Value, [string]>;
  XNumber: Class<Value, [number]>;
  XBoolean: Class<Value, [boolean]>;
  Step: { STEPNAMES: Record<number, string | undefined>; NAMESPACE: number };
  NodeTest: Record<'NAMETESTANY' | 'NAMETESTPREFIXANY' | 'NAMETESTQNAME' | 'NODE', number>;
}

export const engine = xpath as unknown as XPathPackage;
