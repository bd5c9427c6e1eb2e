import { Archive } from '../archive/archive.js';
import type { WriteOptions } from '../write/options.js';
import { XmlWriter } from '../write/writer.js';
import type { Element } from '../xml/dom.js';
import { domTree } from '../xml/tree.js';

/** `Uint8Array<ArrayBuffer>`, which a Blob demands, in a spelling that TypeScript before 5.7 takes too. */
export type NewBytes = ReturnType<Uint8Array['slice']>;

/** An archive of `value` that has no host yet. It is written into a DOM, since hooks may ask for their elements. */
export function newArchive(value: unknown, options: WriteOptions): Archive<Element> {
  const writer = new XmlWriter(options);
  writer.writeObject(value);
  return new Archive(domTree, writer.getCurrentElement());
}
