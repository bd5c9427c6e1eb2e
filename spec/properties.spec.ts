import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { DeltaReader, DeltaWriter, parse, Registry, stringify, XmlEditor, XmlReader } from '../lib/index.js';
import { Graph, graphRegistry as registry, steps } from './support/graphs.js';
import { bytesOf, writerOf } from './support/round-trip.js';
import { assertSameGraph } from './support/same-graph.js';

const RUNS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 300) };

/** Some are hung so deep that the depth cap cuts through them. */
const graph = fc
  .tuple(steps, fc.nat(40), fc.constantFrom(0, 0, 0, 121))
  .map(([list, start, depth]) =>
    Array.from({ length: depth }).reduce((inner) => [inner], new Graph().apply(list).from(start)),
  );

const layout = fc.constantFrom(
  {},
  { indent: 2, suidCheck: false },
  { classNameAsTagName: true, omitDefaults: true },
  { classNameAsTagName: true, fullClassName: true, fullClassNameAsAttribute: false },
  { namespace: { uri: 'urn:g', prefix: 'g' } },
);

test('a random graph comes back the same, in each layout and by each path, balanced or not', () => {
  const property = fc.property(graph, layout, (value, settings) => {
    const options = { registry, ...settings };
    const writer = writerOf(value, options);
    const xml = stringify(value, options);
    assert.equal(xml, writer.toString());
    assertSameGraph(parse(xml, options), value);
    assertSameGraph(new XmlReader(bytesOf(writer.getDocument()), options).readObject(), value);

    writer.balanceDOM();
    const balanced = writer.toString();
    assertSameGraph(new XmlReader(writer.getDocument(), options).readObject(), value);
    assertSameGraph(parse(balanced, { ...options, limits: { depth: 128 } }), value);
    assert.deepEqual(new XmlEditor(balanced).check(), []);
    writer.balanceDOM();
    assert.equal(writer.toString(), balanced);
  });
  fc.assert(property, RUNS);
});

test('any archive writes back byte for byte through an empty registry', () => {
  const blind = { registry: new Registry(), unknownClasses: 'keep' } as const;
  const property = fc.property(graph, (value) => {
    const xml = stringify(value, { registry });
    assert.equal(stringify(parse(xml, blind), blind), xml);
  });
  fc.assert(property, RUNS);
});

test("after any series of changes, a DeltaReader's graph equals the writer's", () => {
  const property = fc.property(fc.array(fc.tuple(steps, fc.nat(40)), { maxLength: 5 }), (rounds) => {
    const [writer, reader, live] = [
      new DeltaWriter({ registry }),
      new DeltaReader({ registry }),
      new Graph(),
    ];
    for (const [list, start] of rounds) {
      const root = live
        .apply(list)
        .from(start)
        .slice(0, start % 2 ? 3 : undefined);
      assertSameGraph(reader.read(writer.write(root)), root);
    }
  });
  fc.assert(property, RUNS);
});

test.run();
