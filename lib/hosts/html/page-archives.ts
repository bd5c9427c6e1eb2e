import { archiveHeadOf, type StoredArchive } from '../text-host.js';
import { printInlineArchive } from './inline-archive.js';
import { attributeOf, isHtml, type PageNode, walkPage } from './page-tree.js';
import { BLOCK_TYPE } from './script-block.js';

export interface PageArchive extends StoredArchive {
  readonly node: PageNode;
}

/** The archives in a page's script blocks and in its SVGs, in document order. */
export function archivesInPage(root: PageNode): PageArchive[] {
  const archives: PageArchive[] = [];
  walkPage(root, (node) => {
    const tag = node.tagName?.toLowerCase() ?? '';
    const found = tag === 'script' ? inBlock(node) : /(^|:)archive$/.test(tag) && inline(node);
    if (found) archives.push(found);
    return !found;
  });
  return archives;
}

/** A page may have XML blocks of its own, which need not even be well-formed. */
function inBlock(node: PageNode): PageArchive | undefined {
  if (!isHtml(node) || attributeOf(node, 'type')?.trim().toLowerCase() !== BLOCK_TYPE) return undefined;
  const text = (node.childNodes ?? []).map(({ value }) => value).join('');
  const head = archiveHeadOf(text);
  return head && { ...head, node, isReplaceable: true, read: () => text };
}

function inline(node: PageNode): PageArchive | undefined {
  if (attributeOf(node, 'objectarchive') === undefined) return undefined;
  return {
    name: attributeOf(node, 'name'),
    node,
    isReplaceable: false,
    read: () => printInlineArchive(node),
  };
}
