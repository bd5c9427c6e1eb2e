import { normalizeClassName } from '../../archive/class-name.js';
import { type Escaper, escaperFor, isPlainText, safeComment } from '../../archive/escape.js';
import { SAFE_TEXT_LENGTH, splitLongText } from '../../archive/long-text.js';
import type { Layout } from '../../archive/vocabulary.js';
import type { Attributes } from '../../classes/unknown.js';
import { printAttributeValue } from '../../xml/characters.js';
import { type Limits, limitExceeded } from '../../xml/limits.js';
import { type ElementAccess, elementsOf, type Sink, type StartTag, startTag } from '../sinks/sink.js';
import { ITEM, type Slot, slotAttributes, startTagAt } from './slot.js';

/** A class's name, with what the layout makes of it. */
export interface ClassLabel {
  readonly name: string;
  readonly needsEscape: boolean;
  /** Its tag, where classes are tags. */
  readonly tag: string | undefined;
  /** The start of its section in a subclass's instance. */
  readonly section: StartTag;
  /** For the quick writer, if it needs no escape: an instance's start tag from the end of its ID on, and the section's start tag. */
  readonly printedTail: string;
  readonly printedSection: string;
}

const ESCAPED = ['escaped', 'true'] as const;

/** Spells the format's elements into a sink: their attributes, in one order, and their escapes. */
export class Emitter {
  readonly sink: Sink;
  /** Of the innermost open element, `archive` being 1. */
  depth = 1;
  /** How many elements of a host stand around `archive`. */
  hostDepth = 0;
  readonly #layout: Layout;
  readonly #escaper: Escaper;
  readonly #limits: Required<Limits> | undefined;
  /** A section that has no element yet, and gets none if it stays empty. */
  #pendingSection: ClassLabel | undefined;

  constructor(sink: Sink, layout: Layout, limits?: Required<Limits>) {
    this.sink = sink;
    this.#layout = layout;
    this.#escaper = escaperFor(layout);
    this.#limits = limits;
  }

