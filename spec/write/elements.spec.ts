import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import { embed, parse, stringify, verify, vocabulary, XmlWriter } from '../../lib/index.js';
import { createDocument } from '../../lib/xml/xmldom.js';
import { CASES, registry } from '../support/cases.js';
import { fails } from '../support/failure.js';

test('an empty Document takes the archive as its root', () => {
  const document = createDocument();
  document.appendChild(document.createComment(' kept '));
  new XmlWriter(document, document).writeObject([1]);
  assert.deepEqual([document.documentElement.nodeName, parse(document)], ['archive', [1]]);

  fails(() => new XmlWriter(document, document), 'ARCHIVE_EXISTS');
  fails(() => new XmlWriter(document, document, { name: 'other' }), 'BAD_ARGUMENT', /already has the root/);
  fails(() => new XmlWriter(document, createDocument()), 'BAD_ARGUMENT');
  const again = new XmlWriter(document, document, { replace: true });
  fails(() => again.writeObject(() => {}), 'UNSUPPORTED_VALUE');
  assert.deepEqual(parse(document), [1]);
  again.writeObject([2]);
  assert.deepEqual([parse(document), document.documentElement], [[2], again.getCurrentElement()]);
  assert.equal(document.firstChild.nodeValue, ' kept ');
});

test("writeField returns the value's element, and never another value's", () => {
  const writer = new XmlWriter({ filter: { fields: ['secret'] } });
  const deep = Array.from({ length: 200 }).reduce((next) => [next], []);
  for (const [name, value] of Object.entries({ count: 1, deep, again: deep, secret: 'x' }))
    writer.writeField(name, value).setAttribute('note', name);
  const notes = writer
    .select('//*[@note]')
    .map((one) => [one.getAttribute('field'), one.getAttribute('note')]);
  assert.deepEqual(
    notes,
    ['count', 'deep', 'again'].map((name) => [name, name]),
  );
});

test('onElement is given each value with its element, references and deferred definitions too', () => {
  const shared = { text: 'a' };
  const calls: unknown[] = [];
  const writer = new XmlWriter({ onElement: (element, value) => void calls.push([element.nodeName, value]) });
  const map = new Map([[shared, shared]]);
  writer.writeObject(map);
  writer.writeInt(7);
  assert.deepEqual(calls, [
    ['string', 'a'],
    ['object', shared],
    ['object', shared],
    ['map', map],
    ['int', 7],
  ]);

  const levels = [[]];
  while (levels.length < 200) levels.push([levels.at(-1)]);
  const deep = new XmlWriter({
    onElement: (element, value) => element.setAttribute('level', `${levels.indexOf(value)}`),
  });
  deep.writeObject(levels.at(-1));
  assert.equal(deep.select('count(//*[@level >= 0])'), 201);
  assert.equal(deep.select('boolean(//*[@objectREF][@level = deref(.)/@level])'), true);
});

test('onElement reaches the elements of every kind of value, and no others', () => {
  const structure = [
    'archive',
    'suids',
    'suid',
    'deferred',
    'superclass',
    'entry',
    'endDefaultData',
    'absent',
  ];
  const isStructure = structure.map((tag) => `self::${tag}`).join(' or ');
  for (const { make } of CASES) {
    const writer = new XmlWriter({ registry, onElement: (element) => element.setAttribute('seen', 'yes') });
    writer.writeObject(make());
    assert.equal(writer.select(`count(//*[boolean(@seen) = (${isStructure})])`), 0);
    assert.equal(
      writer.toString().replaceAll(' seen="yes"', '').length,
      stringify(make(), { registry }).length,
    );
  }
});

test('what onElement throws or damages fails the write, with the path', () => {
  const faults: Array<[string, (element) => unknown]> = [
    ['HOOK_FAILED', () => assert.fail('no')],
    ['HOOK_MISUSE', (element) => element.setAttribute('field', 'other')],
    ['HOOK_MISUSE', (element) => (element.textContent = '2')],
  ];
  for (const [code, act] of faults) {
    for (const leaf of [1, [1]]) {
      const writer = new XmlWriter({ onElement: (element, value) => value === leaf && act(element) });
      const before = writer.toString();
      assert.equal(fails(() => writer.writeObject({ list: [0, leaf] }), code).path, 'list[1]');
      assert.equal(writer.toString(), before);
    }
  }
  fails(() => new XmlWriter({ onElement: 1 }), 'BAD_ARGUMENT');
});

test('onElement works wherever there is a DOM, and is refused elsewhere', () => {
  const options = { onElement: (element) => element.setAttribute('seen', 'yes') };
  assert.match(embed('<svg/>', 1, { ...options, verify: true }), /<number seen="yes">/);
  assert.deepEqual(verify([1], options), []);
  fails(() => stringify(1, options), 'NEEDS_DOM', /onElement/);
});

test('the vocabulary has each name of the schema, and cannot be changed', () => {
  const schema = readFileSync(new URL('../../docs/archive.xsd', import.meta.url), 'utf8');
  const declared = (kind: string) =>
    Array.from(schema.matchAll(new RegExp(`:${kind} name="(\\w+)"`, 'g')), ([, name]) => name);
  assert.deepEqual(new Set(Object.values(vocabulary.tags)), new Set(declared('element')));
  for (const name of [...declared('attribute'), 'extends', 'foreign'])
    assert.equal(vocabulary.attributes[name], name);
  assert.ok([vocabulary, vocabulary.tags, vocabulary.attributes].every(Object.isFrozen));
});

test.run();
