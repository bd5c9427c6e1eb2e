import assert from 'node:assert/strict';
import { test } from 'uvu';
import { parse, Registry, stringify, XmlReader } from '../../lib/index.js';
import { fails } from '../support/failure.js';
import { bytesOf, comesBack, refuses, unreadable, valuesOf, writerOf } from '../support/round-trip.js';

/** An instance with one field, and options for a class that has these hooks. */
function hooked(hooks: object, spec?) {
  class Hooked {
    a = 0;
  }
  Object.assign(Hooked.prototype, hooks);
  return [
    Object.assign(new Hooked(), { a: 1 }),
    { registry: new Registry().register(Hooked, spec) },
  ] as const;
}

test("a hook's own values and fields stay apart from the default data", () => {
  const seen = [];
  const [value, options] = hooked({
    writeXml(out) {
      out.writeInt(2);
      out.writeField('x', 1);
      out.writeField('a', 'custom');
      out.defaultWrite();
      out.writeField('last', 3);
    },
    readXml(input) {
      seen.push(input.readInt(), input.readField('x'), input.readField('a'));
      input.defaultRead();
      seen.push(input.readField('missing', 'fallback'), input.readObject(), input.hasNext(), input.context);
    },
  });
  assert.deepEqual(comesBack(value, { ...options, context: 'mine' }), value);
  assert.deepEqual(seen, [2, 1, 'custom', 'fallback', 3, false, 'mine']);
});

test('each registered class runs its hook once, base first, on its own section', () => {
  const calls = [];
  const hooksFor = (name) => ({
    writeXml(out) {
      calls.push(`write ${name}`);
      out.defaultWrite();
      out.writeString(name);
    },
    readXml(input) {
      input.defaultRead();
      calls.push(`read ${input.readString()} ${this.a}${this.b}${this.c}`);
    },
  });
  class A {
    a = 0;
  }
  class B extends A {
    b = 0;
  }
  class C extends B {
    c = 0;
  }
  Object.assign(A.prototype, hooksFor('A'));
  Object.assign(C.prototype, hooksFor('C'));
  const registry = new Registry()
    .register(A, { fields: ['a'] })
    .register(B, { fields: ['b'] })
    .register(C, { fields: ['c'] });
  comesBack(Object.assign(new C(), { a: 1, b: 2, c: 3 }), { registry });
  assert.deepEqual(calls, ['write A', 'write C', 'read A 100', 'read C 123']);
});

test("a base class's hook sees its fields, or saving is refused", () => {
  class Indexed {
    items = [];
    readXml(input) {
      input.defaultRead();
      Object.defineProperty(this, 'index', { value: new Set(this.items) });
    }
  }
  class Shelf extends Indexed {}
  const shelf = Object.assign(new Shelf(), { items: [1] });
  refuses(
    shelf,
    { registry: new Registry().registerAll({ Indexed, Shelf }) },
    'UNOWNED_FIELD',
    /`fields` of Indexed/,
  );
  const registry = new Registry().register(Indexed, { fields: ['items'] }).register(Shelf);
  assert.deepEqual(comesBack(shelf, { registry }).index, new Set([1]));
});

test('a hook calls super for an unregistered base, and never for a registered one', () => {
  class Base {
    writeXml(out) {
      out.writeInt(1);
    }
    readXml(input) {
      input.readInt();
    }
  }
  class Derived extends Base {
    writeXml(out) {
      super.writeXml(out);
    }
  }
  assert.ok(comesBack(new Derived(), { registry: new Registry().register(Derived) }) instanceof Derived);
  const registry = new Registry().register(Base, { fields: [] }).register(Derived);
  refuses(new Derived(), { registry }, 'HOOK_MISUSE', /Do not call super\.writeXml/);
});

