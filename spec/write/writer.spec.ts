import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  normalizeClassName,
  parseDocument,
  Registry,
  stringify,
  XmlReader,
  XmlWriter,
} from '../../lib/index.js';
import { Account, Entity, Lru, registry } from '../support/cases.js';
import { fails } from '../support/failure.js';
import { bytesOf, comesBack, refuses, unreadable, valuesOf, writerOf } from '../support/round-trip.js';
import { assertSameGraph } from '../support/same-graph.js';

test('an archive has its table first, then its values', () => {
  assert.equal(
    writerOf(new Account(), { registry }).toString().split('<object')[0],
    '<archive objectArchive="true" format="1"><suids><suid name="bank.Entity" value="1"/><suid name="bank.Account" value="2"/></suids>',
  );
  assert.doesNotMatch(stringify(new Account(), { registry, suidCheck: false }), /suid/);
});

test('several values share their objects, and are read in order or by name', () => {
  const shared = { a: 1 };
  const writer = new XmlWriter();
  writer.writeObject([shared]);
  writer.writeComment('a --> <b/>');
  writer.writeField('again', shared);
  writer.writeInt(7);
  const reader = new XmlReader(bytesOf(writer.getDocument()));
  const again = reader.readField('again');
  assert.equal(reader.readObject()[0], again);
  assert.equal(reader.readInt(), 7);
  assert.equal(reader.hasNext(), false);
  assert.deepEqual(reader.select('//b'), []);
});

test('the typed writers check their ranges', () => {
  const writer = new XmlWriter();
  for (const [type, ...values] of [
    ['Byte', 128, -129, 1.5],
    ['Short', 32768],
    ['Int', 2 ** 31, Number.NaN, '1'],
    ['Long', 2n ** 63n, 2 ** 53],
    ['Char', 'ab', '', '😀'],
    ['Float', 1e39],
    ['Double', 1n],
  ]) {
    for (const value of values) fails(() => writer[`write${type}`](value), 'OUT_OF_RANGE');
  }
  fails(() => writer.writeString(1), 'WRONG_TYPE');
  fails(() => writer.writeBoolean('true'), 'WRONG_TYPE');
  fails(() => writer.defaultWrite(), 'HOOK_MISUSE');
  assert.equal(writer.toString(), new XmlWriter().toString());
});

test('a failed write leaves the document and the writer as they were', () => {
  const shared = new Entity();
  const [writer, untroubled] = [writerOf([1], { registry }), writerOf([1], { registry })];
  const deep = Array.from({ length: 200 }).reduce((next) => ({ next }), { bad: new WeakMap() });
  const before = writer.toString();
  fails(() => writer.writeObject([shared, new Account(), deep]), 'UNSUPPORTED_VALUE');
  assert.equal(writer.toString(), before);
  for (const one of [writer, untroubled]) one.writeObject(shared);
  assert.equal(writer.toString(), untroubled.toString());
});

test('it writes under a start element, and gives the elements that it made', () => {
  const document = parseDocument('<host><a/></host>');
  const writer = new XmlWriter(document, document.documentElement);
  writer.writeString('x');
  assert.equal(writer.getCurrentElement(), document.documentElement.lastChild);
  assert.equal(writer.getLastCreatedElement().textContent, 'x');
  assert.equal(new XmlReader(document).readString(), 'x');
  fails(() => new XmlWriter(document, parseDocument('<b/>').documentElement), 'BAD_ARGUMENT');
});

