import { quote, XmlArchiveError } from '../errors/error.js';
import type { Source } from '../xml/dom.js';
import type { Limits } from '../xml/limits.js';
import { openTree } from '../xml/open.js';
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

/** The archive of that name; without a name, the only one, or else the only one that has no name. */
export function findArchive<N>(tree: Tree<N>, start: N, name: string | undefined): Archive<N> {
  const all = listArchives(tree, start);
  const named = all.filter((node) => tree.attribute(node, 'name') === name);
  const matches = name === undefined && named.length === 0 ? all : named;
  if (matches.length === 1) return new Archive(tree, matches[0] as N);
  if (all.length === 0) {
    const problem = `the source holds no archive: found the element <${tree.localName(start)}>`;
    throw new XmlArchiveError('NO_ARCHIVE', problem, {
      remedy: 'Pass a document that holds an <archive objectArchive="true"> element.',
    });
  }

  const names = all.map((node) => tree.attribute(node, 'name'));
  const list = names.map((found) => (found === undefined ? 'one with no name' : quote(found))).join(', ');
  const remedy = 'Pass one of these as `name`, or pass the element that holds the archive.';
  if (matches.length === 0) {
    const problem = `the source holds no archive named ${quote(name ?? '')}, only ${list}`;
    throw new XmlArchiveError('NO_ARCHIVE', problem, { remedy });
  }
  throw new XmlArchiveError('AMBIGUOUS_ARCHIVE', `the source holds several archives: ${list}`, { remedy });
}

/** The archive in `source`, without building a DOM for it. */
export function openCompactly(source: Source, { name, limits }: FindOptions): Archive<unknown> {
  const { tree, root } = openTree(source, 'NO_ARCHIVE', limits);
  return findArchive(tree, root, name);
}
