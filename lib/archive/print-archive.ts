import { documentOf, type Element } from '../xml/dom.js';
import { printNode, printTree, resolveIndent } from '../xml/serialize.js';
import type { Archive } from './archive.js';
import { CATEGORIES } from './vocabulary.js';

/** The document that holds `archive`, as text. Only the archive's own structure is indented, never its host. */
export function printWithHost(archive: Archive<Element>, indent: number | string | undefined): string {
  return printNode(documentOf(archive.root), {
    indent: resolveIndent(indent),
    mayIndent: indentsArchive(archive),
  });
}

/** An archive, or one of its elements, as a document of its own. */
export function printAlone<N>(archive: Archive<N>, root: N, indent: string): string {
  return printTree(
    { tree: archive.tree, root },
    { indent, mayIndent: indentsArchive(archive), isAlone: true },
  );
}

/** Says which elements may be indented: those of the archive that hold other values. */
export function indentsArchive<N>(archive: Archive<N>): (element: N, isParentIndented: boolean) => boolean {
  return (element, isParentIndented) => {
    if (element === archive.root) return true;
    const isInside = isParentIndented && archive.tree.parent(element) !== undefined;
    const category = isInside ? CATEGORIES.get(archive.kindOf(element)) : undefined;
    return category === 'object' || category === 'structure';
  };
}
