import { defaultTreeAdapter, type DefaultTreeAdapterTypes as Parse5, parse } from 'parse5';
import type { Span } from '../../xml/scan.js';
import { isHtml, type PageNode, walkPage } from './page-tree.js';
import { BLOCK_START } from './script-block.js';

/** Outside the head, a charset counts only within so many bytes of the start. */
export const CHARSET_BYTES = 1024;

export interface ParsedPage {
  /** It may end early, where no archive can follow. */
  readonly document: PageNode;
  /** Turns an offset in a node's location into one in the page. That of a block's content gives its start. */
  offsetInPage(offset: number): number;
}

/**
 * parse5 builds a script's text a character at a time, which takes dozens of bytes for each. So what looks like one of
 * our blocks is emptied first, and refilled once parse5 has confirmed that it is a block. If not, the whole is parsed.
 */
export function parsePage(text: string): ParsedPage {
  return parseWithout(text, likelyBlocks(text)) ?? (parseWithout(text, []) as ParsedPage);
}

/** The contents of blocks as we write them. With no other script tag inside, nothing can move their end. */
function likelyBlocks(text: string): Span[] {
  const tags = Array.from(text.matchAll(/<\/?script/gi), ({ index }) => index);
  return tags.flatMap((at, index) => {
    const end = tags[index + 1];
    const isBlock =
      end !== undefined && text.startsWith(BLOCK_START, at) && text.startsWith('</script>', end);
    return isBlock ? { start: at + BLOCK_START.length, end } : [];
  });
}

function parseWithout(text: string, contents: readonly Span[]): ParsedPage | undefined {
  /** Each content, by its offset in the shortened text. */
  const omitted = new Map<number, string>();
  let [shortened, done] = ['', 0];
  for (const { start, end } of contents) {
    shortened += text.slice(done, start);
    omitted.set(shortened.length, text.slice(start, end));
    done = end;
  }
  shortened += text.slice(done);

  const mayHoldOthers = /objectarchive/i.test(shortened);
  const document = parseUpTo(shortened, mayHoldOthers ? Infinity : ([...omitted.keys()].at(-1) ?? 0));
  let refilled = 0;
  walkPage(document, (node) => {
    const element = node as Parse5.Element;
    if (mayHoldOthers && node.tagName && !isHtml(node)) restoreCase(element, shortened);
    const isScript = node.nodeName === 'script' && isHtml(node);
    const content = isScript ? omitted.get(node.sourceCodeLocation?.startTag?.endOffset ?? -1) : undefined;
    if (content === undefined) return true;
    defaultTreeAdapter.insertText(element, content);
    refilled++;
    return false;
  });
  const offsetInPage = (offset: number): number =>
    [...omitted].reduce((sum, [at, { length }]) => (at < offset ? sum + length : sum), offset);
  return refilled === omitted.size ? { document, offsetInPage } : undefined;
}

/** The parser lowers the case of names, but the text still has it. Attributes also get their prefixes back. */
function restoreCase(element: Parse5.Element, text: string): void {
  const spelled = (name: string, offset: number | undefined): string => {
    const written = offset === undefined ? '' : text.slice(offset, offset + name.length);
    return written.toLowerCase() === name.toLowerCase() ? written : name;
  };
  const { startOffset = 0, attrs } = element.sourceCodeLocation ?? {};
  element.tagName = spelled(element.tagName, startOffset + '<'.length);
  for (const attribute of element.attrs) {
    const name = attribute.prefix ? `${attribute.prefix}:${attribute.name}` : attribute.name;
    attribute.name = spelled(name, attrs?.[name.toLowerCase()]?.startOffset);
  }
}

/**
 * Parses the head and the charset, and the body as far as `offset`. The rest would cost most of the time, and with
 * thousands of elements left open, time that grows with its square.
 */
function parseUpTo(text: string, offset: number): Parse5.Document {
  const document = defaultTreeAdapter.createDocument();
  const enough = Symbol('enough');
  let isInBody = false;
  const onItemPush = ({ tagName, sourceCodeLocation }: Parse5.Element): void => {
    if (isInBody && (sourceCodeLocation?.startOffset ?? 0) > Math.max(offset, CHARSET_BYTES)) throw enough;
    isInBody ||= tagName === 'body';
  };
  try {
    const treeAdapter = { ...defaultTreeAdapter, createDocument: () => document, onItemPush };
    parse(text, { sourceCodeLocationInfo: true, treeAdapter });
  } catch (thrown) {
    if (thrown !== enough) throw thrown;
  }
  return document;
}
