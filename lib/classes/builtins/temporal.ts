import type { Class } from '../hooks.js';
import type { TextDelegate } from '../spec.js';

type TemporalClass = Class & { from(value: unknown, options?: object): object };

const DURATION_UNITS =
  'years months weeks days hours minutes seconds milliseconds microseconds nanoseconds'.split(' ');

/** Temporal's own ISO text keeps the zone, the calendar and every nanosecond. */
export function temporalDelegate(type: Class, name: string): TextDelegate<object> {
  const temporal = type as TemporalClass;
  if (name === 'Temporal.Duration') return durationDelegate(temporal, name);
  return {
    name,
    toText: (value) => value.toString(),
    // If the zone's rules have changed since, the saved moment wins over the saved wall-clock time.
    fromText: (text) => temporal.from(text.trim(), { offset: 'use' }),
  };
}

/** ISO text turns 1,500 milliseconds into 1.5 seconds, so such a duration is spelt unit by unit. */
function durationDelegate(duration: TemporalClass, name: string): TextDelegate<object> {
  const unitsOf = (value: object): string => DURATION_UNITS.map((unit) => Reflect.get(value, unit)).join(' ');
  return {
    name,
    toText: (value) => (unitsOf(duration.from(`${value}`)) === unitsOf(value) ? `${value}` : unitsOf(value)),
    fromText(text) {
      const parts = text.trim().split(/\s+/);
      const units = DURATION_UNITS.map((unit, index) => [unit, Number(parts[index])]);
      return duration.from(parts.length === 1 ? parts[0] : Object.fromEntries(units));
    },
  };
}
