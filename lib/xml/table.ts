import type { Position } from '../errors/error.js';
import { isBlank } from './characters.js';
import { ATTRIBUTE_NODE, ELEMENT_NODE, ENTITY_REFERENCE_NODE, isTextType, TEXT_NODE } from './dom.js';
import { Lines } from './lines.js';
import { NameTable } from './name-table.js';
import type { Span } from './scan.js';
import { attributeNodes, type Tree, unreadEntityError } from './tree.js';

// Each node is a row of integers in one array, and its handle is the row's offset. Rows stand in document order:
// an element, its attributes, and then its children.

/** The node's type, its flags and the ID of its name. */
const HEAD = 0;
const PARENT = 1;
/** A span of the source: an element's markup, or another node's value. A negative start points into `#decoded`. */
const START = 2;
const END = 3;
const ATTRIBUTE_ROW = 4;

const PREVIOUS = 4;
const LEAF_ROW = 5;

/** The offsets past an element's attributes, and past its descendants. */
const CONTENT = 5;
const AFTER = 6;
/** `NameTable.bitOf` each attribute's name, together. Most attributes that are asked for are not there. */
const ATTRIBUTE_BITS = 7;
const ELEMENT_ROW = 8;

const TYPE_MASK = 15;
const HAS_ELEMENTS = 16;
/** Set on an element whose own text is not all blanks. */
const HAS_TEXT = 32;
const NAME_SHIFT = 6;
const NONE = -1;

