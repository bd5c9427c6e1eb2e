import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import {
  Cas,
  itemsOf,
  readXmi,
  TypeSystem,
  writeXmi,
  writeXmiEvents,
} from '../../../../lib/formats/xmi/index.js';
import { scanXml } from '../../../../lib/xml/scan.js';
import { fails } from '../../../support/failure.js';
import { errorLog, first, narrow, sampleCas, TOP, types, xmi } from '../samples.js';

test('writes this document', () => {
  const cas = new Cas(types);
  cas.text = 'a\n<b>';
  const token = cas.add('t.Token', { begin: 2, end: 5, lemma: '' });
  cas.add('t.Inline', {
    aByteArray: [15, -18],
    aDoubleArray: [1, 1e-4],
    aStringList: [' x', ''],
    aFSArray: [token, null],
  });
  const expected = `<?xml version="1.0" encoding="UTF-8"?>
<xmi:XMI xmlns:xmi="http://www.omg.org/XMI" xmlns:cas="http:///uima/cas.ecore" xmlns:t="http:///t.ecore" xmi:version="2.0">
  <cas:NULL xmi:id="0"/>
  <cas:Sofa xmi:id="1" sofaNum="1" sofaID="_InitialView" sofaString="a&#10;&lt;b&gt;"/>
  <t:Token xmi:id="2" sofa="1" begin="2" end="5" lemma=""/>
  <t:Inline xmi:id="3" aByteArray="0FEE" aDoubleArray="1.0 1.0E-4" aFSArray="2 0">
    <aStringList> x</aStringList>
    <aStringList/>
  </t:Inline>
  <cas:View sofa="1" members="2 3"/>
</xmi:XMI>`;
  assert.equal(writeXmi(cas, { indent: 2 }), expected);
  assert.equal(writeXmi(cas), expected.replace(/\n */g, ''));
});

test('every kind of feature comes back, and so does an empty CAS', () => {
  for (const cas of [sampleCas(), new Cas(types)]) {
    const text = writeXmi(cas);
    const copy = readXmi(text, types);
    assert.deepEqual(copy, cas);
    assert.equal(writeXmi(copy), text);
  }
});

test('any value in range comes back, in XML 1.1 with control characters too', () => {
  const awkward = fc.constantFrom(
    ...'\x01\x1f\x7f\x85\u2028\uFDD0\r\n\t &#1;<"😀',
    '&#1;',
    '\uFDD0#1;',
    ']]>',
  );
  const text = fc.string({ unit: awkward });
  const scalars = fc.record({
    aInteger: fc.integer(),
    aLong: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    aFloat: fc.float(),
    aDouble: fc.double(),
    aString: text,
  });
  const comesBack = fc.property(scalars, fc.array(text), (features, strings) => {
    const cas = new Cas(types);
    cas.add('t.Scalars', features);
    cas.add('t.Inline', { aStringArray: strings });
    const written = writeXmi(cas, { xmlVersion: '1.1', indent: 1 });
    const copy = readXmi(Buffer.from(written), types);
    assert.deepEqual(copy, cas);
    assert.equal(writeXmi(copy, { indent: 1 }), written);
  });
  fc.assert(comesBack, { seed: 1, numRuns: 200 });
});

test('records keep their IDs, and new ones get higher ones', () => {
  const cas = readXmi(xmi('<t:Token xmi:id="40" sofa="1"/>', '<cas:View members="40"/>'), types);
  cas.add('t.Sentence');
  assert.match(writeXmi(cas), /Token xmi:id="40".*Sentence xmi:id="41"/);
});

test('a record that was removed for one write gets its ID back, however high', () => {
  const cas = readXmi(
    xmi('<t:Token xmi:id="2000000000" sofa="1"/>', '<cas:View members="2000000000"/>'),
    types,
  );
  const token = first(cas.select());
  cas.remove(token);
  assert.doesNotMatch(writeXmi(cas), /Token/);
  cas.add('t.Token', { head: cas.add(token) });
  for (const text of [writeXmi(cas), writeXmi(cas)])
    assert.match(text, /head="2000000000"\/><cas:View sofa="1" members="2000000000 2000000001"/);
});

