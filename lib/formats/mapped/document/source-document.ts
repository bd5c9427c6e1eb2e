import type { SourcePosition } from '../../../errors/error.js';
import { indentBefore } from '../../../xml/characters.js';
import { toBytes } from '../../../xml/decode.js';
import type { Doctype } from '../../../xml/doctype.js';
import { type Element, isElement, isNode, type Node, type Source } from '../../../xml/dom.js';
import { type CreateElement, type ElementOrigin, readElements, XmlElement } from '../../../xml/elements.js';
import type { Limits } from '../../../xml/limits.js';
import { Lines } from '../../../xml/lines.js';
import { declaredPrefix, prefixesAt } from '../../../xml/namespaces.js';
import { openXml } from '../../../xml/open.js';
import { attribute } from '../../../xml/printer.js';
import {
  PREDEFINED,
  type ScanHandler,
  type ScannedTag,
  type Span,
  type XmlAttribute,
} from '../../../xml/scan.js';
import { printNode } from '../../../xml/serialize.js';
import { SourceText } from '../../../xml/source-text.js';
import { domTree, following } from '../../../xml/tree.js';
import { isSameName, type Name, Prefixes } from '../model/qualified-names.js';

export type SourceSpan = Span & { readonly document: SourceDocument };

/** An element that was read, with what writing needs to copy it from the text. */
export class SourceElement extends XmlElement {
  readonly document: SourceDocument;
  readonly parent: SourceElement | undefined;
  /** Its place among its parent's `children`. */
  readonly index: number;
  readonly scope: Prefixes;
  /** An entity in its own content whose value is outside the document. */
  unreadEntity: string | undefined;
  /** For an item of a map or a sparse array, the key by which writing finds it again. */
  key: string | undefined;
  /** Set where reading gave it no value: it failed, with `onError`, or it repeats the element given here. */
  skipped: 'failed' | SourceElement | undefined;

  constructor(
    tag: ScannedTag,
    origin: ElementOrigin,
    parent: SourceElement | undefined,
    document: SourceDocument,
  ) {
    super(tag, origin);
    this.document = document;
    this.parent = parent;
    this.index = parent?.children.length ?? 0;
    const outer = parent?.scope ?? Prefixes.outermost;
    this.scope = this.declarations.length === 0 ? outer : new Prefixes(outer);
    for (const { name, value } of this.declarations) this.scope.bind(declaredPrefix(name) as string, value);
  }

  override addUnreadEntity(name: string): void {
    this.unreadEntity = name;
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
    return indentBefore(this.document.text, this.start) ?? (this.parent ? undefined : '');
  }

  /** The text before the child at `index`; for the number of children, that before the end tag. */
  gap(index: number): string {
    const { start, end } = this.gapSpan(index);
    return this.document.text.slice(start, end);
  }

  gapSpan(index: number): SourceSpan {
    const start = index === 0 ? this.contentStart : (this.children[index - 1] as SourceElement).end;
    return { document: this.document, start, end: this.children[index]?.start ?? this.contentEnd };
  }

  gaps(): string[] {
    return [...this.children.map((_, index) => this.gap(index)), this.gap(this.children.length)];
  }

