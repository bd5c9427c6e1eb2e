import type { Attributes } from '../../classes/unknown.js';
import { XmlArchiveError } from '../../errors/error.js';
import type { Element } from '../../xml/dom.js';
import type { Subtree } from '../../xml/tree.js';

/** A start tag, less the attributes that vary. Many elements share one, so that it is printed only once. */
export interface StartTag {
  readonly name: string;
  readonly attributes: Attributes;
  /** For a text sink to keep what it has printed. */
  printed: PrintedTag | undefined;
}

export interface PrintedTag {
  readonly prefix: string;
  /** Without its `>`, so that more attributes can follow; and with it. */
  readonly unfinished: string;
  readonly finished: string;
  readonly endTag: string;
}

export function startTag(name: string, attributes: Attributes = []): StartTag {
  return { name, attributes, printed: undefined };
}

/** Where the writing walk puts its elements. All text that it is given is legal in XML. */
export interface Sink<Mark = unknown> {
  open(tag: StartTag): void;
  /** The same as `open`, `text` and `close`, for text that has none of XML's special characters. */
  leaf(tag: StartTag, text: string): void;
  attribute(name: string, value: string | number): void;
  text(text: string): void;
  comment(text: string): void;
  /** A copy of an element that a hook once added. */
  foreign(element: Subtree): void;
  close(): void;
  /** A point to return to. Nothing is taken from the sink while a mark is in use. */
  mark(): Mark;
  rollback(mark: Mark): void;
  /** Whether the walk should pause, so that the output so far can be taken. */
  readonly isFull: boolean;
  /** The elements themselves, where there is a DOM. */
  readonly elements?: ElementAccess;
}

export interface ElementAccess {
  /** With `onElement`, the walk says here which value it writes next. */
  readonly listener: { nextValue: unknown } | undefined;
  current(): Element;
  /** The last value written directly into the current element. */
  last(): Element;
  /** Checks what the hook that now ends has done to the elements that it was given. */
  audit(): void;
}

export function elementsOf(sink: Sink, asker = 'a hook'): ElementAccess {
  if (sink.elements) return sink.elements;
  throw new XmlArchiveError(
    'NEEDS_DOM',
    `${asker} asked for an element, but this way of writing builds no DOM`,
    {
      remedy: 'Write with an XmlWriter, which does.',
    },
  );
}
