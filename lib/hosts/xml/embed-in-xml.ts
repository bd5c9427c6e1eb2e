import type { XmlInput } from '../../xml/dom.js';
import { type NewBytes, newArchive } from '../new-archive.js';
import { type EmbedOptions, spliceArchive } from './xml-host.js';

/** `host` with an archive of `value` in it, and every other byte as it was. Text gives text, and bytes give bytes. */
export function embed(host: string, value: unknown, options?: EmbedOptions): string;
export function embed(host: Uint8Array | ArrayBuffer, value: unknown, options?: EmbedOptions): NewBytes;
export function embed(host: XmlInput, value: unknown, options?: EmbedOptions): string | Uint8Array;
export function embed(host: XmlInput, value: unknown, options: EmbedOptions = {}): string | Uint8Array {
  return spliceArchive(host, newArchive(value, options), options);
}
