import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import Graph from 'graphology';
import { immerable } from 'immer';
import { $mobx, makeAutoObservable } from 'mobx';
import { test } from 'uvu';
import { reactive, toRaw } from 'vue';
import { Registry, stringify, XmlWriter } from '../../../lib/index.js';
import { comesBack } from '../../support/round-trip.js';
import { warningsOf } from '../../support/warnings.js';

const withSpec = (type, spec?) => ({ registry: new Registry().register(type, spec) });
const hide = (object, key, value) => Object.defineProperty(object, key, { value, writable: true });
const problemsOf = (value, options) => warningsOf(value, options).map(({ problem }) => problem);

function assertWarns(value, options, problem: RegExp): void {
  const problems = problemsOf(value, options);
  assert.equal(problems.length, 1, problems.join('\n'));
  assert.match(problems[0], problem);
}

test('hidden and symbol-keyed properties are warned of, at the first instance that has one', () => {
  class Note {
    text = '';
  }
  const notes = Array.from({ length: 100 }, () => new Note());
  const options = withSpec(Note);
  assert.deepEqual(problemsOf(notes, options), []);
  for (const note of notes.slice(77)) hide(note, 'draft', 'x');
  const [warning, ...others] = warningsOf({ notes }, options);
  assert.deepEqual([warning.code, warning.path, others], ['STATE_LOSS', 'notes[77]', []]);
  assertWarns(
    [new Note(), Object.assign(new Note(), { [Symbol('mark')]: 1 })],
    withSpec(Note),
    /Symbol\(mark\)/,
  );
  assertWarns(Object.defineProperty(new Note(), 'text', { enumerable: false }), options, /saved: text$/);
  assertWarns(new Graph(), withSpec(Graph, { create: 'new' }), /_nodes, _edges/);
});

test('an instance is warned of though it is the only one of many with such a property', () => {
  class Note {
    text = '';
    constructor() {
      hide(this, 'render', () => this.text);
    }
  }
  const options = withSpec(Note);
  for (const change of [
    (note) => Object.assign(note, { [Symbol('mark')]: 1 }),
    (note) => Object.defineProperty(note, 'text', { enumerable: false }),
    (note) => Object.assign(note, { render: 'state' }),
  ]) {
    const notes = Array.from({ length: 50 }, () => new Note());
    assert.deepEqual(problemsOf(notes, options), []);
    change(notes[37]);
    assert.deepEqual(
      warningsOf(notes, options).map(({ path }) => path),
      ['[37]'],
    );
  }
});

test('subclasses of built-ins are warned of only for what the class has added', () => {
  for (const [Base, ...given] of [
    [Array, 1, 2],
    [Uint8Array, 2],
    [RegExp, 'x'],
    [String, 'ab'],
    [Error, 'x', { cause: 1 }],
    [Map],
    [Date, 0],
    [EventTarget],
  ]) {
    class Derived extends Base {}
    const value = new Derived(...given);
    assert.deepEqual(problemsOf(value, withSpec(Derived)), [], Base.name);
    assertWarns(hide(value, 'extra', 1), withSpec(Derived), /saved: extra$/);
  }
});

test('ordinary objects are not warned of', () => {
  class Button extends EventEmitter {
    label = '';
    constructor() {
      super();
      hide(this, 'click', this.click.bind(this));
    }
    click() {}
  }
  const options = withSpec(Button, { create: 'new', transient: ['_events', '_eventsCount'] });
  assert.deepEqual(problemsOf([new Button(), hide({}, 'a', 1), new TypeError('x'), /x/], options), []);
  for (const unwrap of [undefined, toRaw])
    assert.deepEqual(problemsOf(reactive({ button: new Button() }), { ...options, unwrap }), []);
});

test("Immer's mark is warned of only where no constructor sets it again", () => {
  class Todo {
    [immerable] = true;
    [Symbol.toStringTag] = 'Todo';
  }
  assert.deepEqual(problemsOf(new Todo(), withSpec(Todo)), []);
  assertWarns(new Todo(), withSpec(Todo, { create: 'blank' }), /immer-draftable/);
});

