import assert from 'node:assert/strict';
import { test } from 'uvu';
import { Customer, Entity, Line, Order, Product, shop } from '../../bench/shop.js';
import {
  DeltaReader,
  DeltaWriter,
  parse,
  parseDocument,
  Registry,
  serializeDocument,
  stringify,
} from '../../lib/index.js';
import { Account, registry as known, Point } from '../support/cases.js';
import { fails } from '../support/failure.js';
import { unreadable } from '../support/round-trip.js';
import { assertSameGraph } from '../support/same-graph.js';

function follow(root, registry = known) {
  const [writer, reader] = [new DeltaWriter({ registry }), new DeltaReader({ registry })];
  const whole = writer.write(root);
  const sync = () => {
    const delta = writer.write(root);
    assertSameGraph(reader.read(delta), root);
    return delta;
  };
  return { writer, reader, whole, copy: reader.read(whole), sync };
}

test('one changed order gives a small delta, which is applied in place', () => {
  const registry = new Registry()
    .register(Entity, { fields: ['id'] })
    .registerAll({ Customer, Line, Order, Product });
  const graph = shop(1000);
  const { whole, copy, sync } = follow(graph, registry);
  assertSameGraph(parse(whole, { registry }), graph);
  const order = copy.customers[3].orders[1];
  graph.customers[3].orders[1].paid = 'changed';
  const delta = sync();
  assert.ok(delta.length < 2048);
  assert.equal(delta.match(/objectID/g).length, 1);
  assert.equal(order.paid, 'changed');
  assert.doesNotMatch(sync(), /objectID/);
  unreadable(delta, { registry }, 'BAD_DELTA', /DeltaReader/);
});

test('objects that left the graph are released, and are new if they return', () => {
  const item = { inner: {} };
  const list = [item];
  const { copy, sync } = follow(list);
  const [first] = copy;
  list.pop();
  assert.match(sync(), /released="2-3"/);
  list.push(item);
  sync();
  assert.notEqual(copy[0], first);
});

test('a delta that is out of order, from another chain or damaged changes nothing', () => {
  const state = { n: 1, list: [1] };
  const { writer, reader, whole, copy } = follow(state);
  const [second, third] = [2, 3].map((n) => writer.write(Object.assign(state, { n })));
  for (const [delta, message] of [
    [third, /out of order/],
    [whole, /out of order/],
    [new DeltaWriter().write(state), /another chain/],
    [second.replace('>2<', '>5<'), /damaged/],
    [second.replace(/<number.*<\/number>/, ''), /damaged/],
    [stringify(state), /no DeltaWriter/],
  ]) {
    fails(() => reader.read(delta), 'BAD_DELTA', message);
  }
  fails(() => reader.read(second.slice(0, -9)), 'MALFORMED_XML');
  assert.equal(copy.n, 1);
  assert.equal(reader.read(serializeDocument(parseDocument(second), { indent: 2 })), copy);
  assert.equal(reader.read(parseDocument(third)).n, 3);
});

test('a failed write or read leaves the chain where it was', () => {
  class Late {}
  const state = { list: [1], n: 1 };
  const registry = new Registry();
  const [writer, reader] = [
    new DeltaWriter({ registry: new Registry().register(Late) }),
    new DeltaReader({ registry }),
  ];
  const copy = reader.read(writer.write(state));
  fails(() => writer.write([state, new WeakMap()]), 'UNSUPPORTED_VALUE');
  state.list.push(2);
  const delta = writer.write(Object.assign(state, { n: new Late() }));
  fails(() => reader.read(delta), 'UNKNOWN_CLASS');
  assert.deepEqual(copy, { list: [1], n: 1 });
  registry.register(Late);
  assert.deepEqual(reader.read(delta), state);
});

test('a hook that assigns its private state runs again on the same object', () => {
  const account = new Account();
  const { copy, sync } = follow(account);
  account.withPin(5);
  sync();
  assert.deepEqual(copy.secrets(), [5]);
});

