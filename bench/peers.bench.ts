// stringify and parse against their peers. Each contender runs in a process of its own.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stringify } from '../lib/index.js';
import { reportRatio } from './measure.js';
import { SHAPES } from './shapes.js';

const here = (name: string): string => fileURLToPath(new URL(name, import.meta.url));
const figuresOf = (command: string, args: string[]) =>
  JSON.parse(execFileSync(command, args, { encoding: 'utf8' }));
const measure = (...args: string[]) =>
  figuresOf(process.execPath, [...process.execArgv, here('contender.ts'), ...args]);

function measureXStream() {
  const jars = ['xstream', 'mxparser', 'xpp3'].map((name) => `/usr/share/java/${name}.jar`);
  if (existsSync(jars[0])) return figuresOf('java', ['-cp', jars.join(':'), here('java/XStreamShop.java')]);
  console.log("XStream is not installed (Debian's libxstream-java), so only devalue is compared.");
}

function peak(contender: string, shape: string): number {
  const folder = mkdtempSync(join(tmpdir(), 'domarchive-'));
  try {
    writeFileSync(
      join(folder, 'archive.xml'),
      stringify(SHAPES[shape].make(), { registry: SHAPES[shape].registry }),
    );
    return measure(contender, shape, join(folder, 'archive.xml')).peak;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const both = ({ write, read }): number => write + read;

function compare(shape: string, others = {}) {
  const names = ['domarchive', 'devalue', 'v8.serialize'];
  const results = { ...Object.fromEntries(names.map((name) => [name, measure(name, shape)])), ...others };
  console.log(`\n${shape.padEnd(14)}  write ms   read ms        KB   gzipped`);
  for (const [name, { write, read, bytes, gzipped }] of Object.entries(results)) {
    const cells = [write, read, bytes / 1024, gzipped / 1024].map((figure) => figure.toFixed(0).padStart(10));
    console.log(name.padEnd(14) + cells.join(''));
  }
  return results;
}

const XStream = measureXStream();
const { domarchive, devalue } = compare('shop', XStream && { XStream });
reportRatio("stringify / devalue's", domarchive.write, devalue.write, 0.6);
reportRatio(
  'write and read / the faster of devalue and XStream',
  both(domarchive),
  Math.min(both(devalue), both(XStream ?? devalue)),
  0.9,
);
reportRatio(
  "parseDocument / xmldom's DOMParser",
  measure('parseDocument', 'shop').read,
  measure('DOMParser', 'shop').read,
  0.8,
);
const usualPeak = peak('domarchive', 'shop');
reportRatio('peak memory of parse / XmlReader', usualPeak, peak('XmlReader', 'shop'), 0.35, 'MB');
reportRatio('ten times the graph, in time', both(measure('domarchive', 'shop × 10')), both(domarchive), 13);
reportRatio('ten times the graph, in memory', peak('domarchive', 'shop × 10'), usualPeak, 13, 'MB');

for (const shape of ['syntax tree', 'long values']) {
  const results = compare(shape);
  reportRatio("write and read / devalue's", both(results.domarchive), both(results.devalue));
}
