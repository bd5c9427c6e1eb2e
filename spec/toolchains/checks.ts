// The one table that each toolchain runs against the packed package. It runs in browsers too.
import { readJavaBeans, writeJavaBeans } from '../../lib/formats/java/javabeans/index.js';
import { readUnidata, writeUnidata } from '../../lib/formats/java/unidata/index.js';
import { mapping } from '../../lib/formats/mapped/index.js';
import { Cas, readXmi, TypeSystem, writeXmi } from '../../lib/formats/xmi/index.js';
import { embedInHtml, extractFromHtml } from '../../lib/hosts/html/index.js';
import { embedInPng, extractFromPng } from '../../lib/hosts/png/index.js';
import {
  DeltaReader,
  DeltaWriter,
  embed,
  parse,
  stringify,
  verify,
  XmlArchiveError,
  XmlEditor,
  XmlReader,
  XmlWriter,
} from '../../lib/index.js';
import { CASES, registry } from '../support/cases.js';
import { assertSameGraph } from '../support/same-graph.js';

export const options = {
  registry,
  onWarning(warning) {
    throw warning;
  },
};
const ONE_PIXEL =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg==';
const bytesOf = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0));

function thrownBy(work): Error | undefined {
  try {
    work();
  } catch (error) {
    return error;
  }
}

const roundTrip = ({ name, make }) => [
  `${name} comes back`,
  () => {
    const value = make();
    const writer = new XmlWriter(options);
    writer.writeObject(value);
    writer.balanceDOM();
    assertSameGraph(parse(stringify(value, options), options), value);
    assertSameGraph(new XmlReader(writer.getDocument(), options).readObject(), value);
    assertSameGraph(verify(value, options).map(String), []);
  },
];

export const CHECKS: Record<string, () => unknown> = {
  ...Object.fromEntries(CASES.map(roundTrip)),
  'the present date comes back'() {
    const now = new Date();
    assertSameGraph(parse(stringify(now, { ...options, verify: true })).getTime(), now.getTime());
  },
  'XPath queries and edits'() {
    const editor = new XmlEditor(stringify({ n: 1 }));
    editor.set("//*[@field='n']", 2);
    assertSameGraph(new XmlReader(editor.toString()).query("//*[@field='n']"), [2]);
  },
  'a host in bytes carries an archive'() {
    for (const encoding of ['UTF-8', 'ISO-8859-1']) {
      const host = bytesOf(`<?xml version="1.0" encoding="${encoding}"?><svg/>`);
      assertSameGraph(parse(embed(host, ['café ☕'])), ['café ☕']);
      assertSameGraph(parse(embed(host.buffer, 1)), 1);
    }
  },
  'a page and a picture carry an archive'() {
    assertSameGraph(parse(extractFromHtml(embedInHtml(bytesOf('<!doctype html><p>a'), ['☕']))), ['☕']);
    assertSameGraph(parse(extractFromPng(embedInPng(bytesOf(atob(ONE_PIXEL)), ['☕']))), ['☕']);
  },
  'a delta applies'() {
    const [state, writer, reader] = [{ n: 1 }, new DeltaWriter(), new DeltaReader()];
    reader.read(writer.write(state));
    state.n = 2;
    assertSameGraph(reader.read(writer.write(state)), state);
  },
  'each foreign format comes back'() {
    assertSameGraph(readJavaBeans(writeJavaBeans(['é'])), ['é']);
    assertSameGraph(readUnidata(writeUnidata('é\x01')), 'é\x01');
    const types = new TypeSystem([{ name: 't.Note', supertype: 'uima.cas.TOP', features: [] }]);
    const cas = new Cas(types);
    cas.add('t.Note');
    assertSameGraph(readXmi(writeXmi(cas), types).select('t.Note').length, 1);
    class Note {
      text = '';
    }
    const notes = mapping(Note, { element: 'note', fields: { text: { text: true, type: 'string' } } });
    assertSameGraph(notes.read(notes.writeBytes(Object.assign(new Note(), { text: 'é' }))).text, 'é');
  },
  'all entry points throw one class of error'() {
    const errors = [() => stringify(new WeakMap()), () => readJavaBeans('<'), () => readXmi('<')].map(
      thrownBy,
    );
    assertSameGraph(
      errors.map((error) => error instanceof XmlArchiveError && error.constructor.name),
      Array(3).fill('XmlArchiveError'),
    );
  },
};

/** Runs a table where there is no test runner. Resolves to a line for each failure, and then the count. */
export async function runAll(checks: typeof CHECKS): Promise<string> {
  const failures = [];
  for (const [name, check] of Object.entries(checks)) {
    await Promise.resolve()
      .then(check)
      .catch((error) => failures.push(`${name}: ${error}`));
  }
  return [...failures, `${Object.keys(checks).length - failures.length} passed`].join('\n');
}
