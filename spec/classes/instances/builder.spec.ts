import assert from 'node:assert/strict';
import { isObservable, makeObservable, ObservableMap, observable } from 'mobx';
import { test } from 'uvu';
import {
  DeltaReader,
  DeltaWriter,
  parse,
  Registry,
  stringify,
  XmlReader,
  XmlWriter,
} from '../../../lib/index.js';
import { fails } from '../../support/failure.js';
import { Board, Child, DIAL, Dial, Doc, Item, registry, Sprite } from '../../support/ill-behaved.js';
import { assertSameGraph } from '../../support/same-graph.js';

const strict = (warning) => assert.fail(warning.message);
const options = { registry, onWarning: strict };
/** MobX's own bookkeeping is warned of on writing, which is not the matter here. */
const save = (value, known = options) => stringify(value, { ...known, onWarning() {} });
const copyOf = (value, known = options) => parse(save(value, known), known);
const withClasses = (build) => ({ registry: build(new Registry()), onWarning: strict });

/** Each makes some objects, and gives the changes that are made to them one after another. */
const SCENES = {
  'constructors add to a parent'() {
    const doc = new Doc();
    const [kept, dropped] = [new Item(doc, 'kept'), new Item(doc, 'dropped')];
    doc.items.shift();
    doc.byName.delete('dropped');
    doc.members.delete(dropped);
    delete doc.index.dropped;
    Object.assign(doc, { count: 7, last: null });
    const extra = [];
    const changes = [
      () => (kept.name = 'renamed'),
      () => new Item(doc, 'new'),
      () => extra.push(Object.assign(new Item(new Doc(), 'moved'), { doc })),
    ];
    return [[doc, kept, dropped, doc.items, doc.index, extra], changes];
  },
  'a setter adds to a parent'() {
    const doc = new Doc();
    const [first, second] = [1, 2].map(() => Object.assign(new Child(), { parent: doc }));
    doc.items.reverse();
    return [
      [doc, first, second],
      [() => Object.assign(new Child(), { parent: doc }), () => doc.items.shift()],
    ];
  },
  'setters depend on each other'() {
    const dial = Object.assign(new Dial(), DIAL);
    const changes = [
      () => Object.assign(dial, { cap: 9000, max: 8000, value: 7000 }),
      () => Object.assign(dial, { country: 'US', city: 'Oslo' }),
      () => Object.assign(dial, { locked: false, text: 'b' }, { locked: true }),
    ];
    return [[dial], changes];
  },
  'MobX copies what it is given'() {
    const board = new Board();
    board.rows = [
      { n: 1, cells: [{ at: new Date(1) }] },
      { n: 2, cells: [] },
    ];
    const [first, second] = board.rows;
    Object.assign(board, { current: first.cells[0], selected: second });
    board.rows.push(first);
    const changes = [
      () => first.n++,
      () => board.rows.push({ n: 3, cells: [], board }),
      () => (board.current = board.rows[3].cells),
      () => board.current.push({ twin: first }),
    ];
    return [[board, first, first.cells, board.rows], changes];
  },
  'MobX is given a cycle'() {
    const board = new Board();
    board.rows = [{ kids: [{ parent: null }] }];
    const [row] = board.rows;
    row.kids[0].parent = row;
    return [[board, row, row.kids[0]], [() => row.kids.push({ parent: row })]];
  },
  'read-only fields hold objects'() {
    const sprite = new Sprite();
    const { position, tags } = sprite.transform;
    Object.assign(position, { x: 5, owner: sprite });
    tags.splice(0, 1, 'a', 'b');
    const changes = [
      () => position.x++,
      () => (sprite.name = 'renamed'),
      () => tags.push(new Sprite().transform),
      () => (sprite.transform.extra = 1),
    ];
    return [[sprite, position, tags, sprite.transform, new Map([[position, new Set([tags])]])], changes];
  },
};

