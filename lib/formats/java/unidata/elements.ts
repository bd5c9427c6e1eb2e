import type { Position } from '../../../errors/error.js';
import { isBlank } from '../../../xml/characters.js';
import {
  CDATA_NODE,
  type Element,
  ENTITY_REFERENCE_NODE,
  isElement,
  isNode,
  isText,
  type Node,
  positionOf,
  type Source,
  type XmlInput,
} from '../../../xml/dom.js';
import type { Limits } from '../../../xml/limits.js';
import { Lines } from '../../../xml/lines.js';
import { declaredPrefix } from '../../../xml/namespaces.js';
import { scanXml } from '../../../xml/scan.js';
import { unreadEntityError } from '../../../xml/tree.js';
import { missingAttribute, strayText } from '../model/java-errors.js';
import { elementOf, xmlTextOf } from '../read/java-source.js';

// This format needs what the shared Tree drops: where text stands among elements, and which of it is CDATA.

interface Attribute {
  readonly name: string;
  readonly value: string;
}

interface Text {
  readonly text: string;
  readonly isCdata: boolean;
}

const NONE: never[] = [];

export class XmlElement {
  readonly tag: string;
  readonly attributes: readonly Attribute[];
  /** Beside child elements, blanks are left out. */
  parts: Array<XmlElement | Text> = NONE;
  #childCount = 0;
  readonly #origin: Lines | Node;
  readonly #offset: number;

  constructor(tag: string, attributes: readonly Attribute[], origin: Lines | Node, offset = 0) {
    this.tag = tag;
    this.attributes = withoutDeclarations(attributes);
    this.#origin = origin;
    this.#offset = offset;
  }

  get children(): readonly XmlElement[] {
    if (this.#childCount === 0) return NONE;
    const { parts } = this;
    return this.#childCount === parts.length
      ? (parts as XmlElement[])
      : parts.filter((part) => part instanceof XmlElement);
  }

  get position(): Position | undefined {
    return this.#origin instanceof Lines ? this.#origin.positionAt(this.#offset) : positionOf(this.#origin);
  }

  attribute(name: string): string | undefined {
    for (const attribute of this.attributes) if (attribute.name === name) return attribute.value;
    return undefined;
  }

  required(name: string): string {
    const value = this.attribute(name);
    if (value) return value;
    throw missingAttribute(this.tag, name);
  }

  /** The first CDATA section. */
  get cdata(): string | undefined {
    for (const part of this.parts) if (!(part instanceof XmlElement) && part.isCdata) return part.text;
    return undefined;
  }

  /** All the text directly inside. */
  get text(): string {
    let text = '';
    for (const part of this.parts) if (!(part instanceof XmlElement)) text += part.text;
    return text;
  }

  assertNoText(): void {
    for (const part of this.parts) {
      if (!(part instanceof XmlElement) && !isBlank(part.text)) throw strayText(this.tag, part.text);
    }
  }

  append(child: XmlElement): XmlElement {
    if (this.#childCount++ === 0 && isBlank(this.text)) this.parts = NONE;
    this.#add(child);
    return child;
  }

  appendText(text: string, isCdata: boolean): void {
    if (this.#childCount === 0 || !isBlank(text)) this.#add({ text, isCdata });
  }

  #add(part: XmlElement | Text): void {
    // Most elements have one part, and a list that is pushed to makes room for many.
    if (this.parts === NONE) this.parts = [part];
    else this.parts.push(part);
  }
}

function isDeclaration({ name }: Attribute): boolean {
  return declaredPrefix(name) !== undefined;
}

/** A copy with no spare room, since it is kept for the whole reading. */
function withoutDeclarations(attributes: readonly Attribute[]): readonly Attribute[] {
  if (attributes.length === 0) return NONE;
  return attributes.some(isDeclaration) ? attributes.filter((it) => !isDeclaration(it)) : attributes.slice();
}

/** The element that `source` is, or its root element. */
export function openElements(source: Source, limits: Limits | undefined): XmlElement {
  return isNode(source)
    ? copyElements(elementOf(source))
    : parseElements(xmlTextOf(source as XmlInput, limits), limits);
}

function parseElements(text: string, limits: Limits | undefined): XmlElement {
  const lines = new Lines(text);
  const document = new XmlElement('', [], lines);
  const ancestors: XmlElement[] = [];
  let current = document;
  scanXml(
    text,
    {
      open({ localName, attributes, start }) {
        ancestors.push(current);
        current = current.append(new XmlElement(localName, attributes, lines, start));
      },
      close() {
        current = ancestors.pop() as XmlElement;
      },
      text: (content) => current.appendText(content, false),
      cdata: (content) => current.appendText(content, true),
    },
    limits,
  );
  return document.children[0] as XmlElement;
}

function copyElements(root: Element): XmlElement {
  const shallowCopy = (element: Element): XmlElement =>
    new XmlElement(element.localName ?? element.nodeName, Array.from(element.attributes), element);
  const pending: Array<[Element, XmlElement]> = [[root, shallowCopy(root)]];
  for (const [element, copy] of pending) {
    for (let node = element.firstChild; node; node = node.nextSibling) {
      if (isElement(node)) pending.push([node, copy.append(shallowCopy(node))]);
      else if (isText(node)) copy.appendText(node.nodeValue ?? '', node.nodeType === CDATA_NODE);
      else if (node.nodeType === ENTITY_REFERENCE_NODE) throw unreadEntityError(node.nodeName, copy.position);
    }
  }
  return pending[0]?.[1] as XmlElement;
}
