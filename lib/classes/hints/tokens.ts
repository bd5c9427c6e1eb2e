import jsTokens from 'js-tokens';

// JavaScript has no reflection for private members, or for what a function does, so this folder reads source text.
// A compiler may have rewritten that text, so each answer is a hint. Only `verify` gives proof.

export interface Token {
  readonly text: string;
  readonly isWord: boolean;
  readonly startsLine: boolean;
  /** How many brackets are open around it. */
  readonly depth: number;
}

export const sourceTextOf = (code: object): string => Function.prototype.toString.call(code);

export function tokenize(code: object): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  let startsLine = false;
  for (const { type, value } of jsTokens(sourceTextOf(code))) {
    if (type === 'LineTerminatorSequence') startsLine = true;
    if (/WhiteSpace|Comment|LineTerminatorSequence/.test(type)) continue;
    if (type === 'TemplateTail' || (type === 'Punctuator' && ')]}'.includes(value))) depth--;
    // Literals lose their blanks, so that nothing inside one can pass for code in `spell`.
    tokens.push({ text: value.replace(/\s/g, '\0'), isWord: type.includes('Identifier'), startsLine, depth });
    if (type === 'TemplateHead' || (type === 'Punctuator' && '([{'.includes(value))) depth++;
    startsLine = false;
  }
  return tokens;
}

/** The tokens with one blank between each two, for patterns to match. */
export const spell = (tokens: readonly Token[]): string => tokens.map(({ text }) => text).join(' ');

/** For each match of `pattern`, what the first of its groups that matched holds. */
export function captures(code: string, pattern: RegExp): string[] {
  return Array.from(code.matchAll(pattern), (match) => match.slice(1).find(Boolean) as string);
}

export function isNativeCode(code: object): boolean {
  return /\{\s*\[native code\]\s*\}\s*$/.test(sourceTextOf(code));
}
