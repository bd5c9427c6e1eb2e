import { type Element, isElement, isText, type Node } from '../xml/dom.js';
import type { WriteSettings } from './options.js';
import type { Sink } from './sink.js';

/** Receives an archive as SAX events. Names are as written, with their prefix; values are not yet XML-escaped. */
export interface SaxHandler {
  startElement?(name: string, attributes: Record<string, string>): void;
  characters?(text: string): void;
  comment?(text: string): void;
  endElement?(name: string): void;
}

type SaxEvent =
  | readonly ['startElement', string, Record<string, string>]
  | readonly ['characters' | 'comment' | 'endElement', string];

interface EventMark {
  readonly length: number;
  readonly depth: number;
}

const BATCH = 1024;

/** @internal Holds events back until they are final, since a handler cannot take one back. */
export class EventSink implements Sink<EventMark> {
  readonly #prefix: string;
  readonly #openTags: string[] = [];
  #events: SaxEvent[] = [];
  #attributes: Record<string, string> = {};

  constructor({ namespace }: WriteSettings) {
    this.#prefix = namespace?.prefix ? `${namespace.prefix}:` : '';
  }

  get isFull(): boolean {
    return this.#events.length >= BATCH;
  }

  open(tag: string): void {
    this.#attributes = {};
    this.#openTags.push(this.#prefix + tag);
    this.#events.push(['startElement', this.#prefix + tag, this.#attributes]);
  }

  attribute(name: string, value: string): void {
    this.#attributes[name] = value;
  }

  text(text: string): void {
    if (text !== '') this.#events.push(['characters', text]);
  }

  comment(text: string): void {
    this.#events.push(['comment', text]);
  }

  foreign(node: Element | Node): void {
    if (isElement(node)) {
      const attributes = Object.fromEntries(Array.from(node.attributes, ({ name, value }) => [name, value]));
      if (node.namespaceURI) attributes[node.prefix ? `xmlns:${node.prefix}` : 'xmlns'] = node.namespaceURI;
      this.#events.push(['startElement', node.tagName, attributes]);
      for (let child = node.firstChild; child; child = child.nextSibling) this.foreign(child);
      this.#events.push(['endElement', node.tagName]);
    } else if (isText(node)) this.text(node.nodeValue ?? '');
    else if (node.nodeName === '#comment') this.comment(node.nodeValue ?? '');
  }

  close(): void {
    this.#events.push(['endElement', this.#openTags.pop() as string]);
  }

  mark(): EventMark {
    return { length: this.#events.length, depth: this.#openTags.length };
  }

  rollback({ length, depth }: EventMark): void {
    this.#events.length = length;
    this.#openTags.length = depth;
  }

  deliver(handler: SaxHandler): void {
    const events = this.#events;
    this.#events = [];
    for (const event of events) {
      if (event[0] === 'startElement') handler.startElement?.(event[1], event[2]);
      else handler[event[0]]?.(event[1]);
    }
  }
}