test('packages that end alike get prefixes of their own', () => {
  const names = ['a.type.T', 'b.type.T', 'c.type2.T', 'd.xmi.T', 'e.cas.T', 'Bare'];
  const typeSystem = new TypeSystem(names.map((name) => ({ name, supertype: TOP })));
  const cas = new Cas(typeSystem);
  for (const name of names) cas.add(name);
  const text = writeXmi(cas);
  assert.match(text, /<type:T.*<type2:T.*<type22:T.*<_xmi:T.*<cas2:T.*<noNamespace:Bare/);
  assert.deepEqual(readXmi(text, typeSystem), cas);
});

test('a list of any length needs no deep stack', () => {
  const cas = new Cas(types);
  const items = Array.from({ length: 30_000 }, (_, index) => index);
  cas.add('t.Shared', { aIntegerList: items });
  assert.deepEqual(itemsOf(first(readXmi(writeXmi(cas), types).select()).aIntegerList), items);
});

test('refuses what would not come back, with its path', () => {
  const refusals: Array<[type: string, feature: string, value: unknown, code: string, message: RegExp]> = [
    ['t.Scalars', 'aInteger', 1.5, 'OUT_OF_RANGE', /an integer/],
    ['t.Scalars', 'aByte', 128, 'OUT_OF_RANGE', /127/],
    ['t.Scalars', 'aLong', 2 ** 53, 'OUT_OF_RANGE', /bigint/],
    ['t.Scalars', 'aFloat', 1e39, 'OUT_OF_RANGE', /3\.4e38/],
    ['t.Scalars', 'aString', 7, 'WRONG_TYPE', /a string/],
    ['t.Scalars', 'aString', '\x1b', 'UNSUPPORTED_VALUE', /U\+001B.*xmlVersion/s],
    ['t.Scalars', 'aString', '\uD83D', 'UNSUPPORTED_VALUE', /U\+D83D/],
    ['t.Scalars', 'aStirng', 'x', 'UNKNOWN_FIELD', /aString/],
    ['t.Token', 'tag', 'adverb', 'OUT_OF_RANGE', /"noun", "verb"/],
    ['t.Token', 'head', { $type: 't.Scalars' }, 'WRONG_TYPE', /Annotation/],
    ['t.Token', 'head', new Date(0), 'WRONG_TYPE', /Date/],
    ['t.Token', 'head', 7, 'WRONG_TYPE', /feature structure/],
    ['t.Token', 'head', { $type: 't.Token' }, 'MISSING_FIELD', /sofa/],
    ['t.Token', 'sofa', new Cas(types).view().sofa, 'WRONG_TYPE', /of this CAS/],
    ['t.Inline', 'aStringArray', [null], 'WRONG_TYPE', /aStringArray\[0\]/],
    ['t.Shared', 'aIntegerArray', [1], 'WRONG_TYPE', /cas\.create/],
  ];
  for (const [type, feature, value, code, message] of refusals) {
    const cas = new Cas(types);
    cas.add(type)[feature] = value;
    const { path } = fails(() => writeXmi(cas), code, message);
    assert.ok(path?.startsWith(`views[0].members[0].${feature}`), path);
    assert.equal(cas.mergePoint, 0);
    const { onError, errors } = errorLog();
    assert.equal(readXmi(writeXmi(cas, { onError }), types).select(type).length, 1);
    assert.deepEqual(errors, [`${code} ${path}`]);
  }
});

test('refuses an array that two inline features share', () => {
  const cas = new Cas(types);
  const numbers = [1];
  cas.add('t.Inline', { aIntegerArray: numbers, aIntegerList: numbers });
  fails(() => writeXmi(cas), 'STATE_LOSS', /aIntegerList.*copy/);
});

