import type { Position } from '../errors/error.js';
import { isBlank } from './characters.js';
import type { Element } from './dom.js';
import type { Limits } from './limits.js';
import { Lines } from './lines.js';
import { parseDocument } from './parse.js';
import { SpareBuffer } from './spare.js';
import { domTree, following, type Tree, unreadEntityError } from './tree.js';

// An element is a row of integers, and its handle is the row's offset.
const NAME = 0;
const PARENT = 1;
const NEXT_SIBLING = 2;
const TAG_START = 3;
const FIRST_ATTRIBUTE = 4;
/** A span of the source; or, where the start is negative, the complement of an index into `#strings`. */
const TEXT_START = 5;
const TEXT_END = 6;
/** The `bitOf` each attribute's name. Most questions are for attributes that are not there. */
const ATTRIBUTE_BITS = 7;
const ROW = 8;

// An attribute is a name and a span, like the text's.
const ATTRIBUTE_ROW = 3;
const NONE = -1;

const SHORT = 24;
const CACHE_SIZE = 1024;

const spareRows = new SpareBuffer();
const spareAttributes = new SpareBuffer();

/** A parsed document in a few integers for each element. Its strings are cut from the source on demand. */
export class Table implements Tree<number> {
  readonly root: number = 0;
  readonly #source: string;
  readonly #limits: Limits | undefined;
  #rows: Int32Array;
  #rowsEnd = 0;
  #attributes: Int32Array;
  #attributesEnd = 0;
  readonly #names: string[] = [];
  readonly #nameBits: number[] = [];
  readonly #namespaces: Array<string | null> = [];
  readonly #nameIds = new Map<string | null, Map<string, number>>();
  readonly #strings: string[] = [];
  /** Keyed by the element that they precede, or by the complement of the one that they end. */
  readonly #comments = new Map<number, string[]>();
  readonly #unreadEntities = new Map<number, string>();
  readonly #recentValues: string[] = new Array(CACHE_SIZE).fill('');
  #pendingComments: string[] | undefined;
  #open = NONE;
  #lastClosed = NONE;
  #lines: Lines | undefined;
  #elements: Element[] | undefined;

  constructor(source: string, limits?: Limits) {
    this.#source = source;
    this.#limits = limits;
    // Pages that are never written to cost nothing, so a generous guess beats growing.
    const expected = 16 + Math.ceil(source.length / 32);
    this.#rows = new Int32Array(spareRows.take(4 * expected * ROW));
    this.#attributes = new Int32Array(spareAttributes.take(4 * 2 * expected * ATTRIBUTE_ROW));
  }

