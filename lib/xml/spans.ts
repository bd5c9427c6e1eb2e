import type { Doctype } from './doctype.js';
import type { Node } from './dom.js';
import type { Limits } from './limits.js';
import { DomBuilder } from './parse-document.js';
import { type ScannedTag, type Span, scanXml } from './scan.js';

/** The DOM of a text, and where each element's tags stand in it, so that the text can be spliced. */
export class SpannedDocument extends DomBuilder {
  readonly tags = new Map<Node, { readonly open: Span; close: Span }>();
  declarations: Doctype['attributes'] = new Map();

  constructor(text: string, limits: Limits | undefined) {
    super(text);
    scanXml(text, this, limits);
  }

  override open(tag: ScannedTag): void {
    super.open(tag);
    const span = { start: tag.start, end: tag.end };
    this.tags.set(this.current, { open: span, close: span });
  }

  override close(span: Span): void {
    (this.tags.get(this.current) as { close: Span }).close = span;
    super.close(span);
  }

  override doctype(doctype: Doctype): void {
    super.doctype(doctype);
    this.declarations = doctype.attributes;
  }
}
