import type { Position } from '../errors/error.js';
import type { Attr, Document, Element, Node } from './xmldom.js';

export type { Attr, Document, DocumentType, Element, Node } from './xmldom.js';

/** A node of any W3C DOM. Structural, since xmldom's types and a browser's reject each other. */
export interface DomNode {
  readonly nodeType: number;
  readonly nodeName: string;
}

/** XML text, or its bytes. */
export type XmlInput = string | Uint8Array | ArrayBuffer;

/** A Document, an Element, XML text, or its bytes. */
export type Source = DomNode | XmlInput;

export const ELEMENT_NODE = 1;
export const ATTRIBUTE_NODE = 2;
export const TEXT_NODE = 3;
export const CDATA_NODE = 4;
export const ENTITY_REFERENCE_NODE = 5;
export const INSTRUCTION_NODE = 7;
export const COMMENT_NODE = 8;
export const DOCUMENT_NODE = 9;
export const DOCTYPE_NODE = 10;

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';

export function isNode(value: unknown): value is Node {
  return typeof value === 'object' && value !== null && typeof (value as DomNode).nodeType === 'number';
}

export function isElement(node: DomNode | null | undefined): node is Element {
  return node?.nodeType === ELEMENT_NODE;
}

export function isText(node: DomNode): boolean {
  return isTextType(node.nodeType);
}

export function isTextType(nodeType: number): boolean {
  return nodeType === TEXT_NODE || nodeType === CDATA_NODE;
}

export function documentOf(node: Node): Document {
  return node.nodeType === DOCUMENT_NODE ? (node as Document) : (node.ownerDocument as Document);
}

/** Where `node` stood in its text, if its parser recorded that. */
export function positionOf({ lineNumber, columnNumber = 1 }: Node): Position | undefined {
  return lineNumber === undefined ? undefined : { line: lineNumber, column: columnNumber };
}

function elementFrom(start: Node | null): Element | undefined {
  let node = start;
  while (node !== null && node.nodeType !== ELEMENT_NODE) node = node.nextSibling;
  return (node as Element | null) ?? undefined;
}

export function firstElement(parent: Node): Element | undefined {
  return elementFrom(parent.firstChild);
}

export function nextElement(node: Node): Element | undefined {
  return elementFrom(node.nextSibling);
}

export function parentOf(element: Element): Element {
  return element.parentNode as Element;
}

/** `node`, if it is an element, and the elements around it, nearest first. */
export function lineageOf(node: Node | null): Element[] {
  const lineage: Element[] = [];
  for (let at = node; isElement(at); at = at.parentNode) lineage.push(at);
  return lineage;
}

export function childElements(parent: Node): Element[] {
  const elements: Element[] = [];
  for (let child = firstElement(parent); child; child = nextElement(child)) elements.push(child);
  return elements;
}

export function copyAttribute({ namespaceURI, name, value }: Attr, element: Element): void {
  if (namespaceURI) element.setAttributeNS(namespaceURI, name, value);
  else element.setAttribute(name, value);
}
