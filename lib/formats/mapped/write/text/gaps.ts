// A gap is the text between two tags: blanks, comments, instructions and character data.

import { isBlank, startOfBlanks } from '../../../../xml/characters.js';
import { MARKUP_TOKEN } from '../../../../xml/encode.js';
import type { SourceElement } from '../../document/source-document.js';

const NEWLINE = /\r\n?|\n/g;

/** The parts of a gap, in order, by what they belong to. */
export interface Gap {
  /** Comments on the rest of the line: they belong to the element before. */
  readonly trailing: string;
  /** What belongs to neither neighbour, such as a comment with a blank line below it. */
  readonly detached: string;
  readonly blank: string;
  /** Comments right above the element after: they belong to it. */
  readonly leading: string;
}

export function tokenize(gap: string): string[] {
  return gap.match(MARKUP_TOKEN) ?? [];
}

/** Whether a token is text or a CDATA section. */
export function isData(token: string): boolean {
  return !/^<(!--|\?)/.test(token);
}

function isComment(token: string | undefined): boolean {
  return token?.startsWith('<!--') ?? false;
}

export function countNewlines(text: string): number {
  return text.match(NEWLINE)?.length ?? 0;
}

/** A parser reads every kind of line end alike, so this changes no value. */
export function withNewline(markup: string, newline: string): string {
  return markup.replace(NEWLINE, newline);
}

/** `text` as it must be spelled after `tail`, so that the seam makes neither `]]>` nor one line end of two. */
export function continueText(tail: string, text: string): string {
  if (tail.endsWith('\r') && text.startsWith('\n')) return `\n${text}`;
  return (tail + text.slice(0, 2)).includes(']]>') ? text.replace('>', '&gt;') : text;
}

/** The blanks that follow the last line end. */
export function lastIndent(blank: string): string {
  return blank.slice(Math.max(blank.lastIndexOf('\n'), blank.lastIndexOf('\r')) + 1);
}

/** How many of `tokens` are comments, and blanks among them, that only a line end or the end tag follows. */
function countRestOfLine(tokens: readonly string[], mayMeetEndTag: boolean): number {
  const end = tokens.findIndex((token) => !isComment(token) && !/^[ \t]+$/.test(token));
  if (end < 0) return mayMeetEndTag ? tokens.findLastIndex(isComment) + 1 : 0;
  return /^[ \t]*[\r\n]/.test(tokens[end] as string) ? end : 0;
}

/** Divides the gap before the child at `index`. Comments on the line of the parent's tag stay there. */
export function divideGap(parent: SourceElement, index: number, gap: string): Gap {
  if (isBlank(gap)) return { trailing: '', detached: '', blank: gap, leading: '' };
  const tokens = tokenize(gap);
  // A comment before the end tag belongs to the last item only if that item has a line to itself.
  const endsItemsLine = index === parent.children.length && parent.children.at(-1)?.indent !== undefined;
  const restOfLine = countRestOfLine(tokens, endsItemsLine);

  let leadingStart = tokens.length;
  for (let at = tokens.length - 1; at >= restOfLine && index < parent.children.length; at--) {
    const token = tokens[at] as string;
    if (isComment(token)) leadingStart = at;
    else if (!isBlank(token) || countNewlines(token) > 1) break;
  }
  const trailingEnd = index === 0 ? 0 : restOfLine;
  const middle = tokens.slice(trailingEnd, leadingStart).join('');
  const blankStart = startOfBlanks(middle);
  return {
    trailing: tokens.slice(0, trailingEnd).join(''),
    detached: middle.slice(0, blankStart),
    blank: middle.slice(blankStart),
    leading: tokens.slice(leadingStart).join(''),
  };
}

/** `gap` with each of its lines indented anew. The insides of comments keep their indentation. */
export function reindent(gap: string, newline: string, indent: string): string {
  return gap.replace(MARKUP_TOKEN, (token) => {
    const lines = isBlank(token) ? countNewlines(token) : 0;
    return lines === 0 ? withNewline(token, newline) : newline.repeat(lines) + indent;
  });
}

export interface NewText {
  /** As it must stand between tags. */
  readonly printed: string;
  /** The same as a CDATA section, if one can carry it. */
  readonly section: string | undefined;
  /** Whether blanks around it mean nothing, so that the author's can stay. */
  readonly ignoresBlanks: boolean;
}

/** An element's gaps with `text` in place of all their character data. Comments and instructions stay. */
export function replaceText(gaps: readonly string[], text: NewText): string[] {
  const rows = gaps.map(tokenize);
  const isContent = (token: string): boolean => isData(token) && !isBlank(token);
  const row = rows.find((tokens) => tokens.some(isContent)) ?? (rows[0] as string[]);
  if (!row.some(isContent)) row.push('');
  const at = row.findIndex((token) => token === '' || isContent(token));
  const old = row[at] as string;

  for (const tokens of rows) {
    for (const [index, token] of tokens.entries()) {
      if (text.ignoresBlanks ? isContent(token) : isData(token)) tokens[index] = '';
    }
  }
  if (old.startsWith('<![')) row[at] = text.section ?? text.printed;
  else if (!text.ignoresBlanks || text.printed === '') row[at] = text.printed;
  else row[at] = old.slice(0, old.search(/[^ \t\r\n]|$/)) + text.printed + old.slice(startOfBlanks(old));
  return rows.map((tokens) => tokens.join(''));
}
