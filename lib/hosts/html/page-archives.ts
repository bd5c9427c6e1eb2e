import { archiveHeadOf, type StoredArchive } from '../text-host.js';
import { printInlineArchive } from './inline-archive.js';
import { attributeOf, type PageTree, walkPage } from './page-tree.js';
import { BLOCK_TYPE } from './script-block.js';

export interface PageArchive<N> extends StoredArchive {
  readonly node: N;
}

/** The archives in a page's script blocks and in its SVGs, in document order. */
export function archivesInPage<N>(tree: PageTree<N>, root: N): Array<PageArchive<N>> {
  const archives: Array<PageArchive<N>> = [];
  walkPage(tree, root, (node) => {
    const tag = tree.tag(node) ?? '';
    const found = tag === 'script' ? inBlock(tree, node) : /(^|:)archive$/.test(tag) && inline(tree, node);
    if (found) archives.push({ ...found, node });
    return !found;
  });
  return archives;
}

/** A page may have XML blocks of its own, which need not even be well-formed. */
function inBlock<N>(tree: PageTree<N>, script: N): StoredArchive | undefined {
  const element = tree.element(script);
  if (!element.isHtml || attributeOf(element, 'type')?.trim().toLowerCase() !== BLOCK_TYPE) return undefined;
  const text = tree.children(script).map(tree.text).join('');
  const head = archiveHeadOf(text);
  return head && { ...head, isReplaceable: true, read: () => text };
}

function inline<N>(tree: PageTree<N>, root: N): StoredArchive | undefined {
  const element = tree.element(root);
  if (attributeOf(element, 'objectarchive') === undefined) return undefined;
  const read = (): string => tree.printIntact?.(root) ?? printInlineArchive(tree, root);
  return { name: attributeOf(element, 'name'), isReplaceable: false, read };
}
