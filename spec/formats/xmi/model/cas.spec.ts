import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { Cas, itemsOf, readXmi, writeXmi } from '../../../../lib/formats/xmi/index.js';
import { fails } from '../../../support/failure.js';
import { ANNOTATION, first, sampleCas, types } from '../samples.js';

const textsOf = (cas: Cas, records: object[]) => records.map((record) => cas.coveredText(record));

test('selects a type with its subtypes, by position, the longer first', () => {
  const cas = sampleCas();
  cas.add('t.Token', { begin: 0, end: 9 });
  assert.deepEqual(textsOf(cas, cas.select('t.Token')), ['Ada wrote', 'Ada', 'wrote', 'notes']);
  assert.deepEqual(textsOf(cas, cas.view('German').select(ANNOTATION)), ['schrieb']);
  assert.deepEqual(
    cas
      .select()
      .map(({ $type }) => $type)
      .slice(-2),
    ['t.Inline', 't.Shared'],
  );
});

test('selects within a stretch, and sees offsets that have changed', () => {
  const cas = sampleCas();
  const sentence = first(cas.select('t.Sentence'));
  sentence.begin = 4;
  assert.deepEqual(textsOf(cas, cas.select(undefined, { within: sentence })), ['wrote', 'notes']);
  assert.deepEqual(textsOf(cas, cas.select('t.Token', { within: { begin: 0, end: 8 } })), ['Ada']);
  fails(() => cas.select('t.Token', { within: first(cas.select('t.Inline')) }), 'WRONG_TYPE', /annotation/);
});

test('indexCovered agrees with select', () => {
  const span = fc.tuple(fc.constantFrom('t.Token', 't.Sentence'), fc.nat(9), fc.nat(4));
  const agrees = fc.property(fc.array(span, { maxLength: 20 }), (spans) => {
    const cas = new Cas(types);
    for (const [type, begin, length] of spans) cas.add(type, { begin, end: begin + length });
    const expected = cas.select('t.Sentence').map((within) => [within, cas.select(ANNOTATION, { within })]);
    assert.deepEqual([...cas.indexCovered('t.Sentence', ANNOTATION)], expected);
  });
  fc.assert(agrees, { seed: 1 });
});

test('a new record has every feature of its type', () => {
  const cas = sampleCas();
  const { sofa } = cas.view();
  const expected = { $type: 't.Token', sofa, begin: 1, end: 2, tag: null, lemma: null, head: null };
  assert.deepEqual(cas.add('t.Token', { begin: 1, end: 2 }), expected);
  assert.deepEqual(cas.create('t.Token', expected), expected);
});

test('a removed record is written only while another refers to it', () => {
  const cas = sampleCas();
  const [, wrote, notes] = cas.select('t.Token') as [object, object, object];
  assert.deepEqual([cas.remove(wrote), cas.remove(notes), cas.remove(notes)], [true, true, false]);
  const text = writeXmi(cas);
  assert.doesNotMatch(text, /begin="10"/);
  const copy = readXmi(text, types);
  assert.deepEqual(textsOf(copy, copy.select('t.Token')), ['Ada']);
  assert.equal(copy.coveredText(first(copy.select('t.Name')).head as object), 'wrote');
});

test('refuses a slip where it is made', () => {
  const cas = sampleCas();
  fails(() => cas.select('Token'), 'UNKNOWN_CLASS', /Did you mean t\.Token/);
  fails(() => cas.add('t.Token', { lema: 'x' }), 'UNKNOWN_FIELD', /features are: .*lemma/);
  fails(() => cas.add('t.Token', { begin: 3, end: 16 }), 'OUT_OF_RANGE', /≤ 15/);
  fails(() => cas.add('t.Token', { begin: '3', end: 4 }), 'WRONG_TYPE', /begin/);
  fails(() => cas.view('German').add(first(cas.select('t.Name'))), 'BAD_ARGUMENT', /another view/);
  fails(() => cas.add({ begin: 0, end: 1 }), 'WRONG_TYPE', /\$type/);
  fails(() => cas.add(cas.view().sofa), 'WRONG_TYPE');
  fails(() => cas.view('French'), 'BAD_ARGUMENT', /"German"/);
  fails(() => cas.addView('German'), 'BAD_ARGUMENT');
  fails(() => cas.coveredText(undefined as never), 'WRONG_TYPE');
  assert.deepEqual(cas, sampleCas());
});

test('itemsOf takes a collection in any form', () => {
  const cas = new Cas(types);
  const list = cas.create('uima.cas.IntegerList', [1, 2]);
  assert.deepEqual([list.$type, list.head], ['uima.cas.NonEmptyIntegerList', 1]);
  for (const form of [list, [1, 2], cas.create('uima.cas.IntegerArray', Int32Array.of(1, 2))]) {
    assert.deepEqual(itemsOf(form), [1, 2]);
  }
  assert.deepEqual(itemsOf(null), []);
  list.tail = list;
  fails(() => itemsOf(list), 'BAD_ARGUMENT', /circle/);
});

test.run();
