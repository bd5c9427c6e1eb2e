// Measures one contender on one shape, in a process of its own, and prints the figures as JSON.
import { readFileSync } from 'node:fs';
import v8 from 'node:v8';
import { gzipSync } from 'node:zlib';
import { DOMParser } from '@xmldom/xmldom';
import * as devalue from 'devalue';
import { parse, parseDocument, stringify, XmlReader } from '../lib/index.js';
import { time } from './measure.js';
import { SHAPES, type Shape } from './shapes.js';

const [contender, shapeName, file] = process.argv.slice(2) as [string, string, string?];
const { make, registry, classes } = SHAPES[shapeName] as Shape;

const forEachClass = (convert) =>
  Object.fromEntries(Object.entries(classes).map(([name, { prototype }]) => [name, convert(prototype)]));
const reducers = forEachClass(
  (prototype) => (value) => value && Object.getPrototypeOf(value) === prototype && { ...value },
);
// Reviving the reduced object itself is what keeps the cycles through it.
const revivers = forEachClass((prototype) => (fields) => Object.setPrototypeOf(fields, prototype));

const ours = (graph) => stringify(graph, { registry });
const CONTENDERS = {
  domarchive: [ours, (text) => parse(text, { registry })],
  devalue: [(graph) => devalue.stringify(graph, reducers), (text) => devalue.parse(text, revivers)],
  'v8.serialize': [v8.serialize, v8.deserialize],
  XmlReader: [ours, (text) => new XmlReader(text, { registry }).readObject()],
  parseDocument: [ours, parseDocument],
  DOMParser: [ours, (text) => new DOMParser().parseFromString(text, 'text/xml')],
};
const [write, read] = CONTENDERS[contender];

/** Megabytes by which one read raises the process's peak above what it holds with the text loaded. */
function peakOfReading(path: string): number {
  const text = readFileSync(path, 'utf8');
  globalThis.gc?.();
  const before = process.memoryUsage.rss();
  read(text);
  return (process.resourceUsage().maxRSS * 1024 - before) / 2 ** 20;
}

function speed() {
  const graph = make();
  const saved = write(graph);
  const keepsClasses = contender === 'domarchive' || contender === 'devalue';
  if (keepsClasses && ours(read(saved)) !== ours(graph))
    throw new Error(`${contender} does not give the graph back.`);
  const runs = keepsClasses && saved.length < 5e7 ? 11 : 3;
  return {
    write: time(() => write(graph), { runs }),
    read: time(() => read(saved), { runs }),
    bytes: Buffer.byteLength(saved),
    gzipped: gzipSync(saved).length,
  };
}

console.log(JSON.stringify(file ? { peak: peakOfReading(file) } : speed()));
