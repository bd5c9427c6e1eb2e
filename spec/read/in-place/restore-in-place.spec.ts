import assert from 'node:assert/strict';
import { autorun, observable, toJS } from 'mobx';
import { test } from 'uvu';
import { isRef, reactive, ref, toRaw, watchEffect } from 'vue';
import { DeltaReader, DeltaWriter, Registry, stringify, XmlReader } from '../../../lib/index.js';
import { fails } from '../../support/failure.js';
import { Board, Doc, Item, Sprite, registry as withBoard } from '../../support/ill-behaved.js';
import { assertSameGraph } from '../../support/same-graph.js';

class Settings {
  theme = 'light';
  size = 1;
}
class Hooked {
  a = 0;
  b = 0;
  writeXml(out) {
    out.writeInt(this.a);
    out.writeInt(this.b);
  }
  readXml(input) {
    this.a = input.readInt();
    this.b = input.readInt();
  }
}
class InBulk extends Settings {
  writeXmlExternal(out) {
    out.writeObject({ theme: this.theme });
  }
  readXmlExternal(input) {
    Object.assign(this, input.readObject());
  }
}
const registry = new Registry().registerAll({ Settings, Hooked, InBulk });
const withVue = (look) => watchEffect(look, { flush: 'sync' });

/** Asserts that each of the properties that `view` lists only ever has its old value or its new one. */
function assertNoThirdState(live, view, read, watch = withVue) {
  const seen = [];
  const stop = watch(() => seen.push(view(live).map((value) => JSON.stringify(value))));
  read();
  stop();
  const [before, after] = [seen[0], view(live).map((value) => JSON.stringify(value))];
  assert.deepEqual(seen.at(-1), after);
  for (const state of seen) {
    for (const [at, value] of state.entries())
      assert.ok([before[at], after[at]].includes(value), `${value} at ${at}`);
  }
}

const of = (type, fields) => Object.assign(new type(), fields);
const CHANGES = {
  'a plain object': [
    () => ({ a: [1], b: 2, gone: 3 }),
    { a: [4, 5], b: 6, added: 7 },
    (o) => [o.a, o.b, o.gone, o.added],
  ],
  'keys in another order': [() => ({ c: 1, b: 2 }), { a: 3, b: 4, c: 5 }, (o) => [o.a, o.b, o.c]],
  'an instance': [
    () => of(Settings, { theme: 'dark', size: 2 }),
    of(Settings, { theme: 'red', size: 3 }),
    (o) => [o.theme, o.size],
  ],
  'an instance with a hook': [
    () => of(Hooked, { a: 1, b: 2 }),
    of(Hooked, { a: 3, b: 4 }),
    (o) => [o.a, o.b],
  ],
  'an instance whose hook assigns in bulk': [
    () => of(InBulk, { theme: 'dark', size: 2, stray: 1 }),
    of(InBulk, { theme: 'red' }),
    (o) => [o.theme, o.size],
  ],
  'a growing array': [() => [{ n: 1 }], [{ n: 2 }, { n: 3 }, { n: 4 }], (o) => [o.length, o[0], o[1], o[2]]],
  'a shrinking array': [() => [1, 2, 3], [4], (o) => [o.length, o[0], o[1], o[2]]],
  'a Map': [
    () => new Map(Object.entries({ a: 1, gone: 2, b: 3 })),
    new Map(Object.entries({ a: 4, b: 5, c: 6 })),
    (o) => ['a', 'b', 'c', 'gone'].map((key) => o.get(key)),
  ],
  'a Set': [() => new Set([1, 2]), new Set([2, 3]), (o) => [1, 2, 3].map((member) => o.has(member))],
};

