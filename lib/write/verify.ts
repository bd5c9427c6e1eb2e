import type { XmlArchiveError } from '../errors/error.js';
import type { PrivateFieldsOf } from '../verify/members.js';
import { findProblems } from '../verify/round-trip.js';
import type { WriteOptions } from './options.js';
import { THROUGH_TEXT } from './stringify.js';
import { THROUGH_DOM } from './writer.js';

/**
 * Writes `value`, reads it back and compares the two. Returns every problem, each with its path and its remedy,
 * and `[]` if the value comes back the same. It runs constructors, hooks and getters.
 */
export function verify(value: unknown, options: WriteOptions = {}): XmlArchiveError[] {
  return verifyWith(undefined, value, options);
}

/** @internal It goes through a DOM only for hooks that ask for one. */
export function verifyWith(
  privateFieldsOf: PrivateFieldsOf | undefined,
  value: unknown,
  options: WriteOptions,
): XmlArchiveError[] {
  const problems = findProblems({ ...THROUGH_TEXT, privateFieldsOf }, value, options);
  if (!problems.some(({ code }) => code === 'NEEDS_DOM')) return problems;
  return findProblems({ ...THROUGH_DOM, privateFieldsOf }, value, options);
}