test('a saved accessor accounts for the property behind it', () => {
  const celsius = Symbol('celsius');
  class Sensor {
    [celsius] = 0;
    get degrees() {
      return this[celsius];
    }
    set degrees(degrees) {
      this[celsius] = degrees;
    }
  }
  assertWarns(new Sensor(), withSpec(Sensor), /Symbol\(celsius\)/);
  assert.deepEqual(problemsOf(new Sensor(), withSpec(Sensor, { accessors: true })), []);
});

test('a hook accounts for the hidden properties that it can get to', () => {
  const problemsWith = (hooks) => {
    class Shelf {
      rebuild() {
        this.index = [];
      }
    }
    Object.assign(Shelf.prototype, hooks);
    return problemsOf(hide(new Shelf(), 'index', []), withSpec(Shelf)).length;
  };
  assert.equal(
    problemsWith({
      afterXmlRead() {
        this.rebuild();
      },
    }),
    0,
  );
  assert.equal(
    problemsWith({
      afterXmlRead() {
        hide(this, 'index', []);
      },
    }),
    0,
  );
  assert.equal(problemsWith({ marshal: () => '', unmarshal() {} }), 0);
  assert.equal(
    problemsWith({
      afterXmlRead() {
        this.isLoaded = true;
      },
    }),
    1,
  );
  assert.equal(problemsWith({ writeXml: (out) => out.defaultWrite() }), 1);
});

test('a hidden property that `fields` lists is saved, and comes back hidden', () => {
  class Vault {
    open = 1;
    constructor() {
      hide(this, 'secret', 'initial');
    }
  }
  for (const create of ['new', 'blank']) {
    const options = withSpec(Vault, { create, fields: ['secret', 'open', 'late'] });
    const vaults = [Object.assign(new Vault(), { secret: 'a' }), hide(new Vault(), 'late', [2])];
    const copies = comesBack(vaults, { ...options, onWarning() {} });
    const view = (vault) => [Object.keys(vault), vault.secret, vault.late];
    assert.deepEqual(copies.map(view), vaults.map(view));
    assert.deepEqual(problemsOf(vaults, options), []);
  }
});

test('own accessors are warned of where no constructor or hook makes them again', () => {
  class Chore {
    done = false;
    constructor(label) {
      this.label = label;
      makeAutoObservable(this);
    }
    get title() {
      return this.label;
    }
    finish() {}
  }
  const [chore, transient] = [new Chore('a'), [$mobx]];
  assert.match(problemsOf(chore, withSpec(Chore, { transient })).join(), /plain values: done, label$/);
  assert.deepEqual(problemsOf(chore, withSpec(Chore, { transient, constructorFields: ['label'] })), []);
  Chore.prototype.afterXmlRead = function () {
    makeAutoObservable(this);
  };
  assert.deepEqual(problemsOf(chore, withSpec(Chore)), []);
});

test("a subclass's fields are warned of where an inherited hook cannot know of them", () => {
  const HOOKS = [
    {
      writeXmlExternal(out) {
        out.writeInt(this.x);
      },
      readXmlExternal() {},
    },
    {
      marshal() {
        return this.toString();
      },
      toString() {
        const { x } = this;
        return `${x}`;
      },
      unmarshal() {},
    },
    {
      writeReplace() {
        return [this.x];
      },
    },
  ];
  for (const hooks of HOOKS) {
    class Shape {
      x = 0;
      scratch = 0;
    }
    class Circle extends Shape {
      radius = 0;
    }
    class Dot extends Shape {
      x = 1;
    }
    Object.assign(Shape.prototype, hooks);
    for (const [base, derived] of [
      [{}, {}],
      [{ fields: ['x', 'scratch'] }, {}],
      [{}, { fields: ['radius'] }],
      [undefined, {}],
    ]) {
      const registry = new Registry().register(Circle, derived).register(Dot);
      if (base) registry.register(Shape, base);
      assertWarns(
        [new Dot(), new Circle()],
        { registry },
        /^Circle inherits \w+, which cannot know of its fields radius$/,
      );
    }
  }
});

