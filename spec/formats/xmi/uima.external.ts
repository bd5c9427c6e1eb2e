import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'uvu';
import { type Cas, mergeXmi, readTypeSystem, readXmi, writeXmi } from '../../../lib/formats/xmi/index.js';
import { corpusPath } from '../../support/external.js';
import { askUima, fileOf } from './judge.js';
import { ANNOTATION, descriptorOf, first, NARROW_TYPES, narrow, sampleCas, TYPES } from './samples.js';

interface Subject {
  readonly name: string;
  readonly types: string;
  readonly data: string;
}

const corpus: Subject[] = readdirSync(corpusPath('xmi')).map((name) => ({
  name,
  types: corpusPath('xmi', name, 'typesystem.xml'),
  data: corpusPath('xmi', name, 'data.xmi'),
}));
const sample: Subject = {
  name: 'sample',
  types: fileOf(descriptorOf(TYPES)),
  data: fileOf(writeXmi(sampleCas())),
};
const simple = corpus.find(({ name }) => name === 'uima-simpleCas') as Subject;
const partialTypes = corpusPath('xmi', simple.name, 'typesystem-partial.xml');

const DOCUMENT = 'uima.tcas.DocumentAnnotation';

/** UIMA's strict reader refuses this file, so it is left to the lenient one. */
const LENIENT = 'cassis-lenient_cas';
const strict = [...corpus.filter(({ name }) => name !== LENIENT), sample];

const open = ({ types, data }: Subject): Cas =>
  readXmi(readFileSync(data), readTypeSystem(readFileSync(types)));
const load = ({ name, types }: Subject, file: string) => [name === LENIENT ? 'lenient' : 'load', types, file];

