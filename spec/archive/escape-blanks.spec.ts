import assert from 'node:assert/strict';
import { test } from 'uvu';
import { parse, Registry, stringify, stringifyChunks, XmlEditor, XmlWriter } from '../../lib/index.js';
import { fails } from '../support/failure.js';

class Base {
  ' base' = 1;
}
class Spaced extends Base {}
const registry = new Registry()
  .register(Base, { name: 'the  base' })
  .register(Spaced, { name: ' spaced' })
  .constant('a  constant', Math.max);
const options = { registry, escapeBlanks: true };

/** What optimisers do to text and to attribute values. */
const squeezed = (xml: string): string =>
  xml.replace(/(?<=>)[^<]+|(?<==")[^"]*/g, (text) => text.replace(/\s+/g, ' ').trim());

function sample() {
  const shared = / a {2}b/;
  const texts = [' a', 'a ', 'a  b', 'a\nb', 'a\tb', '\u00A0a\u3000', '\uFEFFa', ' \\u0020', ' ', 'a \r b'];
  const fields = Object.fromEntries(texts.map((text, index) => [text, index % 2 ? text : index]));
  return {
    deep: [[shared]],
    'two  blanks': shared,
    fields,
    texts,
    rest: [new Spaced(), Math.max, Symbol.for(' s'), Object(' b')],
  };
}

test('no blank is left that trimming or collapsing would change, by any way of writing', () => {
  const writer = new XmlWriter(options);
  writer.writeObject(sample());
  assert.equal(stringify(sample(), options), writer.toString());
  writer.balanceDOM();
  for (const xml of [
    stringify(sample(), options),
    [...stringifyChunks(sample(), options)].join(''),
    writer.toString(),
  ]) {
    assert.equal(squeezed(xml), xml);
    assert.deepEqual(parse(xml, { registry }), sample());
  }
  assert.notEqual(squeezed(stringify(sample(), { registry })), stringify(sample(), { registry }));
});

test('single spaces and plain integers stay as they are', () => {
  assert.match(stringify({ 'a b': 'c d', 10: 'e' }, options), /"10">e<.*field="a b">c d</);
  assert.match(stringify({ '007': 1 }, options), /field="\\u003007"/);
});

test('an edit escapes as the archive does', () => {
  const editor = new XmlEditor(stringify({ 'a  b': 1 }, options));
  editor.set('//number', ' new ');
  assert.deepEqual(parse(squeezed(editor.toString())), { 'a  b': ' new ' });
});

test("the archive's own name has no escapes, so a fragile one is refused", () => {
  fails(() => stringify(1, { escapeBlanks: true, name: 'a  b' }), 'BAD_ARGUMENT', /`name`/);
});

test.run();
