import { refuse } from '../../errors/error.js';
import { COMMENT_NODE, ELEMENT_NODE, isTextType } from '../../xml/dom.js';
import { attributeNodes, type Subtree, walkNodes } from '../../xml/tree.js';
import type { WriteSettings } from '../options.js';
import { Sink, type StartTag } from './sink.js';

/** Receives an archive as SAX events. Names are as written, with their prefix; values are not yet XML-escaped. */
export interface SaxHandler {
  startElement?(name: string, attributes: Record<string, string>): void;
  characters?(text: string): void;
  comment?(text: string): void;
  endElement?(name: string): void;
}

/** @internal */
export function assertSaxHandler(handler: unknown): void {
  if (typeof handler === 'object' && handler !== null) return;
  const remedy = 'Pass one with any of startElement, characters, comment and endElement.';
  refuse('BAD_ARGUMENT', 'the handler must be an object', remedy);
}

type SaxEvent =
  | readonly ['startElement', string, Record<string, string>]
  | readonly ['characters' | 'comment' | 'endElement', string];

const BATCH = 1024;

/** @internal Holds events back until they are final, since a handler cannot take one back. */
export class EventSink extends Sink {
  readonly canFill = true;
  readonly #prefix: string;
  readonly #openTags: string[] = [];
  #events: SaxEvent[] = [];
  #attributes: Record<string, string> = {};

  constructor({ namespace }: WriteSettings) {
    super();
    this.#prefix = namespace?.prefix ? `${namespace.prefix}:` : '';
  }

  get isFull(): boolean {
    return this.#events.length >= BATCH;
  }

  open({ name, attributes }: StartTag): void {
    this.#attributes = {};
    for (const [key, value] of attributes) this.#attributes[key] = value;
    this.#openTags.push(this.#prefix + name);
    this.#events.push(['startElement', this.#prefix + name, this.#attributes]);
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

  foreign(element: Subtree): void {
    const { tree } = element;
    const enter = (node: unknown): void => {
      const type = tree.nodeType(node);
      if (isTextType(type)) this.text(tree.nodeValue(node));
      else if (type === COMMENT_NODE) this.comment(tree.nodeValue(node));
      if (type !== ELEMENT_NODE) return;
      const attributes = attributeNodes(tree, node).map((one) => [tree.nodeName(one), tree.nodeValue(one)]);
      const [prefix, namespace] = [tree.prefix(node), tree.namespace(node)];
      if (namespace) attributes.push([prefix ? `xmlns:${prefix}` : 'xmlns', namespace]);
      this.#events.push(['startElement', tree.nodeName(node), Object.fromEntries(attributes)]);
    };
    walkNodes(element, enter, (node) => {
      if (tree.nodeType(node) === ELEMENT_NODE) this.#events.push(['endElement', tree.nodeName(node)]);
    });
  }

  close(): void {
    this.#events.push(['endElement', this.#openTags.pop() as string]);
  }

  checkpoint(): () => void {
    const [length, depth] = [this.#events.length, this.#openTags.length];
    return () => {
      this.#events.length = length;
      this.#openTags.length = depth;
    };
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