for (const [name, scene] of Object.entries(SCENES)) {
  /** Each object comes first in one of them. */
  const rotations = () =>
    scene()[0].map((_, first) => {
      const [objects, changes] = scene();
      return [[...objects.slice(first), ...objects.slice(0, first)], changes];
    });

  test(`${name}: it comes back, whichever object is met first`, () => {
    for (const [objects] of rotations()) {
      assertSameGraph(copyOf(objects), objects);
      assertSameGraph(copyOf(objects[0]), objects[0]);
    }
  });

  test(`${name}: it comes back from separate calls of one reader`, () => {
    const [objects] = scene();
    const writer = new XmlWriter({ registry, onWarning() {} });
    for (const object of objects) writer.writeObject(object);
    const reader = new XmlReader(writer.toString(), options);
    assertSameGraph(
      objects.map(() => reader.readObject()),
      objects,
    );
  });

  test(`${name}: a delta's mirror equals the whole`, () => {
    for (const [objects, changes] of rotations()) {
      const [writer, reader] = [new DeltaWriter({ registry, onWarning() {} }), new DeltaReader(options)];
      const mirror = reader.read(writer.write(objects));
      const held = [...mirror];
      for (const change of changes) {
        change();
        assertSameGraph(reader.read(writer.write(objects)), objects);
        assert.ok(held.every((object, index) => object === mirror[index]));
      }
    }
  });

  test(`${name}: readInto restores each state`, () => {
    const [[object], changes] = scene();
    const live = copyOf(object);
    const first = save(object);
    for (const change of changes) {
      change();
      assertSameGraph(new XmlReader(save(object), options).readInto(live), object);
    }
    assertSameGraph(new XmlReader(first, options).readInto(live), scene()[0][0]);
  });
}

test("references lead to MobX's copies, which are observable", () => {
  const [[board, first]] = SCENES['MobX copies what it is given']();
  assert.ok(copyOf([first, board]).every((one) => isObservable(one)));
});

test("a row that is put twice into a mirror's observable list is one object there", () => {
  const board = Object.assign(new Board(), { rows: [{ n: 1 }] });
  const root = [board, board.rows.shift()];
  const [writer, reader] = [new DeltaWriter({ registry, onWarning() {} }), new DeltaReader(options)];
  reader.read(writer.write(root));
  board.rows.push(root[1], root[1]);
  assertSameGraph(reader.read(writer.write(root)), root);
});

test('a default that omitDefaults left out is a saved value too', () => {
  const doc = new Doc();
  const item = Object.assign(new Item(new Doc(), 'a'), { doc });
  const copy = copyOf(item, { ...options, omitDefaults: true });
  assert.deepEqual([copy.doc.items, copy.doc.count, copy.doc.byName.size, copy.doc.index], [[], 0, 0, {}]);
});

test("a factory's and a delegate's constructors have their side effects undone too", () => {
  const [objects] = SCENES['constructors add to a parent']();
  const byDelegate = {
    write: (item, out) => [item.doc, item.name].map((value) => out.writeObject(value)),
    create: (input) => new Item(input.readObject(), input.readObject()),
  };
  for (const add of [
    (known) => known.register(Item, { create: ({ doc, name }) => new Item(doc, name) }),
    (known) => known.delegate(Item, byDelegate),
  ]) {
    assertSameGraph(
      copyOf(
        objects[2],
        withClasses((known) => add(known.register(Doc))),
      ),
      objects[2],
    );
  }
});

test('so has a constructor without arguments, which finds an earlier instance in a static field', () => {
  class Link {
    static last = null;
    next = null;
    followers = [];
    constructor() {
      Link.last?.followers.push(this);
      if (Link.last) Link.last.next = this;
      Link.last = this;
    }
  }
  const links = [new Link(), new Link(), new Link()];
  Object.assign(links[0], { next: null, followers: [] });
  const known = withClasses((known) => known.register(Link));
  const xml = save(links, known);
  // The comment keeps the quick reader out.
  for (const text of [xml, xml.replace('<suids', '<!----><suids')]) {
    Link.last = null;
    assertSameGraph(parse(text, known), links);
  }
});

