import { badOption } from '../../classes/options.js';
import { XmlArchiveError } from '../../errors.js';
import { detachChildrenAfter, replaceChildren } from '../../xml/children.js';
import {
  childElements,
  type DomNode,
  documentOf,
  type Element,
  firstElement,
  isElement,
  type Node,
} from '../../xml/dom.js';
import { Lines } from '../../xml/lines.js';
import { scanXml } from '../../xml/scan.js';
import { descendantsOf, XmlElement } from '../java/elements.js';
import { DECODER, isKnownTag } from './grammar.js';

// Where beans stand in a document that is not theirs alone.

/** A host may have `<java>` elements of its own, with other attributes. */
function isDecoder(tag: string, attributeNames: readonly string[]): boolean {
  return tag === 'java' && attributeNames.every((name) => /^(version|class|id|xmlns(:.*)?)$/.test(name));
}

function isBareValue(tag: string): boolean {
  return tag !== 'java' && isKnownTag(tag);
}

/** The `<java>` elements at or below `root`; or one that is made up around bare values. */
export function findDocuments(root: XmlElement): XmlElement[] {
  if (root.tag === 'java') return [root];
  const values = isBareValue(root.tag) ? [root] : root.children;
  if (values.length > 0 && values.every(({ tag }) => isBareValue(tag))) {
    const document = new XmlElement('java', [], new Lines(''));
    for (const value of values) document.append(value);
    return [document];
  }
  const isDocument = ({ tag, attributes, children }: XmlElement): boolean =>
    isDecoder(
      tag,
      attributes.map(({ name }) => name),
    ) && children.every((child) => isKnownTag(child.tag));
  const documents = descendantsOf(root, isDocument).filter(
    (element) =>
      isDocument(element) && (element.children.length > 0 || element.attribute('class') === DECODER),
  );
  if (documents.length > 0) return documents;
  throw new XmlArchiveError('WRONG_FORMAT', `the element <${root.tag}> holds nothing that XMLEncoder wrote`, {
    ...root.position,
    remedy: 'Pass a <java> element, a bare <object>, or an element that holds them.',
  });
}

export function assertHost(into: DomNode): asserts into is Element {
  if (!isElement(into)) throw badOption('into', 'an Element');
}

/** Puts `markup` in place of the beans directly in `host`, or else at its end. */
export function replaceBeans(host: Element, markup: string): void {
  const tagOf = (element: Element): string => element.localName ?? element.nodeName;
  const elements = childElements(host);
  const holdsOnlyBeans = tagOf(host) === 'java' || elements.every((element) => isBareValue(tagOf(element)));
  const old = new Set<Node>(
    elements.filter(
      (element) =>
        holdsOnlyBeans ||
        isDecoder(
          tagOf(element),
          Array.from(element.attributes, ({ name }) => name),
        ),
    ),
  );
  const parsed = parseFor(host, `<java>${markup}</java>`);
  const first = firstElement(parsed);
  const added = childElements(tagOf(host) === 'java' && first?.nodeName === 'java' ? first : parsed);
  detachChildrenAfter(added[0]?.parentNode ?? parsed);

  const children = Array.from(host.childNodes);
  const at = old.size > 0 ? children.findIndex((node) => old.has(node)) : children.length;
  replaceChildren(host, [
    ...children.slice(0, at),
    ...added,
    ...children.slice(at).filter((node) => !old.has(node)),
  ]);
}

/** In the host's default namespace, since XMLDecoder would stumble over a declaration that undoes it. */
function parseFor(host: Element, markup: string): Element {
  const document = documentOf(host);
  const namespace = host.prefix ? host.lookupNamespaceURI(null) : host.namespaceURI;
  const holder = document.createElement('java');
  let current: Node = holder;
  scanXml(
    markup,
    {
      open({ name, attributes }) {
        const element = document.createElementNS(namespace, name);
        for (const attribute of attributes) element.setAttribute(attribute.name, attribute.value);
        current = current.appendChild(element);
      },
      close() {
        current = current.parentNode as Node;
      },
      text: (text) => current.appendChild(document.createTextNode(text)),
    },
    { depth: Number.POSITIVE_INFINITY },
  );
  return holder.firstChild as Element;
}