test('misusing a write hook is an error at save time', () => {
  for (const [hooks, message] of [
    [{ writeXml: (out) => [out.defaultWrite(), out.defaultWrite()] }, /twice/],
    [{ writeXml: (out) => out.writeInt(1) }, /no readXml/],
    [{ writeXml() {} }, /no readXml/],
    [
      {
        readXml(input) {
          input.readInt();
        },
      },
      /no writeXml/,
    ],
    [{ async writeXml() {} }, /promise/],
    [{ writeXmlExternal: (out) => out.defaultWrite(), readXmlExternal() {} }, /outside a writeXml hook/],
    [{ writeXmlExternal() {} }, /no readXmlExternal/],
    [{ marshal: () => '' }, /no unmarshal/],
    [{ marshal: () => 1, unmarshal() {} }, /marshal/],
  ]) {
    refuses(...hooked(hooks), 'HOOK_MISUSE', message);
  }
});

test('misusing a read hook is an error with the path', () => {
  for (const [readXml, code, message] of [
    [(input) => [input.defaultRead(), input.defaultRead()], 'HOOK_MISUSE', /twice/],
    [(input) => input.readString(), 'WRONG_TYPE', /expected <string>, but found <int>/],
    [(input) => input.readObject(Date), 'WRONG_TYPE', /instance of Date/],
    [(input) => [input.readInt(), input.readInt()], 'END_OF_DATA', /no value left/],
    [(input) => input.readField('b'), 'MISSING_FIELD', /"b"/],
  ]) {
    const [value, options] = hooked({ writeXml: (out) => out.writeInt(1), readXml });
    assert.match(unreadable(stringify({ value }, options), options, code, message).path, /^value/);
  }
});

test("a hook's output and input end with the hook", () => {
  const kept = [];
  const keep = (stream) => void kept.push(stream);
  comesBack(...hooked({ writeXml: keep, readXml: keep }));
  fails(() => kept[0].writeInt(1), 'HOOK_MISUSE');
  fails(() => kept[1].readObject(), 'HOOK_MISUSE');
});

