import assert from 'node:assert/strict';
import { test } from 'uvu';
import { parse, Registry, stringify, XmlReader } from '../../lib/index.js';
import { Account, Entity, Point, registry } from '../support/cases.js';
import { fails } from '../support/failure.js';
import { archive, unreadable, writerOf } from '../support/round-trip.js';

test('a reference may come before its definition, and IDs are opaque', () => {
  const [first, second] = parse(
    archive('<array><object objectREF="a b"/><date objectID="a b">2020-04-03</date></array>'),
  );
  assert.equal(first, second);
  assert.deepEqual(first, new Date('2020-04-03'));
});

test('a file that is not whole gets an error with the line', () => {
  for (const [values, code, message] of [
    ['<array>\n<object objectREF="9"/></array>', 'DANGLING_REFERENCE', /\[0\] \(line 2, column 1\).*"9"/],
    ['<array objectID="1">\n<object objectID="1"/></array>', 'DUPLICATE_ID', /line 2/],
    ['<array>\n<nubmer>1</nubmer></array>', 'BAD_STRUCTURE', /line 2.*<nubmer>/],
    ['<object>\n<number>1</number></object>', 'BAD_STRUCTURE', /line 2/],
    ['<object><null field="a"/>\n<null field="a"/></object>', 'BAD_STRUCTURE', /line 2.*repeated/],
    ['<map>\n<entry><null/></entry></map>', 'BAD_STRUCTURE', /line 2.*a key and a value/],
    ['\n<array>1, 2</array>', 'BAD_STRUCTURE', /line 2.*bare text/],
    ['<string>a\n<b/></string>', 'BAD_STRUCTURE', /line 2/],
    ['<array>\n<number field="length">9</number></array>', 'BAD_STRUCTURE', /line 2/],
    ['<array><null index="2"/>\n<null index="1"/></array>', 'BAD_STRUCTURE', /line 2/],
    ['\n<typedArray type="Function"/>', 'BAD_STRUCTURE', /line 2/],
    ['\n<object class="Function"/>', 'UNKNOWN_CLASS', /line 2/],
    ['<object>\n<number field="a">1,5</number></object>', 'BAD_LITERAL', /a \(line 2.*decimal number/],
    ['\n<regexp>(</regexp>', 'BAD_LITERAL', /line 2/],
    ['\n<array length="100000001"/>', 'LIMIT_EXCEEDED', /line 2.*limits\.length/],
    ['<array objectID="1">\n<string objectREF="1"/></array>', 'BAD_STRUCTURE', /line 2.*reference/],
    [
      '<array objectID="1"><object objectREF="1">\n<null field="a"/></object></array>',
      'BAD_STRUCTURE',
      /line 2/,
    ],
    ['', 'END_OF_DATA', /no value left/],
  ]) {
    unreadable(archive(values), {}, code, message);
  }
  unreadable(stringify([1, 2]).slice(0, -20), {}, 'MALFORMED_XML', /line 1/);
  unreadable(stringify(1).replace('format="1"', 'format="2"'), {}, 'NEWER_FORMAT');
});

test("the attributes of other people's elements mean nothing", () => {
  assert.deepEqual(
    parse(archive('<array><x:y xmlns:x="urn:x" custom="mine" field="a" escaped="no"/><null/></array>')),
    [null],
  );
});

test('an edit that no constructor can close is an error', () => {
  const xml = archive('<object objectID="1" class="Point"><object field="x" objectREF="1"/></object>');
  unreadable(xml, { registry }, 'UNCLOSABLE_CYCLE');
});

test('a failed read gives nothing, and can be tried again', () => {
  const known = new Registry();
  const reader = new XmlReader(stringify({ first: [], entity: new Entity() }, { registry }), {
    registry: known,
  });
  fails(() => reader.readObject(), 'UNKNOWN_CLASS');
  fails(() => reader.query('//array/..'), 'UNKNOWN_CLASS');
  fails(() => reader.readInt(), 'WRONG_TYPE');
  known.register(Entity, { name: 'bank.Entity' });
  fails(
    () => reader.readObject(Entity),
    'WRONG_TYPE',
    /an instance of Entity, but found an instance of Object/,
  );
  assert.deepEqual(reader.readObject(), { first: [], entity: new Entity() });
  fails(() => reader.readField('none'), 'MISSING_FIELD');
  assert.equal(reader.readField('none', undefined), undefined);
  fails(() => reader.defaultRead(), 'HOOK_MISUSE');
});

test('query gives the objects that readObject gives, before it and after', () => {
  const accounts = [7, 8].map((id) => Object.assign(new Account(), { id }));
  const reader = new XmlReader(writerOf(accounts, { registry }).getDocument(), { registry });
  const found = reader.query("//*[@class='bank.Account'][field('id') = $id]", { id: 8 });
  assert.equal(found.length, 1);
  assert.equal(reader.readObject()[1], found[0]);
  assert.deepEqual(reader.query("field(//*[@class], 'id')"), [7, 8]);
});

test('query reads its objects though others cannot be read', () => {
  const reader = new XmlReader(archive('<array><object class="Gone"/><date>2020-01-01</date></array>'));
  assert.deepEqual(reader.query('//date'), [new Date('2020-01-01')]);
});

test('with onError a field that fails is left out, an item is undefined, and each is told once', () => {
  const errors = [];
  const xml = archive(
    '<object><number field="a">x</number><array field="list"><object objectID="1" class="Gone"/><number>1</number></array>' +
      '<object field="again" objectREF="1"/><object field="entity" class="bank.Entity"><date field="id"/></object>' +
      '<map field="map"><entry><int>x</int><null/></entry><entry><null/><int>x</int></entry></map></object>',
  );
  assert.deepEqual(parse(xml, { registry, onError: ({ path }) => errors.push(path) }), {
    list: [undefined, 1],
    entity: new Entity(),
    map: new Map([[null, undefined]]),
  });
  assert.deepEqual(errors, ['a', 'list[0]', 'entity.id', 'map.keys()[0]', 'map.values()[1]']);
});

test('with onError an object that fails half-way is held by nothing', () => {
  class Fragile {
    readXml(input) {
      input.defaultRead();
      throw new Error('broken');
    }
  }
  const fragile = new Fragile();
  fragile.part = { owner: fragile, n: 1 };
  const errors = [];
  const options = { registry: new Registry().register(Fragile), onError: (error) => errors.push(error) };
  assert.deepEqual(parse(stringify([fragile, fragile.part], options), options), [undefined, { n: 1 }]);
  assert.equal(errors.length, 1);
});

test('a seed stands for an equal object at every mention', () => {
  class Unit {
    name = '';
    note = '';
    equals(other) {
      return this.name === other.name;
    }
  }
  const options = {
    registry: new Registry().register(Unit).register(Point, { constructorFields: ['x', 'y'] }),
  };
  const ring = () => {
    const head = { name: 'ring' };
    return Object.assign(head, { next: { head } });
  };
  const seeds = [Object.assign(new Unit(), { name: 'm' }), new Point(1, 2), ring()];
  const unit = Object.assign(new Unit(), { name: 'm', note: 'differs' });
  const copy = parse(stringify([unit, new Point(1, 2), ring(), unit, new Point(2, 1)], options), {
    ...options,
    seeds,
  });
  assert.deepEqual(
    copy.map((value) => seeds.indexOf(value)),
    [0, 1, 2, 0, -1],
  );
});

class Editor {
  title = 'untitled';
  tabs = [];
  socket = null;
  #zoom = 1;
  get zoom() {
    return this.#zoom;
  }
  set zoom(zoom) {
    this.#zoom = zoom;
  }
}
const editing = { registry: new Registry().register(Editor, { transient: ['socket'], accessors: true }) };

test('readInto restores a live object, and references to the root lead to it', () => {
  const saved = Object.assign(new Editor(), { zoom: 2 });
  saved.tabs.push({ editor: saved });
  const live = Object.assign(new Editor(), { title: 'changed', stray: 1, socket: 'open' });
  assert.equal(
    new XmlReader(stringify(saved, { ...editing, omitDefaults: true }), editing).readInto(live),
    live,
  );
  assert.equal(live.tabs[0].editor, live);
  assert.deepEqual([live.title, live.zoom, live.socket, 'stray' in live], ['untitled', 2, 'open', false]);
});

test('readInto restores collections and other built-ins', () => {
  for (const [live, saved] of [
    [[1, 2, 3], [4]],
    [new Map([[1, 2]]), new Map([[3, 4]])],
    [new Set([1]), new Set([2])],
    [{ a: 1 }, { b: 2 }],
    [new Date(1), new Date(2)],
    [Uint8Array.of(1), Uint8Array.of(2)],
    [new Error('a', { cause: 1 }), new Error('b')],
  ]) {
    new XmlReader(stringify(saved)).readInto(live);
    assert.deepEqual(live, saved);
  }
});

test('a failed readInto leaves the object as it was', () => {
  const live = Object.assign(new Editor(), { title: 'mine', zoom: 3, stray: 1 });
  const { tabs } = live;
  const xml = stringify(Object.assign(new Editor(), { zoom: 2, late: 5 }), editing);
  fails(() => new XmlReader(xml.replace('>2<', '>x<'), editing).readInto(live), 'BAD_LITERAL');
  assert.deepEqual([{ ...live }, live.zoom], [{ title: 'mine', tabs: [], socket: null, stray: 1 }, 3]);
  assert.equal(live.tabs, tabs);

  const map = new Map([[1, 2]]);
  fails(
    () => new XmlReader(archive('<map><entry><null/><null/></entry><entry/></map>')).readInto(map),
    'BAD_STRUCTURE',
  );
  assert.deepEqual(map, new Map([[1, 2]]));
  fails(() => new XmlReader(xml, editing).readInto({}), 'WRONG_TYPE', /Editor/);
  fails(
    () => new XmlReader(stringify(new Point(1, 2), { registry }), { registry }).readInto(new Point(0, 0)),
    'STATE_LOSS',
  );
});

test('what a hook writes counts when an object is compared with a seed', () => {
  const levels = new WeakMap();
  class Gauge {
    #unit;
    constructor(level = 0, unit = '') {
      levels.set(this, level);
      this.#unit = unit;
    }
    writeXml(out) {
      out.writeInt(levels.get(this));
      out.writeString(this.#unit);
    }
    readXml(input) {
      levels.set(this, input.readInt());
      this.#unit = input.readString();
    }
  }
  const seed = new Gauge(1, 'bar');
  const options = { registry: new Registry().register(Gauge), seeds: [seed] };
  const gauges = [new Gauge(1, 'bar'), new Gauge(2, 'bar'), new Gauge(1, 'psi')];
  assert.deepEqual(
    parse(stringify(gauges, options), options).map((gauge) => gauge === seed),
    [true, false, false],
  );
});

test("a seed's equals that throws on a cycle is an error with the line", () => {
  class Loop {
    self = this;
    equals() {
      throw new Error('no');
    }
  }
  const options = { registry: new Registry().register(Loop), seeds: [new Loop()] };
  const error = unreadable(stringify({ loop: new Loop() }, options), options, 'HOOK_FAILED');
  assert.equal(error.line, 1);
});

test('readInto refuses a frozen object or array', () => {
  fails(() => new XmlReader(stringify({ a: 1 })).readInto(Object.freeze({ a: 2 })), 'WRONG_TYPE', /frozen/);
  fails(() => new XmlReader(stringify([1])).readInto(Object.freeze([2])), 'WRONG_TYPE', /frozen/);
});

test('with onError, a live object whose own hook fails is as it was', () => {
  class Fussy {
    n = 1;
    readXml(input) {
      input.defaultRead();
      throw new Error('no');
    }
  }
  const codes = [];
  const options = { registry: new Registry().register(Fussy), onError: ({ code }) => codes.push(code) };
  const live = Object.assign(new Fussy(), { n: 7 });
  new XmlReader(stringify(new Fussy(), options), options).readInto(live);
  assert.deepEqual([live.n, codes], [7, ['HOOK_FAILED']]);
});

test.run();
