import { decodeXml } from './decode.js';
import type { Doctype } from './doctype.js';
import type { Document, Node, XmlInput } from './dom.js';
import type { Limits } from './limits.js';
import { Lines } from './lines.js';
import { type ScanHandler, type ScannedTag, type Span, scanXml } from './scan.js';
import { addAttribute, appendDoctype, appendEntityReference, createDocument } from './xmldom.js';

export interface ParseOptions {
  limits?: Limits | undefined;
}

/** Parses XML text or bytes strictly into an xmldom Document. Nothing external is fetched or opened. */
export function parseDocument(input: XmlInput, options?: ParseOptions): Document {
  const { text } = decodeXml(input, options?.limits);
  const builder = new DomBuilder(text);
  scanXml(text, builder, options?.limits);
  return builder.document;
}

/** @internal Builds a document from the scanner's events. */
export class DomBuilder implements ScanHandler {
  readonly document: Document = createDocument();
  /** The open element, or the document. */
  current: Node = this.document;
  readonly #lines: Lines;

  constructor(text: string) {
    this.#lines = new Lines(text);
  }

  open({ name, namespace, attributes, start }: ScannedTag): void {
    const { document } = this;
    // The scanner has checked the names, and the plain calls do not check them again.
    const element =
      namespace === null ? document.createElement(name) : document.createElementNS(namespace, name);
    for (const { name, namespace, value } of attributes) addAttribute(element, namespace, name, value);
    const { line, column } = this.#lines.positionAt(start);
    element.lineNumber = line;
    element.columnNumber = column;
    this.current = this.current.appendChild(element);
  }

  close(_span: Span): void {
    this.current = this.current.parentNode as Node;
  }

  text(text: string): void {
    this.current.appendChild(this.document.createTextNode(text));
  }

  cdata(text: string): void {
    this.current.appendChild(this.document.createCDATASection(text));
  }

  comment(text: string): void {
    this.current.appendChild(this.document.createComment(text));
  }

  instruction(target: string, body: string): void {
    this.current.appendChild(this.document.createProcessingInstruction(target, body));
  }

  unreadEntity(name: string): void {
    appendEntityReference(this.current, name);
  }

  doctype({ name, publicId, systemId, internalSubset }: Doctype): void {
    const node = this.document.implementation.createDocumentType(name, publicId, systemId, internalSubset);
    appendDoctype(this.document, node);
  }
}
