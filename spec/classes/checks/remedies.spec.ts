import assert from 'node:assert/strict';
import { test } from 'uvu';
import { parse, Registry, stringify, XmlArchiveError } from '../../../lib/index.js';
import { verify } from '../../../lib/node/index.js';

// Each row is a class that is refused or warned of. Each way out that its remedy names is then taken.

interface Attempt {
  /** Replaces the spec. */
  spec?: object;
  /** Methods to give the class. */
  methods?: object;
  /** Further options, or what to do to the registry. */
  options?: object;
  register?: (registry: Registry) => unknown;
}

interface Row extends Attempt {
  value: object;
  problem: RegExp;
  /** What must be the same in the copy. By default, the whole value. */
  view?: (value) => unknown;
  /** By the words in the remedy that name it. */
  ways: Record<string, Attempt>;
}

const hide = (object, key, value) => Object.defineProperty(object, key, { value, writable: true });

/** A delegate that saves what `take` gives, and makes the value again from that. */
const delegated = (type, take, make): Attempt => ({
  register: (registry) =>
    registry.delegate(type, {
      write: (value, out) => out.writeObject(take(value)),
      create: (input) => make(input.readObject()),
    }),
});

const ROWS: Record<string, () => Row> = {
  'an unregistered class'() {
    class Point {
      x = 1;
    }
    return {
      value: new Point(),
      register() {},
      problem: /not registered/,
      ways: {
        'registry.register(Point)': { register: (registry) => registry.register(Point) },
        '`name`': { register: (registry) => registry.register(Point, { name: 'geo.Point' }) },
        delegate: delegated(
          Point,
          ({ x }) => x,
          () => new Point(),
        ),
      },
    };
  },
  'a class with no name'() {
    const [Nameless] = [
      class {
        x = 1;
      },
    ];
    return {
      value: new Nameless(),
      register() {},
      problem: /no registered or named class/,
      ways: {
        '`name`': { register: (registry) => registry.register(Nameless, { name: 'Named' }) },
        delegate: {
          register: (registry) =>
            registry.delegate(Nameless, { name: 'Named', toText: () => '', fromText: () => new Nameless() }),
        },
      },
    };
  },
  'a function in a field'() {
    const log = () => {};
    class Job {
      log = log;
    }
    return {
      value: new Job(),
      problem: /a function cannot be saved/,
      ways: {
        '`transient`': { spec: { transient: ['log'] } },
        '`externals`': { options: { externals: { log } } },
        'registry.constant': { register: (registry) => registry.register(Job).constant('log', log) },
        delegate: delegated(
          Job,
          () => 0,
          () => new Job(),
        ),
      },
    };
  },
  "a function deep in a library's object"() {
    class Index {
      options = { split: (text) => text.split(' ') };
    }
    return {
      value: new Index(),
      problem: /a function cannot be saved/,
      view: ({ options }) => options.split('a b'),
      ways: {
        'give Index a delegate': delegated(
          Index,
          () => 0,
          () => new Index(),
        ),
      },
    };
  },
  "a platform's object in a field"() {
    const format = new Intl.NumberFormat('de');
    class Price {
      format = format;
    }
    return {
      value: new Price(),
      problem: /belongs to the platform/,
      view: (price) => price.format.format(1.5),
      ways: {
        '`transient`': { spec: { transient: ['format'] } },
        '`externals`': { options: { externals: { format } } },
        'its class a delegate': {
          register: (registry) =>
            registry.register(Price).delegate(Intl.NumberFormat, {
              toText: (one) => one.resolvedOptions().locale,
              fromText: (locale) => new Intl.NumberFormat(locale),
            }),
        },
      },
    };
  },
  'a property that no class lists'() {
    class Page {
      a = 1;
      b = 2;
    }
    return {
      value: new Page(),
      spec: { fields: ['a'] },
      problem: /lists the property "b"/,
      ways: {
        '`fields`': { spec: { fields: ['a', 'b'] } },
        '`transient`': { spec: { fields: ['a'], transient: ['b'] } },
      },
    };
  },
  'a base with a hook and no fields'() {
    class Base {
      a = 1;
      readXml(input) {
        input.defaultRead();
      }
    }
    class Derived extends Base {}
    const withBase = (spec) => (registry) => registry.register(Base, spec).register(Derived);
    return {
      value: new Derived(),
      register: withBase({}),
      problem: /cannot know which are its own/,
      ways: { '`fields` of Base': { register: withBase({ fields: ['a'] }) } },
    };
  },
  'a hook without its partner'() {
    class Color {
      hex = 'fff';
      marshal() {
        return this.hex;
      }
    }
    return {
      value: new Color(),
      problem: /no unmarshal/,
      ways: {
        'Add unmarshal': {
          methods: {
            unmarshal(hex) {
              this.hex = hex;
            },
          },
        },
        delegate: delegated(
          Color,
          ({ hex }) => hex,
          (hex) => Object.assign(new Color(), { hex }),
        ),
      },
    };
  },
  "a hook that calls a registered base's"() {
    class Base {
      writeXml(out) {
        out.defaultWrite();
      }
    }
    class Derived extends Base {
      a = 1;
      writeXml(out) {
        super.writeXml(out);
      }
    }
    return {
      value: new Derived(),
      register: (registry) => registry.register(Base, { fields: [] }).register(Derived),
      problem: /calls super/,
      ways: { 'Do not call super': { methods: { writeXml: (out) => out.defaultWrite() } } },
    };
  },
  "a hook that skips the constructor's fields"() {
    class Id {
      constructor(n) {
        this.n = n;
        Object.freeze(this);
      }
      writeXml() {}
      readXml() {}
    }
    return {
      value: new Id(1),
      spec: { constructorFields: ['n'] },
      problem: /skips the default data/,
      ways: { 'defaultWrite()': { methods: { writeXml: (out) => out.defaultWrite() } } },
    };
  },
  'a private field'() {
    class Counter {
      #n;
      constructor(n = 0) {
        this.#n = n;
      }
      get n() {
        return this.#n;
      }
      set n(n) {
        this.#n = n;
      }
    }
    return {
      value: new Counter(5),
      problem: /#private fields \(#n\)/,
      view: ({ n }) => n,
      ways: {
        'writeXml and readXml': {
          methods: {
            writeXml(out) {
              out.writeInt(this.n);
            },
            readXml(input) {
              this.n = input.readInt();
            },
          },
        },
        '`accessors`': { spec: { accessors: ['n'] } },
        '`constructorFields`': { spec: { constructorFields: ['n'] } },
        delegate: delegated(
          Counter,
          ({ n }) => n,
          (n) => new Counter(n),
        ),
      },
    };
  },
  'a private cache'() {
    class Page {
      n = 1;
      #cache = new Map();
      size() {
        return this.#cache.size;
      }
    }
    return {
      value: new Page(),
      problem: /#cache/,
      ways: { '`transient`': { spec: { transient: ['#cache'] } } },
    };
  },
  'an accessor with no setter'() {
    class Tag {
      #name;
      constructor(name = '') {
        this.#name = name;
      }
      get name() {
        return this.#name;
      }
    }
    return {
      value: new Tag('a'),
      spec: { accessors: ['name'] },
      problem: /lacks its getter or its setter/,
      view: ({ name }) => name,
      ways: {
        '`constructorFields`': { spec: { accessors: ['name'], constructorFields: ['name'] } },
        delegate: delegated(
          Tag,
          ({ name }) => name,
          (name) => new Tag(name),
        ),
      },
    };
  },
  'a constructor field that has no getter'() {
    class Secret {
      #text;
      constructor(text) {
        this.#text = text;
      }
      reveal() {
        return this.#text;
      }
    }
    return {
      value: new Secret('a'),
      spec: { constructorFields: ['text'] },
      problem: /no such property/,
      view: (secret) => secret.reveal(),
      ways: {
        getter: {
          methods: {
            get text() {
              return this.reveal();
            },
          },
        },
        delegate: delegated(
          Secret,
          (secret) => secret.reveal(),
          (text) => new Secret(text),
        ),
      },
    };
  },
  'a constructor field that is transient'() {
    class Link {
      constructor(href) {
        this.href = href;
      }
    }
    return {
      value: new Link('a'),
      spec: { constructorFields: ['href'], transient: ['href'] },
      problem: /never saved/,
      ways: {
        'Save them': { spec: { constructorFields: ['href'] } },
        '`create`': { spec: { transient: ['href'], create: () => new Link('a') } },
      },
    };
  },
  'private methods and no constructor'() {
    class Greeter {
      constructor(name) {
        this.name = name;
      }
      #greet() {
        return this.name;
      }
      greet() {
        return this.#greet();
      }
    }
    return {
      value: new Greeter('a'),
      problem: /lack its #private members/,
      view: (greeter) => greeter.greet(),
      ways: constructed(Greeter, 'name'),
    };
  },
  'a transient field and no constructor'() {
    class Page {
      cache = [];
      constructor(name) {
        this.name = name;
      }
    }
    const transient = ['cache'];
    return {
      value: new Page('a'),
      spec: { transient },
      problem: /lack its transient cache/,
      view: ({ name }) => name,
      ways: {
        ...constructed(Page, 'name', { transient }),
        "`create: 'blank'`": { spec: { transient, create: 'blank' } },
      },
    };
  },
  'a constructor that throws without arguments'() {
    class User {
      constructor(name = '') {
        if (!name) throw new Error('no name');
        this.name = name;
      }
    }
    const { "`create: 'new'`": _, ...ways } = constructed(User, 'name');
    return {
      value: new User('a'),
      problem: /which throws/,
      ways: { ...ways, "`create: 'blank'`": { spec: { create: 'blank' } } },
    };
  },
  'a constructor that freezes, and would run': () =>
    frozen(
      class Money {
        constructor(cents = 0) {
          this.cents = cents;
          Object.freeze(this);
        }
      },
    ),
  'a constructor that freezes, and would not run': () =>
    frozen(
      class Money {
        constructor(cents) {
          this.cents = cents;
          Object.freeze(this);
        }
      },
    ),
  'constructor fields in the wrong order'() {
    class Span {
      constructor(from, to) {
        this.from = from;
        this.to = to;
        Object.freeze(this);
      }
    }
    return {
      value: new Span(1, 2),
      spec: { constructorFields: ['to', 'from'] },
      problem: /makes another/,
      ways: {
        order: { spec: { constructorFields: ['from', 'to'] } },
        factory: { spec: { create: ({ from, to }) => new Span(from, to) } },
        delegate: delegated(Span, Object.values, (ends) => new Span(...ends)),
      },
    };
  },
  'a frozen array'() {
    class Tuple extends Array {
      constructor(...items) {
        super();
        this.push(...items);
        Object.freeze(this);
      }
    }
    return {
      value: new Tuple(1, 2),
      problem: /freezes it before/,
      ways: {
        delegate: delegated(
          Tuple,
          (tuple) => [...tuple],
          (items) => new Tuple(...items),
        ),
      },
    };
  },
  'a typed array with a constructor of its own'() {
    class Vector extends Float32Array {
      constructor() {
        super(3);
      }
    }
    return {
      value: new Vector().fill(2),
      spec: { create: 'new' },
      problem: /cannot be put in/,
      ways: {
        "`create: 'blank'`": { spec: { create: 'blank' } },
        delegate: delegated(
          Vector,
          (vector) => [...vector],
          (items) => Object.assign(new Vector(), items),
        ),
      },
    };
  },
  'a URL with a whole-object hook'() {
    class Link extends URL {
      marshal() {
        return this.href;
      }
      unmarshal() {}
    }
    return {
      value: new Link('https://example.org/'),
      problem: /no URL can be made/,
      view: String,
      ways: { delegate: delegated(Link, String, (href) => new Link(href)) },
    };
  },
  'a field that has a former name'() {
    class Page {
      title = 'a';
    }
    return {
      value: new Page(),
      spec: { fieldAliases: { title: 'heading' } },
      problem: /would be read as "heading"/,
      ways: { '`fieldAliases`': { spec: {} } },
    };
  },
  'a cycle through a constructor'() {
    class Peer {
      constructor(peer) {
        this.peer = peer;
      }
    }
    const value = new Peer();
    value.peer = value;
    return {
      value,
      spec: { constructorFields: ['peer'] },
      problem: /lead back to it/,
      ways: { 'out of the constructor': { spec: { constructorFields: [] } } },
    };
  },
  'a cycle through a delegate'() {
    class Box {}
    const value = new Box();
    value.content = value;
    const write = (box, out) => out.writeObject(box.content);
    const fill = (box, input) => Object.assign(box, { content: input.readObject() });
    return {
      value,
      register: (registry) => registry.delegate(Box, { write, create: (input) => fill(new Box(), input) }),
      problem: /lead back to it/,
      ways: {
        '`fill`': {
          register: (registry) => registry.delegate(Box, { write, create: () => new Box(), fill }),
        },
      },
    };
  },
  'a hidden property'() {
    class Vault {
      open = 1;
      constructor() {
        hide(this, 'secret', '');
      }
    }
    return {
      value: Object.assign(new Vault(), { secret: 'a' }),
      problem: /hidden or symbol-keyed/,
      view: ({ secret }) => secret,
      ways: {
        '`fields`': { spec: { fields: ['open', 'secret'] } },
        'writeXml and readXml': {
          methods: {
            writeXml(out) {
              out.defaultWrite();
              out.writeString(this.secret);
            },
            readXml(input) {
              input.defaultRead();
              this.secret = input.readString();
            },
          },
        },
        delegate: delegated(
          Vault,
          ({ secret }) => secret,
          (secret) => Object.assign(new Vault(), { secret }),
        ),
      },
    };
  },
  'a hidden cache and no constructor'() {
    class Page {
      constructor(name) {
        this.name = name;
        hide(this, 'cache', []);
      }
    }
    return {
      value: new Page('a'),
      problem: /hidden or symbol-keyed/,
      ways: { '`transient`, and say how to `create` it': { spec: { transient: ['cache'], create: 'new' } } },
    };
  },
  'a symbol that its library does not export'() {
    class Page {
      constructor(name) {
        this.name = name;
        this[Symbol('cache')] = [];
      }
    }
    return {
      value: new Page('a'),
      problem: /Symbol\(cache\)/,
      view: ({ name }) => name,
      ways: { 'as they are spelt here': { spec: { transient: ['Symbol(cache)'] } } },
    };
  },
  'own accessors and no constructor'() {
    class Cell {
      constructor(content) {
        const set = (next) => {
          content = next;
        };
        Object.defineProperty(this, 'content', { get: () => content, set, enumerable: true });
      }
    }
    return {
      value: new Cell('a'),
      problem: /own getters and setters/,
      view: (cell) => [cell.content, 'get' in Object.getOwnPropertyDescriptor(cell, 'content')],
      ways: constructed(Cell, 'content'),
    };
  },
  'an inherited hook'() {
    class Shape {
      x = 0;
      marshal() {
        return `${this.x}`;
      }
      unmarshal(text) {
        this.x = Number(text);
      }
    }
    class Circle extends Shape {
      radius = 0;
    }
    return {
      value: Object.assign(new Circle(), { radius: 5 }),
      problem: /inherits marshal/,
      ways: {
        'its own marshal': {
          methods: {
            marshal() {
              return JSON.stringify(this);
            },
            unmarshal(text) {
              Object.assign(this, JSON.parse(text));
            },
          },
        },
        delegate: delegated(
          Circle,
          (circle) => ({ ...circle }),
          (fields) => Object.assign(new Circle(), fields),
        ),
      },
    };
  },
  'an inherited hook, and a field that is no state'() {
    class Shape {
      marshal() {
        return '';
      }
      unmarshal() {}
    }
    class Circle extends Shape {
      kind = 'circle';
    }
    return {
      value: new Circle(),
      problem: /inherits marshal/,
      ways: { '`transient`': { spec: { transient: ['kind'] } } },
    };
  },
  'an inherited delegate'() {
    class Shape {}
    class Circle extends Shape {
      radius = 0;
    }
    const ofShape = (registry) =>
      registry
        .register(Circle)
        .delegate(Shape, { subclasses: true, toText: (_shape) => '', fromText: () => new Circle() });
    const own = delegated(
      Circle,
      (circle) => ({ ...circle }),
      (fields) => Object.assign(new Circle(), fields),
    );
    return {
      value: Object.assign(new Circle(), { radius: 5 }),
      register: ofShape,
      problem: /inherits the delegate/,
      ways: { 'a delegate of its own': { register: (registry) => own.register(ofShape(registry)) } },
    };
  },
  'a setter that changes the saved value'() {
    class Dial {
      #n = 0;
      get n() {
        return this.#n;
      }
      set n(n) {
        this.#n = Math.min(n, 10);
      }
      force(n) {
        this.#n = n;
        return this;
      }
    }
    return {
      value: new Dial().force(50),
      spec: { accessors: true },
      problem: /does not keep/,
      view: ({ n }) => n,
      ways: {
        delegate: delegated(
          Dial,
          ({ n }) => n,
          (n) => new Dial().force(n),
        ),
        'keep every value': {
          methods: Object.defineProperty({}, 'n', {
            set(n) {
              this.force(n);
            },
            get: Object.getOwnPropertyDescriptor(Dial.prototype, 'n').get,
            configurable: true,
          }),
        },
      },
    };
  },
  'a factory that leaves a read-only field otherwise'() {
    class Id {
      constructor(n) {
        this.n = n;
        Object.freeze(this);
      }
    }
    return {
      value: new Id(1),
      spec: { create: () => new Id(0) },
      problem: /read-only/,
      ways: {
        '`constructorFields`': { spec: { constructorFields: ['n'] } },
        '`create`': { spec: { create: ({ n }) => new Id(n) } },
        delegate: delegated(
          Id,
          ({ n }) => n,
          (n) => new Id(n),
        ),
      },
    };
  },
  'a misspelt name'() {
    class User {
      password = '';
    }
    return {
      value: new User(),
      spec: { transient: ['pasword'] },
      problem: /"pasword"/,
      ways: { Correct: { spec: { transient: ['password'] } }, 'take it out': { spec: {} } },
    };
  },
  'more depth than the limit'() {
    class Nest {
      inner = [[1]];
    }
    return {
      value: new Nest(),
      options: { limits: { depth: 4 } },
      problem: /nesting/,
      ways: { 'raise `limits.depth`': { options: { limits: { depth: 5 } } } },
    };
  },
};

