import { messageOf, XmlArchiveError } from '../../errors/error.js';
import type { ReportOptions } from '../../errors/reporter.js';

type Action = 'read' | 'write';
type Explanation = readonly [problem: string, remedy: string];

const NO_ROOM = 'Free some space, and save again. The old file is unchanged.';
const NOT_ALLOWED: Explanation = [
  'permission is denied',
  'Check the permissions of the file and its folder.',
];
const NO_FOLDER: Explanation = ['its folder does not exist', 'Create the folder first.'];
const MOUNTED: Explanation = [
  'it is busy: a mount point, such as a single file that is bind-mounted into a container, or open in another program',
  'Mount its folder instead of the file, or close that program. A save replaces the file, and so must be able to rename.',
];
const EXPLANATIONS: Readonly<Record<string, Explanation>> = {
  EACCES: NOT_ALLOWED,
  EPERM: NOT_ALLOWED,
  EBUSY: MOUNTED,
  EXDEV: MOUNTED,
  EROFS: ['its file system is read-only', 'Save it somewhere else.'],
  ENOSPC: ['the disk is full', NO_ROOM],
  EDQUOT: ['the disk quota is used up', NO_ROOM],
  EFBIG: ['it is larger than the system allows', 'Save less, or compress it with a name that ends in .gz.'],
  EISDIR: ['it is a folder', 'Name a file.'],
  ENOTDIR: ['a part of its path is not a folder', 'Check the path.'],
  ENOENT: ['it does not exist', 'Check the path.'],
  ELOOP: ['its symbolic links run in a circle', 'Mend the links.'],
};

/** The code of an error from the operating system, such as `ENOENT`. */
export function systemCode(thrown: unknown): string | undefined {
  const { syscall, code } = Object(thrown);
  return syscall === undefined ? undefined : code;
}

/** For `catch`: these failures give `undefined`, and any other is thrown on. */
export function ignoring(...codes: string[]): (thrown: unknown) => undefined {
  return (thrown) => {
    if (!codes.includes(systemCode(thrown) ?? '')) throw thrown;
  };
}

/** Runs `work` so that its failures name the file. What the user's own callbacks throw passes unchanged. */
export async function withFileErrors<T>(source: string, action: Action, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (thrown) {
    throw inFile(thrown, source, action);
  }
}

export function withFileErrorsSync<T>(source: string, action: Action, work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    throw inFile(thrown, source, action);
  }
}

/** The same options, with an `onError` and an `onWarning` that are told the file too. */
export function namingFile<T extends ReportOptions>(source: string, options: T): T {
  if (!options.onError && !options.onWarning) return options;
  const naming = (listener: ReportOptions['onError']): ReportOptions['onError'] =>
    listener && ((error) => listener(error.within({ source })));
  return { ...options, onError: naming(options.onError), onWarning: naming(options.onWarning) };
}

function inFile(thrown: unknown, source: string, action: Action): unknown {
  if (thrown instanceof XmlArchiveError) return thrown.within({ source });
  const code = systemCode(thrown);
  if (code === undefined) return thrown;
  const known = code === 'ENOENT' && action === 'write' ? NO_FOLDER : EXPLANATIONS[code];
  const [problem, remedy] = known ?? [messageOf(thrown), "See this error's `cause`."];
  return new XmlArchiveError('FILE_ERROR', `cannot ${action} the file: ${problem}`, {
    source,
    remedy,
    cause: thrown,
  });
}
