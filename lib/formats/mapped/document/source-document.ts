import { type ErrorDetails, type Position, quote, XmlArchiveError } from '../../../errors/error.js';
import { printAttributeValue } from '../../../xml/characters.js';
import { decodeXml } from '../../../xml/decode.js';
import type { Doctype } from '../../../xml/doctype.js';
import {
  childElements,
  type Element,
  firstElement,
  isElement,
  isNode,
  type Node,
  positionOf,
  type Source,
  type XmlInput,
} from '../../../xml/dom.js';
import type { Limits } from '../../../xml/limits.js';
import { Lines } from '../../../xml/lines.js';
import { declaredPrefix } from '../../../xml/namespaces.js';
import { type StartTag, scanXml, type XmlAttribute } from '../../../xml/scan.js';
import { printNode } from '../../../xml/serialize.js';
import { isSameName, type Name, Prefixes } from '../model/qualified-names.js';
import { type Encoding, encodingOf } from './encoding.js';

const NONE: readonly never[] = [];

/** A large document has many short lists, and one that grew by `push` keeps room for 17. */
function tight<T>(list: readonly T[]): readonly T[] {
  return list.length === 0 ? NONE : list.slice();
}

/** An element that was read, and where it stands in the text. Writing copies from there. */
export class SourceElement implements Name {
  readonly document: SourceDocument;
  readonly parent: SourceElement | undefined;
  /** Its place among its parent's `children`. */
  readonly index: number;
  readonly scope: Prefixes;
  /** As written, with its prefix. */
  readonly name: string;
  readonly localName: string;
  readonly namespace: string | null;
  readonly attributes: readonly XmlAttribute[];
  children: readonly SourceElement[] = NONE;
  readonly start: number;
  readonly contentStart: number;
  /** For `<a/>`, this and `contentStart` are both the end. */
  contentEnd = 0;
  end = 0;
  /** Its own character data, without that of its children. */
  text = '';
  /** An entity in its own content whose value is outside the document. */
  unreadEntity: string | undefined;
  /** For an item of a map or a sparse array, the key by which writing finds it again. */
  key: string | undefined;

  constructor(document: SourceDocument, parent: SourceElement | undefined, index: number, tag: StartTag) {
    this.document = document;
    this.parent = parent;
    this.index = index;
    this.name = tag.name;
    this.localName = tag.localName;
    this.namespace = tag.namespace;
    this.attributes = tight(tag.attributes);
    this.start = tag.start;
    this.contentStart = tag.end;
    const outer = parent?.scope ?? Prefixes.outermost;
    this.scope = outer;
    for (const { name, value } of tag.attributes) {
      const prefix = declaredPrefix(name);
      if (prefix !== undefined)
        this.scope = (this.scope === outer ? new Prefixes(outer) : this.scope).bind(prefix, value);
    }
  }

  get markup(): string {
    return this.document.text.slice(this.start, this.end);
  }

  get startTag(): string {
    return this.document.text.slice(this.start, this.contentStart);
  }

  get endTag(): string {
    return this.document.text.slice(this.contentEnd, this.end);
  }

  /** The blanks before it, if it begins a line. */
  get indent(): string | undefined {
    const { text } = this.document;
    let at = this.start;
    while (text[at - 1] === ' ' || text[at - 1] === '\t') at--;
    if (text[at - 1] === '\n' || text[at - 1] === '\r') return text.slice(at, this.start);
    return this.parent ? undefined : '';
  }

  /** The text before the child at `index`; for the number of children, that before the end tag. */
  gap(index: number): string {
    const start = index === 0 ? this.contentStart : (this.children[index - 1] as SourceElement).end;
    return this.document.text.slice(start, this.children[index]?.start ?? this.contentEnd);
  }

  gaps(): string[] {
    const gaps = this.children.map((_, index) => this.gap(index));
    gaps.push(this.gap(gaps.length));
    return gaps;
  }

  attribute(name: Name): XmlAttribute | undefined {
    return this.attributes.find((attribute) => isSameName(attribute, name));
  }
}

const ATTRIBUTE = /([ \t\r\n]+)([^ \t\r\n=]+)([ \t\r\n]*=[ \t\r\n]*)("[^"]*"|'[^']*')/gy;

/** The attributes as a start tag spells them. */
export function writtenAttributes(element: SourceElement): RegExpExecArray[] {
  return [...element.startTag.slice(element.name.length + 1).matchAll(ATTRIBUTE)];
}

