import assert from 'node:assert/strict';
import { test } from 'uvu';
import { Cas, readXmi, TypeSystem, writeXmi, writeXmiEvents } from '../../../lib/formats/xmi/index.js';
import { parse, stringify } from '../../../lib/index.js';
import { fails } from '../../support/failure.js';
import { TOP, types, xmi } from './samples.js';

const located = (words: string): string =>
  xmi().replace(
    'xmi:version',
    `xmlns:s="http://www.w3.org/2001/XMLSchema-instance" s:schemaLocation="${words}" $&`,
  );
const locationsIn = (text: string) => /xsi:schemaLocation="([^"]*)"/.exec(text)?.[1];

test('schemaLocation is kept, also through an archive and in events', () => {
  const cas = readXmi(located('http:///t.ecore  t.ecore\nurn:a a?b&amp;c '), types);
  for (const copy of [cas, parse(stringify(cas)) as Cas, readXmi(writeXmi(cas))])
    assert.equal(locationsIn(writeXmi(copy)), 'http:///t.ecore t.ecore urn:a a?b&amp;c');
  const roots: Array<Record<string, string>> = [];
  writeXmiEvents(cas, { startElement: (_, attributes) => roots.push(attributes) });
  assert.equal(roots[0]?.['xsi:schemaLocation'], 'http:///t.ecore t.ecore urn:a a?b&c');
});

test('the option takes the place of what was read, for that call', () => {
  const cas = readXmi(located('urn:a a'), types);
  for (const schemaLocations of [{ 'urn:b': 'b' }, new Map([['urn:b', 'b']])])
    assert.equal(locationsIn(writeXmi(cas, { schemaLocations })), 'urn:b b');
  assert.doesNotMatch(writeXmi(cas, { schemaLocations: {} }), /xsi/);
  cas.schemaLocations.set('urn:c', 'c');
  assert.equal(locationsIn(writeXmi(cas)), 'urn:a a urn:c c');
  for (const schemaLocations of [
    { 'urn:a': 'my file' },
    { 'urn:a': '' },
    { 'urn:a': ['x', 'y'] },
    'urn:a a',
    ['a'],
    null,
  ])
    fails(() => writeXmi(cas, { schemaLocations } as never), 'BAD_ARGUMENT', /schemaLocations/);
});

test('a package named xsi gets another prefix', () => {
  const typeSystem = new TypeSystem([{ name: 'xsi.T', supertype: TOP }]);
  const cas = new Cas(typeSystem);
  cas.add('xsi.T');
  assert.deepEqual(readXmi(writeXmi(cas, { schemaLocations: { 'urn:a': 'a' } }), typeSystem), cas);
});

test('a namespace with no location is warned of', () => {
  const heard: string[] = [];
  const cas = readXmi(located('urn:a a urn:b'), types, { onWarning: ({ message }) => heard.push(message) });
  assert.deepEqual([...cas.schemaLocations], [['urn:a', 'a']]);
  assert.match(heard.join(), /no location for urn:b/);
});

test.run();
