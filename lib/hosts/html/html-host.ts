import { toBytes } from '../../xml/decode.js';
import type { XmlInput } from '../../xml/dom.js';
import { type Limits, withinSize } from '../../xml/limits.js';
import { Lines } from '../../xml/lines.js';
import type { Span } from '../../xml/scan.js';
import { SourceText, type TextEdit } from '../../xml/source-text.js';
import type { ArchiveChange, TextHost } from '../text-host.js';
import { assertArchiveDecoded, decodePage } from './decode-page.js';
import { archivesInPage, type PageArchive } from './page-archives.js';
import { attributeOf, type PageNode, walkPage } from './page-tree.js';
import { CHARSET_BYTES, type ParsedPage, parsePage } from './parse-page.js';
import { BLOCK_START, blockContent } from './script-block.js';

/** The elements of a head that need no end tag. */
const VOID_TAGS = new Set(['base', 'basefont', 'bgsound', 'link', 'meta']);

/** An HTML page, which keeps each archive in a script block. */
export class HtmlHost implements TextHost {
  readonly noun = 'page';
  readonly archives: readonly PageArchive[];
  readonly #source: SourceText;
  readonly #page: ParsedPage;

  constructor(input: XmlInput, limits: Limits | undefined) {
    withinSize(typeof input === 'string' ? input : toBytes(input), limits);
    this.#source = new SourceText(input, decodePage(input));
    this.#page = parsePage(this.#source.text);
    const lines = new Lines(this.#source.text);
    this.archives = archivesInPage(this.#page.document).map((archive) => ({
      ...archive,
      read: () => assertArchiveDecoded(archive.read(), input, this.#source.encoding),
      position: lines.positionAt(this.#contentOf(archive.node).start),
    }));
  }

  change(changes: ReadonlyArray<ArchiveChange<PageArchive>>): string | Uint8Array {
    const edits = changes.map(({ previous, text }): TextEdit => {
      const content = blockContent(text);
      if (previous) {
        const span = this.#contentOf(previous.node);
        return { ...span, markup: span.end < this.#source.text.length ? content : `${content}</script>` };
      }
      const start = this.#page.offsetInPage(this.#placeForBlock());
      return { start, end: start, markup: `${BLOCK_START}${content}</script>` };
    });
    return this.#source.edit(edits);
  }

  /** From an element's start tag to its end tag, or else to the end of the page. */
  #contentOf(node: PageNode): Span {
    const { offsetInPage } = this.#page;
    const { startTag, endTag } = node.sourceCodeLocation ?? {};
    const end = endTag
      ? offsetInPage(endTag.endOffset) - (endTag.endOffset - endTag.startOffset)
      : this.#source.text.length;
    return { start: offsetInPage(startTag?.endOffset ?? 0), end };
  }

  /**
   * The end of the head's last whole element; or else the start of the head, written or implied. In the head, a
   * block matches none of the body's selectors, and no broken markup further on can swallow it.
   */
  #placeForBlock(): number {
    const html = childNamed(this.#page.document, 'html') as PageNode;
    const head = childNamed(html, 'head') as PageNode;
    const { text } = this.#source;
    const doctypeEnd = childNamed(this.#page.document, '#documentType')?.sourceCodeLocation?.endOffset ?? 0;
    const ends = [
      // These must stay first: the declaration may give the charset, and the doctype decides on quirks mode.
      /^<\?xml[^>]*>/.exec(text)?.[0].length,
      text[doctypeEnd - 1] === '>' ? doctypeEnd : 0,
      html.sourceCodeLocation?.startTag?.endOffset,
      head.sourceCodeLocation?.startTag?.endOffset,
      ...(head.childNodes ?? []).map(endOfWholeElement),
      this.#endOfCharset(),
    ];
    return ends.reduce<number>((last, end) => Math.max(last, end ?? 0), 0);
  }

  /** A block before the `meta` that gives the charset would push it out of the browser's sight. */
  #endOfCharset(): number | undefined {
    let end: number | undefined;
    walkPage(this.#page.document, (node) => {
      if (end !== undefined || (node.sourceCodeLocation?.startOffset ?? 0) > CHARSET_BYTES) return false;
      const hasCharset = attributeOf(node, 'charset') || /charset/i.test(attributeOf(node, 'content') ?? '');
      if (node.nodeName === 'meta' && hasCharset) end = endOfWholeElement(node);
      return true;
    });
    return end;
  }
}

function childNamed(parent: PageNode, name: string): PageNode | undefined {
  return parent.childNodes?.find(({ nodeName }) => nodeName === name);
}

function endOfWholeElement({ nodeName, sourceCodeLocation: location }: PageNode): number | undefined {
  // Where a `noscript` ends depends on whether scripts are on.
  if (nodeName === 'noscript') return undefined;
  return (VOID_TAGS.has(nodeName) ? location?.startTag : location?.endTag)?.endOffset;
}
