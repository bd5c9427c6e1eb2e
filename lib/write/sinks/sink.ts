import type { Attributes } from '../../classes/unknown.js';
import { refuse } from '../../errors/error.js';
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
  /** The start tag, without its `>`. */
  readonly unfinished: string;
  readonly endTag: string;
}

export function startTag(name: string, attributes: Attributes = []): StartTag {
  return { name, attributes, printed: undefined };
}

/** Where the writing walk puts its elements. All text that it is given is legal in XML. */
export abstract class Sink {
  /** Whether it is ever full: a stream's sink is. */
  abstract readonly canFill: boolean;
  /** Whether the walk should pause, so that the output so far can be taken. */
  abstract readonly isFull: boolean;
  /** The elements themselves, where there is a DOM. */
  declare readonly elements?: ElementAccess;

  abstract open(tag: StartTag): void;
  abstract attribute(name: string, value: string): void;
  abstract text(text: string): void;
  abstract comment(text: string): void;
  /** A copy of an element that a hook once added. */
  abstract foreign(element: Subtree): void;
  abstract close(): void;
  /** Returns a function that takes back all that is written from now on. Until then, no output may be taken. */
  abstract checkpoint(): () => void;

  /** A whole element, whose text has none of XML's special characters. A text sink takes that in one step. */
  leaf(tag: StartTag, text: string): void {
    this.open(tag);
    this.text(text);
    this.close();
  }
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
  const remedy = 'Write with an XmlWriter, which does.';
  refuse('NEEDS_DOM', `${asker} asked for an element, but this way of writing builds no DOM`, remedy);
}
