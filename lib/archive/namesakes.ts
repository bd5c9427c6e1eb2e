import { quote, XmlArchiveError } from '../errors/error.js';
import { childElements, type Document, type Element, isElement, lineageOf, positionOf } from '../xml/dom.js';
import { domTree } from '../xml/tree.js';
import { isArchive, listArchives, type NamedArchive } from './find.js';

// No host gets a second archive of one name, since a reader could not choose between them.

/** Given the archives that have a new one's name, returns the one to replace. `holder` names their place in errors. */
export function archiveToReplace<A extends NamedArchive>(
  [previous, another]: readonly A[],
  holder: string,
  replace: boolean | undefined,
): A | undefined {
  if (another) {
    const problem = `${holder} already holds several archives ${naming(another)}`;
    const remedy = 'Remove or rename all but one of them.';
    throw new XmlArchiveError('AMBIGUOUS_ARCHIVE', problem, { ...another.position, remedy });
  }
  if (!previous || replace) return previous;
  throw exists(previous, holder, 'Pass `replace: true` to save over it, or another `name` to keep both.');
}

/** The child of `parent` that a new archive of this name replaces. Such an archive elsewhere is an error. */
export function childToReplace(
  parent: Element | Document,
  name: string | undefined,
  replace: boolean | undefined,
): Element | undefined {
  assertOutsideArchives(parent);
  const isNamesake = (node: Element): boolean =>
    isArchive(domTree, node) && domTree.attribute(node, 'name') === name;
  const describe = (node: Element) => ({ node, name, position: positionOf(node) });
  const holder = isElement(parent) ? `<${parent.nodeName}>` : 'the document';
  const previous = archiveToReplace(childElements(parent).filter(isNamesake).map(describe), holder, replace);
  if (previous || !isElement(parent)) return previous?.node;

  const rival = rivalsOf(parent, name, replace).find(isNamesake);
  if (!rival) return undefined;
  const remedy =
    'To save over it, start at that element and pass `replace: true`. To keep both, pass another `name`.';
  throw exists(describe(rival), `another element, <${rival.parentNode?.nodeName}>,`, remedy);
}

/**
 * The elements that must not be an archive of this name. A name must be unique in the whole host, but each element may
 * hold one archive with no name. Even so, `replace` was probably meant for a nameless one above or below `parent`.
 */
function rivalsOf(parent: Element, name: string | undefined, replace: boolean | undefined): Element[] {
  const ancestors = lineageOf(parent.parentNode);
  if (name !== undefined) return listArchives(domTree, ancestors.at(-1) ?? parent);
  return replace ? [...listArchives(domTree, parent), ...ancestors.flatMap(childElements)] : [];
}

export function isInArchive(node: Element | Document): boolean {
  return lineageOf(node).some((element) => isArchive(domTree, element));
}

function assertOutsideArchives(parent: Element | Document): void {
  if (!isInArchive(parent)) return;
  throw new XmlArchiveError('BAD_ARGUMENT', `the start element <${parent.nodeName}> is part of an archive`, {
    ...positionOf(parent),
    remedy:
      'Choose an element of the host. To save over an archive, start at its parent and pass `replace: true`.',
  });
}

function naming({ name }: NamedArchive): string {
  return name === undefined ? 'with no name' : `named ${quote(name)}`;
}

function exists(archive: NamedArchive, holder: string, remedy: string): XmlArchiveError {
  const problem = `${holder} already holds an archive ${naming(archive)}`;
  return new XmlArchiveError('ARCHIVE_EXISTS', problem, { ...archive.position, remedy });
}
