import assert from 'node:assert/strict';
import { DOMImplementation } from '@xmldom/xmldom';
import { observable } from 'mobx';
import { test } from 'uvu';
import { Registry, stringify, XmlReader } from '../../lib/index.js';
import { fails } from '../support/failure.js';

let constructed = 0;
class Item {
  id = 0;
  peer: unknown = null;
  constructor() {
    constructed++;
  }
}
class Peeker {
  element: unknown;
  writeXml() {}
  readXml(input) {
    this.element = input.getCurrentElement();
  }
}
const options = { registry: new Registry().register(Item).register(Peeker) };
const items = [1, 2].map((id) => Object.assign(new Item(), { id }));
items[0].peer = items[1];
const bare = stringify(items, options);
/** The quick reader takes the first, and hands the second over. */
const TEXTS = [bare, `<host>${bare}</host>`];

function documentsBuiltBy(action: () => unknown): number {
  const { createDocument } = DOMImplementation.prototype;
  let count = 0;
  DOMImplementation.prototype.createDocument = function (...parameters) {
    count++;
    return createDocument.apply(this, parameters);
  };
  try {
    action();
  } finally {
    DOMImplementation.prototype.createDocument = createDocument;
  }
  return count;
}

test('a reader of text builds a DOM only when it is asked for a node, and then once', () => {
  for (const text of TEXTS) {
    let reader: XmlReader;
    const withoutNodes = () => {
      reader = new XmlReader(text, options);
      assert.deepEqual([reader.select('count(//number)'), reader.select('//nothing')], [2, []]);
      assert.deepEqual(reader.query('//number | //@class'), ['Item', 1, 'Item', 2]);
      assert.deepEqual(reader.readInto([]), items);
      assert.deepEqual(new XmlReader(text, options).readObject(), items);
    };
    assert.equal(documentsBuiltBy(withoutNodes), 0);
    const withNodes = () => {
      assert.equal(reader.select('array')[0].parentNode, reader.getCurrentElement());
      assert.equal(reader.getCurrentElement().ownerDocument, reader.getDocument());
    };
    assert.equal(documentsBuiltBy(withNodes), 1);
  }
});

test('in any order of calls, query and readObject give the same objects, each constructed once', () => {
  const calls = {
    read: (reader) => reader.readObject(Array)[1],
    query: (reader) => reader.query("//*[field('id') = 2]")[0],
    byNode: (reader) => reader.query('$node', { node: reader.select('array/*[2]') })[0],
  };
  for (const text of TEXTS) {
    for (const order of [
      'read query byNode',
      'query read byNode',
      'byNode query read',
      'query byNode read',
    ]) {
      const reader = new XmlReader(text, options);
      constructed = 0;
      assert.equal(reader.hasNext(), true);
      const found = new Set(order.split(' ').map((name) => calls[name](reader)));
      assert.deepEqual([[...found], constructed, reader.hasNext()], [[items[1]], 2, false], order);
      fails(() => reader.readObject(), 'END_OF_DATA');
    }
  }
});

test('a read of the wrong class fails, and leaves the value to be read', () => {
  const reader = new XmlReader(stringify(items[1], options), options);
  fails(() => reader.readObject(Peeker), 'WRONG_TYPE');
  assert.equal(reader.readInto(new Item()).id, 2);
  const right = new XmlReader(stringify(items[1], options), options);
  assert.deepEqual([right.readObject(Item), right.hasNext()], [items[1], false]);
  fails(() => right.readObject(), 'END_OF_DATA');
});

test('readInto gives the same by the quick reader as by the full one, and constructs as often', () => {
  const item = Object.assign(new Item(), { id: 3, added: [1] });
  const cycles: Array<[root: object, link: (root, inner) => unknown, live: () => object]> = [
    [{ b: 1 }, (root, inner) => Object.assign(root, { a: inner }), () => ({ a: 0, stale: 1, b: 2 })],
    [[1], (root, inner) => root.push(inner), () => Object.assign([5, 6, 7], { stale: 1 })],
    [new Map(), (root, inner) => root.set('k', inner), () => new Map([['stale', 1]])],
    [new Set(), (root, inner) => root.add(inner), () => new Set([1])],
    [item, (root, inner) => (root.peer = inner), () => Object.assign(new Item(), { stale: 1 })],
  ];
  for (const [root, link, makeLive] of cycles) {
    link(root, { back: root, item: Object.assign(new Item(), { peer: root }) });
    const text = stringify(root, options);
    const outcomes = [text, `<host>${text}</host>`].map((source) => {
      const [reader, live] = [new XmlReader(source, options), makeLive()];
      constructed = 0;
      reader.readInto(live);
      assert.equal(stringify(live, options), text);
      assert.equal(reader.query('*[@objectID]')[0], live);
      return [constructed, reader.hasNext()];
    });
    assert.deepEqual(outcomes[0], outcomes[1]);
  }
});

test('readInto hands over to the full reader where a live object copies what it is given', () => {
  const shared = { name: 'Ada' };
  const live = observable([{ name: 'old' }]);
  new XmlReader(stringify([shared, Object.assign(new Item(), { peer: shared })], options), options).readInto(
    live,
  );
  assert.deepEqual([live[0].name, live[1].peer === live[0]], ['Ada', true]);
});

test('edits to the DOM are read and queried', () => {
  for (const text of TEXTS) {
    const reader = new XmlReader(text, options);
    const [first, second] = reader.select('//number');
    first.textContent = '10';
    second.parentNode.replaceChild(first.cloneNode(true), second);
    assert.deepEqual(reader.query('//number'), [10, 10]);
    assert.deepEqual(
      reader.readObject().map(({ id }) => id),
      [10, 10],
    );
  }
});

test("a hook that asks for its element gets the reader's own, and the read goes on", () => {
  const reader = new XmlReader(stringify([items[0], new Peeker(), items[1]], options), options);
  const [first, peeker, second] = reader.readObject();
  assert.equal(first.peer, second);
  assert.equal(peeker.element, reader.select("//*[@class = 'Peeker']")[0]);
  assert.equal(reader.query("//*[@class = 'Peeker']")[0], peeker);
});

test('the constructor refuses text that is malformed, or holds no such archive', () => {
  fails(() => new XmlReader(bare.slice(0, -1), options), 'MALFORMED_XML');
  fails(() => new XmlReader(bare, { ...options, name: 'other' }), 'NO_ARCHIVE');
});

test.run();
