import type { WriteOptions } from '../../write/options.js';
import type { XmlInput } from '../../xml/dom.js';
import type { XPathVariables } from '../../xpath/evaluate.js';
import { type NewBytes, newArchive } from '../new-archive.js';
import { spliceArchive } from './host.js';

export interface EmbedOptions extends WriteOptions {
  /** XPath of the element that is to hold the archive. It starts at the root element, which is the default. */
  at?: string | undefined;
  /** The values of the `$name`s in `at`. */
  variables?: XPathVariables | undefined;
}

/** `host` with an archive of `value` in it, and every other byte as it was. Text gives text, and bytes give bytes. */
export function embed(host: string, value: unknown, options?: EmbedOptions): string;
export function embed(host: Uint8Array | ArrayBuffer, value: unknown, options?: EmbedOptions): NewBytes;
export function embed(host: XmlInput, value: unknown, options?: EmbedOptions): string | Uint8Array;
export function embed(host: XmlInput, value: unknown, options: EmbedOptions = {}): string | Uint8Array {
  return spliceArchive(host, newArchive(value, options), options);
}