test('layouts name tags after classes, and say so on the archive', () => {
  const start = (layout) =>
    /<archive ([^>]*)>(<[^>]*>)/
      .exec(stringify(new Entity(), { registry, suidCheck: false, ...layout }))
      .slice(1);
  assert.deepEqual(start({ classNameAsTagName: true }), [
    'objectArchive="true" format="1" classNameAsTagName="true"',
    '<Entity objectID="1" class="bank.Entity">',
  ]);
  const tags = { classNameAsTagName: true, fullClassNameAsAttribute: false };
  assert.equal(start({ ...tags, fullClassName: true })[1], '<bank.Entity objectID="1">');
  for (const layout of [tags, { fullClassNameAsAttribute: false }]) {
    assert.match(start(layout)[0], /objectArchive="false"/);
    unreadable(
      stringify(new Entity(), { registry, ...layout }),
      { registry },
      'DESCRIPTION_ONLY',
      /full names/,
    );
  }
});

test('normalizeClassName makes distinct, legal tags', () => {
  assert.equal(normalizeClassName('a_b$c[d;'), 'a__b_Sc_Qd_V');
  const names = [
    'object',
    'object_C',
    'table',
    'Table',
    '1a',
    'a b',
    'a:b',
    'é',
    '_x0020',
    ' ',
    '😀',
    'xmlns',
  ];
  const tags = names.map(normalizeClassName);
  assert.equal(new Set(tags).size, names.length);
  for (const [index, name] of names.entries()) {
    class Named {}
    const layout = { classNameAsTagName: true, fullClassName: true, fullClassNameAsAttribute: false };
    const options = { registry: new Registry().register(Named, { name }), ...layout };
    assert.ok(stringify(new Named(), options).includes(`<${tags[index]} `));
    assert.ok(comesBack(new Named(), options) instanceof Named);
  }
});

test('ignoreSerializable writes an unregistered class, which reading still must know', () => {
  class Stranger {
    a = 1;
  }
  const xml = stringify(new Stranger(), { ignoreSerializable: true });
  unreadable(xml, {}, 'UNKNOWN_CLASS', /Stranger/);
  assert.deepEqual(
    new XmlReader(xml, { registry: new Registry().register(Stranger) }).readObject(),
    new Stranger(),
  );
  refuses(new WeakMap(), { ignoreSerializable: true }, 'UNSUPPORTED_VALUE');
});

test('descriptions write collection classes as plain ones', () => {
  class Ring {
    *[Symbol.iterator]() {
      yield* [1, 2];
    }
  }
  const lru = new Lru([[1, 2]]);
  const [map, again, array] = comesBack([lru, lru, new Ring()], {
    mapDescription: true,
    collectionDescription: true,
  });
  assert.deepEqual([map, array], [new Map([[1, 2]]), [1, 2]]);
  assert.equal(map, again);
});

test('indent lays out the structure', () => {
  assert.equal(
    stringify({ a: [' x'] }, { indent: 1, suidCheck: false }),
    '<archive objectArchive="true" format="1">\n <object objectID="1">\n  <array field="a" objectID="2" length="1">\n' +
      '   <string> x</string>\n  </array>\n </object>\n</archive>',
  );
});

test('balanceDOM moves each definition to its shallowest mention, the first on a tie, once', () => {
  const shared = { n: 1 };
  const graph = { deep: [shared], first: shared, second: shared };
  const writer = writerOf(graph);
  writer.balanceDOM();
  const balanced = writer.toString();
  assert.equal(
    valuesOf(balanced),
    '<object objectID="1"><array field="deep" objectID="2" length="1"><object objectREF="3"/></array>' +
      '<object field="first" objectID="3"><number field="n">1</number></object><object field="second" objectREF="3"/></object>',
  );
  writer.balanceDOM();
  assert.equal(writer.toString(), balanced);
  writer.writeObject(shared);
  const reader = new XmlReader(writer.toString());
  assertSameGraph([reader.readObject(), reader.readObject()], [graph, shared]);
});

test('options of the wrong type are refused', () => {
  for (const options of [
    registry,
    { registry: {} },
    { filter: { feilds: [] } },
    { indent: 'x' },
    { namespace: 'urn:x' },
    { limits: { a: 1 } },
  ]) {
    fails(() => stringify(1, options), 'BAD_ARGUMENT');
  }
});

test.run();
