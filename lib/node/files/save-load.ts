import { checkCommonOptions } from '../../classes/options.js';
import type { ReadOptions } from '../../read/options.js';
import { parse } from '../../read/parse.js';
import type { WriteOptions } from '../../write/options.js';
import { stringify } from '../../write/stringify.js';
import { isCompressedName, pack, readContent } from './file-content.js';
import { absoluteOf, type FilePath, nameOf, targetOf } from './file-paths.js';
import { enqueue, queueEmptied } from './file-queue.js';
import { replaceFile } from './replace-file.js';
import { withFileErrors } from './system-errors.js';

/**
 * Saves `value`, as it is at this call, in place of the file's content. The file is always whole, old or new,
 * and on the disk when the promise resolves. A name that ends in `.gz` is compressed.
 */
export async function save(path: FilePath, value: unknown, options: WriteOptions = {}): Promise<void> {
  const source = nameOf(path);
  return withFileErrors(source, 'write', () => {
    const text = stringify(value, naming(source, options));
    const content = { bytes: Buffer.from(text), isCompressed: isCompressedName(source) };
    const { limits } = options;
    const target = targetOf(source);
    return enqueue(target, async () => replaceFile(target, await pack(content, limits)));
  });
}

/** The first value of the archive in a file, which may be compressed, or a host. Earlier saves land first. */
export async function load<T = unknown>(path: FilePath, options: ReadOptions = {}): Promise<T> {
  const source = nameOf(path);
  return withFileErrors(source, 'read', async () => {
    const named = naming(source, options);
    // The path itself is opened, since the link to a pipe, such as /dev/stdin, leads to no name.
    const absolute = absoluteOf(source);
    await queueEmptied(targetOf(absolute));
    return parse<T>((await readContent(absolute, named.limits)).bytes, named);
  });
}

/** The same options, with an `onError` whose errors name the file too. */
function naming<T extends ReadOptions | WriteOptions>(source: string, options: T): T {
  checkCommonOptions(options);
  const { onError } = options;
  return onError ? { ...options, onError: (error) => onError(error.within({ source })) } : options;
}
