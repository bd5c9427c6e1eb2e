import { constants, gunzipSync } from 'node:zlib';
import { isArchive } from '../../archive/find.js';
import { openInDom } from '../../archive/find-in-dom.js';
import { stateLoss, unlessRefused } from '../../errors/error.js';
import { Warnings } from '../../errors/warnings.js';
import { recogniseHost } from '../../hosts/recognise-host.js';
import { archiveHeadOf, storeArchive } from '../../hosts/text-host.js';
import type { WriteOptions } from '../../write/options.js';
import { openTree } from '../../xml/open.js';
import { type FileContent, isGzip, readContent, readStart } from './file-content.js';
import { type FileSteps, optionalStep } from './file-steps.js';

/**
 * What to write in order to save `archive` to `target`. `load` finds an archive inside a host, and saving it again
 * must not destroy that host in silence. So a page or a picture is kept around the new archive. An XML document is
 * replaced, as programs expect, but with a warning.
 */
export function* keepHost(
  target: string,
  archive: FileContent,
  { limits, onWarning }: WriteOptions,
): FileSteps<FileContent> {
  const old = yield* readUnlessArchive(target);
  if (!old) return archive;
  const host = recogniseHost(old.bytes, limits);
  if (host) {
    const bytes = storeArchive(host, openInDom(archive.bytes, { limits }), { replace: true, limits });
    return { ...old, bytes: bytes as Uint8Array };
  }
  const xml = unlessRefused(() => openTree(old.bytes, 'MALFORMED_XML', undefined));
  if (!xml || isArchive(xml.tree, xml.root)) return archive;
  const problem = `saving replaces the whole <${xml.tree.nodeName(xml.root)}> document that the file holds`;
  const remedy =
    'To keep the document, use embed with `replace: true`. If it is to go, remove the file first.';
  new Warnings(onWarning).emit(keepHost, target, () => stateLoss(problem, remedy).within({ source: target }));
  return archive;
}

/** The file's content, unless it is missing, damaged or an archive. An archive is known by its first bytes alone. */
function* readUnlessArchive(target: string): FileSteps<FileContent | undefined> {
  if (!(yield* optionalStep((io) => io.stat(target)))?.isFile()) return undefined;
  try {
    const stored = yield* readStart(target, 0);
    const start = isGzip(stored) ? gunzipSync(stored, { finishFlush: constants.Z_SYNC_FLUSH }) : stored;
    if (archiveHeadOf(Buffer.from(start).toString())) return undefined;
    return yield* readContent(target, { size: Infinity });
  } catch {
    return undefined;
  }
}
