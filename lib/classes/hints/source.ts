import jsTokens from 'js-tokens';

// JavaScript has no reflection for private members, so we read what a class's own source says.

export interface ClassSource {
  /** Private instance fields, with their `#`. */
  readonly privateFields: string[];
  /** Whether instances have any private member, and so can only come from the constructor. */
  hasPrivateMembers: boolean;
  /** Public fields that the class declares or its constructor assigns. */
  readonly initializedFields: string[];
  /** Whether the base class's constructor gets just the arguments that this one was given. */
  forwardsArguments: boolean;
  freezesItself: boolean;
  /** Whether its constructor may need arguments although its `length` is 0. */
  mayNeedArguments: boolean;
  /** The members of `this` that its constructor names. */
  constructorUses: string[];
  /** For each parameter of its constructor, the member of `this` that is plainly given it. */
  storedParameters: Array<string | undefined>;
  /** Whether its constructor does more with a parameter than store it, or hand it to `super`. */
  computesFromArguments: boolean;
  /** Whether its constructor copies in properties that its source may not name. */
  assignsInBulk: boolean;
}

const INSIGNIFICANT = /WhiteSpace|Comment|LineTerminatorSequence/;
const MODIFIERS = new Set(['get', 'set', 'async', '*', 'accessor']);
/** What compilers put in a constructor for a private member, when they target engines that have none. */
const LOWERED_PRIVATE =
  /(?:__privateAdd|_classPrivate\w+InitSpec) \( this , (\S+)|\b(_\w+_\w+) \. (?:set|add) \( this [,)]/g;

interface Token {
  readonly text: string;
  readonly isWord: boolean;
  readonly startsLine: boolean;
  /** How many brackets are open around it. */
  readonly depth: number;
}

function tokenize(code: object): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  let startsLine = false;
  for (const { type, value } of jsTokens(Function.prototype.toString.call(code))) {
    if (type === 'LineTerminatorSequence') startsLine = true;
    if (INSIGNIFICANT.test(type)) continue;
    if (type === 'TemplateTail' || (type === 'Punctuator' && ')]}'.includes(value))) depth--;
    const isWord = type === 'IdentifierName' || type === 'PrivateIdentifier';
    // Literals lose their blanks, so that nothing inside one can pass for code in `spell`.
    tokens.push({ text: value.replace(/\s/g, '\0'), isWord, startsLine, depth });
    if (type === 'TemplateHead' || (type === 'Punctuator' && '([{'.includes(value))) depth++;
    startsLine = false;
  }
  return tokens;
}

function spell(tokens: Token[]): string {
  return tokens.map(({ text }) => text).join(' ');
}

const sources = new WeakMap<object, ClassSource>();

export function readClassSource(type: object): ClassSource {
  let source = sources.get(type);
  if (!source) {
    source = {
      privateFields: [],
      hasPrivateMembers: false,
      initializedFields: [],
      forwardsArguments: true,
      freezesItself: false,
      mayNeedArguments: false,
      constructorUses: [],
      storedParameters: [],
      computesFromArguments: false,
      assignsInBulk: false,
    };
    const tokens = tokenize(type);
    if (tokens[0]?.text === 'class') readMembers(tokens, source);
    else readConstructor(tokens, source);
    sources.set(type, source);
  }
  return source;
}

function readMembers(tokens: Token[], source: ClassSource): void {
  const body = tokens.slice(tokens.findLastIndex(({ text, depth }) => text === '{' && depth === 0));
  for (const [index, { text, isWord, depth }] of body.entries()) {
    if (depth !== 1 || !isWord) continue;
    let start = index;
    while (MODIFIERS.has(body[start - 1]?.text ?? '')) start--;
    const before = body[start - 1] as Token;
    const next = body[index + 1] as Token;
    const endsMember = before.isWord || !/^[-+*/%&|^<>=!?:.,~]+$/.test(before.text);
    const isMember = '{;}'.includes(before.text) || ((body[start] as Token).startsLine && endsMember);
    if (!isMember || before.text === 'static' || text === 'static') continue;

    const isField = next.text !== '(' && ('=;}'.includes(next.text) || next.startsLine);
    if (text.startsWith('#')) {
      source.hasPrivateMembers = true;
      if (isField) source.privateFields.push(text);
    } else if (isField) source.initializedFields.push(text);
    else if (text === 'constructor') {
      const end = body.findIndex((token, at) => at > index && token.text === '}' && token.depth === 1);
      readConstructor(body.slice(index, end), source);
    }
  }
}