test('what a hook throws is the cause', () => {
  const cause = new Error('no');
  const thrower = () => {
    throw cause;
  };
  const [writes, writeOptions] = hooked({ writeXml: thrower });
  assert.equal(
    refuses([writes], writeOptions, 'HOOK_FAILED', /\[0\]: Hooked\.writeXml threw: no/).cause,
    cause,
  );
  const [reads, readOptions] = hooked({ readXml: thrower });
  assert.equal(
    unreadable(stringify([reads], readOptions), readOptions, 'HOOK_FAILED', /\[0\] \(line 1/).cause,
    cause,
  );
});

test('a hook may add attributes and elements of its own, where there is a DOM', () => {
  const [value, options] = hooked({
    writeXml(out) {
      const element = out.getCurrentElement();
      element.setAttribute('unit', 'cm');
      for (const tag of ['note', 'string']) element.appendChild(element.ownerDocument.createElement(tag));
      out.writeInt(5);
      out.getLastCreatedElement().setAttribute('max', '9');
    },
    readXml(input) {
      const element = input.getCurrentElement();
      this.a = [
        element.getAttribute('unit'),
        element.firstChild.tagName,
        input.readObject(),
        input.hasNext(),
      ];
    },
  });
  const writer = writerOf(value, options);
  assert.equal(writer.select('string(//int/@max)'), '9');
  assert.deepEqual(new XmlReader(bytesOf(writer.getDocument()), options).readObject().a, [
    'cm',
    'note',
    5,
    false,
  ]);
  fails(() => stringify(value, options), 'NEEDS_DOM', /XmlWriter/);
  fails(() => parse(writer.toString(), options), 'NEEDS_DOM', /XmlReader/);
});

test("a hook may not change the archive's own attributes", () => {
  const [value, options] = hooked({
    writeXml: (out) => out.getCurrentElement().setAttribute('class', 'x'),
    readXml() {},
  });
  fails(() => writerOf(value, options), 'HOOK_MISUSE', /"class"/);
});

test('a null from marshal leaves a field out, and is an error elsewhere', () => {
  const [value, options] = hooked({ marshal: () => null, unmarshal() {} });
  assert.equal(valuesOf(stringify({ a: value, b: value }, options)), '<object objectID="1"/>');
  refuses([value], options, 'HOOK_MISUSE', /only a field/);
});

test('every mention sees the stand-ins of writeReplace and readResolve', () => {
  class Handle {
    constructor(name) {
      this.name = name;
    }
    writeReplace() {
      return Object.assign(new Ticket(), { name: this.name });
    }
  }
  class Ticket {
    readResolve() {
      return new Handle(this.name);
    }
  }
  const handle = new Handle('a');
  const copy = comesBack([handle, handle], { registry: new Registry().registerAll({ Handle, Ticket }) });
  assert.deepEqual(copy[0], handle);
  assert.equal(copy[0], copy[1]);
});

test('readResolve on a cycle gives one version, or an error', () => {
  const [value, options] = hooked({ readResolve: () => ({}) });
  unreadable(
    stringify(Object.assign(value, { a: value }), options),
    options,
    'UNCLOSABLE_CYCLE',
    /readResolve/,
  );
  const [same, sameOptions] = hooked({
    readResolve() {
      return this;
    },
  });
  const copy = comesBack(Object.assign(same, { a: same }), sameOptions);
  assert.equal(copy.a, copy);
});

test('life-cycle hooks run once an object, with its parent, the last when all is complete', () => {
  const calls = [];
  class Part {
    parts = [];
    beforeXmlWrite() {
      calls.push(`before write ${this.name}`);
    }
    afterXmlWrite() {
      calls.push(`after write ${this.name}`);
    }
    beforeXmlRead(parent) {
      calls.push(`before read ${this.name} in ${parent?.constructor.name}`);
    }
    afterXmlRead(parent) {
      calls.push(`after read ${this.name} in ${parent?.name}`);
    }
  }
  const child = Object.assign(new Part(), { name: 'child' });
  comesBack(Object.assign(new Part(), { parts: [child, child], name: 'root' }), {
    registry: new Registry().register(Part),
  });
  assert.deepEqual(calls, [
    ...['before write root', 'before write child', 'after write child', 'after write root'],
    ...['before read undefined in undefined', 'before read undefined in Part'],
    ...['after read child in root', 'after read root in undefined'],
  ]);
});

test('methods of plain objects are no hooks', () => {
  const value = Object.defineProperty({ a: 1 }, 'writeReplace', { value: () => assert.fail() });
  assert.deepEqual(comesBack(value), { a: 1 });
});

test('delegates widen to subclasses, and the highest priority wins', () => {
  class Shape {}
  class Circle extends Shape {}
  const as = (name, settings) => ({ name, toText: () => name, fromText: (text) => ({ text }), ...settings });
  const winner = (registry) => comesBack(new Circle(), { registry }).text;
  refuses(new Circle(), { registry: new Registry().delegate(Shape, as('shape')) }, 'UNREGISTERED_CLASS');
  const registry = new Registry().delegate(Shape, as('shape', { subclasses: true }));
  assert.equal(winner(registry), 'shape');
  assert.equal(winner(registry.delegate(Circle, as('circle'))), 'circle');
  assert.equal(winner(registry.delegate(Shape, as('urgent', { subclasses: true, priority: 1 }))), 'urgent');
});

test('a delegate whose create needs its own object is refused at save time', () => {
  class Box {}
  const registry = new Registry().delegate(Box, {
    write: (box, out) => out.writeObject(box.content),
    create: (input) => Object.assign(new Box(), { content: input.readObject() }),
  });
  const box = new Box();
  refuses(Object.assign(box, { content: box }), { registry }, 'UNCLOSABLE_CYCLE', /`fill`/);
  const copy = comesBack(Object.assign(box, { content: { box } }), { registry });
  assert.equal(copy.content.box, copy);
});

test.run();
