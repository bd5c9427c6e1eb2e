import type { Archive } from '../../archive/archive.js';
import { XmlArchiveError } from '../../errors/error.js';
import { type Mention, valuesIn } from './body.js';

/** Throws unless an archive can be read by itself. */
export function assertSelfContained(archive: Archive<unknown>): void {
  archive.assertReadable();
  if ((archive.count(archive.root, 'sequence') ?? 1) === 1) return;
  throw new XmlArchiveError('BAD_DELTA', 'the archive is a delta, which holds only what had changed', {
    ...archive.tree.position(archive.root),
    remedy: 'Give it to the DeltaReader that read the ones before it.',
  });
}

/** The values that were written into an archive, in order. */
export function topLevelValues(archive: Archive<unknown>): Mention[] {
  return valuesIn(archive, archive.root, (kind) => kind === 'suids' || kind === 'deferred');
}
