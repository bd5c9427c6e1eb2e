import assert from 'node:assert/strict';
import { test } from 'uvu';
import { itemsOf, readXmi, writeXmi } from '../../../../lib/formats/xmi/index.js';
import { parseDocument } from '../../../../lib/xml/parse-document.js';
import { fails } from '../../../support/failure.js';
import {
  ANNOTATION,
  delta,
  descriptorOf,
  errorLog,
  first,
  narrow,
  readOne,
  sampleCas,
  types,
  xmi,
} from '../samples.js';

test('an absent feature is zero, false or null', () => {
  assert.deepEqual(Object.values(readOne('<t:Scalars xmi:id="2"/>')), [
    't.Scalars',
    false,
    0,
    0,
    0,
    0n,
    0,
    0,
    null,
  ]);
});

test("reads Java's spellings", () => {
  const spellings: Array<[feature: string, text: string, value: unknown]> = [
    ['aBoolean', 'TRUE', true],
    ['aByte', '-117', -117],
    ['aInteger', ' +010 ', 10],
    ['aLong', '9007199254740993', 9007199254740993n],
    ['aFloat', '1.0E-4', 1e-4],
    ['aDouble', '-0.0', -0],
    ['aDouble', '2.5d', 2.5],
    ['aDouble', '-Infinity', Number.NEGATIVE_INFINITY],
    ['aString', ' ', ' '],
  ];
  for (const [feature, text, value] of spellings) {
    assert.equal(readOne(`<t:Scalars xmi:id="2" ${feature}="${text}"/>`)[feature], value);
    assert.equal(
      readOne(`<t:Scalars xmi:id="2"><${feature}>${text}</${feature}></t:Scalars>`)[feature],
      value,
    );
  }
});

test('reads inline collections from attributes and from children', () => {
  const record =
    readOne(`<t:Inline xmi:id="2" aByteArray="0fEE" aShortArray="" aIntegerList=" 1\n2" aFSArray="0 2 null">
    <aStringArray>a b</aStringArray><aStringArray/><aFSList href="#2"/><aLongArray>7</aLongArray></t:Inline>`);
  const { aByteArray, aShortArray, aIntegerList, aStringArray, aLongArray, aFloatArray } = record;
  assert.deepEqual(
    [aByteArray, aShortArray, aIntegerList, aStringArray, aLongArray, aFloatArray],
    [[15, -18], [], [1, 2], ['a b', ''], [7n], null],
  );
  assert.deepEqual([record.aFSArray, record.aFSList], [[null, record, null], [record]]);
});

test('shared arrays and the tails of lists stay shared', () => {
  const text = xmi(
    '<cas:View members="2 3"/>',
    '<t:Shared xmi:id="2" aIntegerArray="4" aIntegerList="5"><aStringArray>x</aStringArray></t:Shared>',
    '<t:Shared xmi:id="3" aIntegerArray="4" aIntegerList="6"/>',
    '<cas:IntegerArray xmi:id="4" elements="1 2"/>',
    '<cas:NonEmptyIntegerList xmi:id="5" head="7" tail="6"/>',
    '<cas:NonEmptyIntegerList xmi:id="6" head="8" tail="7"/>',
    '<cas:EmptyIntegerList xmi:id="7"/>',
  );
  for (const source of [text, writeXmi(readXmi(text, types))]) {
    const [a, b] = readXmi(source, types).select('t.Shared');
    assert.ok(a && b);
    assert.equal(a.aIntegerArray, b.aIntegerArray);
    assert.equal(Reflect.get(a.aIntegerList as object, 'tail'), b.aIntegerList);
    assert.deepEqual([a.aIntegerArray, a.aIntegerList, a.aStringArray].map(itemsOf), [[1, 2], [7, 8], ['x']]);
  }
});

test('the initial view comes first, under either of its names', () => {
  const text = delta(
    '<cas:Sofa xmi:id="5" sofaNum="9" sofaID="other" sofaURI="file:a"/>',
    '<cas:Sofa xmi:id="6" sofaID="_DefaultTextSofaName" sofaString="x"/>',
  );
  const views = readXmi(text, types).views.map(({ name, sofa }) => [
    name,
    sofa.sofaNum,
    sofa.sofaString ?? sofa.sofaURI,
  ]);
  assert.deepEqual(views, [
    ['_InitialView', 1, 'x'],
    ['other', 2, 'file:a'],
  ]);
});

