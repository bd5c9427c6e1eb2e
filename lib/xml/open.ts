import { type ErrorCode, quote, XmlArchiveError } from '../errors/error.js';
import { decodeXml } from './decode.js';
import { type Element, firstElement, isElement, isNode, type Source, type XmlInput } from './dom.js';
import type { Limits } from './limits.js';
import { remedyFor } from './other-formats.js';
import { parseTable } from './parse-table.js';
import { domTree, type Tree } from './tree.js';

/**
 * The root element of a DOM, or else the decoded text, which is not parsed yet.
 * `code` is the entry point's error code for a source that is plainly no XML.
 */
export function openXml(source: Source, code: ErrorCode, limits: Limits | undefined): Element | string {
  if (!isNode(source)) return assertXml(decodeXml(source as XmlInput, limits).text, code);
  return (isElement(source) ? source : firstElement(source)) ?? refuse('no element', code);
}

/** The same source as a tree: its own DOM if it has one, and else a compact table. */
export function openTree(
  source: Source,
  code: ErrorCode,
  limits: Limits | undefined,
): { tree: Tree<unknown>; root: unknown } {
  const opened = openXml(source, code, limits);
  if (typeof opened !== 'string') return { tree: domTree, root: opened };
  const table = parseTable(opened, limits);
  return { tree: table, root: table.root };
}

/** Returns `text`, or says what it is instead of XML, which helps more than a parser's complaint. */
export function assertXml(text: string, code: ErrorCode): string {
  const start = text.search(/\S/);
  if (text[start] === '<') return text;
  if (start < 0) refuse('an empty text', code, text);
  const kind = '{['.includes(text.charAt(start)) ? 'JSON' : 'text';
  refuse(`${kind} that starts ${quote(text.slice(start, start + 30))}`, code, text);
}

function refuse(found: string, code: ErrorCode, text?: string): never {
  const remedy = 'Pass XML text or its bytes. To read a file, pass its contents rather than the file name.';
  throw new XmlArchiveError(code, `expected XML, but found ${found}`, {
    line: text === undefined ? undefined : 1,
    remedy: remedyFor(text ?? '', remedy),
  });
}