/** The ways to have a constructor with one parameter run. */
function constructed(Type, field: string, spec = {}): Record<string, Attempt> {
  return {
    '`constructorFields`': { spec: { ...spec, constructorFields: [field] } },
    factory: { spec: { ...spec, create: (fields) => new Type(fields[field]) } },
    "`create: 'new'`": { spec: { ...spec, create: 'new' } },
    delegate: delegated(
      Type,
      (value) => value[field],
      (given) => new Type(given),
    ),
  };
}

function frozen(Money): Row {
  const { "`create: 'new'`": _, ...ways } = constructed(Money, 'cents');
  return {
    value: new Money(5),
    problem: /freezes|frozen/,
    view: (money) => [money, Object.isFrozen(money)],
    ways,
  };
}

/** Saves and loads the row's value. A warning is thrown as an error is. */
function attempt({ value }: Row, { spec, methods = {}, options, register }: Attempt) {
  Object.defineProperties(value.constructor.prototype, Object.getOwnPropertyDescriptors(methods));
  const registry = new Registry();
  if (register) register(registry);
  else registry.register(value.constructor, spec);
  const all = {
    ...options,
    registry,
    onWarning: (warning) => {
      throw warning;
    },
  };
  return { copy: parse(stringify(value, all), all), problems: verify(value, all) };
}

