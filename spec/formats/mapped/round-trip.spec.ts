import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { type Drawing, drawingMapping, drawings, Layer } from './formats/drawing.js';

const MAPPINGS = [
  drawingMapping('xsi:type', 'urn:other'),
  drawingMapping('element', null),
  drawingMapping({ attribute: 'class' }, 'urn:other'),
];
const mappings = fc.constantFrom(...MAPPINGS);
const settings = { seed: 20240229, numRuns: 200 };

test('random objects come back equal, and write the same text again', () => {
  const property = fc.property(mappings, drawings, fc.constantFrom(0, 2), (mapped, drawing, indent) => {
    const text = mapped.write(drawing, { indent });
    const read = mapped.read(new TextEncoder().encode(text));
    assert.deepEqual(read, drawing);
    assert.equal(mapped.write(read), text);
    for (const copy of [read, mapped.clone(drawing)]) {
      assert.deepEqual(copy, drawing);
      assert.ok(mapped.equals(copy, drawing));
      assert.equal(mapped.hash(copy), mapped.hash(drawing));
    }
  });
  fc.assert(property, settings);
});

test('a document takes any new values, whether they are fresh or were read from another', () => {
  const property = fc.property(
    mappings,
    drawings,
    drawings,
    fc.boolean(),
    (mapped, first, second, isMoved) => {
      const commented = (drawing: Drawing) =>
        mapped.write(drawing).replaceAll(/\n +(?=<[^/])/g, '$&<!--c-->$&');
      const source = isMoved ? mapped.read(commented(second)) : second;
      const target = Object.assign(mapped.read(commented(first)), source);
      assert.deepEqual(mapped.read(mapped.write(target)), source);
    },
  );
  fc.assert(property, settings);
});

test('reordered lists come back in their new order, with every comment', () => {
  const property = fc.property(mappings, drawings, (mapped, drawing) => {
    let count = 0;
    const text = mapped
      .write(drawing)
      .replaceAll(/\n +(?=<[^/])/g, (blank) => `${blank}<!--${count++}-->${blank}`);
    const read = mapped.read(text);
    const layers = read.shapes.filter((shape) => shape instanceof Layer).map(({ shapes }) => shapes);
    for (const list of [read.tags, read.notes, read.shapes, read.weights, ...layers]) list?.reverse();
    read.shapes.push(...layers.flatMap((shapes) => shapes.splice(0)));
    const written = mapped.write(read);
    assert.deepEqual(mapped.read(written), read);
    const comments = (xml: string) => xml.match(/<!--\d+-->/g)?.sort();
    assert.deepEqual(comments(written), comments(text));
  });
  fc.assert(property, settings);
});

test('objects that write different texts are not equal', () => {
  const property = fc.property(mappings, drawings, drawings, fc.nat(), (mapped, drawing, other, pick) => {
    const keys = Object.keys(drawing).filter((key) => !['shapes', 'named', 'selection'].includes(key));
    const key = keys[pick % keys.length] as keyof Drawing;
    const changed = Object.assign(mapped.clone(drawing), { [key]: other[key] });
    const lines = (value: Drawing) => mapped.write(value).split('\n').sort().join();
    if (lines(changed) !== lines(drawing)) assert.ok(!mapped.equals(changed, drawing));
  });
  fc.assert(property, settings);
});

test.run();
