// What hooks, delegates, constants, renames and externals cost the classes that use none of them; and a delta's size.
import { DeltaReader, DeltaWriter, parse, stringify } from '../lib/index.js';
import { median, reportRatio, time } from './measure.js';
import { shop, shopRegistry } from './shop.js';

class Hooked {
  n = 0;
  writeXml(out) {
    out.defaultWrite();
  }
  readXml(input) {
    input.defaultRead();
  }
  writeReplace() {
    return this;
  }
  afterXmlRead() {}
}
class Foreign {}

const graph = shop(10_000);
const plain = { registry: shopRegistry() };
const laden = {
  registry: shopRegistry()
    .register(Hooked, { suid: 2, migrations: { 1: (fields) => fields }, fieldAliases: { m: 'n' } })
    .delegate(Foreign, { subclasses: true, toText: () => '', fromText: () => new Foreign() })
    .constant('noop', () => {})
    .rename(/^old\./, ''),
  externals: { log: console },
  unknownClasses: 'keep',
} as const;

const roundTrip = (value: unknown, options: object): number =>
  time(() => parse(stringify(value, options), options), { runs: 1 });
// They take turns, so that a slow spell of the machine falls on all.
const turns = Array.from({ length: 11 }, () => [
  roundTrip([graph], plain),
  roundTrip([graph, console], laden),
  roundTrip([graph, new Hooked(), new Foreign(), console], laden),
]);
const [alone, registered, used] = [0, 1, 2].map((index) => median(turns.map((turn) => turn[index])));
reportRatio('write and read, with features registered / none', registered, alone, 1.1);
reportRatio('the same, with a hook and a delegate in the graph', used, alone, 1.1);

const [writer, reader] = [new DeltaWriter(plain), new DeltaReader(plain)];
reader.read(writer.write(graph));
const change = (): string => {
  graph.customers[0].orders[0].paid = !graph.customers[0].orders[0].paid;
  return writer.write(graph);
};
const delta = change();
reader.read(delta);
reportRatio('the delta of one changed order / 2 KB', delta.length, 2048, 1, 'B');
const text = stringify(graph, plain);
reportRatio(
  'applying it / parse',
  time((next) => reader.read(next), { prepare: change }),
  time(() => parse(text, plain)),
);
reportRatio(
  'writing it / stringify',
  time(change),
  time(() => stringify(graph, plain)),
);
