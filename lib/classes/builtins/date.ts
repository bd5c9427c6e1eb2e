import { badLiteral } from '../../archive/literals.js';
import type { Builtin } from './builtin.js';

const INVALID = 'NaN';
/** A time of day must say its zone, or the file would mean another moment on each machine. */
const ISO_8601 = /^((?:\d{4}|[+-]\d{6})-\d\d-(\d\d))(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d))?$/;
/** The writer's spelling, on a day that every month has. */
const USUAL = /^\d{4}-\d\d-(?:[01]\d|2[0-8])T\d\d:\d\d:\d\d\.\d{3}Z$/;

const DAY = 86_400_000;
const YEAR_10000 = 253_402_300_800_000;
/** From 1 March of the year 0. */
const DAYS_BEFORE_1970 = 719_468;
const DAYS_IN_400_YEARS = 146_097;
const DAYS_IN_4_YEARS = 1461;
const DAYS_IN_5_MONTHS = 153;
const codes = Array.from('0000-00-00T00:00:00.000Z', (character) => character.charCodeAt(0));

const timeOf = (date: Date): number => Date.prototype.getTime.call(date);

/** As `toISOString`, which takes five times as long. The calendar's arithmetic starts each year in March. */
function printDate(time: number): string {
  if (!(time >= 0 && time < YEAR_10000)) return Number.isNaN(time) ? INVALID : new Date(time).toISOString();
  const days = Math.floor(time / DAY);
  const clock = (time - days * DAY) | 0;
  const quarterDays = 4 * (days + DAYS_BEFORE_1970) + 3;
  const centuries = (quarterDays / DAYS_IN_400_YEARS) | 0;
  const inCentury = (quarterDays % DAYS_IN_400_YEARS) | 3;
  const fifthsInYear = 5 * ((inCentury % DAYS_IN_4_YEARS) >> 2) + 2;
  const sinceMarch = (fifthsInYear / DAYS_IN_5_MONTHS) | 0;
  const year = 100 * centuries + ((inCentury / DAYS_IN_4_YEARS) | 0) + (sinceMarch >= 10 ? 1 : 0);
  const month = ((sinceMarch + 2) % 12) + 1;
  const day = (((fifthsInYear % DAYS_IN_5_MONTHS) / 5) | 0) + 1;
  putDigits(4, 4, year);
  putDigits(7, 2, month);
  putDigits(10, 2, day);
  putDigits(13, 2, (clock / 3_600_000) | 0);
  putDigits(16, 2, ((clock / 60_000) | 0) % 60);
  putDigits(19, 2, ((clock / 1000) | 0) % 60);
  putDigits(23, 3, clock % 1000);
  return String.fromCharCode.apply(undefined, codes);
}

function putDigits(end: number, count: number, value: number): void {
  for (let at = end - 1, rest = value; at >= end - count; at--, rest = (rest / 10) | 0)
    codes[at] = 0x30 + (rest % 10);
}

function parseDate(text: string): number {
  const usual = USUAL.test(text) ? Date.parse(text) : Number.NaN;
  if (!Number.isNaN(usual)) return usual;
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
  describe: (date) => ({ text: printDate(timeOf(date)) }),
  argumentsFor: (saved) => [parseDate(saved.text())],
  copy: (target, source) => Date.prototype.setTime.call(target, timeOf(source)),
  clone: (date) => new Date(timeOf(date)),
};
