import assert from 'node:assert/strict';
import { test } from 'uvu';
import { parse, stringify, stringifyChunks, XmlReader } from '../lib/index.js';
import { CASES, registry } from './support/cases.js';
import { archive, bytesOf, comesBack, valuesOf, writerOf } from './support/round-trip.js';
import { assertSameGraph } from './support/same-graph.js';

const LAYOUTS = [
  {},
  { indent: 2 },
  { suidCheck: false, indent: '\t' },
  { classNameAsTagName: true },
  { classNameAsTagName: true, fullClassName: true, fullClassNameAsAttribute: false },
  { namespace: { uri: 'urn:x', prefix: 'x' }, name: 'state' },
  { namespace: { uri: 'urn:x' }, omitDefaults: true },
];

for (const { name, make, xml } of CASES) {
  test(`${name} comes back, in each layout and by each path`, () => {
    for (const layout of LAYOUTS) {
      const options = { registry, ...layout };
      const writer = writerOf(make(), options);
      const text = stringify(make(), options);
      assert.equal(text, writer.toString());
      assertSameGraph(comesBack(make(), options), make());
      assertSameGraph(parse(text, options), make());
      assertSameGraph(parse([...stringifyChunks(make(), options)].join(''), options), make());
      writer.balanceDOM();
      assertSameGraph(new XmlReader(bytesOf(writer.getDocument()), options).readObject(), make());
    }
  });

  if (xml === undefined) continue;
  test(`${name} has its exact XML, both ways`, () => {
    assert.equal(valuesOf(stringify(make(), { registry })), xml);
    assertSameGraph(parse(archive(xml), { registry }), make());
  });
}

test('the judge of these tests tells graphs apart', () => {
  const shared = {};
  for (const [a, b] of [
    [0, -0],
    [
      { a: 1, b: 2 },
      { b: 2, a: 1 },
    ],
    [
      [shared, shared],
      [{}, {}],
    ],
    [
      [{}, {}],
      [shared, shared],
    ],
    [Array(1), [undefined]],
    [new Map([[1, 2]]), new Map([[1, 3]])],
    [Uint8Array.of(1), Int8Array.of(1)],
  ]) {
    assert.throws(() => assertSameGraph(a, b), /differs/);
  }
});

test.run();
