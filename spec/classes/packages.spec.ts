import assert from 'node:assert/strict';
import { Temporal } from 'temporal-polyfill';
import { test } from 'uvu';
import { reactive, toRaw, watchSyncEffect } from 'vue';
import { Registry, stringify, XmlReader } from '../../lib/index.js';
import { comesBack, refuses } from '../support/round-trip.js';

// The recipes for Luxon and decimal.js run, with their assertions, from docs/recipes.md.

const TEMPORAL_VALUES = [
  Temporal.Instant.from('2020-04-03T12:00:00.123456789Z'),
  Temporal.ZonedDateTime.from('2020-10-25T02:30+01:00[Europe/Berlin]'),
  Temporal.PlainDate.from('2020-04-03'),
  Temporal.PlainTime.from('12:00:01'),
  Temporal.PlainDateTime.from('2020-04-03T12:00'),
  Temporal.PlainYearMonth.from('2020-04'),
  Temporal.PlainMonthDay.from('02-29'),
  Temporal.Duration.from({ hours: -36, milliseconds: -1500 }),
];

function assertTemporalComesBack(registry: Registry): void {
  const describe = (value) => [value.constructor, `${value}`, value.milliseconds];
  assert.deepEqual(comesBack(TEMPORAL_VALUES, { registry }).map(describe), TEMPORAL_VALUES.map(describe));
}

test('Temporal values come back where Temporal is global', () => {
  const native = Object.getOwnPropertyDescriptor(globalThis, 'Temporal');
  Object.defineProperty(globalThis, 'Temporal', { value: Temporal, configurable: true });
  try {
    assertTemporalComesBack(new Registry());
  } finally {
    if (native) Object.defineProperty(globalThis, 'Temporal', native);
    else Reflect.deleteProperty(globalThis, 'Temporal');
  }
});

test('the classes of a polyfill that is not global must be registered', () => {
  if (!('Temporal' in globalThis)) {
    refuses(
      TEMPORAL_VALUES[0],
      { registry: new Registry() },
      'UNREGISTERED_CLASS',
      /register\(Temporal\.Instant\)/,
    );
  }
  assertTemporalComesBack(
    TEMPORAL_VALUES.reduce((registry, value) => registry.register(value.constructor), new Registry()),
  );
});

test("Vue's reactive state is saved, and with unwrap shares one ID with its target", () => {
  const target = { list: [{ a: 1 }], tags: new Set(['x']), index: new Map([[1, {}]]) };
  assert.deepEqual(comesBack([reactive(target), target]), [target, target]);
  const [first, second] = comesBack([reactive(target), target], { unwrap: toRaw });
  assert.equal(first, second);
});

test('readInto on reactive state is seen by its watchers', () => {
  const state = reactive({ count: 1 });
  let shown: unknown;
  watchSyncEffect(() => {
    shown = state.count;
  });
  new XmlReader(stringify({ count: 2 })).readInto(state);
  assert.equal(shown, 2);
});

test.run();
