import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readJavaBeans, writeJavaBeans } from '../lib/formats/java/javabeans/index.js';
import { readUnidata, writeUnidata } from '../lib/formats/java/unidata/index.js';
import { Registry } from '../lib/index.js';
import { median, reportRatio } from './measure.js';
import { Customer, Line, Order, Product, shop } from './shop.js';

const registry = new Registry().registerAll({
  Shop$Product: Product,
  Shop$Customer: Customer,
  Shop$Order: Order,
  Shop$Line: Line,
});

/** As the JVM is timed, after as many runs to warm up. */
function timeWarm(action: () => unknown, warmUps = 15): number {
  const times = Array.from({ length: warmUps + 5 }, () => {
    const start = performance.now();
    action();
    return performance.now() - start;
  });
  return median(times.slice(warmUps));
}

function compareWithJava(folder: string): void {
  const graph = shop(1000);
  const file = join(folder, 'shop.xml');
  writeFileSync(file, writeJavaBeans([graph], { registry }));
  const source = fileURLToPath(new URL('java/Shop.java', import.meta.url));
  if (spawnSync('javac', ['-d', folder, source], { stdio: 'inherit' }).error) {
    console.log('No JDK was found, so there is no comparison with XMLDecoder and XMLEncoder.');
    return;
  }
  const java = spawnSync('java', ['-cp', folder, 'Shop', file], { encoding: 'utf8' });
  if (java.status !== 0) throw new Error(java.stderr);
  const [decoder, encoder] = java.stdout.split(' ').map(Number) as [number, number];
  const bytes = readFileSync(file);
  reportRatio(
    'readJavaBeans / XMLDecoder, n = 1,000',
    timeWarm(() => readJavaBeans(bytes, { registry })),
    decoder,
    0.5,
  );
  reportRatio(
    'the same, with no classes',
    timeWarm(() => readJavaBeans(bytes)),
    decoder,
    0.5,
  );
  reportRatio(
    'writeJavaBeans / XMLEncoder, n = 1,000',
    timeWarm(() => writeJavaBeans([graph], { registry })),
    encoder,
    0.5,
  );
}

function reportGrowth(name: string, write: (graph: object) => string, read: (xml: string) => unknown): void {
  const [small, large] = [write(shop(1000)), write(shop(10_000))];
  const base = timeWarm(() => read(small));
  reportRatio(
    `${name}, n = 10,000 / n = 1,000`,
    timeWarm(() => read(large), 1),
    base,
    15,
  );
}

const folder = mkdtempSync(join(tmpdir(), 'domarchive-'));
try {
  compareWithJava(folder);
} finally {
  rmSync(folder, { recursive: true });
}
reportGrowth(
  'readJavaBeans',
  (graph) => writeJavaBeans([graph], { registry }),
  (xml) => readJavaBeans(xml, { registry }),
);
reportGrowth(
  'readUnidata',
  (graph) => writeUnidata(graph, { registry }),
  (xml) => readUnidata(xml, { registry }),
);
