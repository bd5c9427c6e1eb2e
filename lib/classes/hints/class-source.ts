import { membersIn } from './method-source.js';
import { captures, spell, type Token, tokenize } from './tokens.js';

const MODIFIERS = new Set(['get', 'set', 'async', '*', 'accessor']);
/** What esbuild and Babel, and then tsc, put in a constructor for a private member when the target has none. */
const LOWERED_PRIVATE =
  /(?:__privateAdd|_classPrivate\w+InitSpec) \( this , _?(\S+)|\b_(?=\w+_\w)[^_\s]*_(\w+) \. (?:set|add) \( this [,)]/g;

export type ClassSource = ReturnType<typeof analyze>;

const sources = new WeakMap<object, ClassSource>();

export function readClassSource(type: object): ClassSource {
  if (!sources.has(type)) sources.set(type, analyze(tokenize(type)));
  return sources.get(type) as ClassSource;
}

function analyze(tokens: Token[]) {
  const { fields, methods, constructorTokens } = readMembers(tokens);
  const code = spell(constructorTokens);
  const lowered = captures(code, LOWERED_PRIVATE);
  const loweredFields = lowered.filter((name) => !/(^|_)(instances|brand)\d*$/.test(name));
  const parameters = readParameters(constructorTokens);
  const forwardsArguments = code === '' || / super \( \.\.\. \S+ \)/.test(code);
  const takesAnyArguments = !forwardsArguments && /\( \.\.\. |arguments /.test(code);
  return {
    ...parameters,
    /** Private instance fields, with their `#`. */
    privateFields: [...fields.filter(isPrivate), ...loweredFields.map((name) => `#${name}`)],
    /** Whether instances have any private member, and so can only come from the constructor. */
    hasPrivateMembers: lowered.length > 0 || [...fields, ...methods].some(isPrivate),
    /** The fields that the class declares or its constructor assigns. */
    initializedFields: [...fields, ...captures(code, /this \. (\S+) = |\( this , ["'](\S+)["']/g)],
    /** Whether the base class's constructor gets just the arguments that this one was given. */
    forwardsArguments,
    freezesItself: /[fF]reeze \( this \)/.test(code),
    /** Whether its constructor may need arguments although its `length` is 0. */
    mayNeedArguments: parameters.computesFromArguments || takesAnyArguments || / throw /.test(code),
    /** The members of `this` that its constructor names. */
    constructorUses: membersIn(code),
    /** The same, where filling or freezing the instance does not count as passing it on. */
    usesBesidesFilling: membersIn(code.replace(/(?<![=(] )Object \. (assign|freeze|seal) \( this [,)]/g, '')),
    /** Whether its constructor copies in properties that its source may not name. */
    assignsInBulk: /Object \. assign \( this ,/.test(code),
  };
}

export const isPrivate = (name: string): boolean => name[0] === '#';

/** The instance members of a `class`. A `function` is all constructor. */
function readMembers(tokens: Token[]): { fields: string[]; methods: string[]; constructorTokens: Token[] } {
  const [fields, methods]: [string[], string[]] = [[], []];
  if (tokens[0]?.text !== 'class') return { fields, methods, constructorTokens: tokens };
  let constructorTokens: Token[] = [];
  const body = tokens.slice(tokens.findLastIndex(({ text, depth }) => text === '{' && depth === 0));
  for (const [index, { text, isWord, depth }] of body.entries()) {
    if (depth !== 1 || !isWord) continue;
    let start = index;
    while (MODIFIERS.has(body[start - 1]?.text ?? '')) start--;
    const [before, next] = [body[start - 1], body[index + 1]] as [Token, Token];
    const endsMember = before.isWord || !/^[-+*/%&|^<>=!?:.,~]+$/.test(before.text);
    const isMember = '{;}'.includes(before.text) || ((body[start] as Token).startsLine && endsMember);
    if (!isMember || before.text === 'static' || text === 'static') continue;

    const isField = next.text !== '(' && ('=;}'.includes(next.text) || next.startsLine);
    (isField ? fields : methods).push(text);
    if (text !== 'constructor') continue;
    const end = body.findIndex((token, at) => at > index && token.text === '}' && token.depth === 1);
    constructorTokens = body.slice(index, end);
  }
  return { fields, methods, constructorTokens };
}

function readParameters(tokens: Token[]) {
  const open = tokens.findIndex(({ text }) => text === '(');
  const depth = tokens[open]?.depth ?? 0;
  const close = tokens.findIndex((token, at) => at > open && token.depth === depth);
  // A destructured parameter shows as its opening bracket.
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
  return {
    /** For each parameter of its constructor, the member of `this` that it is assigned to as it is. */
    storedParameters: names.map((name) => stored.get(name)),
    /** Whether its constructor does more with a parameter than store it, or hand it to `super`. */
    computesFromArguments: names.some(
      (name) => '{['.includes(name) || (name !== '...' && rest.includes(name)),
    ),
  };
}
