import { checkCommonOptions } from '../../classes/options.js';
import type { WriteOptions } from '../../write/options.js';
import { type NewBytes, newArchive } from '../new-archive.js';
import { chooseArchive, type ExtractOptions, storeArchive } from '../text-host.js';
import { PngHost } from './png-host.js';

export type { ExtractOptions };

/** The picture with an archive of `value` in one compressed `iTXt` chunk. Every other chunk keeps its bytes. */
export function embedInPng(
  png: Uint8Array | ArrayBuffer,
  value: unknown,
  options: WriteOptions = {},
): NewBytes {
  const archive = newArchive(value, options);
  return storeArchive(new PngHost(png, options.limits), archive, options) as NewBytes;
}

/** The text of the archive in a picture, for `parse`, `XmlReader` or `XmlEditor`. */
export function extractFromPng(png: Uint8Array | ArrayBuffer, options: ExtractOptions = {}): string {
  checkCommonOptions(options);
  return chooseArchive(new PngHost(png, options.limits), options.name).read();
}
