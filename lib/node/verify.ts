import type { XmlArchiveError } from '../errors/error.js';
import { assertComesBack } from '../verify/round-trip.js';
import type { WriteOptions } from '../write/options.js';
import { THROUGH_TEXT } from '../write/stringify.js';
import { verifyWith } from '../write/verify.js';
import { withInspector } from './inspector.js';

/** As the `verify` of `domarchive`, and it also compares native `#private` fields. */
export function verify(value: unknown, options: WriteOptions = {}): XmlArchiveError[] {
  return withInspector(options, (privateFieldsOf) => verifyWith(privateFieldsOf, value, options));
}

/** @internal Does what the option `verify` asks of files and preferences. Returns the options to write with. */
export function verifyBeforeSaving<T extends WriteOptions>(
  value: unknown,
  options: T,
  way = THROUGH_TEXT,
): T {
  if (!options.verify) return options;
  withInspector(options, (privateFieldsOf) => assertComesBack({ ...way, privateFieldsOf }, value, options));
  return { ...options, verify: false };
}
