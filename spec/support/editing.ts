import assert from 'node:assert/strict';
import { parse, stringify, XmlEditor } from '../../lib/index.js';
import { registry } from './cases.js';
import { fails } from './failure.js';

export function editorOf(value: unknown, options = {}): XmlEditor {
  return new XmlEditor(stringify(value, { registry, ...options }), { registry, ...options });
}

/** What an edited archive reads as, once it has been found whole, and within the cap on nesting. */
export function readEdited(editor: XmlEditor, options = {}) {
  assert.deepEqual(editor.check().map(String), []);
  return parse(editor.toString(), { registry, limits: { depth: 128 }, ...options });
}

/** Asserts that an edit is refused, and changes nothing. */
export function failsUnchanged(editor: XmlEditor, edit: () => unknown, code: string, message?: RegExp) {
  const before = editor.toString();
  const error = fails(edit, code, message);
  assert.equal(editor.toString(), before);
  assert.ok(error.remedy, 'it has a remedy');
  return error;
}