function readConstructor(tokens: Token[], source: ClassSource): void {
  const code = spell(tokens);
  readParameters(tokens, source);
  source.forwardsArguments = / super \( \.\.\. \S+ \)/.test(code);
  source.mayNeedArguments =
    source.computesFromArguments ||
    / throw /.test(code) ||
    (!source.forwardsArguments && /\( \.\.\. |arguments /.test(code));
  source.assignsInBulk = /Object \. assign \( this ,/.test(code);
  source.constructorUses = membersIn(code);
  source.freezesItself = /[fF]reeze \( this \)/.test(code);
  for (const [, assigned, defined] of code.matchAll(/this \. ([^#\s]\S*) = |\( this , ["'](\S+)["']/g)) {
    source.initializedFields.push((assigned ?? defined) as string);
  }
  for (const [, added, set] of code.matchAll(LOWERED_PRIVATE)) {
    const holder = (added ?? set) as string;
    source.hasPrivateMembers = true;
    if (/_(instances|brand)\d*$/.test(holder)) continue;
    source.privateFields.push(`#${holder.replace(added ? /^_/ : /^_[^_]+_/, '')}`);
  }
}

function readParameters(tokens: Token[], source: ClassSource): void {
  const open = tokens.findIndex(({ text }) => text === '(');
  const depth = tokens[open]?.depth ?? 0;
  const close = tokens.findIndex((token, at) => at > open && token.depth === depth);
  // A parameter that is taken apart shows as its bracket.
  const names = tokens
    .slice(open + 1, close)
    .filter((token, at) => token.depth === depth + 1 && ['(', ','].includes(tokens[open + at]?.text ?? ''))
    .map(({ text }) => text);
  const stored = new Map<string, string>();
  const rest = `${spell(tokens.slice(close + 1))} `
    .replace(/this \. (\S+) = (\S+) (?=[;,}]|this |Object |$)/g, (_, member, name) => {
      stored.set(name, member);
      return '';
    })
    .replace(/super \( [\w$, ]*\)|\. \S+/g, '')
    .split(' ');
  source.storedParameters = names.map((name) => stored.get(name));
  source.computesFromArguments = names.some(
    (name) => '{['.includes(name) || (name !== '...' && rest.includes(name)),
  );
}

/** Whether a method calls the one of this name that it overrides. */
export function callsSuper(method: object, name: string): boolean {
  return new RegExp(`\\b(super \\. ${name}\\b|prototype \\. ${name} \\. (call|apply))`).test(
    spell(tokenize(method)),
  );
}

/** Whether a read hook asks for a value in order, with no branch that could spare it. */
export function alwaysReadsValues(hook: object): boolean {
  const code = spell(tokenize(hook));
  const input = /\( (\S+) \)/.exec(code)?.[1];
  const reads = /(\S+) \. read(?:Object|Boolean|Byte|Short|Char|Int|Long|Float|Double|String) \(/g;
  const hasBranch = / (if|while|for|switch|try|\?|&&|\|\||\?\?|=>)=? /.test(code);
  return !hasBranch && [...code.matchAll(reads)].some(([, receiver]) => receiver === input);
}

function membersIn(code: string): string[] {
  return Array.from(code.matchAll(/\bthis(?: \. (\S+))?/g), ([, name]) => name ?? 'this');
}

/** The members of `this` that a method names, and `this` itself where the method hands it on. */
export function membersUsed(method: object): string[] {
  return membersIn(spell(tokenize(method)));
}

/** Among the members that a method uses, stands for `this` itself, where the method hands it on or indexes it. */
export const THIS = 'this';

/** The members of `this` that these methods name, and those named by the methods and getters that they use. */
export function membersReached(prototype: object, methods: readonly string[]): Set<string> {
  const reached = new Set(methods);
  for (const name of reached) {
    for (let at = prototype; at && name !== 'constructor'; at = Object.getPrototypeOf(at)) {
      const { value, get, set } = Object.getOwnPropertyDescriptor(at, name) ?? {};
      for (const method of [value, get, set].filter((code) => typeof code === 'function')) {
        const code = spell(tokenize(method))
          .replace(/\{ ([^{}.]*) \} = this (?![.[])/g, (_, names) => names.replace(/[\w$]+/g, 'this . $&'))
          .replace(/return this (?![.[])/g, '')
          .replace(/super \./g, 'this .')
          // What a private method uses cannot be seen.
          .replace(/this \. #\S+ \(/g, 'this (');
        for (const member of membersIn(code)) reached.add(member);
      }
    }
  }
  return reached;
}

/** The members of `this` that a method assigns, counts with, or adds to. */
export function membersChanged(method: object): string[] {
  const changes =
    /(?:\+\+|--) this \. (\S+)|this \. (\S+) (?:[-+*/|&]?=|\+\+|--|\. (?:push|unshift|add|set) \() /g;
  return Array.from(
    spell(tokenize(method)).matchAll(changes),
    ([, before, after]) => (before ?? after) as string,
  );
}

/** The collections of `this` that a method adds to without starting them afresh. */
export function membersExtended(method: object): string[] {
  const assigned = membersAssigned(method);
  const additions = spell(tokenize(method)).matchAll(/this \. (\S+) \. (?:push|unshift|add|set) \(/g);
  return Array.from(additions, ([, name]) => name as string).filter((name) => !assigned.includes(name));
}

/** The members of `this` that a method assigns or clears on every run, before it does anything else with them. */
export function membersAssigned(method: object): string[] {
  const tokens = tokenize(method);
  const isAssigned = new Map<string, boolean>();
  let isConditional = false;
  for (const [index, { text, depth }] of tokens.entries()) {
    if (depth === 1 && /^(if|else|for|while|\?|&&|\|\|)$/.test(text)) isConditional = true;
    else if (depth === 1 && (text === ';' || text === '}')) isConditional = false;
    const use =
      text === 'this'
        ? /^\. (\S+)( = | \. clear \(| \. length = 0)?/.exec(spell(tokens.slice(index + 1, index + 8)))
        : null;
    if (use && !isAssigned.has(use[1] as string)) {
      isAssigned.set(use[1] as string, use[2] !== undefined && depth === 1 && !isConditional);
    }
  }
  return [...isAssigned.keys()].filter((name) => isAssigned.get(name));
}

export function isNativeCode(code: object): boolean {
  return /\{\s*\[native code\]\s*\}\s*$/.test(Function.prototype.toString.call(code));
}
