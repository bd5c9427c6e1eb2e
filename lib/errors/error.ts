/** What went wrong. Codes are stable; docs/errors.md explains each. */
export type ErrorCode =
  // Bytes and text
  | 'BAD_ENCODING'
  | 'MALFORMED_XML'
  | 'LIMIT_EXCEEDED'
  | 'FILE_ERROR'
  // Finding an archive
  | 'NO_ARCHIVE'
  | 'AMBIGUOUS_ARCHIVE'
  | 'ARCHIVE_EXISTS'
  | 'DESCRIPTION_ONLY'
  | 'NEWER_FORMAT'
  | 'WRONG_FORMAT'
  // What a document holds
  | 'BAD_STRUCTURE'
  | 'BAD_LITERAL'
  | 'DANGLING_REFERENCE'
  | 'DUPLICATE_ID'
  | 'UNKNOWN_CLASS'
  | 'UNKNOWN_FIELD'
  | 'MISSING_FIELD'
  | 'MISSING_VALUE'
  | 'VERSION_MISMATCH'
  | 'WRONG_TYPE'
  | 'END_OF_DATA'
  | 'BAD_DELTA'
  // Values that would not come back
  | 'UNSUPPORTED_VALUE'
  | 'UNREGISTERED_CLASS'
  | 'UNOWNED_FIELD'
  | 'STATE_LOSS'
  | 'UNCLOSABLE_CYCLE'
  | 'OUT_OF_RANGE'
  // The caller's own code
  | 'HOOK_FAILED'
  | 'HOOK_MISUSE'
  | 'BAD_REGISTRATION'
  | 'BAD_ARGUMENT'
  | 'NEEDS_DOM'
  | 'BAD_XPATH'
  | 'BAD_EDIT';

/** A place in a text. Both numbers count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** As much as is known of a place in a file. */
export type SourcePosition = Pick<ErrorDetails, 'line' | 'column' | 'source'>;

export interface ErrorDetails {
  /** The verb after "Cannot" in the message. */
  action?: string | undefined;
  path?: string | undefined;
  line?: number | undefined;
  column?: number | undefined;
  source?: string | undefined;
  remedy?: string | undefined;
  cause?: unknown;
}

/** Every failure of this library. */
export class XmlArchiveError extends Error {
  readonly code: ErrorCode;
  /** The way from the root to the value, such as `jobs[1].lock`; empty for the root itself. */
  readonly path: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;
  /** The file that was being read or written. */
  readonly source: string | undefined;
  /** What is wrong, without the place and the remedy. */
  readonly problem: string;
  readonly remedy: string | undefined;
  readonly #details: ErrorDetails;

  constructor(code: ErrorCode, problem: string, details: ErrorDetails = {}) {
    super(compose(problem, details), 'cause' in details ? { cause: details.cause } : undefined);
    this.code = code;
    this.path = details.path;
    this.line = details.line;
    this.column = details.column;
    this.source = details.source;
    this.problem = problem;
    this.remedy = details.remedy;
    this.#details = details;
  }

  // Node prints an uncaught error under its class's name, which bundlers and minifiers change.
  static {
    Object.defineProperty(XmlArchiveError, 'name', { value: 'XmlArchiveError' });
  }

  override get name(): string {
    return 'XmlArchiveError';
  }

  /** @internal The same failure, with these details in place of its own. */
  amended(details: ErrorDetails): XmlArchiveError {
    return new XmlArchiveError(this.code, this.problem, { ...this.#details, ...details });
  }

  /** @internal The same failure, with what an outer layer knows about its place. Known details win. */
  within(outer: ErrorDetails): XmlArchiveError {
    const known = Object.entries(this.#details).filter(
      ([key, value]) => value !== undefined || key === 'cause',
    );
    return new XmlArchiveError(this.code, this.problem, { ...outer, ...Object.fromEntries(known) });
  }
}

/** @internal Throws an error that the running walk will give its place. */
export function refuse(code: ErrorCode, problem: string, remedy: string): never {
  throw new XmlArchiveError(code, problem, { remedy });
}

function compose(problem: string, { action, path, line, column, source, remedy }: ErrorDetails): string {
  const position =
    line === undefined ? '' : `line ${line}${column === undefined ? '' : `, column ${column}`}`;
  const place = [source, position].filter(Boolean).join(', ');
  const subject = path === undefined ? '' : ` ${path === '' ? 'the root value' : abbreviate(path, 200)}`;
  const sentence = action
    ? `Cannot ${action}${subject}${place && ` (${place})`}: ${problem}.`
    : `${problem.charAt(0).toUpperCase()}${problem.slice(1)}${place && ` (${place})`}.`;
  return remedy ? `${sentence}\n${remedy}` : sentence;
}

function abbreviate(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length / 2)}…${text.slice(-length / 2)}`;
}

/** @internal A document that is well-formed XML, but breaks the rules of its format. */
export function badStructure(problem: string, remedy: string): XmlArchiveError {
  return new XmlArchiveError('BAD_STRUCTURE', problem, { remedy });
}

/** @internal State that would not come back as it is. */
export function stateLoss(problem: string, remedy: string): XmlArchiveError {
  return new XmlArchiveError('STATE_LOSS', problem, { remedy });
}

/** @internal The result of `work`, or `undefined` where it fails with one of our errors. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof XmlArchiveError) return undefined;
    throw error;
  }
}

/** @internal Runs `work`. If it fails with one of our errors, `amend` gives the error to throw instead. */
export function amendingErrors<T>(work: () => T, amend: (error: XmlArchiveError) => XmlArchiveError): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof XmlArchiveError ? amend(error) : error;
  }
}

/** @internal Users' text, made short and unambiguous for a message. */
export function quote(text: string): string {
  return JSON.stringify(abbreviate(text, 80));
}

/** @internal The message of whatever was thrown, to be continued as part of a sentence. */
export function messageOf(thrown: unknown): string {
  const message =
    typeof thrown === 'object' && thrown !== null ? Reflect.get(thrown, 'message') : String(thrown);
  return typeof message === 'string' ? message.replace(/\.$/, '') : 'an object that is no Error';
}

/** @internal One step of an error's path: `.name`, `["unit price"]` or `[3]`. */
export function pathStep(key: string | number): string {
  if (typeof key === 'number') return `[${key}]`;
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}
