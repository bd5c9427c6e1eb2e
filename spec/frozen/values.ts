// What the frozen archives hold. Like them, it never changes, so it shares nothing with other tests.
import { Registry } from '../../lib/index.js';

class Base {
  id = 0;
}
class Hooked extends Base {
  name = '';
  #values: unknown[] = [];
  secrets() {
    return this.#values;
  }
  fill() {
    this.#values = [true, 1, 2, 'c', 3, 4n, 0.5, 2.5e-7, 's', this];
    return this;
  }
  writeXml(out) {
    out.defaultWrite();
    out.writeComment('each type');
    TYPES.forEach((type, index) => void out[`write${type}`](this.#values[index]));
    out.writeField('self', this);
  }
  readXml(input) {
    input.defaultRead();
    this.#values = [...TYPES.map((type) => input[`read${type}`]()), input.readField('self')];
  }
}
const TYPES = ['Boolean', 'Byte', 'Short', 'Char', 'Int', 'Long', 'Float', 'Double', 'String'];

class Counts extends Map {
  writeXml(out) {
    out.writeInt(this.size);
  }
  readXml(input) {
    input.readInt();
  }
}
class Text {
  marshal() {
    return this.text;
  }
  unmarshal(text) {
    this.text = text;
  }
}
class External {
  writeXmlExternal(out) {
    out.writeObject(this.value);
  }
  readXmlExternal(input) {
    this.value = input.readObject();
  }
}
class Delegated {}
class Computed {
  a = 1;
  get b() {
    return 0;
  }
}

const MARKER = Symbol('marker');
const live = () => {};

export const options = {
  externals: { live },
  registry: new Registry()
    .register(Base, { name: 'f.Base', fields: ['id'] })
    .register(Hooked, { name: 'f.Hooked', suid: 2 })
    .register(Computed, { name: 'Computed', fields: ['a', 'b'], suid: 'computed' })
    .registerAll({ map: Counts, 'a_$[; \0': Text, External })
    .delegate(Delegated, {
      name: 'Delegated',
      write: (value, out) => out.writeObject(value.value),
      create: (input) => Object.assign(new Delegated(), { value: input.readObject() }),
    })
    .constant('marker', MARKER),
};

export function everything() {
  const memory = new ArrayBuffer(8, { maxByteLength: 16 });
  new Uint8Array(memory).set([1, 2, 3]);
  const error = new AggregateError([1], 'failed', { cause: 0 });
  const reshaped = Object.defineProperty(new Computed(), 'b', { value: 2, enumerable: true });
  Reflect.deleteProperty(reshaped, 'a');
  return {
    literals: [
      null,
      undefined,
      false,
      -0,
      1e21,
      Number.NaN,
      Number.NEGATIVE_INFINITY,
      10n ** 20n,
      Symbol.for('s'),
    ],
    'texts\t': ['', ' ', 'R&D <é😀>', '\0\\\r\u2028\ud800'],
    named: [MARKER, live],
    containers: [
      Object.create(null),
      Object.assign(Array(3), { 1: 1, a: 2 }),
      new Map([[1, 2]]),
      new Set([3]),
    ],
    dates: [new Date(0), Object.assign(new Date(Number.NaN), { a: 1 })],
    others: [
      Object.assign(/a/g, { lastIndex: 1 }),
      Object('a'),
      new URL('urn:a'),
      new URLSearchParams('a=1'),
    ],
    error: Object.defineProperty(error, 'stack', { value: 'at f' }),
    binary: [
      new Uint8Array(memory),
      new Int8Array(memory, 1, 2),
      new DataView(memory, 2, 3),
      new SharedArrayBuffer(1),
      Buffer.from('hi'),
    ],
    classes: [
      Object.assign(new Hooked().fill(), { id: 7, name: 'Ada' }),
      new Counts([['a', 1]]),
      Object.assign(new Text(), { text: 'one string' }),
      Object.assign(new External(), { value: 1 }),
      Object.assign(new Delegated(), { value: 2 }),
      reshaped,
    ],
  };
}

export const deep = () => Array.from({ length: 130 }).reduce((inner) => [inner], 'end');
