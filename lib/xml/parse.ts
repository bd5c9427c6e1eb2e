import type { Position } from '../errors/error.js';
import { decodeXml } from './decode.js';
import type { Doctype } from './doctype.js';
import { createDocument, type Document, type Node, type XmlInput } from './dom.js';
import type { Limits } from './limits.js';
import { Lines } from './lines.js';
import { type ScanHandler, type Span, type StartTag, scanXml } from './scan.js';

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

/** @internal Where `node` stood in its text, if its parser recorded that. */
export function positionOf(node: Node): Position | undefined {
  return node.lineNumber === undefined
    ? undefined
    : { line: node.lineNumber, column: node.columnNumber ?? 1 };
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

  open({ name, namespace, attributes, start }: StartTag): void {
    const { document } = this;
    // The scanner has checked the names, and the plain calls do not check them again.
    const element =
      namespace === null ? document.createElement(name) : document.createElementNS(namespace, name);
    for (const { name, namespace, value } of attributes) {
      // `setAttribute` would search all the others first.
      const attribute =
        namespace === null ? document.createAttribute(name) : document.createAttributeNS(namespace, name);
      attribute.value = attribute.nodeValue = value;
      element.setAttributeNode(attribute);
    }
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
    // xmldom creates these nodes, but will not append them.
    const placeholder = this.current.appendChild(this.document.createTextNode(''));
    Object.setPrototypeOf(placeholder, Object.getPrototypeOf(this.document.createEntityReference('x')));
    Object.assign(placeholder, { nodeName: name });
  }

  doctype({ name, publicId, systemId, internalSubset }: Doctype): void {
    const node = this.document.implementation.createDocumentType(name, publicId, systemId, internalSubset);
    Object.assign(node, { ownerDocument: this.document });
    Object.assign(this.document, { doctype: this.document.appendChild(node) });
  }
}
