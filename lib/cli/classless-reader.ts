import type { Archive } from '../archive/archive.js';
import { UnknownObject } from '../classes/unknown.js';
import { XmlReader } from '../read/reader.js';
import type { Element } from '../xml/dom.js';
import type { Limits } from '../xml/limits.js';
import { Table } from '../xml/table.js';
import { following } from '../xml/tree.js';

/** A reader that needs nothing of the program that wrote the archive: neither its classes nor its externals. */
export function readerOf(archive: Archive<unknown>, limits: Limits): XmlReader {
  const { tree, root } = archive;
  const externals: Record<string, UnknownObject> = Object.create(null);
  for (let node = root; node !== undefined; node = following(tree, node, root)) {
    if (archive.kindOf(node) !== 'external') continue;
    const name = archive.name(node, 'name') ?? '';
    const kept = { tag: 'external', attributes: [], suids: new Map(), parts: [] };
    externals[name] = new UnknownObject(name, undefined, undefined, kept);
  }
  const source = tree instanceof Table ? tree.source : (root as Element);
  return new XmlReader(source, {
    name: tree.attribute(root, 'name'),
    unknownClasses: 'keep',
    externals,
    limits,
  });
}
