// The warnings of writing, through each entry point that writes registered classes.
import assert from 'node:assert/strict';
import { test } from 'uvu';
import { writeJavaBeans } from '../lib/formats/java/javabeans/index.js';
import { writeUnidata } from '../lib/formats/java/unidata/index.js';
import {
  DeltaWriter,
  embed,
  Registry,
  stringify,
  stringifyChunks,
  XmlEditor,
  XmlWriter,
} from '../lib/index.js';
import { fails } from './support/failure.js';

const WRITERS = {
  stringify,
  stringifyChunks: (value, options) => [...stringifyChunks(value, options)],
  XmlWriter: (value, options) => new XmlWriter(options).writeObject(value),
  DeltaWriter: (value, options) => new DeltaWriter(options).write(value),
  XmlEditor: (value, options) => new XmlEditor(stringify([1]), options).set('//number', value),
  embed: (value, options) => embed('<host/>', value, options),
  writeJavaBeans,
  writeUnidata,
};

class Shape {
  x = 0;
}
class Circle extends Shape {
  radius = 0;
}
class Marked {
  [Symbol('mark')] = 1;
}
const registry = new Registry().registerAll({ 'a.Circle': Circle, 'a.Marked': Marked }).delegate(Shape, {
  name: 'a.Shape',
  subclasses: true,
  toText: (shape) => `${shape.x}`,
  fromText: (text) => Object.assign(new Shape(), { x: Number(text) }),
});

for (const [name, write] of Object.entries(WRITERS)) {
  test(`${name} gives each warning once, and stops if the listener throws`, () => {
    const problems = [];
    const value = [new Circle(), new Circle(), new Marked(), new Marked()];
    write(value, { registry, indnet: 2, onWarning: ({ problem }) => problems.push(problem) });
    assert.match(problems.join('\n'), /^.*`indnet`\n.*its fields radius\n.*Symbol\(mark\)$/);
    const stop = new Error('stop');
    const onWarning = () => {
      throw stop;
    };
    assert.throws(
      () => write(value, { registry, onWarning, onError() {} }),
      (thrown) => thrown === stop,
    );
  });
}

test('an edit that fails `verify` changes nothing', () => {
  const editor = new XmlEditor(stringify([1]), { registry, verify: true });
  fails(() => editor.set('//number', new Circle()), 'STATE_LOSS', /comes back as an instance of Shape/);
  assert.equal(editor.select('count(//number)'), 1);
});

test.run();
