import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { type Cas, mergeXmi, readXmi, type TypeSystem, writeXmi } from '../../../../lib/formats/xmi/index.js';
import { fails } from '../../../support/failure.js';
import { delta, first, narrow, sampleCas, types, xmi } from '../samples.js';

const SMALL = xmi(
  '<t:Token xmi:id="2" sofa="1" begin="0" end="3" lemma="Ada"/>',
  '<t:Token xmi:id="3" sofa="1" begin="4" end="9" lemma="write"/>',
  '<cas:View sofa="1" members="2 3"/>',
);

const DOCUMENT = 'uima.tcas.DocumentAnnotation';
const bodyOf = (text: string): string => text.replace(/^.*<cas:NULL xmi:id="0"\/>|<\/xmi:XMI>$/g, '');
const lemmasOf = (cas: Cas): unknown[] => cas.select('t.Token').map(({ lemma }) => lemma);

/** What a service answers that is sent `text`, and does `work` on it. */
function answer(text: string, work: (cas: Cas) => unknown, typeSystem: TypeSystem = types): string {
  const cas = readXmi(text, typeSystem);
  const since = cas.mark();
  work(cas);
  return writeXmi(cas, { since });
}

test('a delta holds only what is new or changed', () => {
  assert.equal(bodyOf(answer(SMALL, () => {})), '');
  const text = answer(SMALL, (cas) => {
    cas.remove(first(cas.select()));
    first(cas.select()).lemma = null;
    cas.add('t.Sentence', { end: 15 });
  });
  const expected = [
    '<t:Token xmi:id="3" sofa="1" begin="4" end="9"/>',
    '<t:Sentence xmi:id="4" sofa="1" begin="0" end="15"/>',
    '<cas:View sofa="1" added_members="4" deleted_members="2" reindexed_members="3"/>',
  ];
  assert.equal(bodyOf(text), expected.join(''));
});

test('a merge changes records in place, and resets what the delta omits', () => {
  const cas = readXmi(SMALL, types);
  const ada = first(cas.select());
  mergeXmi(cas, delta('<t:Token xmi:id="2" sofa="1" end="2" head="4"/>', '<t:Name xmi:id="4" sofa="1"/>'));
  assert.deepEqual(
    [ada.end, ada.lemma, cas.typeOf(ada.head as object), cas.mergePoint],
    [2, null, 't.Name', 4],
  );
});

test('two sides stay equal through any exchange of deltas', () => {
  const token = (cas: Cas, n: number) => cas.select('t.Token')[n] ?? cas.add('t.Token');
  const edits: Array<(cas: Cas, n: number) => unknown> = [
    (cas, n) => cas.add('t.Name', { end: n, entity: cas.create('t.Scalars', { aInteger: n }) }),
    (cas, n) => cas.remove(token(cas, n)),
    (cas, n) => Object.assign(token(cas, n), { lemma: n % 2 ? null : `${n}`, head: token(cas, n + 1) }),
    (cas, n) => (first(cas.select('t.Inline')).aIntegerList as number[]).push(n),
    (cas, n) => (first(cas.select('t.Shared')).aFSArray as unknown[]).fill(token(cas, n)),
    (cas, n) => cas.addView(`view ${cas.views.length}`, 'text').add('t.Sentence', { end: n }),
  ];
  const round = fc.array(fc.tuple(fc.constantFrom(...edits), fc.nat(4)), { maxLength: 4 });
  const staysEqual = fc.property(fc.array(fc.tuple(fc.boolean(), round), { maxLength: 4 }), (rounds) => {
    const ours = sampleCas();
    const theirs = readXmi(writeXmi(ours), types);
    for (const [isOurTurn, steps] of rounds) {
      const [from, to] = isOurTurn ? [ours, theirs] : [theirs, ours];
      const since = from.mark();
      for (const [edit, n] of steps) edit(from, n);
      mergeXmi(to, writeXmi(from, { since }));
    }
    assert.equal(writeXmi(ours), writeXmi(theirs));
  });
  fc.assert(staysEqual, { seed: 1, numRuns: 150 });
});

test('changes to existing records are allowed, ignored or rejected', () => {
  const text = answer(SMALL, (cas) => {
    first(cas.select()).lemma = 'changed';
    cas.add('t.Token', { begin: 10, end: 15, lemma: 'note' });
  });
  assert.deepEqual(lemmasOf(mergeXmi(readXmi(SMALL, types), text)), ['changed', 'write', 'note']);
  assert.deepEqual(lemmasOf(mergeXmi(readXmi(SMALL, types), text, { existing: 'ignore' })), [
    'Ada',
    'write',
    'note',
  ]);
  fails(() => mergeXmi(readXmi(SMALL, types), text, { existing: 'reject' }), 'BAD_DELTA', /record 2/);
});