test('refuses an annotation in the view of another sofa', () => {
  const cas = sampleCas();
  first(cas.select('t.Sentence')).sofa = cas.view('German').sofa;
  assert.equal(fails(() => writeXmi(cas), 'STATE_LOSS', /another view/).path, 'views[0].members[0]');
});

test('refuses bad arguments', () => {
  const cas = sampleCas();
  fails(() => writeXmi({} as never), 'BAD_ARGUMENT', /readXmi/);
  fails(() => writeXmi(cas, narrow as never), 'BAD_ARGUMENT', /filter/);
  fails(() => writeXmi(cas, { since: sampleCas().mark() }), 'BAD_ARGUMENT', /since/);
  fails(() => writeXmi(cas, { xmlVersion: '2' as never }), 'BAD_ARGUMENT');
  fails(() => writeXmi(cas, { limits: { size: 500 } }), 'LIMIT_EXCEEDED');
  fails(() => writeXmiEvents(cas, undefined as never), 'BAD_ARGUMENT', /handler/);
});

test('a filter leaves out types and features, and references to them become null', () => {
  const whole = writeXmi(sampleCas());
  const strict = { unknownClasses: 'error', unknownFields: 'error' } as const;
  for (const cas of [readXmi(whole, types), readXmi(whole)]) {
    const copy = readXmi(writeXmi(cas, { filter: narrow }), narrow, strict);
    const wrote = first(copy.select('t.Token'));
    assert.deepEqual(
      copy.select().map(({ $type }) => $type),
      ['t.Token', 't.Token', 't.Inline'],
    );
    assert.equal(wrote.head, null);
    assert.deepEqual(first(copy.select('t.Inline')).aFSArray, [wrote, null, null]);
    assert.deepEqual(readXmi(writeXmi(cas), types), sampleCas());
  }
});

test('refuses a filter that would misread a feature', () => {
  const features = [{ name: 'aIntegerArray', range: 'uima.cas.IntegerArray' }];
  const filter = new TypeSystem([{ name: 't.Shared', supertype: TOP, features }]);
  fails(() => writeXmi(sampleCas(), { filter }), 'WRONG_TYPE', /misread/);
});

test('the events are those that a parser finds in the text', () => {
  const [sent, parsed]: [unknown[], unknown[]] = [[], []];
  writeXmiEvents(sampleCas(), {
    startElement: (name, attributes) => sent.push([name, Object.entries(attributes)]),
    characters: (text) => sent.push(text),
    endElement: (name) => sent.push([name]),
  });
  const open: string[] = [];
  scanXml(writeXmi(sampleCas()), {
    open(tag) {
      open.push(tag.name);
      parsed.push([tag.name, tag.attributes.map(({ name, value }) => [name, value])]);
    },
    text: (text) => parsed.push(text),
    close: () => parsed.push([open.pop()]),
  });
  assert.deepEqual(sent, parsed);
});

test('no event is sent for a CAS that is refused', () => {
  const cas = sampleCas();
  const handler = { startElement: () => assert.fail('called') };
  fails(() => writeXmiEvents(cas, handler), 'HOOK_FAILED', /called/);
  first(cas.select('t.Shared')).aFSList = 'x';
  fails(() => writeXmiEvents(cas, handler), 'WRONG_TYPE');
});

test('warns of an indexed annotation that has lost its sofa, until it is added again', () => {
  const cas = sampleCas();
  writeXmi(cas);
  const sentence = Object.assign(first(cas.select('t.Sentence')), { sofa: null });
  assert.throws(() => writeXmi(cas, { onWarning: assert.fail }), /members\[\d+\].*UIMA will not load/);
  cas.add(sentence);
  assert.equal(writeXmi(cas, { onWarning: assert.fail }), writeXmi(sampleCas()));
});

test.run();
