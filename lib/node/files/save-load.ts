import { Registry } from '../../classes/registry.js';
import { checkFunction, notOptions } from '../../errors/options.js';
import { xmlIn } from '../../hosts/recognise-host.js';
import type { ReadOptions } from '../../read/options.js';
import { parse } from '../../read/parse.js';
import type { WriteOptions } from '../../write/options.js';
import { THROUGH_TEXT } from '../../write/stringify.js';
import { THROUGH_DOM } from '../../write/writer.js';
import { verifyBeforeSaving } from '../verify.js';
import { type FileContent, isCompressedName, pack, readContent } from './file-content.js';
import { absoluteOf, type FilePath, nameOf, targetOf } from './file-paths.js';
import { enqueue } from './file-queue.js';
import { type FileSteps, runSteps, runStepsSync } from './file-steps.js';
import { keepHost } from './keep-host.js';
import { PendingSave } from './pending-save.js';
import { checkMode, type FileModeOptions, replaceFile } from './replace-file.js';
import { namingFile, systemCode, withFileErrors, withFileErrorsSync } from './system-errors.js';

export interface SaveOptions extends WriteOptions, FileModeOptions {}

export interface LoadOptions<T = unknown> extends ReadOptions {
  /** Gives the value where there is no file, as on a first run. A damaged file is still an error. */
  fallback?: (() => T) | undefined;
}

/**
 * Saves `value`, as it is at this call, in place of the file's content. The file is always whole, old or new,
 * and on the disk when the promise resolves. A name that ends in `.gz` is compressed.
 * An HTML page or a PNG picture is kept, and only its archive is replaced.
 */
export async function save(path: FilePath, value: unknown, options: SaveOptions = {}): Promise<void> {
  const source = nameOf(path);
  return withFileErrors(source, 'write', () => prepareSave(source, value, options).run());
}

/** As `save`, but it blocks, for a program that is quitting. No earlier `save` lands after it. */
export function saveSync(path: FilePath, value: unknown, options: SaveOptions = {}): void {
  const source = nameOf(path);
  withFileErrorsSync(source, 'write', () => prepareSave(source, value, options).runSync());
}

/** The first value of the archive in a file, which may be compressed, or a host. Earlier saves land first. */
export async function load<T = unknown>(
  path: FilePath,
  options: LoadOptions<T | Promise<T>> = {},
): Promise<T> {
  const source = nameOf(path);
  const content = await withFileErrors(source, 'read', () => {
    const absolute = absoluteOf(source);
    return enqueue(targetOf(absolute), () => runSteps(readUnlessMissing(absolute, options)));
  });
  return valueIn(content, source, options) as T | Promise<T>;
}

/** As `load`, but it blocks. It first completes any `save` of the file that is still under way. */
export function loadSync<T = unknown>(path: FilePath, options: LoadOptions<T> = {}): T {
  const source = nameOf(path);
  const content = withFileErrorsSync(source, 'read', () => {
    PendingSave.flush(targetOf(source));
    return runStepsSync(readUnlessMissing(source, options));
  });
  return valueIn(content, source, options) as T;
}

function prepareSave(source: string, value: unknown, given: SaveOptions): PendingSave {
  assertOptions(given);
  const options = namingFile(source, given);
  const { mode, limits, onWarning } = options;
  checkMode(mode);
  const way = options.onElement ? THROUGH_DOM : THROUGH_TEXT;
  const content = {
    bytes: Buffer.from(way.write(value, verifyBeforeSaving(value, options, way))),
    isCompressed: isCompressedName(source),
  };
  const target = targetOf(source);
  return new PendingSave(target, options.name, function* (rename) {
    const bytes = yield* pack(yield* keepHost(target, content, { limits, onWarning }), limits);
    yield* replaceFile(target, bytes, { mode, rename });
  });
}

/** Checks the options that this file uses itself. `stringify` and `parse` check the rest, so each warning comes once. */
function assertOptions(options: LoadOptions | SaveOptions): void {
  if (typeof options !== 'object' || options === null || options instanceof Registry) throw notOptions();
  for (const name of ['onError', 'onWarning']) checkFunction(name, Reflect.get(options, name));
}

function* readUnlessMissing(path: string, options: LoadOptions): FileSteps<FileContent | undefined> {
  assertOptions(options);
  checkFunction('fallback', options.fallback);
  try {
    return yield* readContent(path, options.limits);
  } catch (error) {
    if (options.fallback && systemCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

function valueIn(content: FileContent | undefined, source: string, options: LoadOptions): unknown {
  if (!content) return options.fallback?.();
  return withFileErrorsSync(source, 'read', () =>
    parse(xmlIn(content.bytes, options), namingFile(source, options)),
  );
}
