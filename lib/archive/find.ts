import { type Position, quote, XmlArchiveError } from '../errors/error.js';
import type { Source } from '../xml/dom.js';
import type { Limits } from '../xml/limits.js';
import { openTree } from '../xml/open.js';
import { HTML_REMEDY } from '../xml/other-formats.js';
import { following, type Tree } from '../xml/tree.js';
import { Archive } from './archive.js';

export interface FindOptions {
  /** Tells archives in one document apart. */
  name?: string | undefined;
  limits?: Limits | undefined;
}

export function isArchive<N>(tree: Tree<N>, node: N): boolean {
  return tree.localName(node) === 'archive' && tree.attribute(node, 'objectArchive') !== undefined;
}

/** The archives at or below `start`, in document order. */
export function listArchives<N>(tree: Tree<N>, start: N): N[] {
  const archives: N[] = [];
  for (let node: N | undefined = start; node !== undefined; ) {
    const isFound: boolean = isArchive(tree, node);
    if (isFound) archives.push(node);
    node = following(tree, node, start, !isFound);
  }
  return archives;
}

/** An archive, as far as choosing among several needs it. */
export interface NamedArchive {
  readonly name: string | undefined;
  readonly position?: Position | undefined;
}

/** The archive of that name; without a name, the only one, or else the only one that has no name. */
export function chooseByName<A extends NamedArchive>(
  all: readonly A[],
  name: string | undefined,
  remedy: string,
): A {
  const named = all.filter((archive) => archive.name === name);
  const [match, another] = name === undefined && named.length === 0 ? all : named;
  if (match && !another) return match;
  const list = all
    .map((found) => (found.name === undefined ? 'one with no name' : quote(found.name)))
    .join(', ');
  if (match)
    throw new XmlArchiveError('AMBIGUOUS_ARCHIVE', `the source holds several archives: ${list}`, { remedy });
  const problem = `the source holds no archive named ${quote(name ?? '')}, only ${list}`;
  throw new XmlArchiveError('NO_ARCHIVE', problem, { remedy });
}

/** The archive at or below `start` that `name` chooses. */
export function findArchive<N>(tree: Tree<N>, start: N, name: string | undefined): Archive<N> {
  const all = listArchives(tree, start).map((node) => ({ node, name: tree.attribute(node, 'name') }));
  const remedy = 'Pass one of these as `name`, or pass the element that holds the archive.';
  if (all.length > 0) return new Archive(tree, chooseByName(all, name, remedy).node);
  const tag = tree.localName(start);
  throw new XmlArchiveError('NO_ARCHIVE', `the source holds no archive: found the element <${tag}>`, {
    remedy: /^html$/i.test(tag)
      ? HTML_REMEDY
      : 'Pass a document that holds an <archive objectArchive="true"> element.',
  });
}

/** The archive in `source`, without building a DOM for it. */
export function openCompactly(source: Source, { name, limits }: FindOptions): Archive<unknown> {
  const { tree, root } = openTree(source, 'NO_ARCHIVE', limits);
  return findArchive(tree, root, name);
}
