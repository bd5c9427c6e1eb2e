// Set-ups other than those of docs/libraries.md. Each library's own behaviour says whether a value came back.
import assert from 'node:assert/strict';
import Graph from 'graphology';
import { enableMapSet, produce } from 'immer';
import Immutable from 'immutable';
import { autorun, isObservableMap, makeAutoObservable, runInAction } from 'mobx';
import { test } from 'uvu';
import { parse, Registry, stringify, verify } from '../../lib/index.js';

/** The copy of a value that gives no warning and no problem. */
function copyOf(value, options) {
  const strict = { ...options, onWarning: assert.fail };
  assert.deepEqual(verify(value, strict), []);
  return parse(stringify(value, strict), strict);
}

class Store {
  rows = new Map();
  constructor(readonly owner) {
    makeAutoObservable(this);
  }
}

test("MobX's bookkeeping needs no `transient`, and an observable Map no delegate of its own", () => {
  const store = new Store('Ada');
  runInAction(() => store.rows.set(1, { n: 2 }));
  const stop = autorun(() => store.rows.get(1).n);
  const delegate = {
    write: ({ owner, rows }, out) => out.writeObject([owner, [...rows]]),
    create(input) {
      const [owner, rows] = input.readObject();
      const made = new Store(owner);
      runInAction(() => made.rows.replace(rows));
      return made;
    },
  };
  for (const options of [
    { registry: new Registry().register(Store, { constructorFields: ['owner'] }), mapDescription: true },
    { registry: new Registry().delegate(Store, delegate) },
  ]) {
    const { rows } = copyOf(store, options);
    assert.ok(isObservableMap(rows) && rows.get(1).n === 2);
  }
  stop();
  const forgetful = { toText: ({ owner }) => owner, fromText: (owner) => new Store(owner) };
  const [problem] = verify(store, { registry: new Registry().delegate(Store, forgetful) });
  assert.match(problem.message, /rows: it holds 1 item, and comes back with 0/);
});

test('a Map and a Set that Immer has frozen', () => {
  enableMapSet();
  const state = produce({ map: new Map(), set: new Set() }, (draft) => void draft.map.set(1, 2));
  assert.throws(() => state.map.clear(), /frozen/);
  assert.deepEqual([...copyOf(state, {}).map], [[1, 2]]);
});

test("Immutable's inner nodes lose their object keys, and the remedy keeps them", () => {
  class Id {
    #n;
    constructor(n) {
      this.#n = n;
    }
    get n() {
      return this.#n;
    }
  }
  const map = Immutable.Map(Array.from({ length: 12 }, (_, n) => [new Id(n), 0]));
  const registry = new Registry().register(Id, { constructorFields: ['n'] });
  const registerNodes = (node) => {
    registry.register(node.constructor, { create: 'blank' });
    for (const child of [node._root, node.ownerID, ...(node.nodes ?? [])]) if (child) registerNodes(child);
  };
  registerNodes(map);
  const findsKeys = (copy) => copy.keySeq().every((key) => copy.has(key));
  assert.ok(!findsKeys(parse(stringify(map, { registry }), { registry })));
  assert.match(verify(map, { registry })[0].message, /does not find the keys[\s\S]*a delegate/);

  registry.delegate(map.constructor, {
    write: (entries, out) => out.writeObject([...entries]),
    create: (input) => Immutable.Map(input.readObject()),
  });
  assert.ok(findsKeys(copyOf(map, { registry })));
});

test("a delegate that drops a part of a graph is found through the graph's toJSON", () => {
  const graph = new Graph();
  graph.addNode('a', { since: new Date(0) });
  const through = (exported) => ({
    registry: new Registry().delegate(Graph, {
      write: (one, out) => out.writeObject(exported(one)),
      create: (input) => Graph.from(input.readObject()),
    }),
  });
  assert.deepEqual(
    copyOf(
      graph,
      through((one) => one.export()),
    ).export(),
    graph.export(),
  );
  const [problem] = verify(
    { graph },
    through((one) => JSON.parse(JSON.stringify(one))),
  );
  assert.equal(problem.path, 'graph.toJSON().nodes[0].attributes.since');
});

test.run();
