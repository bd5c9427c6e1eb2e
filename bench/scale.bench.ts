// How stringify and parse grow with the graph, in time and in memory; and what it costs to parse into a DOM.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from '../lib/index.js';
import { both, compete } from './compete.js';
import { reportRatio } from './measure.js';
import { shop, shopRegistry } from './shop.js';

const warm = (contender: string, orders: number) => compete([contender, `${orders}`, 'warm']).warm;

function peak(contender: string, orders: number): number {
  const folder = mkdtempSync(join(tmpdir(), 'domarchive-'));
  const file = join(folder, 'archive.xml');
  try {
    writeFileSync(file, stringify(shop(orders), { registry: shopRegistry() }));
    return compete([contender, `${orders}`, 'peak', file]).peak;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const [small, large] = [10_000, 100_000];
const usualPeak = peak('domarchive', small);
reportRatio(
  'ten times the shop, in time',
  both(warm('domarchive', large)),
  both(warm('domarchive', small)),
  13,
);
reportRatio('ten times the shop, in memory', peak('domarchive', large), usualPeak, 13, 'MB');
reportRatio('peak memory of parse / parseDocument', usualPeak, peak('parseDocument', small), 0.35, 'MB');
reportRatio(
  "parseDocument / xmldom's DOMParser",
  warm('parseDocument', small).read,
  warm('DOMParser', small).read,
  0.8,
);
