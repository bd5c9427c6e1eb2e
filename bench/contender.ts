// Measures one contender on one shape, and prints the figures as JSON. It is a process of its own, so that
// its first call is a first call, and no other contender's garbage or compiled code is in the way.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { parse, parseDocument, stringify, XmlReader } from '../lib/index.js';
import { median } from './measure.js';
import { SHAPES, shopOf } from './shapes.js';

const [name, shapeName, measure, file] = process.argv.slice(2);
const { make, registry, classes = {}, calls = 1 } = SHAPES[shapeName] ?? shopOf(Number(shapeName));

const save = (graph) => stringify(graph, { registry });
const forEachClass = (convert) =>
  Object.fromEntries(Object.entries(classes).map(([name, { prototype }]) => [name, convert(prototype)]));

/** Each gives its way to write, and its way to read. */
const CONTENDERS = {
  domarchive: () => [save, (text) => parse(text, { registry })],
  async devalue() {
    const devalue = await import('devalue');
    const reducers = forEachClass(
      (prototype) => (value) => value && Object.getPrototypeOf(value) === prototype && { ...value },
    );
    // Reviving the reduced object itself is what keeps the cycles through it.
    const revivers = forEachClass((prototype) => (fields) => Object.setPrototypeOf(fields, prototype));
    return [(graph) => devalue.stringify(graph, reducers), (text) => devalue.parse(text, revivers)];
  },
  async 'cbor-x'() {
    const codec = new (await import('cbor-x')).Encoder({ structuredClone: true });
    return [(graph) => codec.encode(graph), (bytes) => codec.decode(bytes)];
  },
  XmlReader: () => [save, (text) => new XmlReader(text, { registry }).readObject()],
  parseDocument: () => [save, parseDocument],
  async DOMParser() {
    const { DOMParser } = await import('@xmldom/xmldom');
    return [save, (text) => new DOMParser().parseFromString(text, 'text/xml')];
  },
};
const [write, read] = await CONTENDERS[name]();

/** Milliseconds of `calls` calls, and the last one's result. */
function timed(action, input) {
  const start = performance.now();
  let result: unknown;
  for (let call = 0; call < calls; call++) result = action(input);
  return { result, time: performance.now() - start };
}

/** The median times of `runs` round trips. `before` runs ahead of each write and each read, off the clock. */
function roundTrips(graph, runs: number, before = () => {}) {
  const times = Array.from({ length: runs }, () => {
    before();
    const written = timed(write, graph);
    before();
    return [written.time, timed(read, written.result).time];
  });
  return { write: median(times.map(([time]) => time)), read: median(times.map(([, time]) => time)) };
}

const MEASURES = {
  first: () => ({ first: roundTrips(make(), 1) }),
  warm() {
    const graph = make();
    roundTrips(graph, 1);
    return { warm: roundTrips(graph, 3) };
  },
  all() {
    const graph = make();
    const first = roundTrips(graph, 1);
    roundTrips(graph, 3);
    const [warm, collected] = [roundTrips(graph, 7), roundTrips(graph, 5, globalThis.gc)];
    const saved = write(graph);
    // cbor-x drops classes, which is less work.
    if (name !== 'cbor-x' && save(read(saved)) !== save(graph)) throw new Error(`${name} changes the graph.`);
    return { first, warm, collected, bytes: Buffer.byteLength(saved), gzipped: gzipSync(saved).length };
  },
  /** Megabytes by which one read raises the process's peak above what it holds with the text loaded. */
  peak() {
    const text = readFileSync(file, 'utf8');
    globalThis.gc();
    const before = process.memoryUsage.rss();
    read(text);
    return { peak: (process.resourceUsage().maxRSS * 1024 - before) / 2 ** 20 };
  },
};

console.log(JSON.stringify(MEASURES[measure]()));
