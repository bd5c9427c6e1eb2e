import assert from 'node:assert/strict';
import { test } from 'uvu';
import { Registry, stringify } from '../../lib/index.js';
import { comesBack, refuses, valuesOf } from '../support/round-trip.js';
import { assertSameGraph } from '../support/same-graph.js';

const withSpec = (type, spec?) => ({ registry: new Registry().register(type, spec) });

test('private fields are saved through accessors, or refused', () => {
  class Counter {
    #n = 1;
    get n() {
      return this.#n;
    }
    set n(n) {
      this.#n = n;
    }
  }
  const counter = Object.assign(new Counter(), { n: 5 });
  refuses(counter, withSpec(Counter), 'STATE_LOSS', /#private fields \(#n\)/);
  for (const accessors of [true, ['n']])
    assert.equal(comesBack(counter, withSpec(Counter, { accessors })).n, 5);
  assert.equal(comesBack(counter, withSpec(Counter, { transient: ['#n'] })).n, 1);
});

test('a private field that changes, and that no saved accessor reaches, is refused', () => {
  class Meter {
    #unit = 'm';
    #digits = 2;
    #readings = [];
    get unit() {
      return this.#unit;
    }
    set unit(unit) {
      this.#unit = unit;
    }
    record(value) {
      this.#readings.push(value.toFixed(this.#digits));
    }
  }
  refuses(new Meter(), withSpec(Meter, { accessors: true }), 'STATE_LOSS', /\(#readings\)/);
  const meter = Object.assign(new Meter(), { unit: 'km' });
  assert.equal(comesBack(meter, withSpec(Meter, { fields: ['unit'], transient: ['#readings'] })).unit, 'km');
});

test('a class that reading could not construct or fill is refused', () => {
  class Guarded {
    constructor({ key } = {}) {
      if (!key) throw new Error('no key');
    }
  }
  class Tuple extends Array {
    constructor() {
      super();
      Object.freeze(this);
    }
  }
  class Silent {
    constructor(x) {
      this.x = x;
      Object.freeze(this);
    }
    writeXml() {}
    readXml() {}
  }
  refuses(new Guarded({ key: 1 }), withSpec(Guarded), 'STATE_LOSS', /new Guarded\(\), which throws: no key/);
  refuses(new Tuple(), withSpec(Tuple), 'STATE_LOSS', /freezes/);
  refuses(new Silent(1), withSpec(Silent, { constructorFields: ['x'] }), 'STATE_LOSS', /defaultWrite/);
});

test('a # in a string, and private methods, are no private fields', () => {
  class Swatch {
    color = '#fff';
    #shout() {
      return this.color.toUpperCase();
    }
    describe() {
      return this.#shout();
    }
  }
  assert.equal(comesBack(new Swatch(), withSpec(Swatch)).describe(), '#FFF');
});

test('a class whose constructor takes arguments comes back blank, unless that would lose something', () => {
  let constructed = 0;
  class User {
    constructor(name) {
      this.name = name;
      this.cache = constructed++;
    }
  }
  const user = new User('Ada');
  assert.deepEqual(comesBack(user, withSpec(User)), user);
  assert.equal(constructed, 1);
  refuses(user, withSpec(User, { transient: ['cache'] }), 'STATE_LOSS', /transient cache/);
  assert.deepEqual(
    { ...comesBack(user, withSpec(User, { transient: ['cache'], create: 'blank' })) },
    { name: 'Ada' },
  );
});

test('a class that freezes itself needs constructorFields or a factory', () => {
  class Money {
    constructor(cents = 0) {
      this.cents = cents;
      Object.freeze(this);
    }
  }
  refuses(new Money(5), withSpec(Money), 'STATE_LOSS', /constructorFields/);
  for (const spec of [{ constructorFields: ['cents'] }, { create: ({ cents }) => new Money(cents) }]) {
    const copy = comesBack(new Money(5), withSpec(Money, spec));
    assert.deepEqual([copy, Object.isFrozen(copy)], [new Money(5), true]);
  }
});

test('transient fields are fresh, and a saved null beats the initializer', () => {
  class Base {
    scratch = 'initial';
  }
  class Page extends Base {
    cache = new Map();
    owner = 'me';
  }
  const registry = new Registry()
    .register(Base, { transient: ['scratch'] })
    .register(Page, { transient: ['cache'] });
  const page = Object.assign(new Page(), { scratch: 'x', cache: new WeakMap(), owner: null });
  assert.doesNotMatch(stringify(page, { registry }), /scratch|cache/);
  assert.deepEqual(comesBack(page, { registry }), Object.assign(new Page(), { owner: null }));
});

test('a property belongs to the class that lists it, or else to the most derived that lists none', () => {
  class A {
    a = 1;
  }
  class Unregistered extends A {
    b = 2;
  }
  class C extends Unregistered {
    c = 3;
  }
  const xmlWith = (a, c) =>
    valuesOf(stringify(new C(), { registry: new Registry().register(A, a).register(C, c) }));
  const [a, b, c] = ['a', 'b', 'c'].map((name, index) => `<number field="${name}">${index + 1}</number>`);
  const object = (content) => `<object objectID="1" class="C">${content}</object>`;
  assert.equal(xmlWith({}, {}), object(a + b + c));
  assert.equal(xmlWith({}, { fields: ['c'] }), object(`<superclass name="A">${a}${b}</superclass>${c}`));
  assert.equal(
    xmlWith({ fields: 'infer' }, { fields: 'infer' }),
    object(`<superclass name="A">${a}</superclass>${b}${c}`),
  );
  const closed = new Registry().register(A, { fields: ['a'] }).register(C, { fields: ['c'] });
  assert.equal(refuses(new C(), { registry: closed }, 'UNOWNED_FIELD').path, 'b');
});

class Team {
  constructor(name, members) {
    this.name = name;
    this.members = members;
    this.size = members.length;
    Object.freeze(this);
  }
}
class Player {
  team = null;
  scores = new Map();
}
class HookedPlayer extends Player {
  readXml(input) {
    input.defaultRead();
  }
}

test('a cycle through a constructor closes, wherever it is entered', () => {
  for (const spec of [
    { constructorFields: ['name', 'members'] },
    { create: (saved) => new Team(saved.name, saved.members) },
  ]) {
    const registry = new Registry().register(Team, spec).registerAll({ Player, HookedPlayer });
    const team = new Team('a', [new Player(), new HookedPlayer()]);
    for (const player of team.members) Object.assign(player, { team }).scores.set(team, new Set([team]));
    for (const root of [team, ...team.members, team.members])
      assertSameGraph(comesBack(root, { registry }), root);
  }
});

test('a factory may leave the field that closes a cycle to be assigned', () => {
  class Peer {
    constructor(name) {
      this.name = name;
    }
  }
  const [a, b] = [new Peer('a'), new Peer('b')];
  Object.assign(a, { peer: b });
  Object.assign(b, { peer: a });
  assertSameGraph(comesBack(a, withSpec(Peer, { create: ({ name }) => new Peer(name) })), a);
  const greedy = ({ name, peer }) => Object.assign(new Peer(name), { peer });
  refuses(a, withSpec(Peer, { create: greedy }), 'UNCLOSABLE_CYCLE');
  refuses(a, withSpec(Peer, { constructorFields: ['name', 'peer'] }), 'UNCLOSABLE_CYCLE');
});

test('a constructor that copies a list sees all of it, wherever the cycle is entered', () => {
  class Roster {
    #names;
    constructor(players) {
      this.players = players;
      this.#names = players.map(({ name }) => name);
    }
    secrets() {
      return [this.#names.length];
    }
  }
  const players = [{ name: 'a' }, { name: 'b' }];
  const roster = new Roster(players);
  for (const player of players) player.roster = roster;
  for (const root of [roster, players[0], players]) {
    assertSameGraph(comesBack(root, withSpec(Roster, { constructorFields: ['players'] })), root);
  }
});

test('a field that waits for a constructor keeps its place, whatever its name', () => {
  const member = JSON.parse('{ "__proto__": 0, "toString": 0, "last": 0 }');
  const team = new Team('a', [member]);
  for (const key of ['__proto__', 'toString']) member[key] = team;
  assertSameGraph(comesBack(team, withSpec(Team, { constructorFields: ['name', 'members'] })), team);
});

test('a constructor whose default arguments do not suffice is refused', () => {
  class Named {
    constructor({ name } = {}) {
      this.name = name.trim();
    }
  }
  class Link {
    constructor(href = '') {
      this.url = new URL(href);
    }
  }
  const options = { registry: new Registry().registerAll({ Named, Link }) };
  refuses(new Named({ name: 'Ada' }), options, 'STATE_LOSS', /new Named\(\), which throws/);
  refuses(new Link('https://example.org/'), options, 'STATE_LOSS', /new Link\(\), which throws/);
});

test('constructorFields that would rebuild another immutable object are refused', () => {
  class Span {
    constructor(from, to) {
      this.from = from;
      this.to = to;
      Object.freeze(this);
    }
  }
  class Price {
    #cents;
    constructor(euros) {
      this.#cents = euros * 100;
    }
    get cents() {
      return this.#cents;
    }
  }
  const registry = new Registry()
    .register(Span, { constructorFields: ['to', 'from'] })
    .register(Price, { constructorFields: ['cents'] });
  refuses(new Span(1, 2), { registry }, 'STATE_LOSS', /makes another "to"/);
  refuses(new Price(2), { registry }, 'STATE_LOSS', /makes another "cents"/);
});

test('a deleted field stays deleted, however construction would bring it back', () => {
  class ByHelper {
    constructor() {
      this.reset();
    }
    reset() {
      this.gone = 1;
    }
  }
  class InBulk {
    constructor() {
      Object.assign(this, { gone: 1 });
    }
  }
  class Built {
    gone = 1;
    constructor(id) {
      this.id = id;
    }
  }
  const registry = new Registry()
    .registerAll({ ByHelper, InBulk })
    .register(Built, { constructorFields: ['id'] });
  for (const value of [new ByHelper(), new InBulk(), new Built(7)]) {
    delete value.gone;
    assertSameGraph(comesBack(value, { registry }), value);
  }
});

test('a constructor that is tried at save time leaves no trace in the graph', () => {
  class Branch {
    constructor(leaves) {
      this.leaves = leaves;
      this.count = leaves.length;
      for (const leaf of leaves) leaf.branch = this;
      Object.freeze(this);
    }
  }
  class Member {
    constructor(club) {
      this.club = club;
      club.members.add(this);
    }
  }
  const registry = new Registry()
    .register(Branch, { constructorFields: ['leaves'] })
    .register(Member, { constructorFields: ['club'] });
  const [branch, member] = [new Branch([{}]), new Member({ members: new Set() })];
  stringify([branch, member], { registry });
  assert.equal(branch.leaves[0].branch, branch);
  assert.equal(member.club.members.size, 1);
});

test('a setter or a hook that copies a list sees all of it, where the cycle is entered at the list', () => {
  class BySetter {
    #peers = [];
    get peers() {
      return this.#peers;
    }
    set peers(peers) {
      this.#peers = [...peers];
    }
  }
  class ByHook {
    peers = [];
    readXml(input) {
      input.defaultRead();
      this.peers = [...this.peers];
    }
  }
  const registry = new Registry().register(BySetter, { accessors: true }).register(ByHook);
  for (const holder of [new BySetter(), new ByHook()]) {
    holder.peers.push(holder, 1);
    const [copy] = comesBack(holder.peers, { registry });
    assert.deepEqual(copy.peers, [copy, 1]);
  }
});

test('a read-only field may hold an object that the constructor makes, but not one that all instances share', () => {
  const ORIGIN = { x: 0 };
  const withPosition = (initial) =>
    class Body {
      constructor(position = initial()) {
        Object.defineProperty(this, 'position', { value: position, enumerable: true });
      }
    };
  const [Own, Sharing] = [withPosition(() => ({ x: 0 })), withPosition(() => ORIGIN)];
  assert.deepEqual(comesBack(new Own({ x: 5 }), withSpec(Own)).position, { x: 5 });
  refuses(new Sharing({ x: 5 }), withSpec(Sharing), 'STATE_LOSS', /leaves "position" frozen or read-only/);
});

test.run();