for (const [name, makeRow] of Object.entries(ROWS)) {
  test(`the remedy works for ${name}`, () => {
    for (const words of Object.keys(makeRow().ways)) {
      const row = makeRow();
      const { value, view = (whole) => whole } = row;
      assert.throws(
        () => attempt(row, row),
        (error) => {
          assert.ok(error instanceof XmlArchiveError, error);
          assert.match(error.problem, row.problem);
          assert.ok(error.remedy.includes(words), `"${error.remedy}" does not say ${words}`);
          return true;
        },
      );
      const { copy, problems } = attempt(row, { ...row, ...row.ways[words] });
      assert.deepEqual([view(copy), problems.map(({ message }) => message)], [view(value), []], words);
    }
  });
}

test('the remedies of reading work', () => {
  class Page {
    title = 'a';
  }
  const [order, db] = [() => 0, new WeakMap()];
  const full = {
    registry: new Registry().register(Page, { suid: 1 }).constant('order', order),
    externals: { db },
  };
  const value = [new Page(), order, db];
  const xml = stringify(value, full);
  const options = { registry: new Registry() };
  for (const [words, follow] of [
    [/register/i, () => options.registry.register(Page, { suid: 2 })],
    [
      /`migrations`/,
      () => options.registry.register(Page, { suid: 2, migrations: { 1: (fields) => fields } }),
    ],
    [/registry\.constant\("order"/, () => options.registry.constant('order', order)],
    [/externals/, () => Object.assign(options, { externals: { db } })],
  ]) {
    assert.throws(() => parse(xml, options), { remedy: words });
    follow();
  }
  assert.deepEqual(parse(xml, options), value);
});

test.run();
