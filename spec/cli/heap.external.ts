import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import { stringify } from '../../lib/index.js';
import { temporaryFolder } from '../support/external.js';
import { installedPackage } from '../support/package.js';

const folder = temporaryFolder();

/** An archive of about 150 bytes for each record. */
function archiveOf(count: number): string {
  const file = join(folder, `${count}.xml`);
  const shared = {};
  const records = Array.from({ length: count }, (_, id) => ({ id, name: `Record ${id}`, shared }));
  writeFileSync(file, stringify([[records], shared]));
  return file;
}

function domarchive(megabytes: number, ...words: string[]) {
  return spawnSync(join(installedPackage(), 'node_modules/.bin/domarchive'), words, {
    env: { ...process.env, NODE_OPTIONS: `--max-old-space-size=${megabytes}` },
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
  });
}

test('five commands take a 15 MB archive in a heap of 256 MB', () => {
  const file = archiveOf(100_000);
  for (const [name, ...rest] of [['check'], ['query', '//string'], ['format'], ['extract'], ['graph']]) {
    const { status, stderr } = domarchive(256, name, file, ...rest);
    assert.deepEqual([status, stderr], [0, ''], name);
  }
});

test('a command whose DOM cannot fit exits with 1, and runs in the heap that it asks for', () => {
  const [file, small] = [archiveOf(25_000), archiveOf(1)];
  const host = join(folder, 'host.svg');
  writeFileSync(host, '<svg/>');
  for (const words of [
    ['format', '--balance', file],
    ['embed', host, file],
  ]) {
    const refused = domarchive(64, ...words);
    const [, needed] = /about (\d+) MB.*--max-old-space-size=/.exec(refused.stderr) ?? [];
    assert.equal(refused.status, 1, refused.stderr);
    assert.equal(domarchive(Number(needed) + 4, ...words).status, 0);
  }
  assert.match(domarchive(64, 'embed', file, small, '--name', 'other').stderr, /needs a DOM/);
});

test.run();