test('so are fields that no class declares, at whichever instance has them', () => {
  class Shape {
    x = 0;
    writeReplace() {
      return this.x;
    }
  }
  class Circle extends Shape {}
  const options = { registry: new Registry().registerAll({ Shape, Circle }) };
  assert.deepEqual(problemsOf(new Circle(), options), []);
  assertWarns([new Circle(), Object.assign(new Circle(), { radius: 5 })], options, /its fields radius$/);
});

test('an archive that cannot be read warns of a misspelt name, and of nothing else', () => {
  class User {
    password = 'secret';
  }
  const options = { ...withSpec(User, { transient: ['pasword'] }), fullClassNameAsAttribute: false };
  assertWarns(hide(new User(), 'draft', 1), options, /"pasword"/);
});

test('a # before the name of a public property is a near miss', () => {
  class User {
    password = 'secret';
  }
  assertWarns(new User(), withSpec(User, { transient: ['#password'] }), /"#password".*is "password"/);
});

test('an inherited hook may take every field, or ask the subclass', () => {
  for (const marshal of [
    function () {
      return JSON.stringify(this);
    },
    function () {
      return this.describe();
    },
  ]) {
    class Shape {
      unmarshal() {}
    }
    class Circle extends Shape {
      radius = 0;
      describe() {
        return `${this.radius}`;
      }
    }
    Shape.prototype.marshal = marshal;
    assert.deepEqual(
      problemsOf(new Circle(), { registry: new Registry().registerAll({ Shape, Circle }) }),
      [],
    );
  }
});

test("a registered subclass's fields are warned of where its base's delegate cannot know of them", () => {
  class Shape {
    x = 0;
  }
  class Circle extends Shape {
    radius = 0;
  }
  const optionsWith = (toText) => ({
    registry: new Registry()
      .register(Circle)
      .delegate(Shape, { subclasses: true, toText, fromText: () => new Shape() }),
  });
  for (const toText of [(shape) => `${shape.x}`, (x) => x.x.toFixed()])
    assertWarns(new Circle(), optionsWith(toText), /inherits the delegate of Shape.* radius$/);
  for (const toText of [
    JSON.stringify,
    (shape) => JSON.stringify(shape),
    ({ ...all }) => JSON.stringify(all),
  ])
    assert.deepEqual(problemsOf(new Circle(), optionsWith(toText)), []);
});

test('a name in a spec that nearly is a property is warned of', () => {
  class User {
    password = '';
    line1 = '';
    tokens = [];
    logIn() {
      this.token = 't';
    }
  }
  for (const spec of [
    { transient: ['pasword'] },
    { transient: ['passWord'] },
    { constructorFields: ['passwrod'] },
    { fieldAliases: { pw: 'passwort' } },
  ]) {
    assertWarns(new User(), withSpec(User, spec), /but its property is "password"/);
  }
  for (const transient of [['cache'], ['line2'], ['token'], ['password', 'passwords']])
    assert.deepEqual(problemsOf(new User(), withSpec(User, { transient })), []);
});

test('the console hears of a class once, a listener in each call, and a listener may stop the write', () => {
  class Note {}
  const [note, options, printed] = [hide(new Note(), 'draft', 1), withSpec(Note), []];
  const { warn } = console;
  console.warn = (message) => printed.push(message);
  try {
    for (let round = 0; round < 2; round++) stringify(note, options);
  } finally {
    console.warn = warn;
  }
  assert.equal(printed.length, 1);

  const heard = [];
  const writer = new XmlWriter({ ...options, onWarning: (warning) => heard.push(warning) });
  for (let round = 0; round < 2; round++)
    writer.writeObject([hide(new Note(), 'draft', 1), hide(new Note(), 'draft', 1)]);
  assert.equal(heard.length, 2);

  const stop = new Error('stop');
  const onWarning = () => {
    throw stop;
  };
  assert.throws(
    () => stringify([note], { ...options, onWarning, onError() {} }),
    (error) => error === stop,
  );
});

test.run();
