import { lstatSync, readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { XmlArchiveError } from '../errors.js';
import { ignoring } from './failures.js';

/** A path, or a `file:` URL object. */
export type FilePath = string | { readonly href: string; readonly protocol: string };

/** @internal The path as text, as errors give it. */
export function nameOf(path: FilePath): string {
  if (typeof path === 'string' && path !== '' && !path.includes('\0')) return path;
  if (typeof path === 'object' && path?.protocol === 'file:') return fileURLToPath(path.href);
  throw new XmlArchiveError('BAD_ARGUMENT', 'expected the path of a file', {
    remedy: 'Pass a string that is not empty, or a file: URL.',
  });
}

/** @internal Not `resolve`, which would cancel a `..` against a name that is a link. */
export function absoluteOf(path: string, folder?: string): string {
  return isAbsolute(path) ? path : (folder ?? process.cwd()) + sep + path;
}

/**
 * @internal The absolute path at which `path` and its symbolic links end, whether or not a file is there.
 * Synchronous, so that calls get their turns at a file in the order in which they were made.
 */
export function targetOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (dirname(path) === path) throw error;
    ignoring('ENOENT')(error);
  }
  const folder = targetOf(dirname(path));
  const place = join(folder, basename(path));
  if (!lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink()) return place;
  return targetOf(absoluteOf(readlinkSync(place), folder));
}
