// stringify and parse against their peers: on the first call, warm, and after a full collection.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { both, compete } from './compete.js';
import { median, reportRatio } from './measure.js';
import { SHAPES } from './shapes.js';

const { BENCH_AGAINST: otherBuild, BENCH_SHAPE: word = '' } = process.env;
const CONDITIONS = { first: 'first call', warm: 'warm', collected: 'after a collection' };

function measureXStream() {
  const jars = ['xstream', 'mxparser', 'xpp3'].map((name) => `/usr/share/java/${name}.jar`);
  if (!existsSync(jars[0])) return void console.log("XStream is not installed (Debian's libxstream-java).");
  const source = fileURLToPath(new URL('java/XStreamShop.java', import.meta.url));
  const { bytes, gzipped, ...warm } = JSON.parse(
    execFileSync('java', ['-cp', jars.join(':'), source], { encoding: 'utf8' }),
  );
  return { warm, bytes, gzipped };
}

/** A process has only one first call, so that figure is the median of three processes. */
function measure(contender: string, shape: string, build?: string) {
  const figures = compete([contender, shape, 'all'], build);
  if (!figures) return undefined;
  const firsts = [figures, ...[1, 2].map(() => compete([contender, shape, 'first'], build))].map(
    ({ first }) => first,
  );
  const middle = median(firsts.map(both));
  return { ...figures, first: firsts.find((first) => both(first) === middle) };
}

function printTable(shape: string, results): void {
  const row = (title: string, cells: string[]): void =>
    console.log(title.padEnd(14) + cells.map((cell) => cell.padStart(20)).join(''));
  console.log();
  row(shape, [...Object.values(CONDITIONS), 'KB, gzipped']);
  for (const [name, figures] of Object.entries(results)) {
    if (!figures) continue;
    const times = Object.keys(CONDITIONS).map((condition) =>
      figures[condition]
        ? `${figures[condition].write.toFixed(1)} + ${figures[condition].read.toFixed(1)}`
        : '',
    );
    row(name, [
      ...times,
      [figures.bytes, figures.gzipped].map((size) => (size / 1024).toFixed(1)).join(', '),
    ]);
  }
}

const summary: string[] = [];
console.log('Milliseconds to write + to read.');
for (const [shape, { atMost }] of Object.entries(SHAPES).filter(([name]) => name.includes(word))) {
  const ours = measure('domarchive', shape);
  const peers = {
    'other build': otherBuild && measure('domarchive', shape, otherBuild),
    devalue: measure('devalue', shape),
    'cbor-x': compete(['cbor-x', shape, 'all']),
    XStream: shape === 'shop' ? measureXStream() : undefined,
  };
  printTable(shape, { domarchive: ours, ...peers });
  for (const [name, theirs] of Object.entries(peers)) {
    for (const [condition, label] of Object.entries(CONDITIONS)) {
      if (!theirs?.[condition]) continue;
      const limit = { devalue: atMost?.[condition === 'first' ? 0 : 1], XStream: 0.7 }[name];
      reportRatio(`  over ${name}, ${label}`, both(ours[condition]), both(theirs[condition]), limit);
    }
  }
  const over = (peer: string, condition: string): string =>
    peers[peer] ? (both(ours[condition]) / both(peers[peer][condition])).toFixed(2) : '';
  const cells = [
    ...Object.keys(CONDITIONS).map((condition) => over('devalue', condition)),
    over('cbor-x', 'warm'),
  ];
  summary.push(`| ${shape} | ${cells.join(' | ')} |`);
}
console.log(`\nThe rows of docs/performance.md:\n${summary.join('\n')}`);
