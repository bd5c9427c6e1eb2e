import type { DefaultTreeAdapterTypes as Parse5 } from 'parse5';
import { COMMENT_NODE, isElement, isText, type Node } from '../../xml/dom.js';
import { printNode } from '../../xml/serialize.js';

const HTML_NAMESPACE = 'http://www.w3.org/1999/xhtml';

/** An element of a page. Its names have the case that the page's text gives them, if we have that text. */
export interface PageElement {
  readonly tag: string;
  /** False inside an SVG. */
  readonly isHtml: boolean;
  readonly attributes: ReadonlyArray<readonly [name: string, value: string]>;
}

/** What finding an archive needs of a page, whether parse5 has parsed it or a browser. */
export interface PageTree<N> {
  children(node: N): readonly N[];
  parent(node: N): N | undefined;
  /** In lower case; `undefined` for a node that is no element. */
  tag(node: N): string | undefined;
  element(node: N): PageElement;
  text(node: N): string | undefined;
  comment(node: N): string | undefined;
  /** An element as XML, if it was made by DOM calls and so has lost nothing to an HTML parser. */
  printIntact?(node: N): string | undefined;
}

export const livePage: PageTree<Node> = {
  children: (node) => Array.from(node.childNodes),
  parent: ({ parentNode }) => (isElement(parentNode) ? parentNode : undefined),
  tag: (node) => (isElement(node) ? node.nodeName.toLowerCase() : undefined),
  text: (node) => (isText(node) ? (node.nodeValue ?? '') : undefined),
  comment: (node) => (node.nodeType === COMMENT_NODE ? (node.nodeValue ?? '') : undefined),
  element: (node) => ({
    tag: node.nodeName,
    isHtml: node.namespaceURI === HTML_NAMESPACE,
    attributes: isElement(node)
      ? Array.from(node.attributes, ({ name, value }) => [name, value] as const)
      : [],
  }),
  printIntact: (node) =>
    livePage.element(node).attributes.some(([name]) => name === 'objectArchive')
      ? printNode(node)
      : undefined,
};

/** The tree that parse5 made of `source`, with locations. */
export function parse5Tree(source: string): PageTree<Parse5.Node> {
  /** The parser lowers the case of names, but the text still has it. */
  const spelled = (name: string, offset: number | undefined): string => {
    const written = offset === undefined ? '' : source.slice(offset, offset + name.length);
    return written.toLowerCase() === name.toLowerCase() ? written : name;
  };
  return {
    children: (node) => ('childNodes' in node ? node.childNodes : []),
    parent: (node) =>
      'parentNode' in node && node.parentNode && 'tagName' in node.parentNode ? node.parentNode : undefined,
    tag: (node) => ('tagName' in node ? node.tagName.toLowerCase() : undefined),
    text: (node) => ('value' in node ? node.value : undefined),
    comment: (node) => ('data' in node ? node.data : undefined),
    element(node) {
      const { tagName, namespaceURI, attrs, sourceCodeLocation: location } = node as Parse5.Element;
      const attributes = attrs.map(({ prefix, name, value }) => {
        const qualified = prefix ? `${prefix}:${name}` : name;
        return [spelled(qualified, location?.attrs?.[qualified.toLowerCase()]?.startOffset), value] as const;
      });
      const tag = spelled(tagName, location ? location.startOffset + '<'.length : undefined);
      return { tag, isHtml: namespaceURI === HTML_NAMESPACE, attributes };
    },
  };
}

/** The value of an attribute, given its name in lower case. */
export function attributeOf({ attributes }: PageElement, name: string): string | undefined {
  return attributes.find(([written]) => written.toLowerCase() === name)?.[1];
}

/** Enters the nodes from `root` on, in document order, and the children of those for which `enter` returns true. */
export function walkPage<N>(
  tree: PageTree<N>,
  root: N,
  enter: (node: N) => boolean,
  leave?: () => void,
): void {
  const open = [[root].values() as Iterator<N>];
  for (let level = open[0]; level; level = open.at(-1)) {
    const { done, value } = level.next();
    if (!done && enter(value)) open.push(tree.children(value).values());
    else if (done && open.pop() && open.length > 0) leave?.();
  }
}
