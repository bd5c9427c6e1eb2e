import type { Archive } from '../archive/archive.js';
import { indentsArchive } from '../archive/print.js';
import type { Element } from '../xml/dom.js';
import { printNode } from '../xml/serialize.js';

/** An archive, or one of its elements, as a document of its own. */
export function printAlone(archive: Archive<Element>, element: Element, indent: string): string {
  // It only kept the archive out of its host's namespace.
  if (element.getAttribute('xmlns') === '') element.removeAttribute('xmlns');
  return printNode(element, { indent, mayIndent: indentsArchive(archive) });
}
