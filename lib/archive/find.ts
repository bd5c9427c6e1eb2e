import { quote, XmlArchiveError } from '../errors/error.js';
import { decodeXml } from '../xml/decode.js';
import { type Element, firstElement, isElement, isNode, type Source, type XmlInput } from '../xml/dom.js';
import type { Limits } from '../xml/limits.js';
import { parseDocument } from '../xml/parse.js';
import { parseTable } from '../xml/parse-table.js';
import { domTree, following, type Tree } from '../xml/tree.js';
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
  if (all.length === 0) throw noArchive(`the element <${tree.localName(start)}>`);

  const names = all.map((node) => tree.attribute(node, 'name'));
  const list = names.map((found) => (found === undefined ? 'one with no name' : quote(found))).join(', ');
  const remedy = 'Pass one of these as `name`, or pass the element that holds the archive.';
  if (matches.length === 0) {
    throw new XmlArchiveError(
      'NO_ARCHIVE',
      `the source holds no archive named ${quote(name ?? '')}, only ${list}`,
      {
        remedy,
      },
    );
  }
  throw new XmlArchiveError('AMBIGUOUS_ARCHIVE', `the source holds several archives: ${list}`, { remedy });
}

/** The archive in `source`, in a DOM: the source's own, if it has one. */
export function openInDom(source: Source, { name, limits }: FindOptions): Archive<Element> {
  const node = isNode(source) ? source : parseDocument(archiveText(source as XmlInput, limits), { limits });
  const start = isElement(node) ? node : firstElement(node);
  if (!start) throw noArchive('no element');
  return findArchive(domTree, start, name);
}

/** The archive in `source`, without building a DOM for it. */
export function openCompactly(source: Source, options: FindOptions): Archive<unknown> {
  if (isNode(source)) return openInDom(source, options);
  const table = parseTable(archiveText(source as XmlInput, options.limits), options.limits);
  return findArchive(table, table.root, options.name);
}

/** Says what a file is where it is plainly no XML, which helps more than a parser's complaint. */
function archiveText(input: XmlInput, limits: Limits | undefined): string {
  const { text } = decodeXml(input, limits);
  const start = text.search(/\S/);
  if (start < 0) throw noArchive('an empty text');
  if (text[start] === '<') return text;
  const kind = '{['.includes(text.charAt(start)) ? 'JSON' : 'text that is not XML';
  throw noArchive(`${kind}, starting ${quote(text.slice(start, start + 30))}`);
}

function noArchive(found: string): XmlArchiveError {
  return new XmlArchiveError('NO_ARCHIVE', `the source holds no archive: found ${found}`, {
    remedy: 'Pass a document that holds an <archive objectArchive="true"> element.',
  });
}
