import { XmlArchiveError } from '../../../errors/error.js';
import { childElements, type Element, firstElement, type Node, type Source } from '../../../xml/dom.js';
import type { Limits } from '../../../xml/limits.js';
import { openTree } from '../../../xml/open.js';
import { childrenOf, domTree, following, type Tree } from '../../../xml/tree.js';
import { parseFor, replaceInHost } from '../write/host-element.js';

import { DECODER, isKnownTag } from './bean-element.js';

// Where beans stand in a document that is not theirs alone.

/** A host may have `<java>` elements of its own, with other attributes or contents. */
function isDecoder<N>(tree: Tree<N>, node: N): boolean {
  if (tree.localName(node) !== 'java') return false;
  const className = tree.attribute(node, 'class');
  if (className !== undefined) return className === DECODER;
  const first = tree.firstChild(node);
  const isUsual = (name: string): boolean => /^(version|id|xmlns(:.*)?)$/.test(name);
  return first !== undefined && isKnownTag(tree.localName(first)) && tree.attributeNames(node).every(isUsual);
}

function isBareValue(tag: string): boolean {
  return tag !== 'java' && isKnownTag(tag);
}

/** One scope of IDs. */
export interface BeansDocument {
  readonly tree: Tree<unknown>;
  readonly root: unknown;
  /** The root, if it is a `<java>` or a bare value; otherwise the bare values in it. */
  readonly elements: readonly unknown[];
}

export function openDocuments(source: Source, limits: Limits | undefined): BeansDocument[] {
  const { tree, root } = openTree(source, 'WRONG_FORMAT', limits);
  if (isKnownTag(tree.localName(root))) return [{ tree, root, elements: [root] }];
  const elements = childrenOf(tree, root);
  const isBare = elements.length > 0 && elements.every((node) => isBareValue(tree.localName(node)));
  if (isBare) return [{ tree, root, elements }];

  const documents: BeansDocument[] = [];
  for (let node = root; node !== undefined; ) {
    const isFound = isDecoder(tree, node);
    if (isFound) documents.push({ tree, root: node, elements: [node] });
    node = following(tree, node, root, !isFound);
  }
  if (documents.length > 0) return documents;
  const problem = `the element <${tree.localName(root)}> holds nothing that XMLEncoder wrote`;
  throw new XmlArchiveError('WRONG_FORMAT', problem, {
    ...tree.position(root),
    remedy: 'Pass a <java> element, a bare <object>, or an element that holds them.',
  });
}

/** Puts `markup` in place of the beans directly in `host`, or else at its end. */
export function replaceBeans(host: Element, markup: string): void {
  const tagOf = domTree.localName;
  const elements = childElements(host);
  const holdsOnlyBeans = tagOf(host) === 'java' || elements.every((element) => isBareValue(tagOf(element)));
  const old = new Set<Node>(elements.filter((element) => holdsOnlyBeans || isDecoder(domTree, element)));
  const parsed = parseFor(host, markup);
  const first = firstElement(parsed);
  replaceInHost(host, old, tagOf(host) === 'java' && first?.nodeName === 'java' ? first : parsed);
}
