import { DOMImplementation, type Document, type Element, Node } from '@xmldom/xmldom';

// The only file that imports xmldom. All functions but the first rely on its private parts, which is why
// package.json pins its version.

export type { Attr, Document, DocumentType, Element, Node } from '@xmldom/xmldom';

export function createDocument(): Document {
  return new DOMImplementation().createDocument(null, '', null);
}

/** Adds an attribute that `element` does not have yet. `setAttribute` would search all the others first. */
export function addAttribute(element: Element, namespace: string | null, name: string, value: string): void {
  const document = element.ownerDocument as Document;
  const attribute =
    namespace === null ? document.createAttribute(name) : document.createAttributeNS(namespace, name);
  attribute.value = attribute.nodeValue = value;
  element.setAttributeNode(attribute);
}

/** xmldom links a document and its doctype only when it creates the two together. */
export function appendDoctype(document: Document, doctype: Node): void {
  Object.assign(doctype, { ownerDocument: document });
  Object.assign(document, { doctype: document.appendChild(doctype) });
}

/**
 * xmldom creates entity references, but will not append them, not even to clone their parent. So ours pass for
 * text until they have a parent.
 */
export function appendEntityReference(parent: Node, name: string): void {
  const reference = (parent.ownerDocument as Document).createEntityReference('x');
  const Original = reference.constructor as new (key: unknown) => Pick<Node, 'parentNode'>;
  AppendableReference ??= class extends Original {
    get nodeType(): number {
      return this.parentNode ? Node.ENTITY_REFERENCE_NODE : Node.TEXT_NODE;
    }
  };
  Object.setPrototypeOf(reference, AppendableReference.prototype);
  parent.appendChild(Object.assign(reference, { nodeName: name }));
}
let AppendableReference: { prototype: object } | undefined;

interface Links {
  parentNode: Links | null;
  previousSibling: Links | null;
  nextSibling: Links | null;
  firstChild: Links | null;
  lastChild: Links | null;
  childNodes: { [index: number]: Links; length: number };
  ownerDocument: { _inc: number };
}

/**
 * Removes the children of `parent` that follow `last`, in linear time: xmldom's `removeChild` renumbers all the
 * siblings at each call. Returns false, and does nothing, if `parent` is no element of xmldom's.
 */
export function unlinkChildrenAfter(parent: Node, last: Node | null): boolean {
  if (!(parent instanceof Node) || parent.nodeType !== Node.ELEMENT_NODE) return false;
  const links = parent as unknown as Links;
  for (let child = links.lastChild; child && child !== (last as unknown); child = links.lastChild) {
    links.lastChild = child.previousSibling;
    child.parentNode = child.previousSibling = child.nextSibling = null;
    delete links.childNodes[--links.childNodes.length];
  }
  if (links.lastChild) links.lastChild.nextSibling = null;
  else links.firstChild = null;
  // Live node lists compare this counter to learn that they are stale.
  links.ownerDocument._inc++;
  return true;
}
