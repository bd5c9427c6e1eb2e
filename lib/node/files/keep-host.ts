import { constants, gunzipSync } from 'node:zlib';
import { isArchive } from '../../archive/find.js';
import { openInDom } from '../../archive/find-in-dom.js';
import { XmlArchiveError } from '../../errors/error.js';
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
  const tag = foreignRootOf(old.bytes);
  if (tag) new Warnings(onWarning).emit(keepHost, target, () => documentReplaced(target, tag));
  return archive;
}

/** Nothing for a file that is missing or damaged, or starts as an archive. That is the usual case, and costs one read. */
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

/** The tag of the root, if `bytes` are well-formed XML and more than an archive. */
function foreignRootOf(bytes: Uint8Array): string | undefined {
  try {
    const { tree, root } = openTree(bytes, 'MALFORMED_XML', undefined);
    return isArchive(tree, root) ? undefined : tree.nodeName(root);
  } catch (error) {
    if (error instanceof XmlArchiveError) return undefined;
    throw error;
  }
}

function documentReplaced(source: string, tag: string): XmlArchiveError {
  return new XmlArchiveError(
    'STATE_LOSS',
    `saving replaces the whole <${tag}> document that the file holds`,
    {
      source,
      remedy: 'To keep the document, use embed with `replace: true`. If it is to go, remove the file first.',
    },
  );
}
