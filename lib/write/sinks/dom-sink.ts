import { detachChildrenAfter } from '../../xml/children.js';
import { copyInto } from '../../xml/copy.js';
import { type Document, documentOf, type Element, isElement, type Node } from '../../xml/dom.js';
import type { Subtree } from '../../xml/tree.js';
import { ElementGuard } from '../hooks/element-guard.js';
import { ElementListener, type OnElement } from '../hooks/element-listener.js';
import { type ElementAccess, Sink, type StartTag } from './sink.js';

/** Appends to an element of any W3C DOM, in that element's namespace. */
export class DomSink extends Sink implements ElementAccess {
  readonly canFill = false;
  readonly isFull = false;
  override readonly elements: ElementAccess = this;
  readonly listener: ElementListener | undefined;
  readonly #document: Document;
  readonly #create: (tag: string) => Element;
  readonly #guard = new ElementGuard();
  #parent: Element;
  #lastClosed: Element | undefined;

  constructor(parent: Element, onElement?: OnElement) {
    super();
    this.listener = onElement && new ElementListener(onElement);
    const document = documentOf(parent);
    const { namespaceURI, prefix } = parent;
    this.#document = document;
    this.#parent = parent;
    // `createElement` is the faster, but in an HTML document it makes HTML.
    const isPlain = !namespaceURI && document.createElement('a').namespaceURI === null;
    this.#create = isPlain
      ? (tag) => document.createElement(tag)
      : (tag) => document.createElementNS(namespaceURI, prefix ? `${prefix}:${tag}` : tag);
  }

  open(tag: StartTag): void {
    const element = this.#create(tag.name);
    for (const [name, value] of tag.attributes) element.setAttribute(name, value);
    this.#append(element);
    this.#parent = element;
    this.listener?.opened(element, tag.name);
  }

  attribute(name: string, value: string): void {
    this.#parent.setAttribute(name, value);
  }

  text(text: string): void {
    if (text !== '') this.#parent.appendChild(this.#document.createTextNode(text));
  }

  comment(text: string): void {
    this.#append(this.#document.createComment(text));
  }

  foreign(element: Subtree): void {
    this.#append(copyInto(this.#document, element));
  }

  #append(node: Node): void {
    this.#guard.noteOwnChild(this.#parent, node);
    this.#parent.appendChild(node);
  }

  close(): void {
    this.listener?.closed(this.#parent);
    if (this.#parent.localName !== 'endDefaultData') this.#lastClosed = this.#parent;
    this.#parent = this.#parent.parentNode as Element;
  }

  checkpoint(): () => void {
    const [parent, lastChild] = [this.#parent, this.#parent.lastChild];
    return () => {
      this.#guard.forget(parent, detachChildrenAfter(parent, lastChild));
      this.#parent = parent;
      this.#lastClosed = isElement(lastChild) ? lastChild : undefined;
    };
  }

  current(): Element {
    return this.#guard.expose(this.#parent, this.#parent);
  }

  last(): Element {
    const last = this.#lastClosed;
    return this.#guard.expose(last?.parentNode === this.#parent ? last : this.#parent, this.#parent);
  }

  audit(): void {
    this.#guard.audit(this.#parent);
  }
}
