import assert from 'node:assert/strict';
import { test } from 'uvu';
import { DeltaWriter, embed, parse, parseDocument, Registry, stringify, XmlEditor } from '../../lib/index.js';
import { Account, CASES, Color, Entity, Lru, registry, Typed } from '../support/cases.js';
import { editorOf, failsUnchanged, readEdited } from '../support/editing.js';
import { fails } from '../support/failure.js';
import { archive, valuesOf } from '../support/round-trip.js';
import { assertSameGraph } from '../support/same-graph.js';

const account = (id: number, partner: Account | null = null) =>
  Object.assign(new Account(), { id, owner: `Owner ${id}`, partner });
const chain = (length: number, end: unknown = null) =>
  Array.from({ length }).reduce((next, _, index) => ({ at: length - 1 - index, next }), end);

test('set replaces each selected value without the classes, and counts them', () => {
  const editor = new XmlEditor(stringify([account(1), account(2)], { registry }));
  assert.equal(editor.set("field(//*[@class][field('id') = $id], 'owner')", 'Ada', { id: 2 }), 1);
  assert.equal(editor.set("//*[@field = 'id']", 9), 2);
  assert.equal(editor.set('//nothing', 0), 0);
  const [first, second] = readEdited(editor);
  assert.deepEqual([first.owner, second.owner, first.id, second.id], ['Owner 1', 'Ada', 9, 9]);
});

