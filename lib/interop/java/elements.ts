import { type Position, quote, XmlArchiveError } from '../../errors.js';
import { isBlank } from '../../xml/characters.js';
import { decodeXml } from '../../xml/decode.js';
import {
  CDATA_NODE,
  type Element,
  ENTITY_REFERENCE_NODE,
  firstElement,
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

// Java's formats need what the shared Tree drops: where text stands among elements, and which of it is CDATA.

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
    throw badStructure(`<${this.tag}> has no \`${name}\``, 'Add the attribute.');
  }

  /** All the text directly inside. */
  get text(): string {
    let text = '';
    for (const part of this.parts) if (!(part instanceof XmlElement)) text += part.text;
    return text;
  }

  assertNoText(): void {
    for (const part of this.parts) {
      if (part instanceof XmlElement || isBlank(part.text)) continue;
      const problem = `<${this.tag}> holds the stray text ${quote(part.text.trim())}`;
      throw badStructure(problem, 'Remove it, or put it in a <string>.');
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

export function badStructure(problem: string, remedy: string): XmlArchiveError {
  return new XmlArchiveError('BAD_STRUCTURE', problem, { remedy });
}

/** The element that `source` is, or its root element. */
export function openElements(source: Source, limits: Limits | undefined): XmlElement {
  if (!isNode(source)) return parseElements(decodeXml(source as XmlInput, limits).text, limits);
  const root = isElement(source) ? source : firstElement(source);
  if (root) return copyElements(root);
  throw new XmlArchiveError('WRONG_FORMAT', 'the source holds no element', {
    remedy: 'Pass a Document, an Element, XML text or its bytes.',
  });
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

/** `root` and the elements below it, in document order, but none below one that `isEnd` takes. */
export function descendantsOf(root: XmlElement, isEnd?: (element: XmlElement) => boolean): XmlElement[] {
  const found: XmlElement[] = [];
  const pending = [root];
  for (let element = pending.pop(); element; element = pending.pop()) {
    found.push(element);
    if (isEnd?.(element)) continue;
    for (let at = element.children.length - 1; at >= 0; at--)
      pending.push(element.children[at] as XmlElement);
  }
  return found;
}
