import assert from 'node:assert/strict';
import { test } from 'uvu';
import { parse, Registry, stringify } from '../../lib/index.js';
import { comesBack, refuses, unreadable, valuesOf } from '../support/round-trip.js';

class Settings {
  theme = 'light';
  recent = [];
  created = Date.now();
  size = 0;
}
class Secret {}
class TopSecret extends Secret {}
const registry = new Registry().registerAll({ Settings, Secret });

test('omitDefaults leaves out what a new instance has, but never the time', () => {
  const settings = Object.assign(new Settings(), { size: -0 });
  const xml = stringify(settings, { registry, omitDefaults: true });
  assert.deepEqual(xml.match(/(?<=field=")\w+/g), ['created', 'size']);
  assert.deepEqual(parse(xml, { registry }), settings);
});

test('omitDefaults keeps a default that is shared', () => {
  const settings = new Settings();
  const [copy, recent] = comesBack([settings, settings.recent], { registry, omitDefaults: true });
  assert.equal(copy.recent, recent);
});

test('filter leaves out classes, fields, or what a predicate refuses, at every mention', () => {
  const secret = new TopSecret();
  const graph = {
    secret,
    list: [1, secret, 2],
    set: new Set([secret]),
    map: new Map([[secret, 1]]),
    token: 'x',
  };
  const rest = { list: [1, undefined, 2], set: new Set(), map: new Map() };
  assert.deepEqual(comesBack(graph, { filter: { classes: [Secret], fields: ['token'] } }), rest);
  assert.deepEqual(
    comesBack(graph, { filter: (value, field) => value !== secret && field !== 'token' }),
    rest,
  );
});

test('a filtered field leaves the definition to the next mention', () => {
  const shared = { a: 1 };
  assert.deepEqual(comesBack({ hidden: shared, shown: shared }, { filter: { fields: ['hidden'] } }), {
    shown: shared,
  });
});

test('externals and constants come back as the very same values', () => {
  const [db, handler, marker, singleton] = [new WeakMap(), () => {}, Symbol('marker'), Object.freeze({})];
  const known = new Registry()
    .constant('handler', handler)
    .constant('marker', marker)
    .constant('one', singleton);
  const values = [db, handler, marker, singleton];
  const copy = comesBack(values, { registry: known, externals: { db } });
  for (const [index, value] of values.entries()) assert.equal(copy[index], value);

  const xml = stringify(values, { registry: known, externals: { db } });
  unreadable(xml, { registry: known }, 'MISSING_VALUE', /\[0\].*external "db"/);
  unreadable(xml, { externals: { db } }, 'MISSING_VALUE', /constant "handler"/);
  unreadable(xml.replace('"db"', '"constructor"'), { registry: known, externals: {} }, 'MISSING_VALUE');
});

test('with onError a field that fails is left out, an item is undefined, and the rest is whole', () => {
  class Fragile {
    writeXml(out) {
      out.writeObject(this.shared);
      throw new Error('broken');
    }
    readXml() {}
  }
  const shared = { a: 1 };
  const graph = { lock: new WeakMap(), list: [Object.assign(new Fragile(), { shared }), shared], shared };
  const errors = [];
  const options = { registry: new Registry().register(Fragile), onError: (error) => errors.push(error) };
  const copy = comesBack(graph, options);
  assert.deepEqual(copy, { list: [undefined, shared], shared });
  assert.equal(copy.list[1], copy.shared);
  assert.deepEqual(
    errors.map(({ path }) => path),
    ['lock', 'list[0]'],
  );
});

test('an onError that throws ends the write with what it threw', () => {
  const stop = new Error('stop');
  const onError = () => {
    throw stop;
  };
  assert.throws(
    () => stringify([[new WeakMap()]], { onError }),
    (error) => error === stop,
  );
});

test('what the default limits would not read is not written', () => {
  refuses(Object.assign([], { length: 2 ** 31 }), {}, 'LIMIT_EXCEEDED', /limits\.length/);
  assert.equal(valuesOf(stringify(Array(3), { limits: { length: 3 } })), '<array objectID="1" length="3"/>');
});

test('omitDefaults keeps a value that only looks like the default', () => {
  const NONE = [];
  class Form {
    tags = NONE;
    rows = [];
    shown = this.rows;
    order = { a: 1, b: 2 };
  }
  const form = Object.assign(new Form(), { tags: [], shown: [], order: { b: 2, a: 1 } });
  const copy = comesBack(form, { registry: new Registry().register(Form), omitDefaults: true });
  assert.notEqual(copy.tags, NONE);
  assert.notEqual(copy.shown, copy.rows);
  assert.deepEqual(Object.keys(copy.order), ['b', 'a']);
});

test.run();
