// One table of cases for the DOM path, the text path and the browser, so it imports nothing of Node's.
import { Registry } from '../../lib/index.js';

export class Entity {
  id = 0;
}

export class Account extends Entity {
  owner = '';
  partner: Account | null = null;
  #pin = 0;
  withPin(pin: number) {
    this.#pin = pin;
    return this;
  }
  secrets() {
    return [this.#pin];
  }
  writeXml(out) {
    out.defaultWrite();
    out.writeInt(this.#pin);
  }
  readXml(input) {
    input.defaultRead();
    this.#pin = input.readInt();
  }
}

export class Typed {
  values: unknown[] = [];
  writeXml(out) {
    const [flag, byte, short, char, int, long, float, double, text, named] = this.values;
    out.writeComment('each type');
    out.writeBoolean(flag);
    out.writeByte(byte);
    out.writeShort(short);
    out.writeChar(char);
    out.writeInt(int);
    out.writeLong(long);
    out.writeFloat(float);
    out.writeDouble(double);
    out.writeString(text);
    out.writeField('named', named);
  }
  readXml(input) {
    const types = ['Boolean', 'Byte', 'Short', 'Char', 'Int', 'Long', 'Float', 'Double', 'String'];
    this.values = [...types.map((type) => input[`read${type}`]()), input.readField('named')];
  }
}

export class Point {
  x: number;
  y: number;
  constructor(x: number, y: number) {
    this.x = x;
    this.y = y;
    Object.freeze(this);
  }
}

export class Lru extends Map {
  max = 2;
}
export class Stack extends Array {
  label = '';
}
export class Deadline extends Date {
  isFirm = false;
}
export class HttpError extends Error {
  status = 500;
}

export class Color {
  #hex = '#000';
  secrets() {
    return [this.#hex];
  }
  marshal() {
    return this.#hex;
  }
  unmarshal(text: string) {
    this.#hex = text;
    return this;
  }
}

export class Tree {
  children: Tree[] = [];
  writeXmlExternal(out) {
    out.writeObject(this.children);
  }
  readXmlExternal(input) {
    this.children = input.readObject();
  }
}

export class Pair {
  left: unknown;
  right: unknown;
  constructor(left: unknown, right?: unknown) {
    this.left = left;
    this.right = right;
  }
}

export class Shadow {
  get size() {
    return 0;
  }
}

export class Odd {
  a = 1;
}

export const NOTHING = Symbol('nothing');

export const registry = new Registry()
  .register(Entity, { name: 'bank.Entity', fields: ['id'] })
  .register(Account, { name: 'bank.Account', suid: 2 })
  .register(Point, { name: 'Point', constructorFields: ['x', 'y'] })
  .register(Odd, { name: '<a b="&">\t\0' })
  .registerAll({ Typed, Lru, Stack, Deadline, HttpError, Color, Tree, Shadow })
  .delegate(Pair, {
    name: 'Pair',
    write(pair, out) {
      out.writeObject(pair.left);
      out.writeObject(pair.right);
    },
    create: (input) => new Pair(input.readObject()),
    fill(pair, input) {
      pair.right = input.readObject();
    },
  })
  .constant('nothing', NOTHING);

export interface Case {
  readonly name: string;
  /** Makes an equal graph at each call, in any runtime. */
  make(): unknown;
  /** The exact XML of the value, without `archive` and `suids`. */
  readonly xml?: string;
}

function having<T>(value: T, change: (value: T) => unknown): T {
  change(value);
  return value;
}

/** Stacks differ from call to call. */
const stable = (error: Error): Error =>
  Object.defineProperty(error, 'stack', { value: 'at x', writable: true, configurable: true });

const ODD_VALUES = () => [
  -0,
  Number.NaN,
  Number.NEGATIVE_INFINITY,
  5e-324,
  10n ** 30n,
  new Date(Number.NaN),
  undefined,
];

export const CASES: readonly Case[] = [
  { name: 'null', make: () => null, xml: '<null/>' },
  { name: 'undefined', make: () => undefined, xml: '<undefined/>' },
  { name: 'a boolean', make: () => true, xml: '<boolean>true</boolean>' },
  { name: 'a bigint', make: () => -(2n ** 70n), xml: '<bigint>-1180591620717411303424</bigint>' },
  { name: 'markup in a string', make: () => 'R&D <b>]]>', xml: '<string>R&amp;D &lt;b&gt;]]&gt;</string>' },
  { name: 'a registered symbol', make: () => Symbol.for('a b'), xml: '<symbol>a b</symbol>' },
  { name: 'a constant', make: () => NOTHING, xml: '<constant name="nothing"/>' },
  {
    name: 'text that XML cannot carry',
    make: () => 'a\0\\\r\n',
    xml: '<string escaped="true">a\\u0000\\\\\\u000D\n</string>',
  },
  {
    name: 'more such text',
    make: () => [
      'a\0b\x1b\uffff',
      '\u0085\u2028\u2029',
      '😀'.slice(0, 1),
      '😀',
      'caf\ufffd',
      '\ufeffx',
      '\\u0041',
    ],
  },
  {
    name: 'strings that look like something else',
    make: () => ['', ' ', '\n', ' x ', '007', 'true', 'null'],
  },
  { name: 'many escapes', make: () => Array(20_000).fill('R&D < 5') },
  {
    name: 'numbers with no exponent',
    make: () => ({ gap: 2.5e-7, far: 1e21 }),
    xml: '<object objectID="1"><number field="gap">0.00000025</number><number field="far">1000000000000000000000</number></object>',
  },
  {
    name: 'odd values in each container',
    make: () => [
      ODD_VALUES(),
      new Set(ODD_VALUES()),
      new Map(ODD_VALUES().map((value) => [value, value])),
      { ...ODD_VALUES() },
    ],
  },
  {
    name: 'any property name',
    make: () => ({ 'unit price': 1, 'a:b': 2, '': 3, 'x\ty': 4, constructor: 5, ' ': '\\', toString: 6 }),
  },
  {
    name: 'a property named __proto__',
    make: () => JSON.parse('{"__proto__": {"a": 1}}'),
    xml: '<object objectID="1"><object field="__proto__" objectID="2"><number field="a">1</number></object></object>',
  },
  { name: 'no prototype', make: () => Object.create(null), xml: '<object objectID="1" prototype="null"/>' },
  {
    name: 'holes',
    make: () => Object.assign(Array(4), { 0: 7, 2: undefined }),
    xml: '<array objectID="1" length="4"><number index="0">7</number><undefined index="2"/></array>',
  },
  {
    name: 'a sparse array',
    make: () => Object.assign([], { 1000000: 1 }),
    xml: '<array objectID="1" length="1000001"><number index="1000000">1</number></array>',
  },
  {
    name: 'holes at the end, and only holes',
    make: () => [Object.assign([1, 2], { length: 5 }), Array(3), []],
  },
  { name: 'an array with properties', make: () => /(?<letter>b)/.exec('ab') },
  {
    name: 'a map that holds itself',
    make: () => having(new Map(), (map) => map.set({ map }, 1).set(map, map)),
    xml:
      '<map objectID="1"><entry><object objectID="2"><object field="map" objectREF="1"/></object><number>1</number></entry>' +
      '<entry><object objectREF="1"/><object objectREF="1"/></entry></map>',
  },
  {
    name: 'a set',
    make: () => new Set([2, 1]),
    xml: '<set objectID="1"><number>2</number><number>1</number></set>',
  },
  { name: 'a date', make: () => new Date(0), xml: '<date objectID="1">1970-01-01T00:00:00.000Z</date>' },
  {
    name: 'extreme dates',
    make: () => [new Date(8.64e15), new Date(-8.64e15), Object.assign(new Date(1), { a: 1 })],
  },
  {
    name: 'a regular expression',
    make: () => Object.assign(/a<\/b/gu, { lastIndex: 2 }),
    xml: '<regexp objectID="1" flags="gu" lastIndex="2">a&lt;\\/b</regexp>',
  },
  {
    name: 'a box',
    make: () => Object(-0),
    xml: '<boxed objectID="1" type="Number"><number>-0</number></boxed>',
  },
  {
    name: 'each box',
    make: () => [true, 'ab', 1n, Symbol.for('s')].map((value) => Object.assign(Object(value), { a: 1 })),
  },
  {
    name: 'views that share memory',
    make: () => {
      const { buffer } = Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8);
      return [new Uint8Array(buffer, 2, 2), new DataView(buffer, 1, 4), buffer];
    },
    xml:
      '<array objectID="1" length="3"><typedArray objectID="2" type="Uint8Array" byteOffset="2" length="2">' +
      '<arrayBuffer objectID="3">AQIDBAUGBwg=</arrayBuffer></typedArray>' +
      '<dataView objectID="4" byteOffset="1" length="4"><object objectREF="3"/></dataView><object objectREF="3"/></array>',
  },
  {
    name: 'each typed array',
    make: () => [
      ...[
        Int8Array,
        Uint8ClampedArray,
        Int16Array,
        Uint16Array,
        Int32Array,
        Uint32Array,
        Float32Array,
        Float64Array,
      ].map((type) => type.of(1, -2.5)),
      BigInt64Array.of(-1n),
      Object.assign(BigUint64Array.of(1n), { unit: 'ns' }),
    ],
  },
  { name: 'a buffer that can grow', make: () => new Uint16Array(new ArrayBuffer(4, { maxByteLength: 16 })) },
  {
    name: 'a buffer that holds its view',
    make: () => having(new Uint8Array(1), (view) => Object.assign(view.buffer, { view })),
  },
  { name: 'a URL', make: () => new URL('urn:a?b=1&c'), xml: '<url objectID="1">urn:a?b=1&amp;c</url>' },
  {
    name: 'search parameters',
    make: () => new URLSearchParams('a=1&a=+'),
    xml: '<urlSearchParams objectID="1">a=1&amp;a=+</urlSearchParams>',
  },
  {
    name: 'an error',
    make: () => stable(new RangeError('no')),
    xml:
      '<error objectID="1" type="RangeError"><string field="stack" property="hidden">at x</string>' +
      '<string field="message" property="hidden">no</string></error>',
  },
  {
    name: 'errors within errors',
    make: () => stable(new AggregateError([stable(new HttpError('x', { cause: 0 })), stable(new Error())])),
  },
  {
    name: 'sections, a hook and a cycle',
    make: () =>
      having(new Account().withPin(1234), (self) =>
        Object.assign(self, { id: 7, owner: 'Ada', partner: self }),
      ),
    xml:
      '<object objectID="1" class="bank.Account"><superclass name="bank.Entity"><number field="id">7</number></superclass>' +
      '<string field="owner">Ada</string><object field="partner" objectREF="1"/><endDefaultData/><int>1234</int></object>',
  },
  {
    name: 'two hooks that lead to each other',
    make: () =>
      having(new Account(), (a) =>
        Object.assign(a, { partner: Object.assign(new Account(), { partner: a }) }),
      ),
  },
  {
    name: 'each typed writer',
    make: () =>
      Object.assign(new Typed(), {
        values: [true, -128, 32767, 'é', -1, -(2n ** 63n), 0.1, 1e-7, 'a', null],
      }),
    xml:
      '<object objectID="1" class="Typed"><!--each type--><boolean>true</boolean><byte>-128</byte><short>32767</short>' +
      '<char>é</char><int>-1</int><long>-9223372036854775808</long><float>0.1</float><double>0.0000001</double>' +
      '<string>a</string><null field="named" custom="true"/></object>',
  },
  { name: 'an immutable class', make: () => new Point(1, 2) },
  { name: 'a class name full of markup', make: () => new Odd() },
  {
    name: 'a field that was deleted',
    make: () => having(new Entity(), (entity) => Reflect.deleteProperty(entity, 'id')),
    xml: '<object objectID="1" class="bank.Entity"><absent field="id"/></object>',
  },
  {
    name: 'a field that shadows a getter',
    make: () => Object.defineProperty(new Shadow(), 'size', { value: 1, enumerable: true }),
    xml: '<object objectID="1" class="Shadow"><number field="size" property="own">1</number></object>',
  },
  {
    name: 'a subclass of Map',
    make: () => Object.assign(new Lru([['a', 1]]), { max: 3 }),
    xml: '<map objectID="1" class="Lru"><entry><string>a</string><number>1</number></entry><number field="max">3</number></map>',
  },
  {
    name: 'subclasses of Array and Date',
    make: () => Object.assign(Stack.of(new Deadline(5), 3), { label: 'x' }),
  },
  {
    name: 'one string',
    make: () => new Color().unmarshal('#f00'),
    xml: '<object objectID="1" class="Color" form="text">#f00</object>',
  },
  {
    name: 'a whole-object hook',
    make: () => having(new Tree(), (tree) => tree.children.push(tree)),
    xml: '<object objectID="1" class="Tree" form="external"><array objectID="2" length="1"><object objectREF="1"/></array></object>',
  },
  {
    name: 'a delegate that closes a cycle',
    make: () => having(new Pair(1), (pair) => Object.assign(pair, { right: pair })),
    xml: '<object objectID="1" class="Pair" form="delegate"><number>1</number><object objectREF="1"/></object>',
  },
  {
    name: 'a chain that must be deferred',
    make: () =>
      Array.from({ length: 300 }).reduce((partner) => Object.assign(new Account(), { partner }), null),
  },
];