  label(name: string): ClassLabel {
    const { classNameAsTagName, fullClassName } = this.#layout;
    const shown = fullClassName ? name : name.slice(name.lastIndexOf('.') + 1);
    const needsEscape = this.#escaper.nameNeedsEscape(name);
    const attributes: Attributes = needsEscape
      ? [['name', this.#escaper.escapeName(name)], ESCAPED]
      : [['name', name]];
    const tag = classNameAsTagName ? normalizeClassName(shown) : undefined;
    const printed = needsEscape ? '' : printAttributeValue(name);
    const printedTail = this.#layout.fullClassNameAsAttribute ? ['" class="', printed, '">'].join('') : '">';
    const printedSection = ['<superclass name="', printed, '">'].join('');
    return {
      name,
      needsEscape,
      tag,
      section: startTag('superclass', attributes),
      printedTail,
      printedSection,
    };
  }

  /** A literal whose text needs no escape, neither the format's nor XML's. */
  literal(tag: string, slot: Slot, text: string): void {
    if (slot.isPlain && !this.#layout.escapeBlanks && text.length <= SAFE_TEXT_LENGTH)
      this.sink.leaf(this.#startTag(tag, slot, false), text);
    else this.#element(tag, slot, text, this.#needsEscape(slot));
  }

  /** A literal whose text is the user's. */
  text(tag: string, slot: Slot, text: string): void {
    if (isPlainText(text) && !this.#layout.escapeBlanks) this.literal(tag, slot, text);
    else this.#element(tag, slot, text, this.#needsEscape(slot) || this.#escaper.textNeedsEscape(text));
  }

  reference(slot: Slot, id: number): void {
    this.#element('object', slot, '', this.#needsEscape(slot), [['objectREF', `${id}`]]);
  }

  /** A constant, an external, or a row of the SUID table. */
  named(tag: string, slot: Slot, name: string, more: Attributes = []): void {
    const isEscaped = this.#needsEscape(slot) || this.#escaper.nameNeedsEscape(name);
    this.#element(tag, slot, '', isEscaped, [
      ['name', isEscaped ? this.#escaper.escapeName(name) : name],
      ...more,
    ]);
  }

  /** A whole element that holds no others, in any slot and with any text. */
  #element(tag: string, slot: Slot, text: string, isEscaped: boolean, attributes?: Attributes): void {
    this.sink.open(this.#startTag(tag, slot, isEscaped));
    if (attributes) this.#putAll(attributes);
    if (isEscaped) this.sink.attribute(...ESCAPED);
    if (slot.attributes) this.#putAll(slot.attributes);
    this.#putText(isEscaped ? this.#escaper.escapeText(text) : text);
    this.sink.close();
  }

  /** Opens the element of a value with identity. With `text`, nothing else may follow in it. */
  openDefinition(
    tag: string,
    slot: Slot,
    id: number,
    label?: ClassLabel,
    attributes?: Attributes,
    text?: string,
  ): void {
    const { sink } = this;
    const isEscaped =
      this.#needsEscape(slot) ||
      label?.needsEscape === true ||
      (text !== undefined && this.#escaper.textNeedsEscape(text));
    sink.open(this.#startTag(label?.tag ?? tag, slot, isEscaped));
    sink.attribute('objectID', `${id}`);
    if (label && this.#layout.fullClassNameAsAttribute)
      sink.attribute('class', isEscaped ? this.#escaper.escapeName(label.name) : label.name);
    this.depth++;
    if (label?.tag !== undefined && tag !== 'object') sink.attribute('extends', tag);
    if (isEscaped) sink.attribute(...ESCAPED);
    if (attributes) this.#putAll(attributes);
    if (slot.attributes) this.#putAll(slot.attributes);
    if (text !== undefined) this.#putText(isEscaped ? this.#escaper.escapeText(text) : text);
  }

  open(tag: string): void {
    this.sink.open(this.#startTag(tag, ITEM, false));
    this.depth++;
  }

  /** With attributes, the section is written even if it stays empty. */
  openSection(label: ClassLabel, attributes?: Attributes): void {
    this.#pendingSection = label;
    this.depth++;
    if (!attributes) return;
    this.#startSection();
    this.#putAll(attributes);
  }

  close(): void {
    if (this.#pendingSection) this.#pendingSection = undefined;
    else this.sink.close();
    this.depth--;
  }

  /** Says that the open element or section is going to have content. */
  startContent(): void {
    if (this.#pendingSection) this.#startSection();
  }

  comment(text: string): void {
    this.startContent();
    this.sink.comment(safeComment(text));
  }

  get elements(): ElementAccess {
    const elements = elementsOf(this.sink);
    this.startContent();
    return elements;
  }

  /** Returns a function that takes back all that is written from now on. */
  checkpoint(): () => void {
    const [undo, depth, pendingSection] = [this.sink.checkpoint(), this.depth, this.#pendingSection];
    return () => {
      undo();
      this.depth = depth;
      this.#pendingSection = pendingSection;
    };
  }

  /** Slots are shared between writes, so their `needsEscape` cannot allow for the option `escapeBlanks`. */
  #needsEscape({ needsEscape, field }: Slot): boolean {
    return needsEscape || (this.#layout.escapeBlanks && this.#escaper.nameNeedsEscape(field ?? ''));
  }

  #putText(text: string): void {
    if (text.length <= SAFE_TEXT_LENGTH) this.sink.text(text);
    else {
      for (const [index, piece] of splitLongText(text).entries()) {
        if (index > 0) this.sink.comment('');
        this.sink.text(piece);
      }
    }
  }

  #startSection(): void {
    const { section } = this.#pendingSection as ClassLabel;
    this.#pendingSection = undefined;
    this.sink.open(section);
  }

  /** The start tag of the next element. First it checks the depth, and opens a section that was waiting for content. */
  #startTag(tag: string, slot: Slot, isEscaped: boolean): StartTag {
    const limits = this.#limits;
    if (limits && this.hostDepth + this.depth >= limits.depth)
      throw limitExceeded('the nesting of elements', 'depth', limits);
    this.startContent();
    if (isEscaped && slot.field)
      return startTag(tag, slotAttributes(slot, this.#escaper.escapeName(slot.field)));
    return startTagAt(slot, tag);
  }

  #putAll(attributes: Attributes): void {
    for (const attribute of attributes) this.sink.attribute(attribute[0], attribute[1]);
  }
}
