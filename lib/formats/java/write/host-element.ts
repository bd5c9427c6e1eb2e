import { badOption } from '../../../errors/options.js';
import { detachChildrenAfter, replaceChildren } from '../../../xml/children.js';
import { copyInto } from '../../../xml/copy.js';
import {
  childElements,
  type DomNode,
  documentOf,
  type Element,
  isElement,
  type Node,
} from '../../../xml/dom.js';
import { parseTable } from '../../../xml/parse-table.js';
import { attribute } from '../../../xml/printer.js';

// For the option `into`: printed XML becomes nodes of the caller's own DOM.

export function assertHost(into: DomNode): asserts into is Element {
  if (!isElement(into)) throw badOption('into', 'an Element');
}

/** An element that holds `markup`. It takes the host's default namespace, since Java refuses `xmlns=""`. */
export function parseFor(host: Element, markup: string): Element {
  const namespace = host.prefix ? host.lookupNamespaceURI(null) : host.namespaceURI;
  const holder = `<holder${attribute('xmlns', namespace ?? undefined)}>${markup}</holder>`;
  const tree = parseTable(holder, { depth: Infinity });
  return copyInto(documentOf(host), { tree, root: tree.root });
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
