import assert from 'node:assert/strict';
import { runInNewContext } from 'node:vm';
import { test } from 'uvu';
import { Registry, stringify } from '../../lib/index.js';
import { comesBack, refuses, valuesOf, writerOf } from '../support/round-trip.js';

test('a hidden symbol key is not state, and an enumerable one is an error', () => {
  assert.deepEqual(comesBack(Object.defineProperty({ a: 1 }, Symbol('hidden'), { value: 2 })), { a: 1 });
  assert.equal(
    refuses({ inner: { [Symbol('shown')]: 1 } }, {}, 'UNSUPPORTED_VALUE', /Symbol\(shown\)/).path,
    'inner',
  );
});

test('XPath finds very small and very large numbers', () => {
  assert.equal(writerOf({ gap: 2.5e-7, far: 1e21 }).select('count(//number[. > 0])'), 2);
});

test('a Buffer is saved without its pool', () => {
  assert.equal(valuesOf(stringify(Buffer.from('hi'))), '<buffer objectID="1">aGk=</buffer>');
  assert.deepEqual(comesBack(Buffer.from('hi')), Buffer.from('hi'));
});

test("Node's own errors come back as the built-ins that they pose as", () => {
  assert.throws(
    () => Buffer.alloc(-1),
    (error) => {
      const copy = comesBack(error);
      return copy instanceof RangeError && copy.code === 'ERR_OUT_OF_RANGE' && copy.message === error.message;
    },
  );
});

test('values of another realm come back as ordinary ones', () => {
  const foreign = runInNewContext('({ d: new Date(0), m: new Map([[1, 2]]), a: [/x/, new Uint8Array(1)] })');
  assert.deepEqual(comesBack(foreign), { d: new Date(0), m: new Map([[1, 2]]), a: [/x/, new Uint8Array(1)] });
});

test('shared memory, and views that follow their buffer, stay so', () => {
  const buffer = new ArrayBuffer(4, { maxByteLength: 8 });
  const [following, fixed] = comesBack([new Uint8Array(buffer), new Uint8Array(buffer, 0, 4)]);
  following.buffer.resize(6);
  assert.deepEqual([following.length, fixed.length], [6, 4]);
  assert.ok(comesBack(new Int32Array(new SharedArrayBuffer(4))).buffer instanceof SharedArrayBuffer);
});

test('registered subclasses of each family of built-ins keep class and contents', () => {
  class Bytes extends Uint8Array {
    unit = 'B';
  }
  class Block extends ArrayBuffer {}
  class Pattern extends RegExp {}
  class Tags extends Set {
    constructor() {
      super(['initial']);
    }
  }
  class Link extends URL {}
  class Query extends URLSearchParams {}
  class Label extends String {}
  class Failure extends Error {
    constructor(code) {
      super(`failed with ${code}`);
      this.code = code;
    }
  }
  const registry = new Registry().registerAll({ Bytes, Block, Pattern, Tags, Link, Query, Label, Failure });
  const tags = new Tags().add('b');
  tags.delete('initial');
  const values = [Bytes.of(1, 2), new Block(3), new Pattern('a', 'i'), tags, new Label('ab'), new Failure(7)];
  assert.deepEqual(comesBack(values, { registry }), values);
  const [link, query] = comesBack([new Link('urn:a'), new Query('a=1')], { registry });
  assert.deepEqual(
    [link instanceof Link, link.href, query instanceof Query, `${query}`],
    [true, 'urn:a', true, 'a=1'],
  );
});

test('what cannot be saved is refused with its path, its type and the remedy', () => {
  class Stranger {}
  const detached = new ArrayBuffer(1);
  structuredClone(detached, { transfer: [detached] });
  for (const [lock, code, message] of [
    [new WeakMap(), 'UNSUPPORTED_VALUE', /WeakMap's entries cannot be listed\.\n.*`externals`/],
    [() => assert.fail('a function is never called'), 'UNSUPPORTED_VALUE', /function/],
    [Promise.resolve(), 'UNSUPPORTED_VALUE', /Promise/],
    [
      new Stranger(),
      'UNREGISTERED_CLASS',
      /Stranger is not registered\.\nCall registry\.register\(Stranger\)/,
    ],
    [Symbol('x'), 'UNSUPPORTED_VALUE', /Symbol\.for/],
    [new AbortController(), 'UNSUPPORTED_VALUE', /AbortController/],
    [new Intl.NumberFormat(), 'UNSUPPORTED_VALUE', /NumberFormat/],
    [[].values(), 'UNSUPPORTED_VALUE', /Array Iterator/],
    [Math, 'UNSUPPORTED_VALUE', /Math/],
    [Object.create(Map.prototype), 'UNSUPPORTED_VALUE', /Map/],
    [detached, 'UNSUPPORTED_VALUE', /detached/],
  ]) {
    assert.equal(refuses({ jobs: [{}, { lock }] }, {}, code, message).path, 'jobs[1].lock');
  }
});

test('paths lead through maps, sets and odd names', () => {
  const bad = new WeakSet();
  const pathIn = (value) => refuses(value, {}, 'UNSUPPORTED_VALUE').path;
  assert.equal(pathIn({ 'a b': new Map([['k', new Set([1, bad])]]) }), '["a b"].get("k")[1]');
  assert.equal(pathIn(new Map([[bad, 1]])), 'keys()[0]');
  assert.equal(pathIn(bad), '');
});

test('what a getter throws becomes the cause', () => {
  const cause = new Error('no');
  const value = {
    get a() {
      throw cause;
    },
  };
  assert.equal(refuses(value, {}, 'HOOK_FAILED').cause, cause);
});

test.run();
