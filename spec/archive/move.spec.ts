import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { Registry, stringify, XmlEditor, XmlReader, XmlWriter } from '../../lib/index.js';
import { failsUnchanged, readEdited } from '../support/editing.js';

/** Puts an attribute on the element of the value that it writes, be that a definition or a reference. */
class Edge {
  constructor(
    public target?: unknown,
    public weight: string | null = null,
    public attribute = 'weight',
  ) {}
  writeXml(out) {
    out.writeObject(this.target);
    if (this.weight !== null) out.getLastCreatedElement().setAttribute(this.attribute, this.weight);
    out.writeString(this.attribute);
  }
  readXml(input) {
    this.target = input.readObject();
    this.attribute = input.readString();
    this.weight = input.getCurrentElement().firstChild.getAttribute(this.attribute);
  }
}

/** Puts an attribute on its own element. */
class Measure {
  constructor(public unit = '') {}
  writeXml(out) {
    out.getCurrentElement().setAttribute('unit', this.unit);
  }
  readXml(input) {
    this.unit = input.getCurrentElement().getAttribute('unit');
  }
}
class Plain {}
const options = { registry: new Registry().register(Edge).register(Measure).register(Plain) };

function written(value: unknown): XmlWriter {
  const writer = new XmlWriter(options);
  writer.writeObject(value);
  return writer;
}
const read = (holder) => new XmlReader(holder.toString(), options).readObject();
const chainOf = (length: number, last: object): object =>
  Array.from({ length }).reduce<object>((next) => ({ next }), last);

test('moveDefinition brings a definition to a reference, and back', () => {
  const shared = { name: 'Ada' };
  const value = { first: shared, list: [[shared]] };
  for (const holder of [written(value), new XmlEditor(stringify(value))]) {
    const before = holder.toString();
    const definition = holder.moveDefinition(holder.select('//array/*[@objectREF]')[0]);
    assert.deepEqual(holder.select('//array/*[string]'), [definition]);
    assert.equal(holder.moveDefinition(definition), definition);
    const copy = read(holder);
    assert.deepEqual([copy, copy.first === copy.list[0][0]], [value, true]);
    holder.moveDefinition(holder.select("//*[@field = 'first']")[0]);
    assert.equal(holder.toString(), before);
  }
});

test('moveDefinition keeps to the cap on nesting, and takes a definition out of <deferred>', () => {
  const last = { end: true };
  const head = chainOf(300, last);
  const value = { head, last, deep: [[[[head]]]] };
  const editor = new XmlEditor(stringify(value));
  editor.moveDefinition(editor.select('//array/*[@objectREF]')[0]);
  assert.deepEqual(readEdited(editor), value);
  const [id] = editor.select('deferred/*[last()]').map((element) => element.getAttribute('objectID'));
  const tooDeep = () => editor.moveDefinition(editor.select('//*[@objectREF = $id]', { id })[0]);
  failsUnchanged(editor, tooDeep, 'BAD_EDIT', /too deep/);

  const listed = new XmlEditor(stringify([chainOf(124, last), last]));
  assert.equal(listed.select('count(deferred/*)'), 1);
  listed.moveDefinition(listed.select('array/*[2]')[0]);
  assert.deepEqual([listed.select('count(deferred)'), readEdited(listed)[1]], [0, last]);
});

test('moveDefinition refuses what is no reference of this archive, and one inside the definition', () => {
  const loop = { number: 1, inner: {} };
  loop.inner = { loop };
  const [editor, other] = [new XmlEditor(stringify(loop)), new XmlEditor(stringify(loop))];
  const inside = () => editor.moveDefinition(editor.select('//*[@objectREF]')[0]);
  failsUnchanged(editor, inside, 'BAD_EDIT', /inside it/);
  for (const stray of [undefined, editor.select('//number')[0], other.select('//*[@objectREF]')[0]])
    failsUnchanged(editor, () => editor.moveDefinition(stray), 'BAD_ARGUMENT');
});

test("a hook's attribute on a reference stays in its place through each kind of move", () => {
  for (const target of [{}, new Plain(), new Measure('cm'), new Date(0)]) {
    const value = { deep: [[[target]]], edge: new Edge(target, '7') };
    const moves = [
      (holder) => holder.balanceDOM(),
      (holder) => holder.moveDefinition(holder.select('//*[@weight]')[0]),
      (holder) => holder.remove('//array/array/array/*'),
      (holder) => holder.set('//array/array/array/*', 1),
    ];
    for (const move of moves) {
      const editor = new XmlEditor(written(value).toString());
      move(editor);
      assert.equal(editor.select('count(//*[@weight][@objectID])'), 1);
      assert.deepEqual(read(editor).edge, value.edge);
    }
  }
});

