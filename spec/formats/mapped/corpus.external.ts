import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'uvu';
import { loadXmlBean, type Mapping, mapping, sourceOf } from '../../../lib/formats/mapped/index.js';
import { parseDocument } from '../../../lib/xml/parse-document.js';
import { canonical, corpusFiles, corpusPath } from '../../support/external.js';
import { gpx } from './formats/gpx.js';
import { project } from './formats/pom.js';
import { Component, descriptor, Engine, TypeSystem } from './formats/uima.js';
import { Box, changedLines, compact } from './support.js';
import { assertValid } from './xsd/validate.js';

/** Checks that the file comes back as it was. Returns the lines that `change` then alters. */
function linesAfter<T>(mapped: Mapping<T>, path: string, change: (value: T) => unknown): string[] {
  const bytes = readFileSync(path);
  const value = mapped.read(bytes);
  assert.equal(canonical(mapped.write(value)), canonical(bytes));
  assert.deepEqual(Buffer.from(mapped.writeBytes(value)), bytes);
  change(value);
  assert.ok(mapped.equals(mapped.read(mapped.write(value)), value));
  return changedLines(bytes.toString(), mapped.write(value));
}

test('a POM', () => {
  const lines = linesAfter(project, corpusPath('hosts/maven-pom.xml'), ({ parent, plugins }) => {
    assert.deepEqual([parent?.version, plugins[0]?.artifactId], ['3.7.0-SNAPSHOT', 'maven-jar-plugin']);
    Object.assign(parent ?? {}, { version: '4.0.0' });
  });
  assert.deepEqual(lines, ['<version>4.0.0</version>']);
});

test('a GPX track', () => {
  const lines = linesAfter(gpx, corpusPath('hosts/track.gpx'), ({ minLat, tracks }) => {
    const [first, second] = tracks[0]?.segments[0]?.points ?? [];
    assert.deepEqual([minLat, first?.time, first?.fix], [10, new Date('2010-01-10Z'), 'none']);
    Object.assign(second ?? {}, { lat: 20.5 });
  });
  assert.deepEqual(lines, ['<trkpt lat="20.5" lon="25" />']);
});

test('every UIMA descriptor', () => {
  for (const path of corpusFiles('uima-descriptors')) {
    const lines = linesAfter(descriptor, path, (value) => {
      const named =
        value instanceof Engine ? value.processors[0] : value instanceof Component ? value.metaData : value;
      assert.match((named as TypeSystem).name ?? '', /\w/, path);
      Object.assign(named ?? {}, { name: 'Changed' });
    });
    assert.equal(lines.length, 1, path);
    assert.match(lines[0] as string, /<name>Changed<\/name>|name="Changed"/);
  }
});

test("a descriptor's relative import is found from its URL", () => {
  const read = (url: URL) => descriptor.read(readFileSync(url), { url });
  const annotator = read(pathToFileURL(corpusPath('uima-descriptors/tutorial/ex2/RoomNumberAnnotator.xml')));
  const [first] = (annotator as Component).metaData.typeSystem?.imports ?? [];
  const imported = read(new URL(first?.location as string, sourceOf(first as object)?.url));
  assert.ok(imported instanceof TypeSystem);
  assert.equal(imported.types[0]?.name, 'org.apache.uima.tutorial.RoomNumber');
});

test('every host document takes a new attribute, and gives it up again', () => {
  for (const path of corpusFiles('hosts')) {
    const bytes = readFileSync(path);
    const { localName, namespaceURI } = parseDocument(bytes).documentElement ?? {};
    const mapped = mapping(Box<string>, {
      element: localName as string,
      namespace: namespaceURI,
      fields: { value: { attribute: 'added', type: 'string' } },
    });
    const changed = mapped.writeBytes(Object.assign(mapped.read(bytes), { value: 'é€' }));
    assert.equal(canonical(changed).replace(' added="é€"', ''), canonical(bytes), path);
    const restored = mapped.writeBytes(Object.assign(mapped.read(changed), { value: undefined }));
    assert.deepEqual(Buffer.from(restored), bytes, path);
  }
});

test('every xml-bean declaration loads, and an instance comes back', () => {
  const names = { id: 'String', firstName: 'String', lastName: 'String' } as const;
  const person = { id: '1', firstName: 'Ada', lastName: 'King' };
  const personXml = '<ssn>1</ssn><first-name>Ada</first-name><last-name>King</last-name>';
  const beans: Record<string, [types: object, values: object, xml: string]> = {
    'Person-Key.xml': [names, person, `<Key>${personXml}</Key>`],
    'Person.xml': [
      { ...names, birthYear: 'int', motherId: 'string' },
      { ...person, birthYear: 1815, childrenIds: ['2', '3'] },
      `<Person>${personXml}<birth-year>1815</birth-year><children><ssn>2</ssn><ssn>3</ssn></children></Person>`,
    ],
    'Trade.xml': [
      { id: 'int', symbol: 'string', price: 'double', lot: 'int' },
      { id: 7, symbol: 'ABC', price: 12, lot: 100 },
      '<Trade><id>7</id><symbol>ABC</symbol><price>12.0</price><lot>100</lot></Trade>',
    ],
  };
  class Bean {}
  for (const path of corpusFiles('xmlbean')) {
    const [types, values, xml] = beans[basename(path)] ?? assert.fail(path);
    const mapped = loadXmlBean(Bean, readFileSync(path), { types });
    const bean = Object.assign(new Bean(), values);
    assert.equal(compact(mapped, bean), xml);
    assert.deepEqual(mapped.read(xml), bean);
    assertValid(mapped, [mapped.write(bean)]);
  }
});

test.run();
