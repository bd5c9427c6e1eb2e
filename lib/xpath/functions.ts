import { ELEMENT_NODE, INSTRUCTION_NODE } from '../xml/dom.js';
import { type NodeSet, type Operand, toNumber, toText } from './operands.js';
import type { Scope, XPathNode } from './scope.js';

interface OperandTypes {
  nodes: NodeSet;
  string: string;
  number: number;
  boolean: boolean;
  any: Operand;
}
export type OperandType = keyof OperandTypes;

/** What a function may need besides its arguments. */
export interface CallSite {
  readonly scope: Scope;
  /** Whether the nodes that it returns are the query's result, though predicates may still filter them. */
  readonly isResult: boolean;
}

export interface XPathFunction {
  /** The types that its arguments are converted to. */
  readonly parameters: readonly OperandType[];
  readonly returns: OperandType;
  /** Nodes that it returns may be in any order. */
  readonly call: (operands: never, site: CallSite) => Operand;
  /** The context node is its first argument: always, or by default. */
  readonly context?: 'always' | 'default';
  /** Its last argument may be left out, or be repeated. */
  readonly last?: 'optional' | 'repeated';
  /** How it is called, where its parameters' types do not say enough. */
  readonly usage?: string;
}

export function defineFunction<const P extends readonly OperandType[], R extends OperandType>(
  parameters: P,
  returns: R,
  call: (operands: { [K in keyof P]: OperandTypes[P[K]] }, site: CallSite) => OperandTypes[R],
  traits?: Pick<XPathFunction, 'context' | 'last' | 'usage'>,
): XPathFunction {
  return { parameters, returns, call, ...traits };
}

const OF_CONTEXT = { context: 'default' } as const;
const STRINGS = ['string', 'string'] as const;

/** XPath 1.0's library, but for `position()` and `last()`, which the compiler knows. */
export function standardFunctions(): Record<string, XPathFunction> {
  const define = defineFunction;
  return {
    count: define(['nodes'], 'number', ([nodes]) => nodes.length),
    id: define(['any'], 'nodes', elementsWithIds),
    'local-name': define(['nodes'], 'string', nameOfFirst('localName'), OF_CONTEXT),
    'namespace-uri': define(['nodes'], 'string', nameOfFirst('namespace'), OF_CONTEXT),
    name: define(['nodes'], 'string', nameOfFirst('nodeName'), OF_CONTEXT),

    string: define(['string'], 'string', ([text]) => text, OF_CONTEXT),
    concat: define(STRINGS, 'string', (texts) => texts.join(''), { last: 'repeated' }),
    'starts-with': define(STRINGS, 'boolean', ([text, part]) => text.startsWith(part)),
    contains: define(STRINGS, 'boolean', ([text, part]) => text.includes(part)),
    'substring-before': define(STRINGS, 'string', ([text, part]) => text.substring(0, text.indexOf(part))),
    'substring-after': define(STRINGS, 'string', substringAfter),
    substring: define(['string', 'number', 'number'], 'string', substring, { last: 'optional' }),
    'string-length': define(['string'], 'number', ([text]) => charactersOf(text).length, OF_CONTEXT),
    'normalize-space': define(['string'], 'string', ([text]) => wordsOf(text).join(' '), OF_CONTEXT),
    translate: define(['string', 'string', 'string'], 'string', translate),

    boolean: define(['boolean'], 'boolean', ([value]) => value),
    not: define(['boolean'], 'boolean', ([value]) => !value),
    true: define([], 'boolean', () => true),
    false: define([], 'boolean', () => false),
    lang: define(['nodes', 'string'], 'boolean', hasLanguage, { context: 'always', usage: 'lang(string)' }),

    number: define(['number'], 'number', ([value]) => value, OF_CONTEXT),
    sum: define(['nodes'], 'number', sum),
    floor: define(['number'], 'number', ([value]) => Math.floor(value)),
    ceiling: define(['number'], 'number', ([value]) => Math.ceil(value)),
    round: define(['number'], 'number', ([value]) => Math.round(value)),
  };
}

function wordsOf(text: string): string[] {
  return text.match(/[^ \t\r\n]+/g) ?? [];
}

/** XPath counts a character beyond the basic plane once, where a string has two units for it. */
function charactersOf(text: string): string | string[] {
  return /[\uD800-\uDBFF]/.test(text) ? [...text] : text;
}

function elementsWithIds([value]: readonly [Operand], { scope }: CallSite): NodeSet {
  const texts =
    typeof value === 'object' ? value.map((node) => scope.stringValue(node)) : [toText(scope, value)];
  return texts.flatMap(wordsOf).flatMap((id) => scope.elementWithId(id) ?? []);
}

/** Text, comments and the root have no name. */
function nameOfFirst(part: 'localName' | 'namespace' | 'nodeName') {
  return ([[node]]: readonly [NodeSet], { scope }: CallSite): string => {
    if (node === undefined) return '';
    const type = scope.typeOf(node);
    const isNamed = type === ELEMENT_NODE || type === INSTRUCTION_NODE || scope.isAttached(node);
    return isNamed ? (scope.treeOf(node)[part](node) ?? '') : '';
  };
}

function substringAfter([text, part]: readonly [string, string]): string {
  const start = text.indexOf(part);
  return start < 0 ? '' : text.slice(start + part.length);
}

/** Positions count from 1. A bound that is NaN selects nothing. */
function substring([text, start, length]: readonly [string, number, number?]): string {
  const from = Math.max(Math.round(start), 1);
  const end = length === undefined ? Number.POSITIVE_INFINITY : Math.round(start) + Math.round(length);
  const part = from < end ? charactersOf(text).slice(from - 1, end - 1) : '';
  return typeof part === 'string' ? part : part.join('');
}

function translate([text, from, to]: readonly [string, string, string]): string {
  const [originals, replacements] = [charactersOf(from), charactersOf(to)];
  return Array.from(text, (character) => {
    const index = originals.indexOf(character);
    return index < 0 ? character : (replacements[index] ?? '');
  }).join('');
}

/** The language may be set in the host, so this looks past the scope. */
function hasLanguage([[node], wanted]: readonly [NodeSet, string], { scope }: CallSite): boolean {
  const { tree } = scope;
  if (node === scope.root) return false;
  let element: XPathNode = scope.typeOf(node) === ELEMENT_NODE ? node : scope.parent(node);
  for (; element !== undefined; element = tree.parent(element)) {
    const language = tree.attribute(element, 'xml:lang');
    if (language !== undefined) return `${language}-`.toLowerCase().startsWith(`${wanted}-`.toLowerCase());
  }
  return false;
}

function sum([nodes]: readonly [NodeSet], { scope }: CallSite): number {
  return nodes.reduce<number>((total, node) => total + toNumber(scope, scope.stringValue(node)), 0);
}
