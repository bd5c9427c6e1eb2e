import { type ErrorDetails, refuse, XmlArchiveError } from '../errors/error.js';

/** Caps on what a document may ask for. `Infinity` lifts one. */
export interface Limits {
  /** Characters of text, or bytes, in one document; also the bytes that its buffers may reserve. */
  size?: number;
  /** Elements nested in one another. */
  depth?: number;
  /** Characters that a DTD's entities and default attributes may add to a document. */
  entityGrowth?: number;
  /** Any length or index that a document declares without spelling out as many items. */
  length?: number;
}

const DEFAULT_LIMITS: Required<Limits> = {
  size: 2 ** 28,
  depth: 1024,
  entityGrowth: 1_000_000,
  length: 100_000_000,
};

export function resolveLimits(limits: Limits | undefined): Required<Limits> {
  if (limits === undefined || limits === DEFAULT_LIMITS) return DEFAULT_LIMITS;
  if (typeof limits !== 'object') refuseLimit('`limits` must be an object');
  const resolved = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries(limits ?? {})) {
    if (value === undefined) continue;
    if (!Object.hasOwn(DEFAULT_LIMITS, name) || typeof value !== 'number' || !(value >= 0)) {
      refuseLimit(`there is no limit \`${name}\` of ${String(value)}`);
    }
    resolved[name as keyof Limits] = value;
  }
  return resolved;
}

/** Returns a document's text or bytes, unless they pass `limits.size`. */
export function withinSize<T extends string | Uint8Array>(content: T, given: Limits | undefined): T {
  const limits = resolveLimits(given);
  if (content.length > limits.size) throw limitExceeded("the document's size", 'size', limits);
  return content;
}

function refuseLimit(problem: string): never {
  const remedy = `Give a number, 0 or more, for any of: ${Object.keys(DEFAULT_LIMITS).join(', ')}.`;
  refuse('BAD_ARGUMENT', problem, remedy);
}

/** The refusal of `subject`, such as "the document's size", for passing the limit `name`. */
export function limitExceeded(
  subject: string,
  name: keyof Limits,
  limits: Required<Limits>,
  details?: ErrorDetails,
): XmlArchiveError {
  const problem = `${subject} exceeds limits.${name}, which is ${limits[name]}`;
  const remedy = `If you trust the data, raise \`limits.${name}\`.`;
  return new XmlArchiveError('LIMIT_EXCEEDED', problem, { ...details, remedy });
}
