import { type Position, quote, XmlArchiveError } from '../../../errors/error.js';
import { decodeXml } from '../../../xml/decode.js';
import {
  childElements,
  type Element,
  firstElement,
  isElement,
  isNode,
  positionOf,
  type Source,
  XMLNS_NAMESPACE,
  type XmlInput,
} from '../../../xml/dom.js';
import type { Limits } from '../../../xml/limits.js';
import { Lines } from '../../../xml/lines.js';
import { scanXml, type XmlAttribute } from '../../../xml/scan.js';
import { domTree } from '../../../xml/tree.js';
import { isXml11, mask, unmask, type XmlVersion } from '../xml11.js';

/** An element as plain data. Unlike a Tree, it lists attributes in one pass, with their namespaces. */
export interface XmlElement {
  readonly localName: string;
  readonly namespace: string | null;
  /** Without the declarations of namespaces. */
  readonly attributes: readonly XmlAttribute[];
  readonly children: XmlElement[];
  text: string;
  readonly position: Position | undefined;
}

export interface XmlSource {
  readonly root: XmlElement;
  readonly version: XmlVersion;
}

/** The elements of `source`. `expected` names its format, for the error where it is no XML at all. */
export function openSource(source: Source, limits: Limits | undefined, expected: string): XmlSource {
  if (isNode(source)) {
    const element = isElement(source) ? source : firstElement(source);
    if (!element) throw wrongFormat(expected, 'no element');
    return { root: copyDom(element), version: '1.0' };
  }
  const { text } = decodeXml(source as XmlInput, limits);
  const start = text.trimStart();
  if (start === '') throw wrongFormat(expected, 'an empty text');
  if (!start.startsWith('<')) throw wrongFormat(expected, `text that starts ${quote(start.slice(0, 30))}`);
  return isXml11(text)
    ? { root: parseText(mask(text), limits, unmask), version: '1.1' }
    : { root: parseText(text, limits), version: '1.0' };
}

export function wrongFormat(expected: string, found: string, position?: Position): XmlArchiveError {
  return new XmlArchiveError('WRONG_FORMAT', `expected ${expected}, but found ${found}`, {
    ...position,
    remedy: 'Pass the text or bytes of a file: a CAS to readXmi, and its descriptor to readTypeSystem.',
  });
}

/** The outermost elements at or below `root` that pass the test, in document order. */
export function findAll(root: XmlElement, isWanted: (element: XmlElement) => boolean): XmlElement[] {
  const found: XmlElement[] = [];
  const pending = [root];
  for (let element = pending.pop(); element; element = pending.pop()) {
    if (isWanted(element)) found.push(element);
    else for (const child of element.children.toReversed()) pending.push(child);
  }
  return found;
}

export function attributeOf(element: XmlElement, name: string): string | undefined {
  return element.attributes.find((attribute) => attribute.name === name)?.value;
}

function isData({ namespace }: XmlAttribute): boolean {
  return namespace !== XMLNS_NAMESPACE;
}

function parseText(
  text: string,
  limits: Limits | undefined,
  restore?: (value: string) => string,
): XmlElement {
  const lines = new Lines(text);
  const open: XmlElement[] = [];
  let root: XmlElement | undefined;
  scanXml(
    text,
    {
      open({ localName, namespace, attributes: all, start }) {
        const data = all.every(isData) ? all : all.filter(isData);
        const attributes = restore ? data.map((each) => ({ ...each, value: restore(each.value) })) : data;
        const position = lines.positionAt(start);
        const element: XmlElement = { localName, namespace, attributes, children: [], text: '', position };
        open.at(-1)?.children.push(element);
        open.push(element);
      },
      close() {
        root = open.pop();
      },
      text(content) {
        (open.at(-1) as XmlElement).text += restore ? restore(content) : content;
      },
    },
    limits,
  );
  return root as XmlElement;
}

function copyDom(start: Element): XmlElement {
  const copies = new Map([[start, copyElement(start)]]);
  for (const [element, copy] of copies) {
    for (const child of childElements(element)) {
      const childCopy = copyElement(child);
      copies.set(child, childCopy);
      copy.children.push(childCopy);
    }
  }
  return copies.get(start) as XmlElement;
}

function copyElement(element: Element): XmlElement {
  const attributes = Array.from(element.attributes, ({ name, localName, namespaceURI, value }) => ({
    name,
    localName: localName ?? name,
    namespace: namespaceURI || null,
    value,
  }));
  return {
    localName: domTree.localName(element),
    namespace: domTree.namespace(element),
    attributes: attributes.filter(isData),
    children: [],
    text: domTree.text(element),
    position: positionOf(element),
  };
}