test('what was added to a reference is left there when the definition moves on', () => {
  const target = new Measure('cm');
  const writer = written([target, target]);
  const [reference] = writer.select('//*[@objectREF]');
  reference.setAttributeNS('urn:x', 'x:note', 'second');
  reference.appendChild(writer.getDocument().createElementNS('urn:x', 'x:label'));
  const before = writer.toString();
  assert.equal(writer.moveDefinition(reference).getAttribute('x:note'), 'second');
  assert.equal(writer.select('count(//*[@objectID]/x:label)'), 1);
  writer.moveDefinition(writer.select('//*[@objectREF]')[0]);
  assert.equal(writer.toString(), before);
});

test('whatever hooks add and wherever, balancing and removing change nothing else that is read', () => {
  const mention = fc.record({
    target: fc.nat(3),
    depth: fc.nat(4),
    edge: fc.constantFrom(undefined, [null], ['1'], ['2'], ['3', 'length'], ['mm', 'unit']),
  });
  const property = fc.property(fc.array(mention, { minLength: 2, maxLength: 6 }), (mentions) => {
    const targets = [{}, [1], new Plain(), new Measure('cm')];
    const value = mentions.map(({ target, depth, edge }) => {
      const inner = edge ? new Edge(targets[target], ...edge) : targets[target];
      return Array.from({ length: depth }).reduce((nested) => ({ nested }), inner);
    });
    // Where a hook wrote the definition, nothing tells its attribute from the object's own of the same name.
    const clashes = ({ target, edge }) => edge?.[1] && edge[1] === [null, 'length', null, 'unit'][target];
    const firstOf = ({ target }) => mentions.find((one) => one.target === target);
    fc.pre(!mentions.some((one) => clashes(one) && firstOf(one).edge));
    const writer = written(value);
    const editor = new XmlEditor(writer.toString());
    writer.balanceDOM();
    assert.deepEqual(read(writer), value);
    editor.remove('array/*[1]');
    assert.deepEqual(read(editor), value.slice(1));
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 200) });
});

test("after a move, the writer's last element is the one that stands in the last value's place", () => {
  const shared = {};
  const writer = written({ a: { shared } });
  writer.writeField('last', shared);
  writer.balanceDOM();
  assert.deepEqual(writer.select("*[@field = 'last'][@objectID]"), [writer.getLastCreatedElement()]);
  writer.moveDefinition(writer.select('//*[@objectREF]')[0]);
  assert.deepEqual(writer.select("*[@field = 'last'][@objectREF]"), [writer.getLastCreatedElement()]);
});

test('the writer and the editor refuse to balance or move in a damaged archive, and change nothing', () => {
  const damages: Array<[string, (definition, reference) => unknown]> = [
    ['DANGLING_REFERENCE', (_, reference) => reference.setAttribute('objectREF', '99')],
    ['DUPLICATE_ID', (definition) => definition.setAttribute('objectID', '1')],
    ['BAD_STRUCTURE', (_, reference) => reference.setAttribute('objectID', '99')],
    ['BAD_STRUCTURE', (_, reference) => (reference.textContent = 'lost')],
    ['BAD_STRUCTURE', (_, reference) => reference.appendChild(reference.ownerDocument.createElement('null'))],
    ['BAD_LITERAL', (definition) => definition.setAttribute('escaped', 'true')],
    ['BAD_LITERAL', (_, reference) => reference.setAttribute('escaped', 'maybe')],
    ['BAD_DELTA', (definition) => definition.ownerDocument.documentElement.setAttribute('sequence', '2')],
  ];
  for (const [code, damage] of damages) {
    const shared = /\d/;
    const writer = written([[shared], shared]);
    const [definition, reference] = writer.select('//regexp | //*[@objectREF]');
    damage(definition, reference);
    const editor = new XmlEditor(writer.getDocument());
    for (const holder of [writer, editor]) {
      failsUnchanged(editor, () => holder.balanceDOM(), code);
      failsUnchanged(editor, () => holder.moveDefinition(reference), code);
    }
  }
});

test.run();
