import type { Doctype } from './doctype.js';
import type { Node } from './dom.js';
import { DomBuilder } from './parse-document.js';
import type { ScannedTag, Span } from './scan.js';

/** Builds a document, and notes where each element's tags stand in its text, so that the text can be spliced. */
export class SpanningBuilder extends DomBuilder {
  readonly tags = new Map<Node, { readonly open: Span; close: Span }>();
  declarations: Doctype['attributes'] = new Map();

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
