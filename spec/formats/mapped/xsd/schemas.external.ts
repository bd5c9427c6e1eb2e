import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { mapping } from '../../../../lib/formats/mapped/index.js';
import { Circle, Drawing, drawingMapping, drawings } from '../formats/drawing.js';
import { dependencyOn, Project, project } from '../formats/pom.js';
import { box, boxOf } from '../support.js';
import { assertValid } from './validate.js';

const samples = fc.sample(drawings, { seed: 20240229, numRuns: 100 });

for (const subclassBy of ['xsi:type', 'element', { attribute: 'class' }] as const) {
  for (const other of [null, 'urn:other']) {
    test(`xmllint accepts random documents, with subclasses by ${JSON.stringify(subclassBy)} and ${other}`, () => {
      const mapped = drawingMapping(subclassBy, other);
      assertValid(
        mapped,
        samples.map((drawing) => mapped.write(drawing)),
      );
    });
  }
}

test('xmllint refuses what the mapping refuses', () => {
  const mapped = drawingMapping('xsi:type', 'urn:other');
  const text = mapped.write(
    Object.assign(new Drawing(), { unit: 'in', dashes: [1], shapes: [new Circle()] }),
  );
  assertValid(mapped, [text]);
  const faults = [
    ['<count>0', '<count>x'],
    ['<count>0</count>', ''],
    ['<count>0</count>', '$&$&'],
    [' title=""', ''],
    ['"in"', '"cm"'],
    ['dashes="1', '$& x'],
    [' r="0"', ''],
    ['"Circle"', '"Square"'],
    ['revision="0"', 'revision="0.5"'],
  ] as const;
  for (const [from, to] of faults) {
    assert.throws(() => mapped.read(text.replace(from, to)), { name: 'XmlArchiveError' }, from);
    assert.throws(() => assertValid(mapped, [text.replace(from, to)]), /Schemas validity error/, from);
  }
});

test('a POM with shared wrappers and properties', () => {
  const values = { finalName: 'f', plugins: [dependencyOn('p')], properties: new Map([['a.b', 'c']]) };
  assertValid(project, [project.write(Object.assign(new Project(), values))]);
});

test('subclasses of a class with text', () => {
  for (const subclassBy of ['xsi:type', { attribute: 'kind' }] as const) {
    for (const place of [{ attribute: 'unit' }, { element: 'unit' }]) {
      class Amount {
        value?: number = 1;
      }
      class Price extends Amount {
        unit = 'EUR';
      }
      const amount = mapping(Amount, {
        element: 'amount',
        subclassBy,
        fields: { value: { text: true, type: 'int' } },
      });
      const price = mapping(Price, { extends: amount, fields: { unit: { ...place, type: 'string' } } });
      const blank = new Amount();
      delete blank.value;
      assertValid(amount, [amount.write(new Amount()), amount.write(blank), amount.write(new Price())]);
      assertValid(price, [price.write(new Price())]);
    }
  }
});

test('a null in place of an object with a required attribute', () => {
  const inner = mapping(Circle, { fields: { radius: { attribute: 'r', type: 'int', required: true } } });
  for (const option of [{ nillable: true }, { emptyItemsAsNull: true }]) {
    const mapped = boxOf<Array<Circle | null>>({ element: 'v', list: true, type: inner, ...option });
    assertValid(mapped, [mapped.write(box([null, new Circle()]))]);
  }
});

test.run();
