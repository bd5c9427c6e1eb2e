import { badOption } from '../../../errors/options.js';
import { detachChildrenAfter, replaceChildren } from '../../../xml/children.js';
import {
  childElements,
  type DomNode,
  documentOf,
  type Element,
  isElement,
  type Node,
} from '../../../xml/dom.js';
import { scanXml } from '../../../xml/scan.js';

// For the option `into`: printed XML becomes nodes of the caller's own DOM.

export function assertHost(into: DomNode): asserts into is Element {
  if (!isElement(into)) throw badOption('into', 'an Element');
}

/** An element that holds `markup`. All is in the host's default namespace, since Java stumbles over a declaration that undoes it. */
export function parseFor(host: Element, markup: string): Element {
  const document = documentOf(host);
  const namespace = host.prefix ? host.lookupNamespaceURI(null) : host.namespaceURI;
  const holder = document.createElement('holder');
  let current: Node = holder;
  scanXml(
    `<holder>${markup}</holder>`,
    {
      open({ name, attributes }) {
        const element = document.createElementNS(namespace, name);
        for (const attribute of attributes)
          element.setAttributeNS(attribute.namespace, attribute.name, attribute.value);
        current = current.appendChild(element);
      },
      close() {
        current = current.parentNode as Node;
      },
      text: (text) => current.appendChild(document.createTextNode(text)),
      cdata: (text) => current.appendChild(document.createCDATASection(text)),
    },
    { depth: Number.POSITIVE_INFINITY },
  );
  return holder.firstChild as Element;
}

/** Moves the elements in `holder` to `host`, in place of its `old` children, or else to its end. */
export function replaceInHost(host: Element, old: ReadonlySet<Node>, holder: Element): void {
  const added = childElements(holder);
  detachChildrenAfter(holder);
  const children = Array.from(host.childNodes);
  const at = old.size > 0 ? children.findIndex((node) => old.has(node)) : children.length;
  const after = children.slice(at).filter((node) => !old.has(node));
  replaceChildren(host, [...children.slice(0, at), ...added, ...after]);
}