test('a delta that is refused changes nothing', () => {
  const cas = readXmi(SMALL, types);
  const change = '<t:Token xmi:id="2" sofa="1"/>';
  fails(() => mergeXmi(cas, delta(change, '<t:Token xmi:id="4" head="9"/>')), 'DANGLING_REFERENCE');
  fails(
    () => mergeXmi(cas, delta(change, '<t:Sentence xmi:id="3"/>')),
    'BAD_DELTA',
    /a t\.Token under the ID 3/,
  );
  fails(() => mergeXmi(cas, delta(change), { mergePoint: -1 }), 'BAD_ARGUMENT');
  assert.deepEqual([cas, cas.mergePoint], [readXmi(SMALL, types), 3]);
});

test('the annotation that UIMA implied for a text is indexed once a delta brings it', () => {
  const element =
    '<d:DocumentAnnotation xmlns:d="http:///uima/tcas.ecore" xmi:id="9" sofa="1" language="en"/>';
  const cas = mergeXmi(readXmi(SMALL, types), delta(element));
  assert.equal(first(cas.select('uima.tcas.DocumentAnnotation')).language, 'en');
});

test("a sofa's text is set once", () => {
  const cas = mergeXmi(
    readXmi(SMALL, types),
    delta('<cas:Sofa xmi:id="1" sofaID="x" sofaString="other" mimeType="text"/>'),
  );
  assert.deepEqual(
    [cas.view().name, cas.text, cas.view().sofa.mimeType],
    ['_InitialView', 'Ada wrote notes', 'text'],
  );
  const blank = delta('<cas:Sofa xmi:id="1" sofaID="_InitialView"/>');
  const text = answer(blank, (other) => Object.assign(other, { text: 'late' }));
  assert.equal(mergeXmi(readXmi(blank, types), text).text, 'late');
});

test('refuses a change that a delta cannot carry', () => {
  const sample = writeXmi(sampleCas());
  const grow = (cas: Cas) => (first(cas.select('t.Shared')).aIntegerArray as number[]).push(1);
  fails(() => answer(sample, grow), 'BAD_DELTA', /length/);
  for (const list of ['aIntegerList', 'aStringList']) {
    const setTo = (value: unknown) => (cas: Cas) => Reflect.set(first(cas.select('t.Inline')), list, value);
    fails(() => answer(sample, setTo([])), 'BAD_DELTA', /shorter/);
    assert.equal(
      first(mergeXmi(readXmi(sample, types), answer(sample, setTo(null))).select('t.Inline'))[list],
      null,
    );
  }
  fails(
    () => answer(sample, (cas) => Object.assign(cas, { text: 'Bob wrote notes' })),
    'BAD_DELTA',
    /sofaString/,
  );

  const cas = readXmi(SMALL, types);
  const ada = first(cas.select());
  cas.remove(ada);
  const since = cas.mark();
  cas.add(ada);
  fails(() => writeXmi(cas, { since }), 'BAD_DELTA', /before the mark/);
});

test('refuses what UIMA 2 would not merge, and with onError writes the rest', () => {
  const inline = (cas: Cas) => first(cas.select('t.Inline'));
  const fill = (name: string, item: unknown) =>
    [
      (cas: Cas) => Reflect.set(inline(cas), name, []),
      (cas: Cas) => Reflect.set(inline(cas), name, [item]),
      /the empty list/,
    ] as const;
  const cases = [
    fill('aIntegerList', 1),
    fill('aFloatList', 1),
    fill('aStringList', 'a'),
    fill('aFSList', null),
    [() => {}, (cas: Cas) => cas.add(DOCUMENT), /DocumentAnnotation/],
  ] as const;
  for (const [prepare, change, message] of cases) {
    const cas = sampleCas();
    prepare(cas);
    const since = cas.mark();
    change(cas);
    first(cas.select('t.Name')).lemma = 'also changed';
    fails(() => writeXmi(cas, { since }), 'BAD_DELTA', message);
    const theirs = sampleCas();
    prepare(theirs);
    writeXmi(theirs);
    mergeXmi(theirs, writeXmi(cas, { since, onError() {} }));
    assert.equal(first(theirs.select('t.Name')).lemma, 'also changed');
    assert.doesNotThrow(() => writeXmi(theirs));
  }
});

