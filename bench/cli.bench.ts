// The command on a 15 MB archive, in a heap of 256 MB, against xmllint. Start-up and reading the file are included.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from '../lib/index.js';
import { reportRatio, time } from './measure.js';
import { shop, shopRegistry } from './shop.js';

const COMMAND = join(process.env.BENCH_BUILD as string, 'bundled/cli.js');
const folder = mkdtempSync(join(tmpdir(), 'domarchive-'));
const file = join(folder, 'shop.xml');
const xml = stringify(shop(17_000), { registry: shopRegistry() });
writeFileSync(file, xml);
console.log(`An archive of ${(xml.length / 1e6).toFixed(1)} MB.`);

function timeOf(program: string, args: string[]): number {
  const run = () =>
    assert.equal(spawnSync(program, args, { stdio: ['ignore', 'ignore', 'inherit'] }).status, 0);
  return time(run, { runs: 3 });
}
const ours = (...args: string[]) => timeOf(process.execPath, ['--max-old-space-size=256', COMMAND, ...args]);
const theirs = (...args: string[]) => timeOf('xmllint', [...args, file]);

for (const xpath of ["count(//*[@class = 'Order'])", "//*[@class = 'Order'][*[@field = 'paid'] = 'true']"])
  reportRatio(
    `query ${xpath.slice(0, 40)} / xmllint`,
    ours('query', file, xpath),
    theirs('--xpath', xpath),
    2,
  );
reportRatio('format / xmllint --format', ours('format', file), theirs('--format'), 2);
const parsing = theirs('--noout');
for (const command of ['check', 'extract', 'graph'])
  reportRatio(`${command} / xmllint --noout`, ours(command, file), parsing);
writeFileSync(file, stringify(shop(12_000), { registry: shopRegistry(), indent: 2 }));
reportRatio('format, already indented / xmllint --format', ours('format', file), theirs('--format'), 2);
rmSync(folder, { recursive: true });
