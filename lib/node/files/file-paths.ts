import { lstatSync, readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { XmlArchiveError } from '../../errors/error.js';
import { ignoring } from './system-errors.js';

const KEPT_CHARACTERS = 40;

/** A path, or a `file:` URL object. */
export type FilePath = string | { readonly href: string; readonly protocol: string };

/** @internal The path as text, as errors give it. */
export function nameOf(path: FilePath): string {
  const name = typeof path === 'string' ? path : pathInUrl(path);
  if (name && !name.includes('\0') && !name.endsWith('/') && !name.endsWith(sep)) return name;
  throw new XmlArchiveError('BAD_ARGUMENT', 'expected the path of a file', {
    source: name || undefined,
    remedy: "Pass a string, or a file: URL of this machine, that ends in the file's name.",
  });
}

function pathInUrl(url: Exclude<FilePath, string>): string | undefined {
  try {
    return fileURLToPath(url.href);
  } catch {
    return undefined;
  }
}

/** @internal A hidden file's path beside `target`, short enough to be allowed wherever that is. */
export function hiddenBeside(target: string, suffix: string): string {
  const name = [...basename(target)].slice(0, KEPT_CHARACTERS).join('');
  return join(dirname(target), `.${name}.${suffix}`);
}

/** @internal Unlike Node's `resolve`, this leaves `link/..` for the system to follow. */
export function absoluteOf(path: string, folder?: string): string {
  return isAbsolute(path) ? path : (folder ?? process.cwd()) + sep + path;
}

/**
 * @internal The absolute path at which `path` and its symbolic links end, whether or not a file is there.
 * Synchronous, so that calls join a file's queue in the order in which they were made.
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