  release(): void {
    spareRows.giveBack(this.#rows.buffer as ArrayBuffer);
    spareAttributes.giveBack(this.#attributes.buffer as ArrayBuffer);
    this.#rows = this.#attributes = new Int32Array();
  }

  // Filling, in document order

  nameId(localName: string, namespace: string | null = null): number {
    const ids = this.#nameIds.get(namespace) ?? new Map<string, number>();
    let id = ids.get(localName);
    if (id === undefined) {
      id = this.#names.push(internalize(localName)) - 1;
      this.#nameBits.push(bitOf(localName));
      this.#namespaces.push(namespace);
      this.#nameIds.set(namespace, ids.set(localName, id));
    }
    return id;
  }

  open(nameId: number, tagStart: number): void {
    const node = this.#rowsEnd;
    if (node + 2 * ROW > this.#rows.length) this.#rows = doubled(this.#rows);
    const rows = this.#rows;
    rows[node + NAME] = nameId;
    rows[node + PARENT] = this.#open;
    rows[node + NEXT_SIBLING] = NONE;
    rows[node + TAG_START] = tagStart;
    rows[node + TEXT_START] = rows[node + TEXT_END] = rows[node + ATTRIBUTE_BITS] = 0;
    rows[node + FIRST_ATTRIBUTE] = rows[node + ROW + FIRST_ATTRIBUTE] = this.#attributesEnd;
    if (this.#lastClosed !== NONE) rows[this.#lastClosed + NEXT_SIBLING] = node;
    if (this.#pendingComments) this.#keepComments(node);
    this.#rowsEnd += ROW;
    this.#open = node;
    this.#lastClosed = NONE;
  }

  close(): void {
    if (this.#pendingComments) this.#keepComments(~this.#open);
    this.#lastClosed = this.#open;
    this.#open = this.#rows[this.#open + PARENT] as number;
  }

  addAttributeSpan(nameId: number, start: number, end: number): void {
    const at = this.#attributesEnd;
    if (at + ATTRIBUTE_ROW > this.#attributes.length) this.#attributes = doubled(this.#attributes);
    (this.#rows[this.#open + ATTRIBUTE_BITS] as number) |= this.#nameBits[nameId] as number;
    this.#attributes[at] = nameId;
    this.#attributes[at + 1] = start;
    this.#attributes[at + 2] = end;
    this.#attributesEnd = this.#rows[this.#rowsEnd + FIRST_ATTRIBUTE] = at + ATTRIBUTE_ROW;
  }

  addAttribute(nameId: number, value: string): void {
    this.addAttributeSpan(nameId, -this.#strings.push(value), 0);
  }

  addTextSpan(start: number, end: number): void {
    const rows = this.#rows;
    const node = this.#open;
    if (this.#lastClosed === NONE && rows[node + TEXT_START] === 0) {
      rows[node + TEXT_START] = start;
      rows[node + TEXT_END] = end;
    } else this.addText(this.#source.slice(start, end));
  }

  /** Whether the open element has a child so far. */
  get hasClosedChild(): boolean {
    return this.#lastClosed !== NONE;
  }

  addText(text: string): void {
    if (this.#lastClosed !== NONE && isBlank(text)) return;
    const node = this.#open;
    const start = this.#rows[node + TEXT_START] as number;
    if (start < 0) this.#strings[~start] += text;
    else {
      const earlier = this.#source.slice(start, this.#rows[node + TEXT_END]);
      this.#rows[node + TEXT_START] = -this.#strings.push(earlier + text);
    }
  }

  addComment(text: string): void {
    this.#pendingComments ??= [];
    this.#pendingComments.push(text);
  }

  addUnreadEntity(name: string): void {
    this.#unreadEntities.set(this.#open, name);
  }

  #keepComments(key: number): void {
    this.#comments.set(key, this.#pendingComments as string[]);
    this.#pendingComments = undefined;
  }

  // Reading

  localName(node: number): string {
    return this.#names[this.#rows[node + NAME] as number] as string;
  }

  namespace(node: number): string | null {
    return this.#namespaces[this.#rows[node + NAME] as number] as string | null;
  }

  attribute(node: number, name: string): string | undefined {
    return (this.#rows[node + ATTRIBUTE_BITS] as number) & bitOf(name)
      ? this.#findAttribute(node, name)
      : undefined;
  }

  #findAttribute(node: number, name: string): string | undefined {
    const attributes = this.#attributes;
    const end = this.#rows[node + ROW + FIRST_ATTRIBUTE] as number;
    for (let at = this.#rows[node + FIRST_ATTRIBUTE] as number; at < end; at += ATTRIBUTE_ROW) {
      if (this.#names[attributes[at] as number] === name) {
        return this.#attributeValue(attributes[at + 1] as number, attributes[at + 2] as number);
      }
    }
    return undefined;
  }

  /** Names repeat. Handing out the same string each time lets the engine hash it once. */
  #attributeValue(start: number, end: number): string {
    if (start < 0) return this.#strings[~start] as string;
    const source = this.#source;
    const length = end - start;
    // What ends in a digit is most likely an ID, which does not.
    if (length > SHORT || source.charCodeAt(end - 1) <= 0x39) return source.slice(start, end);
    const hash =
      (source.charCodeAt(start) * 961 +
        source.charCodeAt(end - 1) * 31 +
        source.charCodeAt(start + (length >> 1)) * 7 +
        length) &
      (CACHE_SIZE - 1);
    const recent = this.#recentValues[hash] as string;
    let same = 0;
    while (same < length && recent.charCodeAt(same) === source.charCodeAt(start + same)) same++;
    if (same === length && recent.length === length) return recent;
    const value = internalize(source.slice(start, end));
    this.#recentValues[hash] = value;
    return value;
  }

  attributeCount(node: number): number {
    const rows = this.#rows;
    return (
      (((rows[node + ROW + FIRST_ATTRIBUTE] as number) - (rows[node + FIRST_ATTRIBUTE] as number)) /
        ATTRIBUTE_ROW) |
      0
    );
  }

  attributeNames(node: number): string[] {
    const start = this.#rows[node + FIRST_ATTRIBUTE] as number;
    const end = this.#rows[node + ROW + FIRST_ATTRIBUTE] as number;
    const names = new Array<string>((end - start) / ATTRIBUTE_ROW);
    for (let index = 0; index < names.length; index++) {
      names[index] = this.#names[this.#attributes[start + index * ATTRIBUTE_ROW] as number] as string;
    }
    return names;
  }

  text(node: number): string {
    const entity = this.#unreadEntities.size > 0 ? this.#unreadEntities.get(node) : undefined;
    if (entity !== undefined) throw unreadEntityError(entity, this.position(node));
    const start = this.#rows[node + TEXT_START] as number;
    return start < 0
      ? (this.#strings[~start] as string)
      : this.#source.slice(start, this.#rows[node + TEXT_END]);
  }

  parent(node: number): number | undefined {
    const parent = this.#rows[node + PARENT];
    return parent === NONE ? undefined : parent;
  }

  firstChild(node: number): number | undefined {
    const next = node + ROW;
    return next < this.#rowsEnd && this.#rows[next + PARENT] === node ? next : undefined;
  }

  nextSibling(node: number): number | undefined {
    const next = this.#rows[node + NEXT_SIBLING];
    return next === NONE ? undefined : next;
  }

  commentsBefore(parent: number, child: number | undefined): readonly string[] {
    return this.#comments.get(child ?? ~parent) ?? [];
  }

  position(node: number): Position {
    this.#lines ??= new Lines(this.#source);
    return this.#lines.positionAt(this.#rows[node + TAG_START] as number);
  }

  toElement(node: number): Element {
    if (!this.#elements) {
      const root = parseDocument(this.#source, { limits: this.#limits }).documentElement as Element;
      this.#elements = [];
      for (let at: Element | undefined = root; at; at = following(domTree, at, root)) this.#elements.push(at);
    }
    return this.#elements[node / ROW] as Element;
  }
}

function bitOf(name: string): number {
  return 1 << (name.charCodeAt(0) + 2 * name.length);
}

function doubled(integers: Int32Array): Int32Array {
  const larger = new Int32Array(integers.length * 2);
  larger.set(integers);
  return larger;
}

/** The engine's own copy of a string, as used for property keys, which it compares by address. */
function internalize(text: string): string {
  const holder: Record<string, true> = Object.create(null);
  holder[text] = true;
  return Object.keys(holder)[0] as string;
}
