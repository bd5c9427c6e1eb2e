import assert from 'node:assert/strict';
import { runInNewContext } from 'node:vm';
import FakeTimers from '@sinonjs/fake-timers';
import * as cookie from 'cookie';
import { test } from 'uvu';
import { Registry, stringify, verify } from '../../../lib/index.js';
import { comesBack, refuses } from '../../support/round-trip.js';

// Values that stand for a built-in although their prototype is not this realm's own.

test('a DOMException keeps its name, message, stack, cause and properties', () => {
  const error = Object.assign(new DOMException('no\0room', 'QuotaExceededError'), { retry: [1] });
  Object.defineProperty(error, 'cause', { value: { error }, configurable: true, writable: true });
  const view = (one) => [one instanceof DOMException, one.name, one.code, one.message, one.stack, { ...one }];
  for (const options of [{}, { registry: new Registry().register(DOMException) }]) {
    const copy = comesBack(error, options);
    assert.deepEqual(view(copy), view(error));
    assert.equal(copy.cause.error, copy);
  }
  assert.deepEqual(verify([error, AbortSignal.abort().reason]), []);
});

test("a program's own class may have the name DOMException", () => {
  class Own {}
  assert.ok(
    comesBack(new Own(), { registry: new Registry().register(Own, { name: 'DOMException' }) }) instanceof Own,
  );
});

test('a Date that fake timers made is a Date, while they run and afterwards', () => {
  const expected = stringify(new Date(5000));
  const clock = FakeTimers.install({ now: 5000, toFake: ['Date'] });
  const date = new Date();
  try {
    assert.equal(stringify(date), expected);
    assert.deepEqual([comesBack(date), verify(date)], [date, []]);
  } finally {
    clock.uninstall();
  }
  assert.equal(stringify(date, { registry: new Registry() }), expected);
});

test("any subclass that has taken Date's place is a Date, and no other", () => {
  const RealDate = Date;
  class MockDate extends Date {}
  refuses(new MockDate(0), { registry: new Registry() }, 'UNREGISTERED_CLASS');
  globalThis.Date = MockDate;
  try {
    assert.equal(stringify(new Date(0), { registry: new Registry() }), stringify(new RealDate(0)));
  } finally {
    globalThis.Date = RealDate;
  }
});

test('a dictionary with an empty prototype is a plain object that inherits no more than it did', () => {
  const jar = cookie.parse('theme=dark');
  assert.deepEqual(comesBack(jar), Object.assign(Object.create(null), { theme: 'dark' }));
  assert.deepEqual(comesBack(Object.create(Object.create({}))), {});
  assert.deepEqual(verify(jar), []);

  const defaults = {};
  const settings = Object.create(defaults);
  stringify(settings);
  defaults.theme = 'light';
  refuses(settings, {}, 'UNREGISTERED_CLASS');
});

test('a registered class with an empty prototype stays that class', () => {
  function Jar() {}
  Jar.prototype = Object.create(null);
  assert.ok(comesBack(new Jar(), { registry: new Registry().register(Jar) }) instanceof Jar);
});

test("another realm's dictionaries, errors and subclasses are as this realm's", () => {
  const foreign = runInNewContext(`({
    dictionary: Object.create({}),
    posing: new (class extends RangeError { get ['constructor']() { return RangeError; } })('far'),
    Stack: class Stack extends Array { limit = 3; },
  })`);
  const options = { registry: new Registry().register(foreign.Stack), onWarning: assert.ifError };
  const [dictionary, posing, stack] = comesBack(
    [foreign.dictionary, foreign.posing, foreign.Stack.of(1, 2)],
    options,
  );
  assert.deepEqual([dictionary, posing instanceof RangeError, posing.message], [{}, true, 'far']);
  assert.deepEqual(stack, foreign.Stack.of(1, 2));
});

test.run();
