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
  /** The start tag, with its `>`. */
  readonly whole: string;
  readonly endTag: string;
  /** Each is made when it is first needed: the tag without its `>`, and the tag up to the digits of an ID. */
  unfinished: string | undefined;
  definition: string | undefined;
  reference: string | undefined;
}

/** The `class` attribute of a definition. */
export interface ClassAttribute {
  readonly value: string;
  /** For a text sink to keep what it has printed. */
  printed: string | undefined;
}

export function startTag(name: string, attributes: Attributes = []): StartTag {
  return { name, attributes, printed: undefined };
}

/** Where the writing walk puts its elements. All text that it is given is legal in XML. */
export interface Sink<Mark = unknown> {
  open(tag: StartTag): void;
  attribute(name: string, value: string): void;
  text(text: string): void;
  comment(text: string): void;
  /** A copy of an element that a hook once added. */
  foreign(element: Subtree): void;
  close(): void;
  /** The same as `open`, `text` and `close`, for text that has none of XML's special characters. */
  leaf(tag: StartTag, text: string): void;
  /** The same as `open`, and the attributes `objectID` and `class`. */
  openDefinition(tag: StartTag, id: number, className: ClassAttribute | undefined): void;
  /** The same as `open`, the attribute `objectREF`, and `close`. */
  reference(tag: StartTag, id: number): void;
  /** A point to return to. Nothing is taken from the sink while a mark is in use. */
  mark(): Mark;
  rollback(mark: Mark): void;
  /** False where `isFull` is never true. */
  readonly canFill: boolean;
  /** Whether the walk should pause, so that the output so far can be taken. */
  readonly isFull: boolean;
  /** The elements themselves, where there is a DOM. */
  readonly elements?: ElementAccess;
}

/** For the sinks that gain nothing by taking several steps at once. */
export abstract class StepwiseSink {
  abstract open(tag: StartTag): void;
  abstract attribute(name: string, value: string): void;
  abstract text(text: string): void;
  abstract close(): void;

  leaf(tag: StartTag, text: string): void {
    this.open(tag);
    this.text(text);
    this.close();
  }

  openDefinition(tag: StartTag, id: number, className: ClassAttribute | undefined): void {
    this.open(tag);
    this.attribute('objectID', `${id}`);
    if (className) this.attribute('class', className.value);
  }

  reference(tag: StartTag, id: number): void {
    this.open(tag);
    this.attribute('objectREF', `${id}`);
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
