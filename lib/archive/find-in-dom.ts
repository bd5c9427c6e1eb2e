import type { Element, Source } from '../xml/dom.js';
import { openXml } from '../xml/open.js';
import { parseDocument } from '../xml/parse-document.js';
import { domTree } from '../xml/tree.js';
import type { Archive } from './archive.js';
import { type FindOptions, findArchive } from './find.js';

/** The archive in `source`, in a DOM: the source's own, if it has one. Apart from find.ts, since it needs xmldom. */
export function openInDom(source: Source, { name, limits }: FindOptions): Archive<Element> {
  const opened = openXml(source, 'NO_ARCHIVE', limits);
  const root = typeof opened === 'string' ? parseDocument(opened, { limits }).documentElement : opened;
  return findArchive(domTree, root as Element, name);
}
