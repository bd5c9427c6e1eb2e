import type { Position } from '../../errors.js';
import { isBlank } from '../../xml/characters.js';
import {
  CDATA_NODE,
  type Element,
  ENTITY_REFERENCE_NODE,
  isElement,
  isNode,
  isText,
  type Node,
  type Source,
  type XmlInput,
} from '../../xml/dom.js';
import type { Limits } from '../../xml/limits.js';
import { Lines } from '../../xml/lines.js';
import { declaredPrefix } from '../../xml/namespaces.js';
import { positionOf } from '../../xml/parse.js';
import { scanXml } from '../../xml/scan.js';
import { unreadEntityError } from '../../xml/tree.js';
import { missingAttribute, strayText } from '../java/problems.js';
import { elementOf, xmlTextOf } from '../java/source.js';

// This format needs what the shared Tree drops: where text stands among elements, and which of it is CDATA.

export interface Attribute {
  readonly name: string;
  readonly value: string;
}

export interface Text {
  readonly text: string;
  readonly isCdata: boolean;
}

export class XmlElement {
  readonly tag: string;
  readonly attributes: readonly Attribute[];
  readonly parts: Array<XmlElement | Text> = [];
  readonly children: XmlElement[] = [];
  readonly #origin: Lines | Node;
  readonly #offset: number;

  constructor(tag: string, attributes: readonly Attribute[], origin: Lines | Node, offset = 0) {
    this.tag = tag;
    this.attributes = attributes.some(isDeclaration)
      ? attributes.filter((it) => !isDeclaration(it))
      : attributes;
    this.#origin = origin;
    this.#offset = offset;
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
    this.parts.push(child);
    this.children.push(child);
    return child;
  }
}

function isDeclaration({ name }: Attribute): boolean {
  return declaredPrefix(name) !== undefined;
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
      text: (content) => current.parts.push({ text: content, isCdata: false }),
      cdata: (content) => current.parts.push({ text: content, isCdata: true }),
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
      else if (isText(node))
        copy.parts.push({ text: node.nodeValue ?? '', isCdata: node.nodeType === CDATA_NODE });
      else if (node.nodeType === ENTITY_REFERENCE_NODE) throw unreadEntityError(node.nodeName, copy.position);
    }
  }
  return pending[0]?.[1] as XmlElement;
}