test('references lead to the copies in an observable Map that a delegate makes', () => {
  const entries = observable.map({ a: { tags: [] } });
  entries.set('b', entries.get('a'));
  for (const delegate of [
    {
      write: (map, out) => out.writeObject(new Map(map)),
      create: (input) => observable.map(input.readObject()),
    },
    { write: (map, out) => out.writeObject([...map]), create: (input) => observable.map(input.readObject()) },
    {
      write: (map, out) => out.writeObject(new Map(map)),
      create: () => observable.map(),
      fill: (map, input) => map.replace(input.readObject()),
    },
  ]) {
    const known = withClasses((known) => known.delegate(ObservableMap, { name: 'Map', ...delegate }));
    const [before, map, after] = copyOf([entries.get('a').tags, entries, entries.get('a')], known);
    assert.deepEqual(
      [map.get('a') === after, map.get('b') === after, after.tags === before],
      [true, true, true],
    );
  }
});

test('references lead to the copies that MobX makes of what a hook assigns', () => {
  class ByHook {
    rows = [];
    current = null;
    constructor() {
      makeObservable(this, { rows: observable, current: observable });
    }
    writeXml(out) {
      for (const value of [this.current, this.rows]) out.writeObject(value);
    }
    readXml(input) {
      this.current = input.readObject();
      this.rows = input.readObject();
    }
  }
  const store = new ByHook();
  store.rows.push({ n: 1 }, { n: 2 });
  store.current = store.rows[1];
  const root = [store, store.rows[0]];
  assertSameGraph(
    copyOf(
      root,
      withClasses((known) => known.register(ByHook)),
    ),
    root,
  );
});

test("a read-only field's typed array and Map take the saved contents, also in a mirror, and a hook's reference leads there", () => {
  class Mesh {
    points = new Float32Array(2);
    labels = new Map([['initial', 1]]);
    constructor() {
      Object.freeze(this);
    }
  }
  class Follower {
    writeXml(out) {
      out.writeObject(this.target);
    }
    readXml(input) {
      this.target = input.readObject();
    }
  }
  const known = withClasses((known) => known.registerAll({ Mesh, Follower }));
  const mesh = new Mesh();
  const root = [Object.assign(new Follower(), { target: mesh.points }), mesh];
  const [writer, reader] = [new DeltaWriter(known), new DeltaReader(known)];
  for (const step of [1, 2]) {
    mesh.points[0] = step;
    mesh.labels.set(step, mesh).delete('initial');
    assertSameGraph(reader.read(writer.write(root)), root);
  }
});

test("a constructor's change to saved bytes is undone", () => {
  class Stamp {
    constructor(bytes) {
      this.bytes = bytes;
      bytes[0]++;
    }
  }
  const known = withClasses((known) => known.register(Stamp, { constructorFields: ['bytes'] }));
  assert.equal(copyOf(new Stamp(new Uint8Array(1)), known).bytes[0], 1);
});

test('a side effect on what was not saved stays', () => {
  const doc = new Doc();
  new Item(doc, 'a');
  const known = withClasses((known) =>
    known
      .register(Doc, { transient: ['members', 'last'] })
      .register(Item, { constructorFields: ['doc', 'name'] }),
  );
  const copy = copyOf(doc, known);
  assert.deepEqual([[...copy.members], copy.last], [copy.items, copy.items[0]]);

  const outside = new Doc();
  const item = copyOf(new Item(outside, 'a'), { ...options, externals: { outside } });
  assert.equal(outside.items[0], item);
});

