import type { ErrorCode, XmlArchiveError } from '../errors/error.js';

/** In place of the remedies that speak of the library's options. */
const REMEDIES: Partial<Record<ErrorCode, string>> = {
  AMBIGUOUS_ARCHIVE: 'Choose one with --name, or take one out with extract --at.',
  ARCHIVE_EXISTS:
    'Pass --replace, in XML with its element as --at, to save over it; or another --name to keep both.',
  LIMIT_EXCEEDED: 'If you trust the data, raise that limit with --limit NAME=N.',
  NO_ARCHIVE: 'Check the file and --name. For another format, see convert.',
  OUT_OF_RANGE: 'Change the value, or choose another format.',
};

/** `file:line:column: message`, on one line, as editors and CI systems expect. */
export function describe(error: XmlArchiveError): string {
  const { source = 'domarchive', line, column, path, problem, code, remedy } = error;
  const place = line === undefined ? source : `${source}:${line}:${column ?? 1}`;
  const subject = path ? `${shorten(path, 200)}: ` : '';
  return printable(`${place}: ${subject}${problem}. ${REMEDIES[code] ?? remedy ?? ''}`.trimEnd());
}

/** With control characters spelled out, so that text from a file can neither start a line nor steer a terminal. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Cs}\u2028\u2029\uFFFE\uFFFF]/gu,
    (unit) =>
      ({ '\n': '\\n', '\t': '\\t' })[unit] ?? `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/\p{Cs}$/u, '')}…`;
}