/** Matches the references to a DTD's entities, and the markup in which they would be mere text. */
export const ENTITY_REFERENCE =
  /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|&(?!#|(?:amp|lt|gt|quot|apos);)([^;]+);/gs;

export class SourceDocument {
  readonly url: string | undefined;
  readonly encoding: Encoding;
  readonly newline: string;
  /** With the entities that hold elements spelled out, so that every element has a span. */
  text: string;
  root!: SourceElement;
  doctype: Doctype | undefined;
  readonly #filled = new Map<string, string>();
  readonly #original: string;
  readonly #dom: Element | undefined;
  #lines: Lines | undefined;

  constructor(source: Source, url: string | undefined, limits: Limits | undefined) {
    const input = isNode(source) ? printDom(source) : (source as XmlInput);
    const decoded = decodeXml(input, limits);
    this.#dom = isNode(source) ? (isElement(source) ? source : firstElement(source)) : undefined;
    this.url = url;
    this.encoding = encodingOf(decoded);
    this.#original = decoded.text;
    this.text = decoded.text;
    this.newline = /\r\n?|\n/.exec(this.text)?.[0] ?? '\n';
    refuseOtherFormats(this.text);

    const hasElementsInEntities = this.#scan(limits);
    if (!hasElementsInEntities) return;
    const { start, end, markup } = this.root;
    this.text = this.text.slice(0, start) + this.#expand(markup) + this.text.slice(end);
    this.#scan(limits);
  }

  /** What a text means with its placeholders filled. Reading passes `fill`; writing gets the same answers. */
  filled(text: string, fill?: (text: string) => string): string {
    if (!text.includes('${')) return text;
    if (fill) this.#filled.set(text, fill(text));
    return this.#filled.get(text) ?? text;
  }

  /** The whole document, with this markup as its root. */
  withRoot(markup: string): string {
    const { text, root } = this;
    return markup === root.markup
      ? this.#original
      : text.slice(0, root.start) + markup + text.slice(root.end);
  }

  /** Where an element or one of its attributes stands, for an error. */
  locate(element: SourceElement, attribute?: Name): ErrorDetails {
    return { source: this.url, ...(this.#dom ? this.#inDom(element) : this.#inText(element, attribute)) };
  }

  #inText(element: SourceElement, attribute: Name | undefined): Position {
    const name = attribute && element.attribute(attribute)?.name;
    const found = name && writtenAttributes(element).find((match) => match[2] === name);
    const offset = found ? 1 + element.name.length + found.index + (found[1] as string).length : 0;
    this.#lines ??= new Lines(this.text);
    return this.#lines.positionAt(element.start + offset);
  }

  #inDom(element: SourceElement): Position | undefined {
    const indexes: number[] = [];
    for (let at = element; at.parent; at = at.parent) indexes.push(at.index);
    const node = indexes.reduceRight((at, index) => at && childElements(at)[index], this.#dom);
    return node && positionOf(node);
  }

  /** Builds the tree. Tells whether any of its elements came out of an entity. */
  #scan(limits: Limits | undefined): boolean {
    let current: SourceElement | undefined;
    let hasElementsInEntities = false;
    /** The children so far of each element that is open. */
    const rows: SourceElement[][] = [[]];
    const open = (): SourceElement => current as SourceElement;
    scanXml(
      this.text,
      {
        takesXmlnsElement: true,
        open: (tag) => {
          const siblings = rows.at(-1) as SourceElement[];
          current = new SourceElement(this, current, siblings.length, tag);
          siblings.push(current);
          rows.push([]);
          if (!current.parent) this.root = current;
          if (tag.start === tag.end) hasElementsInEntities = true;
        },
        close: ({ start, end }) => {
          open().contentEnd = start === open().start ? end : start;
          open().end = end;
          open().children = tight(rows.pop() as SourceElement[]);
          current = open().parent;
        },
        text: (text) => {
          open().text += text;
        },
        unreadEntity: (name) => {
          open().unreadEntity = name;
        },
        doctype: (doctype) => {
          this.doctype = doctype;
        },
      },
      limits,
    );
    return hasElementsInEntities;
  }

  /** The scanner has already bounded the nesting and the growth. */
  #expand(markup: string): string {
    return markup.replace(ENTITY_REFERENCE, (found, name: string | undefined) => {
      const expansion = this.#expand((name && this.doctype?.entities.get(name)) ?? '');
      return expansion.includes('<') ? expansion : found;
    });
  }
}

/** Says what a file is where it is plainly no XML, which helps more than a parser's complaint. */
function refuseOtherFormats(text: string): void {
  const start = text.search(/\S/);
  if (text[start] === '<') return;
  const found = start < 0 ? 'an empty text' : `text that starts ${quote(text.slice(start, start + 30))}`;
  throw new XmlArchiveError('MALFORMED_XML', `expected XML, but found ${found}`, {
    line: 1,
    remedy: "Pass the document's text or bytes, rather than its file name.",
  });
}

/** An element takes along the prefixes that its values use, such as the one in `xsi:type="a:B"`. */
function printDom(node: Node): string {
  const text = printNode(node);
  if (!isElement(node)) return text;
  const startTag = text.slice(0, text.indexOf('>'));
  const inherited = new Map<string, string>();
  for (let at = node.parentNode; isElement(at); at = at.parentNode) {
    for (const { name, value } of Array.from(at.attributes)) {
      const prefix = declaredPrefix(name);
      if (!prefix || inherited.has(name) || startTag.includes(` ${name}="`)) continue;
      if (text.includes(`"${prefix}:`)) inherited.set(name, ` ${name}="${printAttributeValue(value)}"`);
    }
  }
  return text.replace(/^<[^ />]+/, (opening) => opening + [...inherited.values()].join(''));
}
