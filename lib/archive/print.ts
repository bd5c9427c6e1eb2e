import { documentOf, type Element } from '../xml/dom.js';
import { printNode, resolveIndent } from '../xml/serialize.js';
import type { Archive } from './archive.js';
import { CATEGORIES } from './vocabulary.js';

/** The document that holds `archive`, as text. Only the archive's own structure is indented, never its host. */
export function printWithHost(archive: Archive<Element>, indent: number | string | undefined): string {
  return printNode(documentOf(archive.root), {
    indent: resolveIndent(indent),
    mayIndent: indentsArchive(archive),
  });
}

export function indentsArchive(
  archive: Archive<Element>,
): (element: Element, isParentIndented: boolean) => boolean {
  return (element, isParentIndented) => {
    if (element === archive.root) return true;
    const isInside = isParentIndented && element !== documentOf(element).documentElement;
    const category = isInside ? CATEGORIES.get(archive.kindOf(element)) : undefined;
    return category === 'object' || category === 'structure';
  };
}
