import assert from 'node:assert/strict';
import fc from 'fast-check';
import { isObservable } from 'mobx';
import { test } from 'uvu';
import { DeltaReader, DeltaWriter, parse, stringify, XmlReader } from '../../../lib/index.js';
import { Board, Child, Doc, Item, registry, Sprite } from '../../support/ill-behaved.js';
import { assertSameGraph } from '../../support/same-graph.js';

const writing = { registry, onWarning() {} };
const reading = { registry, onWarning: (warning) => assert.fail(warning.message) };

/** Each takes a way to pick an object of some kind, and returns the new objects. */
const STEPS = [
  () => [new Doc()],
  (pick, n) => [new Item(pick(Doc), `item ${n % 3}`)],
  (pick) => [Object.assign(new Child(), { parent: pick(Doc) })],
  (pick) => void pick(Doc).items.pop(),
  (pick, n) => void Object.assign(pick(Doc), { count: n, last: pick(Object) }),
  (pick) => void pick(Doc).members.clear(),
  (pick) => [pick(Doc).items, pick(Doc).index],
  () => [new Sprite()],
  (pick) => [pick(Sprite).transform, pick(Sprite).transform.position, pick(Sprite).transform.tags],
  (pick, n) => void Object.assign(pick(Sprite).transform.position, { x: n, owner: pick(Object) }),
  (pick) => void pick(Sprite).transform.tags.push(pick(Object)),
  () => [new Board()],
  (pick, n) => [pick(Board).rows.at(pick(Board).rows.push({ n, cells: [], link: null }) - 1)],
  (pick) => void Object.assign(pick(Board), { current: pick(Object, isObservable) }),
  (pick, n) =>
    void pick(Board)
      .rows.at(n % 2)
      ?.cells.push(pick(Object, isObservable)),
  (pick) => void Object.assign(pick(Board).rows[0] ?? {}, { link: pick(Sprite) }),
  (pick) => void pick(Board).rows.shift(),
];

const steps = fc.array(fc.tuple(fc.nat(STEPS.length - 1), fc.nat(20), fc.nat(20)), {
  maxLength: 14,
  size: 'max',
});

test('graphs of ill-behaved classes come back whole, as a mirror, and into a live list', () => {
  const property = fc.property(fc.array(fc.tuple(steps, fc.nat(40)), { maxLength: 3 }), (rounds) => {
    const objects = [new Doc(), new Sprite(), new Board()];
    const [writer, reader, live] = [new DeltaWriter(writing), new DeltaReader(reading), []];
    for (const [list, start] of rounds) {
      for (const [step, first, second] of list) {
        const pick = (type, fits = (_) => true) => {
          const candidates = objects.filter((one) => one instanceof type && fits(one));
          return candidates[(type === Object ? second : first) % candidates.length];
        };
        objects.push(...(STEPS[step](pick, second) ?? []));
      }
      const root = [objects[start % objects.length], ...objects];
      const xml = stringify(root, writing);
      assertSameGraph(parse(xml, reading), root);
      assertSameGraph(reader.read(writer.write(root)), root);
      assertSameGraph(new XmlReader(xml, reading).readInto(live), root);
    }
  });
  fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 25),
    includeErrorInReport: true,
  });
});

test.run();