/** Asserts that UIMA gives one answer to the commands of each group. */
function assertAlike(groups: ReadonlyArray<readonly [name: string, ...commands: string[][]]>): void {
  const answers = askUima(groups.flatMap(([, ...commands]) => commands));
  for (const [name, ...commands] of groups) {
    const [expected = '', ...others] = answers.splice(0, commands.length);
    assert.match(expected, /^view _InitialView of #1/, name);
    for (const other of others) assert.equal(`${name}\n${other}`, `${name}\n${expected}`);
  }
}

test('UIMA finds the same feature structures in each file as we rewrote it, with its type system or none', () => {
  assertAlike(
    corpus.map((subject) => [
      subject.name,
      load(subject, subject.data),
      load(subject, fileOf(writeXmi(open(subject)))),
      load(subject, fileOf(writeXmi(open(subject), { indent: 2, xmlVersion: '1.1' }))),
      load(subject, fileOf(writeXmi(readXmi(readFileSync(subject.data))))),
    ]),
  );
});

test('UIMA reads a CAS that began in JavaScript, and we read what it makes of it', () => {
  const controls = sampleCas();
  controls.text = 'bell \x07, next line \x85';
  const [found = '', rewritten = '', withControls = ''] = askUima([
    load(sample, sample.data),
    ['write', sample.types, sample.data],
    load(sample, fileOf(writeXmi(controls, { xmlVersion: '1.1' }))),
  ]);
  const expected = [
    "begin='4' end='9' tag='verb' lemma='write' head=#",
    "aLong='9007199254740993'",
    "uima.cas.ByteArray '-128' '0' '15' '127'",
    "uima.cas.DoubleArray '4.9E-324' '1.0E21' '-Infinity'",
    "uima.cas.StringArray 'a b' '' ' <&>\r\n'",
    "sofaID='German' mimeType=null sofaString='Ada schrieb'",
  ];
  for (const text of expected) assert.ok(found.includes(text), `${text} is not in\n${found}`);
  assert.ok(withControls.includes(`'${controls.text}'`));
  const back = open({ ...sample, data: fileOf(rewritten) });
  // UIMA gives each text an annotation of its own.
  for (const view of back.views) assert.ok(view.remove(first(view.select(DOCUMENT))));
  assert.deepEqual(back, sampleCas());
});

test('what lies outside a type system is whole again for UIMA, and our filter is its filter', () => {
  const cases = [
    [simple, partialTypes],
    [sample, fileOf(descriptorOf(NARROW_TYPES))],
  ] as const;
  const theirs = askUima(cases.map(([{ types, data }, fewer]) => ['write', types, data, fewer]));
  assertAlike(
    cases.flatMap(([subject, types], index) => {
      const filter = readTypeSystem(readFileSync(types));
      const ours = writeXmi(open(subject), { filter });
      // UIMA 2 writes `null` for an item that it has left out, and cannot read that itself.
      const mended = theirs[index]?.replace(' null"', ' 0"');
      return [
        ['kept', load(subject, subject.data), load(subject, fileOf(writeXmi(open({ ...subject, types }))))],
        ['filtered', ['load', types, fileOf(mended)], ['load', types, fileOf(ours)]],
      ];
    }),
  );
});

/** Touches a feature of every kind, the indexes and the views. */
function edit(cas: Cas): void {
  const members = cas.select();
  // UIMA restores the document's own annotation and its span whenever it loads a text.
  const documents = cas.select(DOCUMENT);
  for (const document of documents) document.end = cas.text?.length ?? document.end;
  const added = cas.add(ANNOTATION, { begin: 1, end: 3 });
  for (const member of members) {
    if (Array.isArray(member)) member.reverse();
    for (const { name, range, multipleReferencesAllowed } of cas.typeSystem.featuresOf(member.$type)) {
      const value = member[name];
      if (range === 'uima.cas.String') member[name] = value === null ? '<new>' : null;
      else if (range === 'uima.cas.Integer' && name !== 'begin' && name !== 'end')
        member[name] = (value as number) + 1;
      else if (name === 'begin' && !documents.includes(member)) member.begin++;
      else if (range === ANNOTATION) member[name] = added;
      else if (Array.isArray(value) && multipleReferencesAllowed) value.reverse();
      else if (Array.isArray(value) && range.endsWith('List')) value.push(...value.toReversed());
      else if (Array.isArray(value)) member[name] = range.includes('FS') ? [added, ...value] : value.slice(1);
    }
  }
  const doomed = members.find((member) => !documents.includes(member));
  if (doomed) cas.remove(doomed);
  cas.addView('from JavaScript', 'café\r\n').add(ANNOTATION, { end: 4 });
}

test('UIMA merges our delta to a document of ours', () => {
  assertAlike(
    strict.map((subject) => {
      const cas = open(subject);
      const sent = fileOf(writeXmi(cas));
      const since = cas.mark();
      edit(cas);
      const delta = fileOf(writeXmi(cas, { since }));
      return [subject.name, load(subject, fileOf(writeXmi(cas))), ['merge', subject.types, sent, delta]];
    }),
  );
});

test('UIMA merges our delta to a document of its own', () => {
  const requests = askUima(strict.map(({ types, data }) => ['write', types, data]));
  assertAlike(
    strict.map((subject, index) => {
      const cas = open({ ...subject, data: fileOf(requests[index]) });
      const since = cas.mark();
      edit(cas);
      const delta = fileOf(writeXmi(cas, { since }));
      return [
        subject.name,
        load(subject, fileOf(writeXmi(cas))),
        ['answer', subject.types, subject.data, delta],
      ];
    }),
  );
});

test('UIMA 2 merges the deltas that are only warned of', () => {
  const changes: Record<string, (cas: Cas) => unknown> = {
    mimeType: (cas) => Reflect.set(cas.view().sofa, 'mimeType', 'text/plain'),
    'second DocumentAnnotation': (cas) => cas.add(DOCUMENT, { language: 'de' }),
    sofa(cas) {
      const sentence = first(cas.select('t.Sentence'));
      cas.remove(sentence);
      cas.view('German').add(Object.assign(sentence, { sofa: null, end: 1 }));
    },
  };
  assertAlike(
    Object.entries(changes).map(([name, change]) => {
      const cas = sampleCas();
      cas.add(DOCUMENT);
      const [sent, since] = [fileOf(writeXmi(cas)), cas.mark()];
      change(cas);
      const delta = fileOf(writeXmi(cas, { since, onWarning() {} }));
      return [name, load(sample, fileOf(writeXmi(cas))), ['merge', sample.types, sent, delta]];
    }),
  );
});

test("we merge UIMA's delta", () => {
  const exchanges = strict.map((subject) => {
    const cas = open(subject);
    return { subject, cas, sent: fileOf(writeXmi(cas)), delta: fileOf() };
  });
  const expected = askUima(exchanges.map(({ subject, sent, delta }) => ['edit', subject.types, sent, delta]));
  const merged = askUima(
    exchanges.map(({ subject, cas, delta }) =>
      load(subject, fileOf(writeXmi(mergeXmi(cas, readFileSync(delta))))),
    ),
  );
  for (const [index, { subject }] of exchanges.entries()) {
    assert.match(merged[index] as string, /view from Java/);
    assert.equal(`${subject.name}\n${merged[index]}`, `${subject.name}\n${expected[index]}`);
  }
});

test('what our filter hid from UIMA survives its delta', () => {
  const cas = sampleCas();
  const delta = fileOf();
  askUima([['edit', fileOf(descriptorOf(NARROW_TYPES)), fileOf(writeXmi(cas, { filter: narrow })), delta]]);
  mergeXmi(cas, readFileSync(delta), { filter: narrow });
  const tokens = cas.select('t.Token').map(({ lemma, head }) => [lemma, cas.coveredText(head as object)]);
  assert.deepEqual(tokens, [
    [null, 'wrote'],
    ['write', 'da'],
    ['', 'da'],
  ]);
});

test.run();