for (const [name, [make, saved, view]] of Object.entries(CHANGES)) {
  test(`Vue's watchers see only old and new values of ${name}`, () => {
    const live = reactive(make());
    assertNoThirdState(live, view, () =>
      new XmlReader(stringify(saved, { registry }), { registry }).readInto(live),
    );
    assertSameGraph(toRaw(live), saved);
  });

  if (saved instanceof Settings || saved instanceof Hooked) continue;
  test(`MobX's reactions see only old and new values of ${name}`, () => {
    const live = observable(make());
    assertNoThirdState(live, view, () => new XmlReader(stringify(saved)).readInto(live), autorun);
    assert.deepEqual(toJS(live), saved);
  });
}

test('nor do they see a third state when the read fails, and the object is put back', () => {
  const live = reactive({ a: 1, gone: 2, b: 3 });
  const seen = new Set();
  const stop = withVue(() => seen.add(`${live.a} ${live.b}`));
  fails(() => new XmlReader(stringify({ a: 4, b: 5 }).replace('>5<', '>x<')).readInto(live), 'BAD_LITERAL');
  stop();
  assert.deepEqual([...seen], ['1 3', '4 3']);
  assertSameGraph(toRaw(live), { a: 1, gone: 2, b: 3 });
});

test("a delta shows a mirror's reactions only old and new values", () => {
  const options = { registry: withBoard, onWarning() {} };
  const [board, writer, reader] = [
    of(Board, { rows: [{ n: 1 }], selected: 1 }),
    new DeltaWriter(options),
    new DeltaReader(options),
  ];
  const mirror = reader.read(writer.write(board));
  board.rows.push({ n: 2 });
  board.selected = 2;
  assertNoThirdState(
    mirror,
    (o) => [o.rows, o.selected],
    () => reader.read(writer.write(board)),
    autorun,
  );
});

test('the object in a read-only field stays, and is put back if the read fails', () => {
  const options = { registry: withBoard };
  const [saved, live] = [new Sprite(), new Sprite()];
  const { position } = live.transform;
  saved.transform.position.x = 5;
  saved.late = 77;
  const xml = stringify(saved, options);
  fails(() => new XmlReader(xml.replace('>77<', '>x<'), options).readInto(live), 'BAD_LITERAL');
  assertSameGraph(live, new Sprite());
  new XmlReader(xml, options).readInto(live);
  assert.equal(position.x, 5);
});

test('a failed read takes back what constructors have added to the live collections', () => {
  const options = { registry: withBoard };
  const [saved, live] = [Object.assign(new Doc(), { late: 77 }), new Doc()];
  new Item(saved, 'a');
  fails(
    () => new XmlReader(stringify(saved, options).replace('>77<', '>x<'), options).readInto(live),
    'BAD_LITERAL',
  );
  assertSameGraph(live, new Doc());
});

test("a `ref` in Vue's state takes a plain value, or is replaced by a saved `ref`, without a warning", () => {
  const withRefs = new Registry().delegate(ref(0).constructor, {
    name: 'Ref',
    write: (one, out) => out.writeObject(one.value),
    create: (input) => ref(input.readObject()),
  });
  const options = { registry: withRefs, onWarning: (warning) => assert.fail(warning.message) };
  for (const zoom of [2, ref(2)]) {
    const live = reactive({ zoom: ref(1) });
    assertNoThirdState(
      live,
      (o) => [o.zoom],
      () => new XmlReader(stringify({ zoom }, options), options).readInto(live),
    );
    assert.deepEqual([live.zoom, isRef(toRaw(live).zoom)], [2, true]);
  }
});

test('a setter runs again on a mirror when the list that it was given has changed', () => {
  class Cart {
    #items = [];
    #count = 0;
    get items() {
      return this.#items;
    }
    set items(items) {
      this.#items = items;
      this.#count = items.length;
    }
    count() {
      return this.#count;
    }
  }
  const options = { registry: new Registry().register(Cart, { accessors: true, transient: ['#count'] }) };
  const [cart, writer, reader] = [new Cart(), new DeltaWriter(options), new DeltaReader(options)];
  reader.read(writer.write(cart));
  cart.items.push('a');
  assert.equal(reader.read(writer.write(cart)).count(), 1);
});

test.run();