test('what a hook or a migration changes stays changed, in a small graph and in a large one', () => {
  class Note {
    tags = [];
    size = 1;
    constructor(doc) {
      this.doc = doc;
      doc.items.push(this);
    }
    readXml(input) {
      input.defaultRead();
      if (this.size === 0) this.tags.push('empty');
    }
  }
  class Shelf {}
  const at = (spec) =>
    withClasses((known) =>
      known
        .register(Doc)
        .register(Note, { constructorFields: ['doc'] })
        .register(Shelf, spec),
    );
  const migrations = { 1: (fields) => ({ ...fields, counted: fields.notes[1].doc.count++ }) };
  for (const count of [3, 2000]) {
    const doc = new Doc();
    const notes = Array.from({ length: count }, () => new Note(doc)).reverse();
    notes[1].size = 0;
    const copy = parse(save(Object.assign(new Shelf(), { notes }), at({})), at({ suid: 2, migrations }));
    assert.deepEqual(
      [copy.notes[0].doc.items.length, copy.notes[0].doc.count, copy.notes[1].tags],
      [count, 1, ['empty']],
    );
  }
});

test('a list that a class uses up is its own to change', () => {
  class Queue {
    #head;
    #rest;
    constructor(items) {
      this.#head = items.shift();
      this.#rest = items;
    }
    get items() {
      return [this.#head, ...this.#rest];
    }
  }
  const known = withClasses((known) => known.register(Queue, { constructorFields: ['items'] }));
  assert.deepEqual(copyOf(new Queue([1, 2, 3]), known).items, [1, 2, 3]);
});

test('a setter may depend on another object, which is read later', () => {
  class Thumb {
    track = null;
    #at = 0;
    get at() {
      return this.#at;
    }
    set at(at) {
      this.#at = Math.min(at, this.track.length ?? 0);
    }
  }
  const track = { thumb: new Thumb(), length: 9 };
  Object.assign(track.thumb, { track, at: 7 });
  assert.equal(
    copyOf(
      track,
      withClasses((known) => known.register(Thumb, { accessors: true })),
    ).thumb.at,
    7,
  );
});

test('a setter that will not keep its value is warned of, and one that throws is an error', () => {
  const xml = save({ dial: Object.assign(new Dial(), { value: 7 }) });
  const warnings = [];
  const copy = parse(xml.replace('>7<', '>70<'), {
    registry,
    onWarning: (warning) => warnings.push(warning),
  });
  assert.deepEqual(
    [copy.dial.secrets(), warnings.map(({ code, path, line }) => [code, path, line])],
    [[10, 10, 20, '', '', '', false], [['STATE_LOSS', 'dial.value', 1]]],
  );
  const migrations = { 1: (fields) => ({ ...fields, value: Math.min(fields.value, fields.max) }) };
  parse(
    xml.replace('>7<', '>70<'),
    withClasses((known) => known.register(Dial, { accessors: true, suid: 2, migrations })),
  );
  assert.equal(
    fails(() => parse(xml.replace('>10<', '>30<'), options), 'HOOK_FAILED', /past the cap/).path,
    'dial.max',
  );
});

test('the object in a read-only field gets its private state from its own hook', () => {
  class Secret {
    #code = 0;
    set(code) {
      this.#code = code;
    }
    secrets() {
      return [this.#code];
    }
    writeXml(out) {
      out.writeInt(this.#code);
    }
    readXml(input) {
      this.#code = input.readInt();
    }
  }
  class Safe {
    secret = new Secret();
    constructor() {
      Object.freeze(this);
    }
  }
  const safe = new Safe();
  safe.secret.set(42);
  const known = withClasses((known) => known.registerAll({ Secret, Safe }));
  for (const root of [
    [safe, safe.secret],
    [safe.secret, safe],
  ])
    assertSameGraph(copyOf(root, known), root);
});

test('a delta that fails leaves no side effect on the mirror', () => {
  class Unknown {}
  const state = { doc: new Doc(), more: [] };
  const writer = new DeltaWriter({ registry, ignoreSerializable: true });
  const reader = new DeltaReader(options);
  const mirror = reader.read(writer.write(state));
  const before = copyOf(state);
  state.more.push(Object.assign(new Item(new Doc(), 'a'), { doc: state.doc }), new Unknown());
  fails(() => reader.read(writer.write(state)), 'UNKNOWN_CLASS');
  assertSameGraph(mirror, before);
});

test.run();
