import type { Position } from '../errors/error.js';
import {
  CDATA_NODE,
  type Element,
  ENTITY_REFERENCE_NODE,
  isElement,
  isText,
  type Node,
  positionOf,
  XMLNS_NAMESPACE,
} from './dom.js';
import type { Limits } from './limits.js';
import { Lines } from './lines.js';
import { type ScanHandler, type ScannedTag, scanXml, type XmlAttribute, type XmlName } from './scan.js';
import { unreadEntityError } from './tree.js';

/** What knows an element's line and column: the lines of its text, or the DOM element that it copies. */
export type ElementOrigin = Lines | Element;

/** An element as plain data, at a fraction of a DOM's cost. A format that needs to keep more extends it. */
export class XmlElement implements XmlName {
  readonly name: string;
  readonly localName: string;
  readonly namespace: string | null;
  /** Without the `xmlns` attributes, which are in `declarations`. */
  attributes: readonly XmlAttribute[];
  readonly declarations: readonly XmlAttribute[];
  children: readonly this[] = NONE;
  /** The character data directly inside, without that of its children. */
  text = '';
  /** Offsets in the source text; all 0 for a copy of a DOM. For `<a/>`, the last three are the same. */
  readonly start: number;
  readonly contentStart: number;
  contentEnd = 0;
  end = 0;
  readonly #origin: ElementOrigin;

  constructor(tag: ScannedTag, origin: ElementOrigin) {
    this.name = tag.name;
    this.localName = tag.localName;
    this.namespace = tag.namespace;
    const declares = tag.attributes.some(isDeclaration);
    this.attributes = compact(declares ? tag.attributes.filter((it) => !isDeclaration(it)) : tag.attributes);
    this.declarations = declares ? tag.attributes.filter(isDeclaration) : NONE;
    this.start = tag.start;
    this.contentStart = tag.end;
    this.#origin = origin;
  }

  get position(): Position | undefined {
    return this.#origin instanceof Lines ? this.#origin.positionAt(this.start) : positionOf(this.#origin);
  }

  /** The value of the attribute that is written with exactly this name. */
  attribute(name: string): string | undefined {
    for (const attribute of this.attributes) if (attribute.name === name) return attribute.value;
    return undefined;
  }

  // While the tree is built, these three are called in document order.

  addChild(child: this): void {
    if (this.children === NONE) this.children = [child];
    else (this.children as this[]).push(child);
  }

  addText(text: string, _isCdata: boolean): void {
    this.text += text;
  }

  /** A reference to an entity whose value is outside the document. */
  addUnreadEntity(name: string): void {
    throw unreadEntityError(name, this.position);
  }
}

const NONE: readonly never[] = [];

/** An array that grew by `push` has room for 17 items, and a large document has very many short ones. */
function compact<T>(list: readonly T[]): readonly T[] {
  return list.length === 0 ? NONE : list.slice();
}

function isDeclaration({ namespace }: XmlAttribute): boolean {
  return namespace === XMLNS_NAMESPACE;
}

export type CreateElement<E> = (tag: ScannedTag, origin: ElementOrigin, parent: E | undefined) => E;

/** The elements of what `openXml` returned, each made by `create`. `handler` gets the scanner's other events. */
export function readElements<E extends XmlElement>(
  opened: Element | string,
  create: CreateElement<E>,
  limits: Limits | undefined,
  handler?: Partial<ScanHandler>,
): E {
  if (typeof opened !== 'string') return copyElements(opened, create);
  const lines = new Lines(opened);
  const open: E[] = [];
  let root: E | undefined;
  const builder: ScanHandler = {
    open(tag) {
      const parent = open.at(-1);
      const element = create(tag, lines, parent);
      parent?.addChild(element);
      open.push(element);
    },
    close({ start, end }) {
      const element = open.pop() as E;
      element.contentEnd = start === element.start ? end : start;
      element.end = end;
      if (element.children.length > 1) element.children = compact(element.children);
      root = element;
    },
    text: (text) => open.at(-1)?.addText(text, false),
    cdata: (text) => open.at(-1)?.addText(text, true),
    unreadEntity: (name) => open.at(-1)?.addUnreadEntity(name),
  };
  scanXml(opened, { ...builder, ...handler }, limits);
  return root as E;
}

function copyElements<E extends XmlElement>(root: Element, create: CreateElement<E>): E {
  const copies = new Map([[root, create(tagOf(root), root, undefined)]]);
  for (const [element, copy] of copies) {
    for (let node = element.firstChild; node; node = node.nextSibling) {
      if (isElement(node)) {
        const child = create(tagOf(node), node, copy);
        copies.set(node, child);
        copy.addChild(child);
      } else if (isText(node)) copy.addText(node.nodeValue ?? '', node.nodeType === CDATA_NODE);
      else if (node.nodeType === ENTITY_REFERENCE_NODE) copy.addUnreadEntity(node.nodeName);
    }
  }
  return copies.get(root) as E;
}

function tagOf(element: Element): ScannedTag {
  const attributes = Array.from(element.attributes, (node) => ({ ...nameOf(node), value: node.value }));
  return { ...nameOf(element), attributes, start: 0, end: 0 };
}

function nameOf({ nodeName: name, localName, namespaceURI }: Node): XmlName {
  // `setAttribute` gives a declaration no namespace.
  const namespace = /^xmlns(:|$)/.test(name) ? XMLNS_NAMESPACE : namespaceURI || null;
  return { name, localName: localName ?? name, namespace };
}
