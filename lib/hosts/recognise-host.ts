import { listArchives } from '../archive/find.js';
import { unlessRefused } from '../errors/error.js';
import { toLatin1 } from '../xml/base64.js';
import { evidentEncoding } from '../xml/decode.js';
import type { Limits } from '../xml/limits.js';
import { openTree } from '../xml/open.js';
import { binaryFormatOf, holdsArchiveBlock, looksLikeHtml, PNG } from '../xml/other-formats.js';
import { HtmlHost } from './html/html-host.js';
import { PngHost } from './png/png-host.js';
import { chooseArchive, type ExtractOptions, type StoredArchive, type TextHost } from './text-host.js';

/** Room for the comments before a page's first tag. */
const HEAD_BYTES = 64 * 1024;

/**
 * The page or the picture that a file's bytes are; `undefined` for XML and for anything else.
 * With `prefersXml`, a page that is well-formed counts as XML.
 */
export function recogniseHost(
  bytes: Uint8Array,
  limits: Limits | undefined,
  prefersXml = false,
): TextHost | undefined {
  if (binaryFormatOf(bytes) === PNG) return new PngHost(bytes, limits);
  const [, markLength] = evidentEncoding(bytes);
  // Tags are ASCII in every encoding, but for the zero bytes of UTF-16.
  const head = toLatin1(bytes.subarray(markLength, HEAD_BYTES)).replaceAll('\0', '');
  const beginsLikePage = looksLikeHtml(head);
  if (!beginsLikePage && !holdsArchiveBlock(head)) return undefined;
  return isXmlHost(bytes, head, limits, prefersXml || !beginsLikePage)
    ? undefined
    : new HtmlHost(bytes, limits);
}

/** What the XML entry points can read of a file: the chosen archive of a page or a picture, or else the file itself. */
export function xmlIn(bytes: Uint8Array, { name, limits }: ExtractOptions): string | Uint8Array {
  const host = recogniseHost(bytes, limits);
  return host ? textInPlace(chooseArchive(host, name)) : bytes;
}

/** An archive's text after as many blanks as make the lines and columns in errors those of its page. */
export function textInPlace(archive: StoredArchive): string {
  const { line = 1, column = 1 } = archive.position ?? {};
  return '\n'.repeat(line - 1) + ' '.repeat(column - 1) + archive.read();
}

/** Whether a file that begins like HTML is XHTML or other XML, into which `embed` puts an archive as elements. */
function isXmlHost(
  bytes: Uint8Array,
  head: string,
  limits: Limits | undefined,
  prefersXml: boolean,
): boolean {
  const xml = unlessRefused(() => openTree(bytes, 'MALFORMED_XML', limits));
  if (!xml || prefersXml) return xml !== undefined;
  const { tree, root } = xml;
  const holders = listArchives(tree, root).map((archive) => tree.localName(tree.parent(archive) ?? root));
  if (holders.length > 0) return !holders.includes('script');
  // A page may leave out its <html> tags.
  const isPage = tree.localName(root) === 'html' || /<!doctype\s+html\b/i.test(head);
  return !isPage || tree.namespace(root) !== null;
}
