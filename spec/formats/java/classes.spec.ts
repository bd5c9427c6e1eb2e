import assert from 'node:assert/strict';
import { suite } from 'uvu';
import { readJavaBeans, writeJavaBeans } from '../../../lib/formats/java/javabeans/index.js';
import { readUnidata, writeUnidata } from '../../../lib/formats/java/unidata/index.js';
import { type ObjectInput, type ObjectOutput, parse, Registry, stringify } from '../../../lib/index.js';
import { fails } from '../../support/failure.js';
import { assertSameGraph } from '../../support/same-graph.js';
import { additions, bean, compact, inJava } from './javabeans/samples.js';

const test = suite("registered classes in Java's formats");

class Item {
  id = 0;
  price = 0;
  tags: unknown[] = [];
  peer: unknown = null;
  cache = 'fresh';
  describe() {
    return 'an item';
  }
}
class Point {
  constructor(
    readonly x: number,
    readonly y: unknown,
  ) {
    Object.freeze(this);
  }
}
class Secret {
  #pin = 0;
  get pin() {
    return this.#pin;
  }
  set pin(pin) {
    this.#pin = pin;
  }
  secrets() {
    return [this.#pin];
  }
}
class Bag extends Map<string, number> {
  label = '';
}
class Node {
  next: unknown;
  constructor(readonly name: string) {}
}
const RED = { rgb: 0xff0000 };

const registry = new Registry()
  .register(Item, {
    name: 'a.Item',
    transient: ['cache'],
    aliases: ['old.Item'],
    fieldAliases: { cost: 'price' },
  })
  .register(Point, { name: 'a.Point', constructorFields: ['x', 'y'] })
  .register(Secret, { name: 'a.Secret', accessors: true })
  .register(Bag, { name: 'a.Bag' })
  .constant('a.Color.RED', RED)
  .delegate(URL, { name: 'java.net.URI', toText: String, fromText: (text) => new URL(text) })
  .delegate(Node, {
    name: 'a.Node',
    write(node, out) {
      out.writeString(node.name);
      out.writeField('next', node.next);
    },
    create: (input) => new Node(input.readString()),
    fill(node, input) {
      node.next = input.readField('next');
    },
  });

const item = (fields: Partial<Item> = {}) => Object.assign(new Item(), fields);
const written = (value: unknown, options = {}) => compact(writeJavaBeans([value], { registry, ...options }));
const readOne = <T = Item>(body: string, classes = registry) =>
  readJavaBeans(inJava(body), { registry: classes })[0] as T;

function copiesOf(value: unknown, options = { registry }): unknown[] {
  return [
    readJavaBeans(writeJavaBeans([value], options), options)[0],
    readUnidata(writeUnidata(value, options), options),
  ];
}

test('instances, accessors, constructors, constants and delegates come back', () => {
  const ring = new Node('ring');
  ring.next = ring;
  const first = item({ id: 1, tags: ['t', RED] });
  first.peer = item({ peer: first, tags: first.tags });
  const bag = Object.assign(new Bag([['k', 1]]), { label: 'b' });
  const graph = [
    first,
    new Point(1, first),
    Object.assign(new Secret(), { pin: 7 }),
    bag,
    new URL('urn:a'),
    ring,
  ];
  for (const copy of copiesOf(graph)) assertSameGraph(copy, graph);
  for (const copy of copiesOf(RED)) assert.equal(copy, RED);
});

test('defaults and transient properties are left out', () => {
  assert.equal(written(item({ cache: 'secret' })), '<object class="a.Item"/>');
  assert.equal(written(item({ id: 2 })), bean('a.Item', { id: '<int>2</int>' }));
  assert.equal(written(new Point(0, 'y')), '<object class="a.Point"><int>0</int><string>y</string></object>');
  assert.equal(readOne(bean('a.Item', { cache: '<string>stale</string>' })).cache, 'fresh');
});

test('a default stays where it is shared, where the file stated it, and where it is the time', () => {
  const owner = item();
  for (const copy of copiesOf([owner, owner.tags])) assertSameGraph(copy, [owner, owner.tags]);
  const stated = bean('a.Item', { id: '<int>0</int>' });
  assert.equal(written(readOne(stated)), stated);

  const now = Date.now();
  class Stamped {
    created = now;
  }
  assert.match(written(new Stamped(), { registry: new Registry().register(Stamped) }), /"created"/);
});

test('a number has the type that was read, that the options give, or that its like have', () => {
  const read = readOne(bean('a.Item', { id: '<long>1</long>', price: '<float>2.5</float>' }));
  assert.equal(read.id, 1);
  const archived = parse(stringify(read, { registry }), { registry }) as Item;
  archived.price = 3;
  assert.equal(written(archived), bean('a.Item', { id: '<long>1</long>', price: '<float>3.0</float>' }));
  assert.match(written([item({ price: 4 }), read]), /<float>4.0/);
  assert.match(written([item({ price: 4 }), item({ price: 0.5 })]), /<double>4.0/);
  assert.match(written(item({ price: 4 }), { types: { 'a.Item': { price: 'short' } } }), /<short>4/);
  assert.match(written(item({ id: 4 }), { publicFields: { 'a.Item': ['id'] } }), /"getField"><string>id/);
});

test("a getter's statements change what the class begins with, and only the changes are written", () => {
  class Shelf {
    books = ['first'];
    item = item({ id: 5 });
  }
  const classes = new Registry().register(Shelf).register(Item);
  const xml = bean('Shelf', {
    books: additions('<string>second</string>'),
    item: '<void property="id"><int>0</int></void>',
  });
  const shelf = readOne<Shelf>(xml, classes);
  assert.deepEqual([shelf.books, shelf.item], [['first', 'second'], item()]);
  assert.equal(written(shelf, { registry: classes }), xml);
  shelf.books.shift();
  assert.deepEqual(readOne<Shelf>(written(shelf, { registry: classes }), classes).books, ['second']);
});

test('former names are read, and what the class has no place for is kept', () => {
  const read = readOne(bean('old.Item', { cost: '<double>1</double>', describe: '<string>d</string>' }));
  assert.deepEqual([read, read.describe()], [item({ price: 1 }), 'an item']);
  assert.equal(
    written(read),
    bean('a.Item', { price: '<double>1.0</double>', describe: '<string>d</string>' }),
  );
});

test('a class that is made from its fields can be given them as properties, but not in a cycle', () => {
  assert.deepEqual(readOne(bean('a.Point', { y: '<int>2</int>', x: '<int>1</int>' })), new Point(1, 2));
  fails(
    () => readOne('<object class="a.Point" id="p"><void property="y"><object idref="p"/></void></object>'),
    'UNCLOSABLE_CYCLE',
  );
  fails(
    () => readOne(`<object class="a.Point">${'<null/>'.repeat(3)}</object>`),
    'BAD_STRUCTURE',
    /3 arguments/,
  );
  const holder = item();
  holder.peer = new Point(0, holder);
  assertSameGraph(copiesOf(holder)[0], holder);
  assert.equal(fails(() => written(holder.peer), 'UNCLOSABLE_CYCLE').path, '[0].y.peer');
});

test('stand-ins, marshal and the life cycle are honoured', () => {
  const log: string[] = [];
  class Code {
    text = '';
    marshal() {
      return this.text;
    }
    unmarshal(text: string) {
      this.text = text;
    }
    readResolve() {
      return Object.assign(new Live(), { text: this.text });
    }
  }
  class Live {
    text = 'live';
    writeReplace() {
      return Object.assign(new Code(), { text: this.text });
    }
  }
  class Holder {
    live = [new Live()];
    beforeXmlWrite() {
      log.push('write');
    }
    afterXmlRead(parent: unknown) {
      log.push(`read ${this.live.length} in ${Array.isArray(parent)}`);
    }
  }
  const holder = new Holder();
  holder.live.push(holder.live[0] as Live);
  const options = { registry: new Registry().registerAll({ Code, Live, Holder }) };
  for (const copy of copiesOf([holder], options)) assertSameGraph(copy, [holder]);
  assert.deepEqual(log, ['write', 'read 2 in true', 'write', 'read 2 in true']);
});

test('state that Java has no place for is refused', () => {
  class Account {
    #pin = 1;
    writeXml(out: ObjectOutput) {
      out.writeInt(this.#pin);
    }
    readXml(input: ObjectInput) {
      this.#pin = input.readInt();
    }
  }
  fails(
    () => written(new Account(), { registry: new Registry().register(Account) }),
    'STATE_LOSS',
    /delegate/,
  );
  fails(() => written(new Secret(), { registry: new Registry().register(Secret) }), 'STATE_LOSS', /#pin/);
});

test("a constructor's failure has the place of its element", () => {
  const error = fails(
    () => readOne('\n<object class="java.net.URI"><string>no url</string></object>'),
    'HOOK_FAILED',
  );
  assert.deepEqual([error.path, error.line], ['[0]', 2]);
});

test("so has a hook's, though it runs at the end", () => {
  class Late {
    afterXmlRead() {
      throw new Error('too late');
    }
  }
  const xml = `<object class="java.util.Vector">${additions('\n<object class="Late"/>', '<null/>')}</object>`;
  const error = fails(() => readOne(xml, new Registry().register(Late)), 'HOOK_FAILED', /too late/);
  assert.deepEqual([error.path, error.line], ['[0][0]', 2]);
});

test('an argument that a delegate lacks is an error with the place of its element', () => {
  const error = fails(() => readOne('\n<object class="a.Node"/>'), 'END_OF_DATA');
  assert.deepEqual([error.path, error.line], ['[0]', 2]);
});

test('a factory or a delegate that returns nothing is a misuse', () => {
  const nothing = () => undefined as never;
  const registries = [
    new Registry().register(Item, { create: nothing }),
    new Registry().delegate(Item, { write() {}, create: nothing }),
  ];
  for (const registry of registries) {
    for (const read of [readJavaBeans, readUnidata])
      fails(() => read('<object class="Item"/>', { registry }), 'HOOK_MISUSE', /returned no object/);
  }
});

test('each reader and writer tells onWarning of a likely loss, with its path', () => {
  const heard: string[] = [];
  const options = { registry, onWarning: ({ message }: Error) => heard.push(message) };
  const hiding = Object.defineProperty(item(), 'hidden', { value: 1 });
  writeJavaBeans([hiding], options);
  writeUnidata([hiding], options);
  readJavaBeans(
    '<object class="java.net.URI"><string>urn:a</string><void property="port"><int>1</int></void></object>',
    options,
  );
  readUnidata(
    '<object class="java.net.URI"><constructor><string>urn:a</string><int>1</int></constructor></object>',
    options,
  );
  const expected = [
    /write \[0\]: .*hidden/,
    /write \[0\]: .*hidden/,
    /read \[0\].*unread: port/,
    /unread: an argument/,
  ];
  assert.equal(heard.length, expected.length);
  for (const [at, message] of expected.entries()) assert.match(heard[at] as string, message);
});

test("a delegate under a static method's name is read and written as a call of that", () => {
  class Zone {
    constructor(readonly id: string) {}
  }
  const zones = new Registry().delegate(Zone, {
    name: 'java.time.ZoneId::of',
    toText: ({ id }) => id,
    fromText: (id) => new Zone(id),
  });
  const xml = '<object class="java.time.ZoneId" method="of"><string>Asia/Tokyo</string></object>';
  assert.deepEqual(readOne(xml, zones), new Zone('Asia/Tokyo'));
  assert.equal(written(new Zone('Asia/Tokyo'), { registry: zones }), xml);
  assert.deepEqual(
    parse(stringify(new Zone('UTC'), { registry: zones }), { registry: zones }),
    new Zone('UTC'),
  );
  fails(() => writeUnidata(new Zone('UTC'), { registry: zones }), 'UNSUPPORTED_VALUE', /static method/);
});

test.run();
