import assert from 'node:assert/strict';
import { test } from 'uvu';
import { Cas, itemsOf, mergeXmi, readXmi, TypeSystem, writeXmi } from '../../../../lib/formats/xmi/index.js';
import { parse, stringify } from '../../../../lib/index.js';
import { fails } from '../../../support/failure.js';
import { first, TOP, xmi } from '../samples.js';

// Where a feature's range is a list node's type, UIMA 2 writes the items inline and UIMA 3 refers to the node.

const notesWith = (range: string, multipleReferencesAllowed = false) =>
  new TypeSystem([
    {
      name: 't.Note',
      supertype: TOP,
      features: [{ name: 'tags', range: `uima.cas.${range}`, multipleReferencesAllowed }],
    },
  ]);
const linked = (stem: string, head: string): string =>
  xmi(
    '<t:Note xmi:id="2" tags="3"/>',
    `<cas:NonEmpty${stem}List xmi:id="3" head="${head}" tail="4"/><cas:Empty${stem}List xmi:id="4"/>`,
    '<cas:View members="2"/>',
  );
const tagsOf = (cas: Cas) => cas.select('t.Note').map(({ tags }) => itemsOf(tags));
const silent = { onWarning: assert.fail };

test("UIMA 3's lists are read, and written again as it wrote them", () => {
  const heads = [
    ['String', 'x', 'x'],
    ['Integer', '7', 7],
    ['Float', '1.5', 1.5],
    ['FS', '0', null],
  ] as const;
  for (const [stem, text, head] of heads) {
    const types = notesWith(`NonEmpty${stem}List`);
    const cas = readXmi(linked(stem, text), types);
    assert.deepEqual(tagsOf(cas), [[head]]);
    for (const copy of [parse(stringify(cas)) as Cas, cas]) {
      copy.add('t.Note', { tags: [head, head] });
      const written = writeXmi(copy, silent);
      assert.match(written, /<t:Note xmi:id="2" tags="3"\/><t:Note xmi:id="5" tags="6"\/>/);
      assert.deepEqual(tagsOf(readXmi(written, types)), [[head], [head, head]]);
    }
    first(cas.select('t.Note')).tags = [head];
    fails(() => writeXmi(cas), 'WRONG_TYPE', /cas\.create/);
  }
  const empty = xmi('<t:Note xmi:id="2" tags="3"/><cas:EmptyIntegerList xmi:id="3"/><cas:View members="2"/>');
  assert.deepEqual(tagsOf(readXmi(empty, notesWith('EmptyIntegerList'))), [[]]);
});

test('a delta may refer to a list node that the CAS has', () => {
  const [ours, theirs] = [0, 1].map(() =>
    readXmi(linked('Integer', '7'), notesWith('NonEmptyIntegerList')),
  ) as [Cas, Cas];
  const since = theirs.mark();
  theirs.add('t.Note', { tags: first(theirs.select()).tags });
  assert.deepEqual(tagsOf(mergeXmi(ours, writeXmi(theirs, { since }))), [[7], [7]]);
});

test("an item of UIMA 2's is not taken for an ID", () => {
  const text = linked('Integer', '7').replace(
    '<cas:View members="2"',
    '<t:Note xmi:id="5" tags="1 2"/><cas:View members="2 5"',
  );
  const cas = readXmi(text, notesWith('NonEmptyIntegerList'));
  assert.deepEqual(tagsOf(cas), [[3], [1, 2]]);
  assert.match(writeXmi(cas, silent), /tags="1 2"/);
});

test('where no document has shown the version, writing such a list is warned of, and each remedy ends that', () => {
  const write = (types: TypeSystem): string => {
    const cas = new Cas(types);
    cas.add('t.Note', { tags: ['x'] });
    return writeXmi(cas, silent);
  };
  fails(
    () => write(notesWith('NonEmptyStringList')),
    'STATE_LOSS',
    /UIMA 3.*multipleReferencesAllowed, or as a uima.cas.StringList/s,
  );
  for (const types of [notesWith('NonEmptyStringList', true), notesWith('StringList')])
    assert.deepEqual(tagsOf(readXmi(write(types), types)), [['x']]);
});

test.run();
