import { stringify, type XmlArchiveError } from '../../lib/index.js';

/** The warnings that saving a value gives. */
export function warningsOf(value: unknown, options = {}): XmlArchiveError[] {
  const warnings: XmlArchiveError[] = [];
  stringify(value, { ...options, onWarning: (warning) => warnings.push(warning) });
  return warnings;
}