test('set says what to do with a node, or with an instance that the editor has no registry for', () => {
  const editor = new XmlEditor(stringify([1, {}]));
  const objects = editor.select('//object');
  for (const value of [objects, objects[0]])
    fails(() => editor.set('//number', value), 'UNREGISTERED_CLASS', /a value, not a node/);
  fails(() => editor.set('//number', [account(1)]), 'UNREGISTERED_CLASS', /XmlEditor\(source, \{ registry/);
});

test('set takes any value that can be written, in any place', () => {
  for (const { name, make } of CASES.filter(({ name }) => name !== 'many escapes')) {
    const editor = editorOf({ 'a\tb': { old: 1 }, list: [0, 1], map: new Map([['k', 0]]) });
    assert.equal(editor.set('object/*[1] | //array/*[2] | //entry/*[2]', make()), 3, name);
    const value = make();
    assertSameGraph(readEdited(editor), { 'a\tb': value, list: [0, value], map: new Map([['k', value]]) });
  }
});

test('new objects get fresh IDs, and their classes one row each in the table', () => {
  const editor = new XmlEditor(
    archive('<array objectID="7"><null/><null/><object objectID="x"/><object objectREF="9"/></array>'),
    { registry },
  );
  editor.set('array/null[1]', account(1, account(2)));
  editor.set('array/null[1]', account(3));
  const texts = (query: string) => editor.select(query).map((node) => node.nodeValue);
  assert.deepEqual(texts('//@objectID'), ['7', '10', '11', '12', 'x']);
  assert.deepEqual(texts('suids/suid/@*'), ['bank.Entity', '1', 'bank.Account', '2']);
  assert.deepEqual(
    editor.check().map(({ code }) => code),
    ['DANGLING_REFERENCE'],
  );
});

test('an archive with no table gets none', () => {
  const editor = editorOf([0], { suidCheck: false });
  editor.set('array/*', account(1));
  assert.deepEqual(editor.select('suids'), []);
  assertSameGraph(readEdited(editor), [account(1)]);
});

test('a value at another version than the archive has is refused', () => {
  const editor = new XmlEditor(archive('<null/>', { 'bank.Account': 1 }), { registry });
  failsUnchanged(editor, () => editor.set('null', account(1)), 'VERSION_MISMATCH', /suid 1.* at 2/);
});

test('a definition that others refer to moves to one of them, from any depth', () => {
  for (const edit of [(editor) => editor.remove('object/*[1]'), (editor) => editor.set('object/*[1]', 0)]) {
    const shared = new Color().unmarshal('\\\0');
    const editor = editorOf({ gone: { inner: [shared], lost: {} }, 'x\ny': shared, other: shared });
    edit(editor);
    const copy = readEdited(editor);
    assertSameGraph([copy['x\ny'], copy.other], [shared, shared]);
    assert.equal(editor.select('count(//@objectID)'), 2);
  }
});

test('selecting each mention takes an object out altogether', () => {
  const secret = account(1);
  const editor = editorOf({ a: secret, b: [secret, 5], c: new Map([[secret, 1]]) });
  assert.equal(editor.remove("//*[deref(.)/@class = 'bank.Account']"), 3);
  assertSameGraph(readEdited(editor), { b: [5], c: new Map() });
  assert.doesNotMatch(editor.toString(), /Owner/);
});

test('an edit through field() changes that field, wherever its value is defined', () => {
  const shared = { n: 1 };
  const editor = editorOf({ first: shared, second: shared, third: shared });
  assert.equal(editor.set("field(object, 'second')", null), 1);
  assert.equal(editor.set("field(field(object, 'third'), 'n')", 2), 1);
  assert.equal(editor.remove("field(object, 'third') | field(object, 'none')"), 1);
  assertSameGraph(readEdited(editor), { first: { n: 2 }, second: null });
});

test('a cycle that nothing leads to any more goes', () => {
  const ring = account(1);
  ring.partner = account(2, ring);
  const editor = editorOf([ring, 5]);
  editor.remove('array/*[1]');
  assert.equal(valuesOf(editor.toString()), '<array objectID="1" length="1"><number>5</number></array>');
});

test('remove closes the gap in an array, as splice does, and leaves its properties be', () => {
  const arrays = [
    () => Object.assign([1, 2, 3, 2], { extra: 3 }),
    () => Object.assign(Array(9), { 1: 2, 4: 1, 5: 2, 7: 3 }),
    () => Object.assign(Array(3), { 1: 2 }),
    () => [2],
  ];
  for (const make of arrays) {
    const editor = editorOf(make());
    editor.remove('array/*[. = 2]');
    const expected = make();
    while (expected.includes(2)) expected.splice(expected.indexOf(2), 1);
    assertSameGraph(readEdited(editor), expected);
    assert.equal(editor.select('number(array/@length)'), expected.length);
  }
});

test('remove takes a whole entry for its key, its value or itself', () => {
  for (const query of ['//entry[2]', "//string[. = 'b']", '//number[. = 2]', '//entry[2]/*']) {
    const editor = editorOf(
      Object.assign(
        new Lru([
          ['a', 1],
          ['b', 2],
        ]),
        { max: 5 },
      ),
    );
    editor.remove(query);
    assertSameGraph(readEdited(editor), Object.assign(new Lru([['a', 1]]), { max: 5 }));
  }
});

test("a field that was removed reads as its class's initial value", () => {
  const editor = editorOf(account(1));
  editor.remove("//*[@field = 'owner']");
  assert.equal(readEdited(editor).owner, '');
});

test('set does not let a Set or a Map lose a member in silence', () => {
  const editor = editorOf([
    new Set([0, 1]),
    new Map([
      ['a', 1],
      ['b', 2],
    ]),
  ]);
  failsUnchanged(editor, () => editor.set('//set/*[2]', -0), 'BAD_EDIT', /member twice/);
  failsUnchanged(editor, () => editor.set('//set/*', {}), 'BAD_EDIT', /member twice/);
  failsUnchanged(editor, () => editor.set('//entry[1]/*[1]', 'b'), 'BAD_EDIT', /key twice/);
  editor.set('//entry/*[2] | //set/*[1]', 7);
  assertSameGraph(readEdited(editor), [
    new Set([7, 1]),
    new Map([
      ['a', 7],
      ['b', 7],
    ]),
  ]);
});

test("set keeps a hook's typed tag where the value fits, and the attributes that a hook added", () => {
  const values = [true, 1, 1, 'a', 1, 1n, 1, 1, 'a', null];
  const editor = editorOf(Object.assign(new Typed(), { values }));
  editor.select('//int')[0].setAttribute('unit', 'mm');
  editor.set('//byte | //short | //int | //long | //float | //double', 100);
  editor.set('//char', '\0');
  assert.deepEqual(readEdited(editor).values, [true, 100, 100, '\0', 100, 100n, 100, 100, 'a', null]);
  assert.equal(editor.select('string(//int/@unit)'), 'mm');
  editor.set('//byte', 1000);
  assert.equal(editor.select('name(//*[. = 1000])'), 'number');
});

test('what a built-in is made from can be exchanged, but not spoiled', () => {
  const editor = editorOf([Uint16Array.of(1, 2), Object(1)]);
  failsUnchanged(editor, () => editor.remove('//arrayBuffer'), 'BAD_EDIT', /cannot do without/);
  failsUnchanged(editor, () => editor.set('//arrayBuffer', new ArrayBuffer(1)), 'BAD_LITERAL');
  failsUnchanged(editor, () => editor.set('//boxed/*', 'one'), 'WRONG_TYPE');
  editor.set('//arrayBuffer', Uint16Array.of(3, 4).buffer);
  assert.deepEqual(readEdited(editor)[0], Uint16Array.of(3, 4));
});

test('a failed edit changes nothing', () => {
  const editor = editorOf({ a: account(1), map: new Map([[1, 2]]) }, { onError: () => {} });
  const edits: Array<[() => unknown, string, RegExp]> = [
    [() => editor.set('//string', { jobs: [new Entity(), new WeakMap()] }), 'UNSUPPORTED_VALUE', /jobs\[1\]/],
    [() => editor.set('//string', new (class Stranger {})()), 'UNREGISTERED_CLASS', /Stranger/],
    [() => editor.set('//string[', 1), 'BAD_XPATH', /`\/\/string\[`/],
    [() => editor.set('count(//string)', 1), 'BAD_EDIT', /gives a number/],
    [() => editor.set('//entry', 1), 'BAD_EDIT', /<entry> is no value/],
    [() => editor.remove('//string | //superclass'), 'BAD_EDIT', /<superclass>, which is no value/],
    [() => editor.remove('//string/text()'), 'BAD_EDIT', /no value/],
    [() => editor.remove('//@class'), 'BAD_EDIT', /no value/],
    [() => editor.remove('.'), 'BAD_EDIT', /<archive>/],
    [() => editor.remove('/'), 'BAD_EDIT', /no value/],
  ];
  for (const [edit, code, message] of edits) failsUnchanged(editor, edit, code, message);
});

test('damage in what has to move is refused before anything does', () => {
  for (const damaged of ['<entry objectID="2"/>', '<date objectID="2" escaped="true">\\</date>']) {
    const editor = new XmlEditor(
      archive(`<array objectID="1"><set>${damaged}</set><object objectREF="2"/></array>`),
    );
    const code = damaged.includes('entry') ? 'BAD_STRUCTURE' : 'BAD_LITERAL';
    failsUnchanged(editor, () => editor.balanceDOM(), code);
    failsUnchanged(editor, () => editor.remove('//set'), code);
  }
});

test('edits keep to the cap on nesting', () => {
  const deepened = editorOf(chain(120));
  deepened.set('//null', chain(300));
  assertSameGraph(readEdited(deepened), chain(120, chain(300)));

  const shared = chain(100);
  const moved = editorOf({ first: shared, second: chain(100, shared) });
  moved.remove("field(object, 'first')");
  assertSameGraph(readEdited(moved), { second: chain(100, chain(100)) });
});

test('a deferred definition is edited as if it stood at its mention, and goes with it', () => {
  const editor = editorOf(chain(400));
  assert.equal(editor.select('count(deferred/*)'), 3);
  assert.equal(editor.set('deferred/*[2]', null), 1);
  assert.equal(editor.select('count(deferred/*)'), 1);
  assert.equal(editor.select('count(//object[@objectID])'), editor.select("count(//*[@field = 'at'])"));
  editor.set("//*[field('at') = 50]", null);
  assertSameGraph(readEdited(editor), chain(50));
  assert.deepEqual(editor.select('deferred'), []);
});

test("new values follow the archive's layout and namespace", () => {
  const options = {
    classNameAsTagName: true,
    fullClassName: true,
    fullClassNameAsAttribute: false,
    namespace: { uri: 'urn:a', prefix: 'a' },
  };
  const editor = new XmlEditor(stringify([account(1), 0], { registry, ...options }), { registry });
  editor.set('array/number', account(2));
  editor.remove('array/bank.Account[1]');
  assert.match(editor.toString(), /<a:bank.Account objectID="3"><a:superclass/);
  assertSameGraph(readEdited(editor), [account(2)]);
});

test('no edit touches the host, or its other archive', () => {
  const host = '<h xmlns="urn:h" class="bank.Account"><string field="owner">host</string></h>';
  const both = embed(embed(host, account(1), { registry, name: 'a' }), account(2), { registry, name: 'b' });
  const document = parseDocument(both);
  const editor = new XmlEditor(document, { name: 'b' });
  assert.equal(editor.set("//*[@field = 'owner']", 'Ada'), 1);
  assert.equal(editor.getDocument(), document);
  assert.equal(editor.toString(), both.replace('Owner 2', 'Ada'));
  assert.equal(editor.remove("//*[@class = 'bank.Account']"), 1);
  assertSameGraph(parse(document, { registry, name: 'a' }), account(1));
});

test('an indented archive stays tidy, and keeps its comments and foreign elements', () => {
  const xml = stringify([1, 2, 3], { indent: 2 }).replace(
    '<number>3',
    '<!--c--><x:y xmlns:x="urn:x"><number xmlns="">2</number></x:y>$&',
  );
  const editor = new XmlEditor(xml);
  failsUnchanged(editor, () => editor.remove('//number[. = 2]'), 'BAD_EDIT');
  editor.remove('array/number[. = 2]');
  assert.equal(editor.toString(), xml.replace('\n    <number>2</number>', '').replace('"3"', '"2"'));
});

test('balanceDOM moves definitions up, and what is read stays the same', () => {
  const shared = { n: 1 };
  const editor = editorOf({ deep: [[shared]], near: shared });
  editor.balanceDOM();
  assert.equal(editor.select("count(object/*[@field = 'near'][@objectID])"), 1);
  assertSameGraph(readEdited(editor), { deep: [[shared]], near: shared });
});

test('externals and the context reach the values that are set', () => {
  class Stamp {
    writeXmlExternal(out) {
      out.writeObject(out.context);
    }
    readXmlExternal() {}
  }
  const db = new WeakMap();
  const editor = new XmlEditor(stringify(0), {
    registry: new Registry().register(Stamp),
    externals: { db },
    context: db,
  });
  editor.set('number', new Stamp());
  assert.equal(editor.select('string(object/external/@name)'), 'db');
});

test('a delta can be queried and checked, but not edited', () => {
  const root = { kept: {}, n: 1 };
  const writer = new DeltaWriter();
  writer.write(root);
  root.n = 2;
  const editor = new XmlEditor(writer.write(root));
  assert.equal(editor.select('number(//number)'), 2);
  assert.deepEqual(editor.check(), []);
  failsUnchanged(editor, () => editor.set('//number', 3), 'BAD_DELTA');
});

test('a source with no archive, and bad options, are refused at once', () => {
  fails(() => new XmlEditor('<order/>'), 'NO_ARCHIVE');
  fails(() => new XmlEditor(stringify(1), registry as never), 'BAD_ARGUMENT');
});

test.run();
