import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import { parseDocument } from '../../lib/xml/parse-document.js';
import { serializeDocument } from '../../lib/xml/serialize.js';
import { MALFORMED_DECLARATIONS, SOUND_DECLARATIONS } from '../support/declarations.js';
import { ILL_FORMED, WELL_FORMED } from '../support/documents.js';
import { canonical, corpusFiles } from '../support/external.js';

test('parsing and printing keeps each real host canonically equal', () => {
  for (const file of corpusFiles('hosts')) {
    const bytes = readFileSync(file);
    assert.equal(canonical(serializeDocument(parseDocument(bytes))), canonical(bytes), file);
  }
});

test('libxml2 understands the well-formed documents as we do', () => {
  for (const [xml] of WELL_FORMED)
    assert.equal(canonical(serializeDocument(parseDocument(xml))), canonical(xml), xml);
});

test('libxml2 objects to the ill-formed documents too', () => {
  for (const input of ILL_FORMED) {
    // It reports a fault of namespaces, but exits with 0.
    const { stderr } = spawnSync('xmllint', ['--nonet', '--noent', '--noout', '-'], {
      input,
      encoding: 'utf8',
    });
    assert.match(stderr, /error/, input);
  }
});

test('libxml2 agrees on which declarations are malformed', () => {
  const isTaken = (subset: string): boolean =>
    spawnSync('xmllint', ['--nonet', '--noout', '-'], { input: `<!DOCTYPE a [${subset}]><a/>` }).status === 0;
  assert.deepEqual(MALFORMED_DECLARATIONS.filter(isTaken), []);
  assert.deepEqual(SOUND_DECLARATIONS.filter(isTaken), SOUND_DECLARATIONS);
});

test.run();
