import { XmlArchiveError } from '../../errors/error.js';
import { badOption } from '../../errors/options.js';
import type { Limits } from '../../xml/limits.js';

type Setting = string | number | bigint | boolean | undefined;

export interface MappedReadOptions {
  /** Where the document came from. Errors name it, and `sourceOf` gives it for each object. */
  url?: string | { readonly href: string } | undefined;
  /** What each `${name}` in a value stands for. A name that is not here stays as it is written. */
  settings?: Readonly<Record<string, Setting>> | ReadonlyMap<string, Setting> | undefined;
  limits?: Limits | undefined;
}

export interface MappedWriteOptions {
  /** The blanks for each level, or their number, where the document gives no example. 2 by default. */
  indent?: number | string | undefined;
  /** Gives the object behind a framework's proxy. */
  unwrap?: ((value: object) => unknown) | undefined;
  limits?: Limits | undefined;
}

/** @internal A misspelled option would otherwise do nothing, in silence. */
export function refuseUnknownOptions(options: unknown, known: readonly string[]): void {
  const remedy = `Pass an object with some of: ${known.join(', ')}.`;
  if (typeof options !== 'object' || options === null)
    throw new XmlArchiveError('BAD_ARGUMENT', 'the options must be an object of options', { remedy });
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new XmlArchiveError('BAD_ARGUMENT', `there is no option \`${unknown}\``, { remedy });
}

/** @internal */
export function resolveUrl(url: MappedReadOptions['url']): string | undefined {
  const text = typeof url === 'object' ? url?.href : url;
  if (typeof text === 'string' || url === undefined) return text;
  throw badOption('url', 'a string or a URL');
}
