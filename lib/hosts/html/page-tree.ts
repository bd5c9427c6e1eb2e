import type { Token } from 'parse5';
import { COMMENT_NODE, isElement, isText, type Node } from '../../xml/dom.js';

/** A node of a page, in the shape that parse5 gives it. */
export interface PageNode {
  readonly nodeName: string;
  /** Only an element has one. In an SVG, it has the case of the page's text, and so have the attributes' names. */
  readonly tagName?: string | undefined;
  readonly namespaceURI?: string | null;
  readonly attrs?: ReadonlyArray<{ readonly name: string; readonly value: string }>;
  /** The characters of a text, and those of a comment. */
  readonly value?: string | null;
  readonly data?: string | null;
  readonly parentNode?: PageNode | null;
  readonly childNodes?: readonly PageNode[];
  readonly sourceCodeLocation?: Token.ElementLocation | null;
  /** In a live page, the DOM's own node. */
  readonly live?: Node;
}

export function fromLiveNode(live: Node): PageNode {
  const { nodeName, namespaceURI, nodeValue } = live;
  return {
    live,
    nodeName,
    ...(isElement(live) && { tagName: nodeName, namespaceURI, attrs: Array.from(live.attributes) }),
    value: isText(live) ? nodeValue : null,
    data: live.nodeType === COMMENT_NODE ? nodeValue : null,
    get parentNode() {
      return live.parentNode && fromLiveNode(live.parentNode);
    },
    get childNodes() {
      return Array.from(live.childNodes, fromLiveNode);
    },
  };
}

/** False inside an SVG. */
export function isHtml({ namespaceURI }: PageNode): boolean {
  return namespaceURI === 'http://www.w3.org/1999/xhtml';
}

/** The value of an attribute, given its name in lower case. */
export function attributeOf({ attrs }: PageNode, lowerCase: string): string | undefined {
  return attrs?.find(({ name }) => name.toLowerCase() === lowerCase)?.value;
}

/** Enters the nodes from `root` on, in document order, and the children of those for which `enter` returns true. */
export function walkPage(root: PageNode, enter: (node: PageNode) => boolean, leave?: () => void): void {
  const open: Array<Iterator<PageNode>> = [[root].values()];
  for (let level = open[0]; level; level = open.at(-1)) {
    const { done, value } = level.next();
    if (!done && enter(value)) open.push((value.childNodes ?? []).values());
    else if (done && open.pop() && open.length > 0) leave?.();
  }
}
