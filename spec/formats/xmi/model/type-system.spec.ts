import assert from 'node:assert/strict';
import { test } from 'uvu';
import { readTypeSystem, type TypeDescription, TypeSystem } from '../../../../lib/formats/xmi/index.js';
import { parseDocument } from '../../../../lib/xml/parse-document.js';
import { fails } from '../../../support/failure.js';
import { ANNOTATION, descriptorOf, TOP, TYPES, types, xmi } from '../samples.js';

const type = (name: string, supertype = TOP, ranges: Record<string, string> = {}): TypeDescription => ({
  name,
  supertype,
  features: Object.entries(ranges).map(([feature, range]) => ({ name: feature, range })),
});
const namesOf = (named: ReadonlyArray<{ name: string }>): string[] => named.map(({ name }) => name);

test('reads a descriptor from text, bytes or a DOM', () => {
  const text = descriptorOf(TYPES);
  for (const source of [text, Buffer.from(`\uFEFF${text}`, 'utf16le'), parseDocument(text)]) {
    assert.deepEqual(readTypeSystem(source).types, TYPES);
  }
});

test('inherits features, base first', () => {
  assert.equal(namesOf(types.featuresOf('t.Name')).join(), 'sofa,begin,end,tag,lemma,head,entity');
  assert.equal(types.isSubtype('t.Name', ANNOTATION), true);
  assert.equal(types.isSubtype('t.Token', 't.Name'), false);
  assert.deepEqual([types.has('uima.cas.FSArray'), types.has('constructor')], [true, false]);
});

test('merges declarations of one type, and takes the nearest supertype', () => {
  const merged = readTypeSystem([
    descriptorOf([type('A', TOP, { x: TOP })]),
    descriptorOf([type('A', 'B', { x: TOP, y: 'A' }), type('B')]),
  ]);
  assert.deepEqual(namesOf(merged.featuresOf('A')), ['x', 'y']);
  assert.equal(merged.isSubtype('A', 'B'), true);
});

test('asks for each import once, relative to its importer', () => {
  const files = new Map([
    ['../b/b.xml', descriptorOf([type('B', 'C')], '<import location="c.xml"/><import name="x.y.D"/>')],
    ['../b/c.xml', descriptorOf([type('C')], '<import location="./b.xml"/>')],
  ]);
  const asked: string[] = [];
  const read = readTypeSystem(descriptorOf([type('A', 'B')], '<import location="../b/b.xml"/>'), {
    resolveImport(path, by) {
      asked.push(`${by} ${path}`);
      return files.get(path);
    },
  });
  assert.deepEqual(asked, ['location ../b/b.xml', 'location ../b/c.xml', 'name x/y/D.xml']);
  assert.equal(read.isSubtype('A', 'C'), true);
});

test('says where a descriptor is wrong', () => {
  const importing = descriptorOf([type('A'), type('B', 'C')], '<import location="c.xml"/>');
  assert.equal(fails(() => readTypeSystem(importing), 'UNKNOWN_CLASS', /C, is not.*resolveImport/s).line, 3);
  assert.equal(
    fails(() => readTypeSystem(importing, { resolveImport: () => '<a' }), 'MALFORMED_XML').source,
    'c.xml',
  );
  fails(() => readTypeSystem(importing, { resolveImport: () => assert.fail('gone') }), 'HOOK_FAILED', /gone/);
  fails(() => readTypeSystem(descriptorOf([type('A', '')])), 'MISSING_FIELD', /supertypeName.*line 2/);
  fails(() => readTypeSystem(xmi()), 'WRONG_FORMAT', /found <XMI>/);
  fails(() => readTypeSystem([]), 'BAD_ARGUMENT', /no descriptor/);
  fails(() => readTypeSystem(importing, null as never), 'BAD_ARGUMENT');
});

test('refuses what UIMA refuses', () => {
  const refusals: Array<[TypeDescription[], RegExp]> = [
    [[type('A', 'B'), type('B', 'A')], /cycle/],
    [[type('A', ANNOTATION, { begin: 'uima.cas.Long' })], /`begin` is declared both/],
    [[type('A', 'uima.cas.FSArray')], /nothing may inherit/],
    [[type('A'), type('B'), type('C', 'A'), type('C', 'B')], /under both/],
    [[type('a b')], /no name for a type/],
    [[type('A', TOP, { 'x="1" y': TOP })], /no name for a feature/],
    [[type(ANNOTATION, 'uima.cas.AnnotationBase', { x: TOP })], /built-in type takes no features/],
    [[{ ...type('A'), features: 'x' as never }], /must be lists/],
  ];
  for (const [descriptions, message] of refusals)
    fails(() => new TypeSystem(descriptions), 'BAD_STRUCTURE', message);
});

test.run();
