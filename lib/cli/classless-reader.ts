import type { Archive } from '../archive/archive.js';
import { UnknownObject } from '../classes/unknown.js';
import { XmlReader } from '../read/reader.js';
import type { Element } from '../xml/dom.js';
import type { Limits } from '../xml/limits.js';

/** A reader that needs nothing of the program that wrote the archive: neither its classes nor its externals. */
export function readerOf(archive: Archive<Element>, limits: Limits): XmlReader {
  const externals = Array.from(archive.root.getElementsByTagNameNS('*', 'external'))
    .filter((element) => archive.kindOf(element) === 'external')
    .map((element) => {
      const name = archive.name(element, 'name') ?? '';
      const kept = { tag: 'external', attributes: [], suids: new Map(), parts: [] };
      return [name, new UnknownObject(name, undefined, undefined, kept)];
    });
  return new XmlReader(archive.root, {
    unknownClasses: 'keep',
    externals: Object.fromEntries(externals),
    limits,
  });
}