test('warns of what only UIMA 3 would not merge, and writes it', () => {
  const move = (cas: Cas) => {
    const sentence = first(cas.select('t.Sentence'));
    cas.remove(sentence);
    cas.view('German').add(Object.assign(sentence, { sofa: null, end: 1 }));
  };
  const cases = [
    [move, /t\.Sentence#\d+.*UIMA 3 ignores a new sofa/],
    [(cas: Cas) => Reflect.set(cas.view().sofa, 'mimeType', 'text/plain'), /UIMA 3 ignores a new "mimeType"/],
    [(cas: Cas) => cas.add(DOCUMENT), /UIMA 3 takes a second DocumentAnnotation/],
  ] as const;
  for (const [change, message] of cases) {
    const cas = sampleCas();
    cas.add(DOCUMENT);
    const [theirs, since] = [readXmi(writeXmi(cas), types), cas.mark()];
    change(cas);
    assert.throws(() => writeXmi(cas, { since, onWarning: assert.fail, onError() {} }), message);
    const heard: unknown[] = [];
    mergeXmi(theirs, writeXmi(cas, { since, onWarning: (warning) => heard.push(warning) }));
    assert.equal(heard.length, 1);
    assert.deepEqual(theirs, readXmi(writeXmi(cas), types));
  }
});

test('a change that the filter hides is not refused', () => {
  const cas = sampleCas();
  const holder = Object.assign(first(cas.select('t.Inline')), { aStringList: [] });
  const [theirs, since] = [readXmi(writeXmi(cas, { filter: narrow }), narrow), cas.mark()];
  Object.assign(holder, { aStringList: ['a'], aIntegerList: [] });
  mergeXmi(theirs, writeXmi(cas, { since, filter: narrow }));
  assert.deepEqual(theirs, readXmi(writeXmi(cas, { filter: narrow }), narrow));
});

test('a new text may bring its DocumentAnnotation and its MIME type', () => {
  const text = answer(SMALL, (cas) => {
    const view = cas.addView('new', 'text');
    view.sofa.mimeType = 'text/plain';
    view.add('uima.tcas.DocumentAnnotation', { end: 4, language: 'en' });
  });
  assert.match(text, /mimeType="text\/plain".*language="en"/);
});

test('merges two answers to one document', () => {
  const cas = readXmi(SMALL, types);
  const { mergePoint } = cas;
  const adding = (lemma: string) =>
    answer(SMALL, (other) => other.add('t.Token', { begin: 10, end: 15, lemma }));
  for (const lemma of ['a', 'b']) mergeXmi(cas, adding(lemma), { mergePoint });
  fails(() => mergeXmi(cas, delta()), 'BAD_DELTA', /other IDs/);
  assert.deepEqual(lemmasOf(readXmi(writeXmi(cas), types)), ['Ada', 'write', 'a', 'b']);
  mergeXmi(cas, delta());
});

test('what a filter hid from a service survives its answer', () => {
  const cas = sampleCas();
  const shorten = (other: Cas): void => {
    first(other.select('t.Token')).end = 8;
    first(other.select('t.Inline')).aFSArray = [other.add('t.Token'), null, null, null];
  };
  const expected = sampleCas();
  const [, wrote] = expected.select('t.Token');
  Object.assign(wrote as object, { end: 8 });
  first(expected.select('t.Inline')).aFSArray = [expected.add('t.Token'), null, null, null];
  mergeXmi(cas, answer(writeXmi(cas, { filter: narrow }), shorten, narrow), { filter: narrow });
  assert.deepEqual(readXmi(writeXmi(cas), types), expected);
});

test('a hidden item keeps its place in an array that the service left alone', () => {
  const cas = sampleCas();
  const text = writeXmi(cas, { filter: narrow });
  mergeXmi(cas, text, { filter: narrow });
  assert.deepEqual(cas, sampleCas());
});

test('a delta passes through a filter', () => {
  const cas = sampleCas();
  const theirs = readXmi(writeXmi(cas, { filter: narrow }), narrow);
  const since = cas.mark();
  cas.remove(first(cas.select('t.Name')));
  cas.add('t.Sentence');
  cas.add('t.Token', { end: 1, lemma: 'hidden', head: cas.add('t.Token', { end: 2 }) });
  mergeXmi(theirs, writeXmi(cas, { since, filter: narrow }), {
    unknownClasses: 'error',
    unknownFields: 'error',
  });
  assert.deepEqual(theirs, readXmi(writeXmi(cas, { filter: narrow }), narrow));
});

test('a service keeps what it does not know in the records that it changes', () => {
  const text = answer(SMALL, (cas) => Object.assign(first(cas.select()), { end: 2 }), narrow);
  assert.deepEqual(lemmasOf(mergeXmi(readXmi(SMALL, types), text)), ['Ada', 'write']);
});

test.run();
