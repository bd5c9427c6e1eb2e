// Random graphs of classes, hooks, built-ins, sharing and cycles.
import fc from 'fast-check';
import { Registry } from '../../lib/index.js';

class Base {
  first: unknown;
  writeXml(out) {
    out.writeField('note', 'base');
    out.defaultWrite();
  }
  readXml(input) {
    input.readField('note');
    input.defaultRead();
  }
}
class Open extends Base {}
class Empty {}
class Simple extends Empty {}

class Secretive extends Base {
  #held: unknown;
  hold(value) {
    this.#held = value;
  }
  secrets() {
    return [this.#held];
  }
  writeXml(out) {
    out.writeComment('-- held -->');
    out.writeObject(this.#held);
    out.writeLong(1);
    out.defaultWrite();
  }
  readXml(input) {
    this.#held = input.readObject();
    input.readLong();
    input.defaultRead();
  }
}

class External {
  writeXmlExternal(out) {
    for (const [key, value] of Object.entries(this)) {
      out.writeField(key, value);
      out.writeString(key);
    }
  }
  readXmlExternal(input) {
    while (input.hasNext()) {
      const value = input.readObject();
      put(this, input.readString(), value);
    }
  }
}

class Text {
  text = '';
  marshal() {
    return this.text;
  }
  unmarshal(text) {
    this.text = text;
  }
}

class Constructed {
  constructor(given) {
    this.given = given;
  }
}
class Frozen extends Constructed {
  constructor(given) {
    super(given);
    Object.freeze(this);
  }
}
class Made extends Constructed {}
class Delegated extends Constructed {}
class Cache extends Map {}
class List extends Array {}

export const graphRegistry = new Registry()
  .register(Base, { name: 'g.Base', fields: ['first'], suid: 3 })
  .register(Empty, { fields: [], suid: 7 })
  .registerAll({ 'g.Open': Open, 'g.$ecretive[;': Secretive, Simple, External, Text, map: Cache, List })
  .register(Constructed, { constructorFields: ['given'] })
  .register(Frozen, { constructorFields: ['given'] })
  .register(Made, { create: ({ given }) => new Made(given) })
  .delegate(Delegated, {
    write(value, out) {
      out.writeObject(value.given);
      out.writeObject(value.later);
    },
    create: (input) => new Delegated(input.readObject()),
    fill(value, input) {
      value.later = input.readObject();
    },
  });

function put(object, key, value) {
  Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

const text = fc.oneof(
  fc.string({ maxLength: 4 }),
  fc.string({
    unit: fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code)),
    maxLength: 3,
  }),
  fc.constantFrom(' ', '\r\n', '\\u0000', '__proto__', 'first', '&amp;', ']]>', '\u2028'),
);
const primitive = fc.oneof(
  text,
  fc.double(),
  fc.bigInt(),
  fc.constantFrom(null, undefined, true, Symbol.for('s')),
);

/** Each makes an object from a value that exists before it, and some text. */
const MAKERS = [
  () => ({}),
  () => Object.create(null),
  () => [],
  () => new Map(),
  () => new Set(),
  () => new Open(),
  () => new Simple(),
  () => new Secretive(),
  () => new External(),
  () => new Cache(),
  () => new List(),
  (_, word) => Object.assign(new Text(), { text: word }),
  (_, word) => new Date(word.length),
  (_, word) => Object(word),
  (_, word) => new TextEncoder().encode(word),
  (_, word) => new TypeError(word),
  (given) => new Constructed(given),
  (given) => new Frozen(given),
  (given) => new Made(given),
  (given) => Object.assign(new Delegated(given), { later: null }),
];

const valueSpec = fc.oneof({ weight: 3, arbitrary: fc.nat(40) }, fc.tuple(primitive));
const step = fc.oneof(
  fc.record({ make: fc.nat(MAKERS.length - 1), value: valueSpec, word: text }),
  { weight: 2, arbitrary: fc.record({ into: fc.nat(40), value: valueSpec, key: valueSpec, word: text }) },
  fc.record({ empty: fc.nat(40) }),
);
export const steps = fc.array(step, { maxLength: 60, size: 'max' });

/** A graph that steps build and change. */
export class Graph {
  readonly objects: object[] = [{}];

  apply(list): this {
    for (const one of list) {
      if ('make' in one) this.objects.push(MAKERS[one.make](this.#value(one.value), one.word));
      else if ('into' in one)
        link(this.#value(one.into), one.word, this.#value(one.key), this.#value(one.value));
      else empty(this.#value(one.empty));
    }
    return this;
  }

  /** The objects, entered at any of them. */
  from(start: number): object[] {
    return [this.#value(start), ...this.objects];
  }

  #value(spec) {
    return Array.isArray(spec) ? spec[0] : this.objects[spec % this.objects.length];
  }
}

function link(target, word, key, value) {
  if (target instanceof Map) target.set(key, value);
  else if (target instanceof Set) target.add(value);
  else if (Array.isArray(target)) target[target.length + (word.length >> 2)] = value;
  else if (target instanceof Delegated) target.later = value;
  else if (target instanceof Secretive && word.length > 1) target.hold(value);
  else if (target instanceof Text) target.text = word;
  else if (target instanceof Uint8Array) target.fill(word.length);
  else if (!(target instanceof Frozen || target instanceof String)) put(target, word, value);
}

function empty(target) {
  if (target instanceof Map || target instanceof Set) target.clear();
  else if (Array.isArray(target)) target.length = 0;
  else if (target instanceof Date) target.setTime(-1);
  else if (target instanceof Simple || Object.getPrototypeOf(target) === Object.prototype) {
    for (const key of Object.keys(target)) delete target[key];
  }
}
