import assert from 'node:assert/strict';
import { test } from 'uvu';
import { Cas, mergeXmi, readXmi, registerXmi, type View, writeXmi } from '../../../lib/formats/xmi/index.js';
import { parse, Registry, stringify, XmlEditor, XmlReader, XmlWriter } from '../../../lib/index.js';
import { fails } from '../../support/failure.js';
import { first, narrow, sampleCas, types, xmi } from './samples.js';

const SAMPLE = writeXmi(sampleCas());
const throughArchive = <T>(value: T, options = {}): T => parse(stringify(value, options), options) as T;

test('what was read is archived with default options, and gives the same XMI afterwards', () => {
  for (const typeSystem of [types, narrow, undefined]) {
    const cas = readXmi(SAMPLE, typeSystem);
    const writer = new XmlWriter();
    writer.writeObject(cas);
    const plain = writer.toString();
    writer.balanceDOM();
    for (const archive of [plain, writer.toString()]) {
      const copy = new XmlReader(archive).readObject(Cas);
      assert.deepEqual(copy, cas);
      assert.equal(writeXmi(copy), writeXmi(cas));
    }
  }
});

test('an archived CAS can be queried and edited', () => {
  const archive = stringify(readXmi(SAMPLE, types));
  const reader = new XmlReader(archive);
  const verbs = "//object[@objectID][field('$type') = 't.Token'][field('tag') = 'verb']";
  const cas = reader.readObject(Cas);
  assert.deepEqual(
    (reader.query(verbs) as object[]).map((verb) => cas.coveredText(verb)),
    ['wrote'],
  );

  const editor = new XmlEditor(archive);
  editor.set(`field(${verbs}, 'lemma')`, 'pen');
  assert.equal(writeXmi(parse(editor.toString()) as Cas), SAMPLE.replace('"write"', '"pen"'));
});

test('an archive keeps the IDs, the version of XML and the merge point', () => {
  const text = xmi('<t:Token xmi:id="70" sofa="1" lemma="&#7;"/>', '<cas:View members="70"/>');
  const [ours, theirs] = [0, 1].map(() => throughArchive(readXmi(`<?xml version="1.1"?>${text}`, types))) as [
    Cas,
    Cas,
  ];
  const since = theirs.mark();
  theirs.add('t.Token', { head: first(theirs.select()) });
  assert.match(
    writeXmi(mergeXmi(ours, writeXmi(theirs, { since }))),
    /version="1\.1".*lemma="&#7;".*"71".*head="70"/,
  );
});

test('a removed record stays out of the archive', () => {
  const cas = readXmi(xmi('<t:Token xmi:id="2" sofa="1" lemma="secret"/>', '<cas:View members="2"/>'), types);
  cas.remove(first(cas.select()));
  assert.doesNotMatch(stringify(cas), /secret/);
});

test('views and records may be archived beside their CAS, or before it', () => {
  const cas = sampleCas();
  const state: [View, object, Cas] = [cas.view('German'), first(cas.select()), cas];
  const [view, sentence, copy] = throughArchive(state);
  assert.equal(view, copy.view('German'));
  assert.equal(sentence, first(copy.select()));
  assert.equal(writeXmi(copy), SAMPLE);
});

test("a registry of the user's own carries the CAS and their classes", () => {
  class Token {
    lemma = '';
  }
  const fresh = () => new Registry().register(Token, { name: 't.Token', fields: ['lemma'] });
  const registry = fresh();
  const archive = stringify(readXmi(SAMPLE, types, { registry }), { registry });
  fails(() => parse(archive, { registry: fresh() }), 'UNKNOWN_CLASS', /xmi\.Cas/);
  const copy = parse(archive, { registry: registerXmi(fresh()) }) as Cas;
  assert.ok(copy.select(Token)[1] instanceof Token);
  assert.equal(writeXmi(copy), SAMPLE);
});

test('an archive whose CAS was damaged by hand is refused', () => {
  for (const field of ['views', 'detached', 'ledger', 'ids', 'lastId']) {
    const editor = new XmlEditor(stringify(new Cas(types)));
    editor.set(`//*[@field='${field}']`, 'x');
    fails(() => parse(editor.toString()), 'HOOK_FAILED', /not that of a CAS/);
  }
});

test.run();
