// Archives as format 1 wrote them. Every release must read them: never change or regenerate one.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { Temporal } from 'temporal-polyfill';
import { test } from 'uvu';
import * as vocabulary from '../../lib/archive/vocabulary.js';
import { DeltaReader, parse, Registry, stringify, XmlReader } from '../../lib/index.js';
import { assertSameGraph } from '../support/same-graph.js';
import { deep, everything, options } from './values.js';

const folder = new URL('format-1/', import.meta.url);
const frozen = (name: string): string => readFileSync(new URL(name, folder), 'utf8');

test('each layout reads', () => {
  for (const name of ['default.xml', 'streamed.xml', 'tags.xml']) {
    assertSameGraph(parse(frozen(name), options), everything());
    assertSameGraph(new XmlReader(frozen(name), options).readObject(), everything());
  }
  assertSameGraph(parse(frozen('deep.xml')), deep());
});

test('what only hooks, failures and other formats leave behind reads', () => {
  class Base {}
  const registry = new Registry().register(Base, { name: 'f.Base' }).register(Temporal.PlainDate);
  const list = parse(frozen('rare.xml'), { registry });
  assert.deepEqual(
    [list[0], list[1], `${list[2]}`],
    [Object.assign(new Base(), { id: 7 }), undefined, '2020-04-03'],
  );
  assert.match(stringify(list, { registry }), /annotation="kept"/);
});

test('escaped blanks read, and so does a text that comments divide', () => {
  assert.deepEqual(parse(frozen('blanks.xml')), { ' a  b': ' c\n', '007': 'one text' });
});

test('deltas apply', () => {
  const reader = new DeltaReader();
  const state = reader.read(frozen('delta-1.xml'));
  reader.read(frozen('delta-2.xml'));
  assert.deepEqual(state, { sealed: { n: 2 }, gone: null, n: 2 });
});

test('together they hold every element and attribute', () => {
  const all = readdirSync(folder)
    .filter((name) => name.endsWith('.xml'))
    .map(frozen)
    .join('');
  const { CATEGORIES, DEFAULT_LAYOUT, OWN_ATTRIBUTES, RESERVED_ATTRIBUTES } = vocabulary;
  const attributes = [
    ...RESERVED_ATTRIBUTES,
    ...Object.values(OWN_ATTRIBUTES).flat(),
    ...Object.keys(DEFAULT_LAYOUT),
  ];
  assert.deepEqual(
    [...CATEGORIES.keys()].filter((tag) => !new RegExp(`<${tag}[ />]`).test(all)),
    [],
  );
  assert.deepEqual(
    [...attributes, 'released', 'renewed'].filter((name) => !all.includes(` ${name}="`)),
    [],
  );
});

test.run();