test('what cannot be changed in place is made anew, with all that holds it', () => {
  class Log {
    #lines = [];
    add(line) {
      this.#lines.push(line);
      return this;
    }
    secrets() {
      return this.#lines;
    }
    writeXml(out) {
      for (const line of this.#lines) out.writeString(line);
    }
    readXml(input) {
      while (input.hasNext()) this.#lines.push(input.readString());
    }
  }
  const log = new Log().add('a');
  const registry = new Registry().register(Log).register(Point, { constructorFields: ['x', 'y'] });
  const { copy, sync } = follow({ point: new Point(log, 0), keys: new Set([log]) }, registry);
  log.add('b');
  assert.match(sync(), /renewed="2 4"/);
  assert.deepEqual(copy.point.x.secrets(), ['a', 'b']);
});

test('transient state stays, and life-cycle hooks keep their parents', () => {
  class Part {
    parts = [];
    n = 0;
    afterXmlRead(parent) {
      this.parent = parent;
    }
  }
  const registry = new Registry().register(Part, { transient: ['parent', 'view'] });
  const root = Object.assign(new Part(), { parts: [new Part()] });
  const { writer, reader, copy } = follow(root, registry);
  copy.parts[0].view = 'shown';
  root.parts[0].n = 1;
  root.parts.push(new Part());
  reader.read(writer.write(root));
  assert.deepEqual(
    copy.parts.map(({ parent, view }) => [parent === copy, view]),
    [
      [true, 'shown'],
      [true, undefined],
    ],
  );
});

test('an index that a read hook builds follows its list, in the same object', () => {
  class Assigning {
    items = ['a'];
    afterXmlRead() {
      this.index = new Set(this.items);
    }
  }
  class Adding {
    items = ['a'];
    index = new Set();
    readXml(input) {
      input.defaultRead();
      for (const item of this.items) this.index.add(item);
    }
  }
  for (const type of [Assigning, Adding]) {
    const root = new type();
    const { writer, reader, copy } = follow(root, new Registry().register(type, { transient: ['index'] }));
    root.items[0] = 'b';
    assert.equal(reader.read(writer.write(root)), copy);
    assert.deepEqual([...copy.index], ['b']);
  }
});

test('hidden state that a constructor works out, or that a hook adds to through a getter, is made anew', () => {
  class Square {
    #area;
    constructor(side) {
      this.resize(side);
    }
    resize(side) {
      this.side = side;
      this.#area = side * side;
    }
    secrets() {
      return [this.#area];
    }
  }
  const lists = new WeakMap();
  class Bag {
    get items() {
      return lists.get(this) ?? lists.set(this, []).get(this);
    }
    secrets() {
      return this.items;
    }
    writeXml(out) {
      for (const item of this.items) out.writeInt(item);
    }
    readXml(input) {
      while (input.hasNext()) this.items.push(input.readInt());
    }
  }
  const [square, bag] = [new Square(1), new Bag()];
  bag.items.push(1);
  const registry = new Registry().register(Square, { constructorFields: ['side'] }).register(Bag);
  const { copy, sync } = follow([square, bag], registry);
  square.resize(3);
  bag.items.push(2);
  sync();
  assert.deepEqual([copy[0].secrets(), copy[1].secrets()], [[9], [1, 2]]);
});

test('a constructor that gives its children a transient parent runs again when there is a new one', () => {
  class Leaf {
    parent = null;
  }
  class Branch {
    name = '';
    constructor(leaves) {
      this.leaves = leaves;
      for (const leaf of leaves) leaf.parent = this;
    }
  }
  const registry = new Registry()
    .register(Leaf, { transient: ['parent'] })
    .register(Branch, { constructorFields: ['leaves'] });
  const branch = new Branch([new Leaf()]);
  const { sync } = follow({ branch }, registry);
  branch.name = 'changed';
  assert.doesNotMatch(sync(), /renewed/);
  branch.leaves.push(Object.assign(new Leaf(), { parent: branch }));
  assert.match(sync(), /renewed/);
});

test.run();
