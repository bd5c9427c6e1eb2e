import assert from 'node:assert/strict';
import { test } from 'uvu';
import { openInDom } from '../../lib/archive/find-in-dom.js';
import { selectInArchive } from '../../lib/archive/select.js';
import { run } from '../support/external.js';
import { QUERIED_ARCHIVE, QUERIES } from '../support/queries.js';

test('select agrees with libxml2', () => {
  const archive = openInDom(QUERIED_ARCHIVE, {});
  for (const query of QUERIES) {
    const selectsNodes = Array.isArray(selectInArchive(archive, query));
    const summary = selectsNodes
      ? `concat(count(${query}), ' ', name(${query}), ' ', (${query})[last()])`
      : `string(${query})`;
    const theirs = run('xmllint', ['--xpath', summary, '-'], { input: QUERIED_ARCHIVE }).replace(/\n$/, '');
    assert.equal(selectInArchive(archive, summary), theirs, query);
  }
});

test.run();
