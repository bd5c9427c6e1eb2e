import { checkCommonOptions } from '../../classes/options.js';
import type { WriteOptions } from '../../write/options.js';
import { isNode, type Source, type XmlInput } from '../../xml/dom.js';
import { type NewBytes, newArchive } from '../new-archive.js';
import { chooseArchive, type ExtractOptions, storeArchive } from '../text-host.js';
import { HtmlHost } from './html-host.js';
import { archivesInPage } from './page-archives.js';
import { fromLiveNode } from './page-tree.js';

export type { ExtractOptions };

/**
 * The page with an archive of `value` in an inert `<script type="application/xml">`, and every other byte as it was.
 * Text gives text, and bytes give bytes.
 */
export function embedInHtml(host: string, value: unknown, options?: WriteOptions): string;
export function embedInHtml(host: Uint8Array | ArrayBuffer, value: unknown, options?: WriteOptions): NewBytes;
export function embedInHtml(host: XmlInput, value: unknown, options?: WriteOptions): string | Uint8Array;
export function embedInHtml(host: XmlInput, value: unknown, options: WriteOptions = {}): string | Uint8Array {
  const archive = newArchive(value, options);
  return storeArchive(new HtmlHost(host, options.limits), archive, options);
}

/** The text of the archive in a page, or in an SVG inside it, for `parse`, `XmlReader` or `XmlEditor`. */
export function extractFromHtml(source: Source, options: ExtractOptions = {}): string {
  checkCommonOptions(options);
  const page = isNode(source)
    ? { noun: 'page', archives: archivesInPage(fromLiveNode(source)) }
    : new HtmlHost(source as XmlInput, options.limits);
  return chooseArchive(page, options.name).read();
}
