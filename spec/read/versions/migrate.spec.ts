import assert from 'node:assert/strict';
import { test } from 'uvu';
import { parse, Registry, stringify } from '../../../lib/index.js';
import { archive, unreadable } from '../../support/round-trip.js';

const toCents = { 1: (fields) => ({ ...fields, price: fields.price * 100 }) };
const plain = (values) => values.map((value) => ({ ...value }));
/** Registers a base class and its subclass under the names that all versions share. */
const family = (base, baseSpec, derived, derivedSpec = {}) => ({
  registry: new Registry()
    .register(base, { name: 'Product', ...baseSpec })
    .register(derived, { name: 'Book', ...derivedSpec }),
  onWarning: (warning) => assert.fail(warning.message),
});

class Product {
  price = 5;
}
class Book extends Product {
  isbn = 'x';
}

test("a base's migration gets its fields from the subclass's section, and leaves the subclass's own", () => {
  class Priced {}
  class Title extends Priced {}
  for (const values of [[new Book()], [new Product(), new Book()]]) {
    const xml = stringify(values, family(Product, {}, Book));
    for (const [fields, migrations, expected] of [
      [['price'], toCents, { price: 500 }],
      [['cents'], { 1: ({ price, ...rest }) => ({ ...rest, cents: price * 100 }) }, { cents: 500 }],
      [['cents'], { 1: ({ price }) => ({ cents: price * 100 }) }, { cents: 500 }],
      [[], { 1: (saved) => delete saved.price && saved }, {}],
    ]) {
      const copies = parse(xml, family(Priced, { fields, suid: 2, migrations }, Title));
      assert.deepEqual(plain(copies), [expected, { ...expected, isbn: 'x' }].slice(-values.length));
    }
  }
});

test("a subclass's migration runs after its base's, and gets a field that has moved down to it", () => {
  const addTax = { 1: (fields) => ({ ...fields, price: fields.price + 1 }) };
  const open = stringify(new Book(), family(Product, {}, Book));
  const both = family(Product, { fields: ['price'], suid: 2, migrations: toCents }, Book, {
    suid: 2,
    migrations: addTax,
  });
  assert.equal(parse(open, both).price, 501);
  const listed = stringify(new Book(), family(Product, { fields: ['price'] }, Book));
  assert.equal(
    parse(listed, family(Product, { fields: [] }, Book, { suid: 2, migrations: toCents })).price,
    500,
  );
});

test('no migration runs for a base class that an object did not have', () => {
  class Loose {
    isbn = 'x';
  }
  const xml = stringify([new Product(), new Loose()], family(Product, { fields: ['price'] }, Loose));
  let calls = 0;
  const migrations = { 1: (fields) => ++calls && toCents[1](fields) };
  const copies = parse(xml, family(Product, { fields: ['price'], suid: 2, migrations }, Book));
  assert.deepEqual([plain(copies), calls], [[{ price: 500 }, { price: 5, isbn: 'x' }], 1]);
});

/** A base class with whole-object hooks, and a subclass that inherits them. */
function withHooks(hooks) {
  class Base extends Product {}
  Object.assign(Base.prototype, hooks);
  return [Base, class extends Base {}];
}
const BY_ORDER = {
  writeXmlExternal(out) {
    out.writeInt(this.price);
  },
  readXmlExternal(input) {
    this.price = input.readInt();
  },
};
const BY_NAME = {
  writeXmlExternal(out) {
    out.writeField('price', this.price);
  },
  readXmlExternal(input) {
    this.price = input.readField('price');
  },
};
const BY_TEXT = {
  marshal() {
    return `${this.price}`;
  },
  unmarshal(text) {
    this.price = Number(text);
  },
};
const BY_VERSION = {
  ...BY_ORDER,
  readXmlExternal(input) {
    this.price = input.readInt() * (input.suid < 2 ? 100 : 1);
  },
};

test("a base's version applies to a subclass that inherits its whole-object hooks, once", () => {
  for (const [hooks, migrations] of [
    [BY_ORDER, toCents],
    [BY_NAME, toCents],
    [BY_TEXT, toCents],
    [BY_VERSION],
    [BY_VERSION, toCents],
  ]) {
    const [Base, Derived] = withHooks(hooks);
    const second = family(Base, { fields: ['price'], suid: 2, migrations }, Derived);
    for (const value of [new Base(), new Derived()]) {
      const copy = parse(stringify(value, family(Base, {}, Derived)), second);
      assert.deepEqual([copy.price, parse(stringify(copy, second), second).price], [500, 500]);
    }
  }
});

test('a migration renames a value that a whole-object hook wrote by name', () => {
  const [Base, Derived] = withHooks(BY_NAME);
  const xml = stringify(new Derived(), family(Base, {}, Derived));
  Base.prototype.readXmlExternal = function (input) {
    this.price = input.readField('cents');
  };
  const migrations = { 1: ({ price }) => ({ cents: price * 100 }) };
  assert.equal(parse(xml, family(Base, { suid: 2, migrations }, Derived)).price, 500);
});

test("a base's migration does not get a field that the subclass's hook never saved", () => {
  class Leaflet extends Book {
    writeXmlExternal(out) {
      out.writeString(this.isbn);
    }
    readXmlExternal(input) {
      this.isbn = input.readString();
    }
  }
  const xml = stringify(new Leaflet(), family(Product, {}, Leaflet));
  assert.equal(
    parse(xml, family(Product, { fields: ['price'], suid: 2, migrations: toCents }, Leaflet)).price,
    5,
  );
});

test("a base's version that no hook or migration can see is refused", () => {
  for (const hooks of [BY_ORDER, BY_TEXT]) {
    const [Base, Derived] = withHooks(hooks);
    const newer = stringify(new Derived(), family(Base, { suid: 3 }, Derived));
    unreadable(
      newer,
      family(Base, { suid: 2 }, Derived),
      'VERSION_MISMATCH',
      /Product was saved at version 3/,
    );
  }
  const [Base, Derived] = withHooks(BY_ORDER);
  Object.assign(Derived.prototype, BY_VERSION);
  const xml = stringify(new Derived(), family(Base, {}, Derived));
  unreadable(xml, family(Base, { suid: 2 }, Derived), 'VERSION_MISMATCH', /raise the `suid` of Book/);
  assert.equal(parse(xml, family(Base, { suid: 2 }, Derived, { suid: 2 })).price, 500);
});

test("where an archive has no row for the base, the hook sees the subclass's version", () => {
  const [Base, Derived] = withHooks(BY_VERSION);
  const xml = archive('<object class="Book" form="external"><int>5</int></object>', { Book: 1 });
  assert.equal(parse(xml, family(Base, { suid: 2 }, Derived)).price, 500);
});

test.run();
