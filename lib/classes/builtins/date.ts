import { badLiteral } from '../../archive/literals.js';
import type { Builtin } from './builtin.js';

const INVALID = 'NaN';
/** A time of day must say its zone, or the file would mean another moment on each machine. */
const ISO_8601 = /^((?:\d{4}|[+-]\d{6})-\d\d-(\d\d))(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d))?$/;

const timeOf = (date: Date): number => Date.prototype.getTime.call(date);

function parseDate(text: string): number {
  const trimmed = text.trim();
  if (trimmed === INVALID) return Number.NaN;
  const [, date, day] = ISO_8601.exec(trimmed) ?? [];
  const time = date === undefined ? Number.NaN : Date.parse(trimmed);
  // Engines roll 30 February over into March.
  const isRealDay = Number(day) <= 28 || new Date(date as string).getUTCDate() === Number(day);
  if (Number.isNaN(time) || !isRealDay) {
    throw badLiteral(text, 'an ISO 8601 date, with a zone if it has a time', '2020-04-03T12:00:00.000Z');
  }
  return time;
}

export const dateBuiltin: Builtin<Date> = {
  tag: 'date',
  name: 'Date',
  // Asked for each time, so that under fake timers a Date that is read is like any other new one.
  get type() {
    return Date;
  },
  holds: 'text',
  describe: (date) => ({
    text: Number.isNaN(timeOf(date)) ? INVALID : Date.prototype.toISOString.call(date),
  }),
  argumentsFor: (saved) => [parseDate(saved.text())],
  copy: (target, source) => Date.prototype.setTime.call(target, timeOf(source)),
  clone: (date) => new Date(timeOf(date)),
};
