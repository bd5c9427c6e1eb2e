import { printAttributeValue } from '../xml/characters.js';
import type { Element } from '../xml/dom.js';
import { printNode } from '../xml/serialize.js';

/** Lines of markup, to be indented where they land. Each starts with a LEVEL for each level of its own. */
export type Lines = readonly string[];

/** No XML holds this character, so indentation is never mistaken for the blanks in a string. */
const LEVEL = '\0';

export function attribute(name: string, value: string): string {
  return ` ${name}="${printAttributeValue(value)}"`;
}

export function element(tag: string, attributes: string, children: Lines = []): Lines {
  if (children.length === 0) return [`<${tag}${attributes}/>`];
  return [`<${tag}${attributes}>`, ...children.map((line) => LEVEL + line), `</${tag}>`];
}

export function linesOf(
  root: Element,
  mayIndent: (element: Element, isParentIndented: boolean) => boolean,
): Lines {
  const text = printNode(root, { indent: LEVEL, mayIndent });
  return text.split(new RegExp(`\\n(?=${LEVEL}|</[^<]+>$)`));
}

/** Each line with a line end and `margin` before it. With no `indent`, all run together. */
export function printLines(lines: Lines, margin: string, indent: string): string {
  const lead = indent && `\n${margin}`;
  return lines.map((line) => `${lead}${line.replaceAll(LEVEL, indent)}`).join('');
}