/** A start tag with nothing to escape or declare. If only simple text follows it, the match takes in the end tag. */
const PLAIN_MARKUP =
  /<[\w.:-]+(?: (?!xmlns)[\w.-]+="[ !#-%'-;=?-~]*")*(?:\/>|>(?:[ -%'-;=?-~\xA0-\u2027\u202A-\uFFFD]|&(?:amp|lt|gt);){1,999}<\/[\w.:-]+>|>)/y;

/** A parsed root element, in a few integers for each node. Its strings are cut from the source on demand. */
export class Table implements Tree<number> {
  readonly root: number = 0;
  readonly source: string;
  readonly names = new NameTable();
  #rows: Int32Array;
  #end = 0;
  /** Values that are no span of the source, such as text with `&amp;` in it. The START -1 means the first. */
  readonly #decoded: string[] = [];
  #open = NONE;
  #lastChild = NONE;
  #lines: Lines | undefined;

  constructor(source: string) {
    this.source = source;
    // Pages that are never written to cost nothing, so a generous guess beats growing.
    this.#rows = new Int32Array(4 * ELEMENT_ROW + Math.ceil(source.length * 0.6));
  }

  // Filling, in document order

  open(nameId: number, start: number): void {
    if (this.#open !== NONE) (this.#rows[this.#open + HEAD] as number) |= HAS_ELEMENTS;
    const node = this.#addRow(ELEMENT_ROW, ELEMENT_NODE, nameId, start, start);
    this.#rows[node + PREVIOUS] = this.#lastChild;
    this.#rows[node + CONTENT] = this.#end;
    this.#open = node;
    this.#lastChild = NONE;
  }

  close(end: number): void {
    const node = this.#open;
    this.#rows[node + END] = end;
    this.#rows[node + AFTER] = this.#end;
    this.#open = this.#at(node + PARENT);
    this.#lastChild = node;
  }

  addAttribute(nameId: number, start: number, end: number): void {
    this.#addRow(ATTRIBUTE_ROW, ATTRIBUTE_NODE, nameId, start, end);
    this.#rows[this.#open + CONTENT] = this.#end;
    (this.#rows[this.#open + ATTRIBUTE_BITS] as number) |= this.names.at(nameId).bit;
  }

  /** Adds text that is a span of the source. */
  addText(start: number, end: number, isOnlyBlanks: boolean): void {
    this.#addLeafRow(TEXT_NODE, 0, start, end, !isOnlyBlanks);
  }

  /** Adds other text, a comment, a processing instruction or a reference to an entity. */
  addLeaf(type: number, value: string, name = ''): void {
    const countsAsText = isTextType(type) ? !isBlank(value) : type === ENTITY_REFERENCE_NODE;
    this.#addLeafRow(type, this.names.idOf(name), this.keep(value), 0, countsAsText);
  }

  #addLeafRow(type: number, nameId: number, start: number, end: number, countsAsText: boolean): void {
    const node = this.#addRow(LEAF_ROW, type, nameId, start, end);
    this.#rows[node + PREVIOUS] = this.#lastChild;
    this.#lastChild = node;
    if (countsAsText) (this.#rows[this.#open + HEAD] as number) |= HAS_TEXT;
  }

  /** Keeps a value that is no span of the source, and returns the start that stands for it. */
  keep(value: string): number {
    return -this.#decoded.push(value);
  }

  rename(node: number, nameId: number): void {
    this.#rows[node + HEAD] = (nameId << NAME_SHIFT) | (this.#at(node + HEAD) & ((1 << NAME_SHIFT) - 1));
  }

  #addRow(size: number, type: number, nameId: number, start: number, end: number): number {
    const node = this.#end;
    if (node + size > this.#rows.length) {
      const larger = new Int32Array(2 * this.#rows.length);
      larger.set(this.#rows);
      this.#rows = larger;
    }
    const rows = this.#rows;
    rows[node + HEAD] = (nameId << NAME_SHIFT) | type;
    rows[node + PARENT] = this.#open;
    rows[node + START] = start;
    rows[node + END] = end;
    this.#end = node + size;
    return node;
  }

  // Reading

  #at(offset: number): number {
    return this.#rows[offset] as number;
  }

  nodeType(node: number): number {
    return this.#at(node + HEAD) & TYPE_MASK;
  }

  nodeName(node: number): string {
    return this.names.at(this.#at(node + HEAD) >>> NAME_SHIFT).name;
  }

  localName(node: number): string {
    return this.names.at(this.#at(node + HEAD) >>> NAME_SHIFT).localName;
  }

  prefix(node: number): string | null {
    return this.names.at(this.#at(node + HEAD) >>> NAME_SHIFT).prefix;
  }

  namespace(node: number): string | null {
    return this.names.at(this.#at(node + HEAD) >>> NAME_SHIFT).namespace;
  }

  nodeValue(node: number): string {
    const start = this.#at(node + START);
    return start < 0 ? (this.#decoded[~start] as string) : this.source.slice(start, this.#at(node + END));
  }

  attribute(node: number, name: string): string | undefined {
    if ((this.#at(node + ATTRIBUTE_BITS) & NameTable.bitOf(name)) === 0) return undefined;
    const end = this.#at(node + CONTENT);
    for (let row = node + ELEMENT_ROW; row < end; row += ATTRIBUTE_ROW)
      if (this.nodeName(row) === name) return this.nodeValue(row);
    return undefined;
  }

  attributeCount(node: number): number {
    return ((this.#at(node + CONTENT) - node - ELEMENT_ROW) / ATTRIBUTE_ROW) | 0;
  }

  attributeNode(element: number, index: number): number {
    return element + ELEMENT_ROW + index * ATTRIBUTE_ROW;
  }

  attributeNames(node: number): string[] {
    return attributeNodes(this, node).map((attribute) => this.nodeName(attribute));
  }

  text(element: number): string {
    if ((this.#at(element + HEAD) & (HAS_ELEMENTS | HAS_TEXT)) === HAS_ELEMENTS) return '';
    let text = '';
    for (let node = this.firstNode(element); node !== undefined; node = this.nextNode(node)) {
      const type = this.nodeType(node);
      if (isTextType(type)) text += this.nodeValue(node);
      else if (type === ENTITY_REFERENCE_NODE)
        throw unreadEntityError(this.nodeName(node), this.position(element));
    }
    return text;
  }

  parent(node: number): number | undefined {
    return node === this.root ? undefined : this.#at(node + PARENT);
  }

  firstChild(node: number): number | undefined {
    if ((this.#at(node + HEAD) & HAS_ELEMENTS) === 0) return undefined;
    return this.#elementBetween(this.#at(node + CONTENT), this.#at(node + AFTER));
  }

  nextSibling(node: number): number | undefined {
    if (node === this.root) return undefined;
    return this.#elementBetween(this.#at(node + AFTER), this.#at(this.#at(node + PARENT) + AFTER));
  }

  #elementBetween(start: number, end: number): number | undefined {
    for (let node = start; node < end; node += LEAF_ROW)
      if (this.nodeType(node) === ELEMENT_NODE) return node;
    return undefined;
  }

  firstNode(parent: number): number | undefined {
    if (this.nodeType(parent) !== ELEMENT_NODE) return undefined;
    const first = this.#at(parent + CONTENT);
    return first < this.#at(parent + AFTER) ? first : undefined;
  }

  lastNode(parent: number): number | undefined {
    let last: number | undefined;
    for (let node = this.firstNode(parent); node !== undefined; node = this.nextNode(node)) last = node;
    return last;
  }

  nextNode(node: number): number | undefined {
    const next = this.nodeType(node) === ELEMENT_NODE ? this.#at(node + AFTER) : node + LEAF_ROW;
    return next < this.#end && this.#at(next + PARENT) === this.#at(node + PARENT) ? next : undefined;
  }

  previousNode(node: number): number | undefined {
    const previous = this.#at(node + PREVIOUS);
    return previous === NONE ? undefined : previous;
  }

  /** From an element's `<` to past its last `>`. It is empty for an element that comes out of an entity. */
  span(element: number): Span {
    return { start: this.#at(element + START), end: this.#at(element + END) };
  }

  plainMarkup(element: number): string | undefined {
    const start = this.#at(element + START);
    // The DTD may have added to what the source shows, and then the values are not spans.
    const isAsWritten = this.attributeCount(element) === 0 || this.#at(element + ELEMENT_ROW + START) >= 0;
    PLAIN_MARKUP.lastIndex = start;
    if (!isAsWritten || start === this.#at(element + END) || !PLAIN_MARKUP.test(this.source))
      return undefined;
    // The printer spells an empty element `<a/>`.
    const isWhole = PLAIN_MARKUP.lastIndex === this.#at(element + END);
    if (!isWhole && this.firstNode(element) === undefined) return undefined;
    return this.source.slice(start, PLAIN_MARKUP.lastIndex);
  }

  position(node: number): Position | undefined {
    if (this.nodeType(node) !== ELEMENT_NODE) return undefined;
    this.#lines ??= new Lines(this.source);
    return this.#lines.positionAt(this.#at(node + START));
  }
}
