import { prototypeChain } from '../properties.js';
import { captures, isNativeCode, spell, tokenize } from './tokens.js';

/** Stands among the members that a method uses where it passes `this` on, and so may use any. */
export const THIS = 'this';

const codeOf = (method: object): string => spell(tokenize(method));

export const membersIn = (code: string): string[] => captures(code, /\bthis \. (\S+)|\b(this)/g);

/** The members of `this` that a method names. */
export const membersUsed = (method: object): string[] => membersIn(codeOf(method));

/** The same for a function's first argument. */
export function membersOfArgument(taker: object): string[] {
  const [, name, body] = /^(?:[\w$ ]*\( )?([\w$]+) .*?(?:=>|\) \{)(.*)/.exec(codeOf(taker)) ?? [];
  if (body === undefined || isNativeCode(taker)) return [THIS];
  return membersIn(body.replace(/(?<!\.) (\S+)/g, (token, word) => (word === name ? ' this' : token)));
}

/** The method, or the getter and the setter, that a property holds. */
export function functionsOf({ value, get, set }: PropertyDescriptor = {}): object[] {
  return [value, get, set].filter((code) => typeof code === 'function');
}

/** The members of `this` that these methods name, and those named by the methods and getters that they use. */
export function membersReached(prototype: object, methods: readonly string[]): Set<string> {
  const reached = new Set(methods);
  for (const name of reached) {
    const holders = name === 'constructor' ? [] : prototypeChain(prototype);
    for (const method of holders.flatMap((at) => functionsOf(Object.getOwnPropertyDescriptor(at, name)))) {
      const code = codeOf(method)
        .replace(/\{ ([^{}.]*) \} = this (?![.[])/g, (_, names) => names.replace(/[\w$]+/g, 'this . $&'))
        .replace(/return this (?![.[])/g, '')
        .replace(/super \./g, 'this .')
        // What a private method uses cannot be seen.
        .replace(/this \. #\S+ \(/g, 'this (');
      for (const member of membersIn(code)) reached.add(member);
    }
  }
  return reached;
}

/** Whether a method calls the one of this name that it overrides. */
export function callsSuper(method: object, name: string): boolean {
  return new RegExp(`\\b(super \\. ${name}\\b|prototype \\. ${name} \\. (call|apply))`).test(codeOf(method));
}

/** Whether a read hook asks for a value in order, with no branch that could spare it. */
export function alwaysReadsValues(hook: object): boolean {
  const code = codeOf(hook);
  const reads = /(\S+) \. read(?:Object|Boolean|Byte|Short|Char|Int|Long|Float|Double|String) \(/g;
  const hasBranch = / (if|while|for|switch|try|\?|&&|\|\||\?\?|=>)=? /.test(code);
  return !hasBranch && captures(code, reads).includes(/\( (\S+) \)/.exec(code)?.[1] ?? '');
}

/** The members of `this` that a method assigns, counts with, or adds to. */
export function membersChanged(method: object): string[] {
  const changes =
    /(?:\+\+|--) this \. (\S+)|this \. (\S+) (?:[-+*/|&]?=|\+\+|--|\. (?:push|unshift|add|set) \() /g;
  return captures(codeOf(method), changes);
}

/** The collections of `this` that a method adds to without starting them afresh. */
export function membersExtended(method: object): string[] {
  const assigned = membersAssigned(method);
  const extended = captures(codeOf(method), /this \. (\S+) \. (?:push|unshift|add|set) \(/g);
  return extended.filter((name) => !assigned.includes(name));
}

/** The members of `this` that a method assigns or clears on every run, before it does anything else with them. */
export function membersAssigned(method: object): string[] {
  const tokens = tokenize(method);
  const isAssigned = new Map<string, boolean>();
  let isConditional = false;
  for (const [index, { text, depth }] of tokens.entries()) {
    if (depth === 1 && /^(if|else|for|while|\?|&&|\|\|)$/.test(text)) isConditional = true;
    else if (depth === 1 && (text === ';' || text === '}')) isConditional = false;
    const use = text === 'this' ? spell(tokens.slice(index + 1, index + 8)) : '';
    const [, name, assignment] = /^\. (\S+)( = | \. clear \(| \. length = 0)?/.exec(use) ?? [];
    if (name && !isAssigned.has(name))
      isAssigned.set(name, Boolean(assignment) && depth === 1 && !isConditional);
  }
  return [...isAssigned.keys()].filter((name) => isAssigned.get(name));
}