test('reads bytes, a DOM, and a CAS inside a host', () => {
  const text = xmi('<t:Token xmi:id="2" sofa="1" lemma="café"/>');
  const sources = [
    Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${text}`, 'latin1'),
    Buffer.from(`\uFEFF${text}`, 'utf16le'),
    parseDocument(text),
    `<reply><body>${text}</body></reply>`,
    text.replaceAll('xmlns:t=', 'xmlns=').replace('t:Token', 'Token'),
  ];
  for (const source of sources) assert.deepEqual(readXmi(source, types), readXmi(text, types));
  fails(() => readXmi(`<two>${text}${text}</two>`, types), 'AMBIGUOUS_ARCHIVE');
});

test('keeps what the type system lacks, and writes it again', () => {
  const text = writeXmi(sampleCas());
  for (const typeSystem of [narrow, undefined]) {
    const cas = readXmi(text, typeSystem);
    assert.equal(first(cas.select('t.Token')).lemma, 'write');
    assert.equal(cas.coveredText(first(cas.select('t.Name'))), 'Ada');
    assert.equal(cas.select(ANNOTATION).length, 4);
    assert.deepEqual(readXmi(writeXmi(cas), types), sampleCas());
  }
});

test('a record that only an undeclared feature refers to outlives its removal', () => {
  const cas = readXmi(writeXmi(sampleCas()));
  for (const token of cas.select('t.Token')) cas.remove(token);
  const copy = readXmi(writeXmi(cas), types);
  assert.equal(copy.coveredText(first(copy.select('t.Name')).head as object), 'wrote');
});

test('reads strictly on request', () => {
  const text = xmi('<t:Token xmi:id="2" sofa="1" lemma="x"/>', '<t:Name xmi:id="3"/>');
  assert.equal(
    fails(() => readXmi(text, narrow, { unknownClasses: 'error' }), 'UNKNOWN_CLASS', /t\.Name/).line,
    3,
  );
  assert.equal(
    fails(() => readXmi(text, narrow, { unknownFields: 'error' }), 'UNKNOWN_FIELD').path,
    't.Token#2.lemma',
  );
  assert.doesNotMatch(writeXmi(readXmi(text, narrow, { unknownFields: 'drop' })), /lemma/);
});

test('names that every object inherits are features like any other', () => {
  const cas = readXmi(xmi('<t:X xmi:id="2" __proto__="a" constructor="b"><toString href="#2"/></t:X>'));
  const record = first([...cas.detached]);
  assert.equal(Object.getPrototypeOf(record), Object.prototype);
  assert.deepEqual(Object.keys(record), ['$type', '__proto__', 'constructor', 'toString']);
  assert.match(writeXmi(cas), /__proto__="a" constructor="b"><toString href="#2"\/>/);
});

test('each fault has its code, path and line', () => {
  const faults = [
    ['<t:Scalars xmi:id="2" aFloat="1,5"/>', 'BAD_LITERAL', 't.Scalars#2.aFloat'],
    ['<t:Scalars xmi:id="2" aByte="128"/>', 'BAD_LITERAL', 't.Scalars#2.aByte'],
    ['<t:Scalars xmi:id="2" aBoolean="yes"/>', 'BAD_LITERAL', 't.Scalars#2.aBoolean'],
    ['<t:Inline xmi:id="2" aByteArray="ABC"/>', 'BAD_LITERAL', 't.Inline#2.aByteArray'],
    ['<t:Inline xmi:id="2" aFSArray="2 9"/>', 'DANGLING_REFERENCE', 't.Inline#2.aFSArray[1]'],
    ['<t:Token xmi:id="2" tag="adverb"/>', 'OUT_OF_RANGE', 't.Token#2.tag'],
    ['<t:Token xmi:id="2"><head href="other.xmi#1"/></t:Token>', 'BAD_STRUCTURE', 't.Token#2.head'],
    ['<t:Token xmi:id="2" lemma="a"><lemma>b</lemma></t:Token>', 'BAD_STRUCTURE', 't.Token#2.lemma'],
    ['<t:Token xmi:id="2">stray</t:Token>', 'BAD_STRUCTURE', 't.Token#2'],
    ['<t:Token xmi:id="2"/><t:Name xmi:id="2"/>', 'DUPLICATE_ID', 't.Name'],
    ['<t:Token xmi:id="two"/>', 'BAD_LITERAL', 't.Token'],
    ['<cas:Sofa xmi:id="2" sofaID="_InitialView"/>', 'BAD_STRUCTURE', 'uima.cas.Sofa'],
    ['<cas:View sofa="1" members="9"/>', 'DANGLING_REFERENCE', 'uima.cas.View.members'],
    ['<cas:View sofa="1" added_members="9"/>', 'BAD_DELTA', 'uima.cas.View.sofa'],
  ] as const;
  for (const [element, code, path] of faults) {
    const error = fails(() => readXmi(xmi(element), types), code);
    assert.deepEqual([error.path, error.line, error.column !== undefined], [path, 2, true]);
    const { onError, errors } = errorLog();
    writeXmi(readXmi(xmi(element), types, { onError }));
    assert.deepEqual(errors, [`${code} ${path}`]);
  }
});

test('with onError, the items around a bad one keep their places', () => {
  const text = xmi('<t:Inline xmi:id="2" aIntegerArray="1 x 3"/>', '<cas:View members="2"/>');
  assert.deepEqual(first(readXmi(text, types, { onError() {} }).select()).aIntegerArray, [1, 0, 3]);
  let calls = 0;
  const onError = (error: Error): never => {
    calls++;
    throw error;
  };
  fails(() => readXmi(text, types, { onError }), 'BAD_LITERAL');
  assert.equal(calls, 1);
});

test('says what it found in place of a CAS', () => {
  const model = '<xmi:XMI xmlns:xmi="http://www.omg.org/XMI"><Model xmlns="urn:uml"/></xmi:XMI>';
  for (const source of ['', '{"a": 1}', model, descriptorOf([])])
    fails(() => readXmi(source, types), 'WRONG_FORMAT');
  fails(() => readXmi(xmi().slice(0, -4), types), 'MALFORMED_XML', /line 1/);
  fails(() => readXmi(xmi(), descriptorOf([]) as never), 'BAD_ARGUMENT', /readTypeSystem/);
  fails(() => readXmi(xmi(), types, { unknownFields: 'skip' as never }), 'BAD_ARGUMENT', /'drop'/);
});

test('obeys limits', () => {
  fails(
    () => readXmi(xmi(`<T xmlns="http:///${'a'.repeat(2000)}.ecore"/>`)),
    'BAD_STRUCTURE',
    /names no type/,
  );
  const text = xmi('<t:Inline xmi:id="2"><aStringArray/></t:Inline>');
  for (const limits of [{ size: 100 }, { depth: 2 }, { length: 10 }]) {
    fails(() => readXmi(text, types, { limits, onError() {} }), 'LIMIT_EXCEEDED');
  }
});

test.run();
