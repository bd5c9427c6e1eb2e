import assert from 'node:assert/strict';
import { XmlArchiveError } from '../../lib/errors/error.js';

/** Asserts that `action` throws an XmlArchiveError with this code, and a message that matches. Returns it. */
export function fails(action: () => unknown, code: string, message?: RegExp): XmlArchiveError {
  try {
    action();
  } catch (error) {
    if (!(error instanceof XmlArchiveError)) throw error;
    assert.equal(error.code, code, `expected ${code}, but got ${error.code}: ${error.message}`);
    if (message) assert.match(error.message, message);
    return error;
  }
  assert.fail(`expected ${code}, but nothing was thrown`);
}