  findAttribute(name: Name): XmlAttribute | undefined {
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

type SourceOptions = Pick<SourceDocument, 'url' | 'filled' | 'entities'> & { readonly limits: Limits };

export class SourceDocument {
  readonly url: string | undefined;
  readonly original: SourceText;
  /** Replaces each `${name}` of a text with its setting, as it was at the time of reading. */
  readonly filled: (text: string) => string;
  /** The `entities` option: the text of those that the document does not declare. */
  readonly entities: ReadonlyMap<string, string>;
  /** The namespaces that it was found to use where a mapping accepts several, in the order they were met. */
  readonly chosenNamespaces = new Set<string | null>();
  /** The original text with the entities that hold elements expanded, so that every element has a span. */
  text: string;
  root: SourceElement;
  doctype: Doctype | undefined;
  readonly #dom: Element | undefined;
  #hasElementsInEntities = false;
  #lines: Lines | undefined;

  constructor(source: Source, { url, limits, filled, entities }: SourceOptions) {
    this.url = url;
    this.filled = filled;
    this.entities = entities;
    this.#dom = isNode(source) ? (openXml(source, 'MALFORMED_XML', limits) as Element) : undefined;
    // Bytes are copied, since writing takes spans from them long after the caller may have reused its buffer.
    const input = isNode(source)
      ? printDom(source)
      : typeof source === 'string'
        ? source
        : toBytes(source).slice();
    this.original = SourceText.open(input, 'MALFORMED_XML', limits);
    this.text = this.original.text;
    this.root = this.#scan(limits);
    if (!this.#hasElementsInEntities) return;
    const { start, end, markup } = this.root;
    this.text = this.text.slice(0, start) + this.#expand(markup) + this.text.slice(end);
    this.root = this.#scan(limits);
  }

  /** Where an element or one of its attributes stands, for an error. */
  locate(element: SourceElement, attribute?: Name): SourcePosition {
    const name = attribute && !this.#dom && element.findAttribute(attribute)?.name;
    const found = name && writtenAttributes(element).find((match) => match[2] === name);
    if (!found) return { source: this.url, ...element.position };
    this.#lines ??= new Lines(this.text);
    const offset = element.start + 1 + element.name.length + found.index + (found[1] as string).length;
    return { source: this.url, ...this.#lines.positionAt(offset) };
  }

  /** The characters that a CDATA section, or markup without tags, stands for. An external entity adds none. */
  textOf(markup: string): string {
    if (markup.startsWith('<![CDATA['))
      return markup.slice('<![CDATA['.length, -']]>'.length).replace(/\r\n?/g, '\n');
    return markup.replace(/\r\n?|&([^;]+);/g, (_, name: string | undefined) => {
      if (name === undefined) return '\n';
      if (name.startsWith('#')) return String.fromCodePoint(Number(`0${name.slice(1)}`));
      return (
        PREDEFINED.get(name) ??
        this.suppliedEntity(name) ??
        this.textOf(this.doctype?.entities.get(name) ?? '')
      );
    });
  }

  /** The text of an entity, if it comes from the `entities` option. What the DTD declares wins. */
  suppliedEntity(name: string): string | undefined {
    return this.doctype?.entities.get(name) === undefined ? this.entities.get(name) : undefined;
  }

  #scan(limits: Limits): SourceElement {
    // A DOM is read from its printed text, but errors give the positions that its own elements have.
    let next = this.#dom;
    const create: CreateElement<SourceElement> = (tag, lines, parent) => {
      const origin = next ?? lines;
      next &&= following(domTree, next, this.#dom as Element);
      if (tag.start === tag.end) this.#hasElementsInEntities = true;
      return new SourceElement(tag, origin, parent, this);
    };
    const doctype = (found: Doctype): void => {
      this.doctype = found;
    };
    return readElements(this.text, create, limits, { ...scanSettings(this.entities), doctype });
  }

  /** The scanner has already bounded the nesting and the growth. */
  #expand(markup: string): string {
    return markup.replace(ENTITY_REFERENCE, (found, name: string | undefined) => {
      const expansion = this.#expand((name && this.doctype?.entities.get(name)) ?? '');
      return expansion.includes('<') ? expansion : found;
    });
  }
}

/** How a mapped document is scanned, given the `entities` option. */
export function scanSettings(entities: ReadonlyMap<string, string> | undefined): Partial<ScanHandler> {
  const undeclaredEntityRemedy = 'Give its text in the read option `entities`.';
  return { entities, undeclaredEntityRemedy, takesXmlnsElement: true };
}

/** An element takes along the prefixes that its values use, such as the one in `xsi:type="a:B"`. */
function printDom(node: Node): string {
  const text = printNode(node);
  if (!isElement(node)) return text;
  const startTag = text.slice(0, text.indexOf('>'));
  const inherited = [...prefixesAt(node.parentNode)]
    .filter(([prefix]) => prefix && text.includes(`"${prefix}:`) && !startTag.includes(` xmlns:${prefix}="`))
    .map(([prefix, uri]) => attribute(`xmlns:${prefix}`, uri));
  return text.replace(/^<[^ />]+/, (opening) => opening + inherited.join(''));
}
