const DATE_TIME =
  /^(-?\d{4,6})-(\d\d)-(\d\d)(?:T(\d\d):(\d\d):(\d\d)(?:\.(\d+))?)?(?:Z|([+-])(\d\d):([0-5]\d))?$/;
const MINUTE = 60_000;

/** Reads an `xs:dateTime` or an `xs:date`. One without a zone is in UTC, so that every machine agrees. */
export function parseDate(text: string): Date | undefined {
  const match = DATE_TIME.exec(text);
  if (!match) return undefined;
  const part = (index: number): number => Number(match[index] ?? 0);
  const [hours, minutes, seconds] = [part(4), part(5), part(6)];
  const milliseconds = Number((match[7] ?? '').slice(0, 3).padEnd(3, '0'));
  const offset = (part(9) * 60 + part(10)) * (match[8] === '-' ? -1 : 1);
  const isEndOfDay = hours === 24 && minutes + seconds + milliseconds === 0;
  if ((hours > 23 && !isEndOfDay) || minutes > 59 || seconds > 59 || Math.abs(offset) > 14 * 60)
    return undefined;

  // Date.UTC would put the years below 100 in the twentieth century.
  const date = new Date(0);
  date.setUTCFullYear(part(1), part(2) - 1, part(3));
  if (date.getUTCMonth() !== part(2) - 1) return undefined;
  date.setUTCHours(hours, minutes - offset, seconds, milliseconds);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

/** Keeps the zone of the `previous` spelling, and its lack of a time where that loses nothing. */
export function printDate(date: Date, previous?: string): string {
  const match = previous === undefined ? null : DATE_TIME.exec(previous);
  const zone = match ? (/(?:Z|[+-]\d\d:\d\d)$/.exec(match[0])?.[0] ?? '') : 'Z';
  const offset = match?.[8] ? Number(`${match[8]}1`) * (Number(match[9]) * 60 + Number(match[10])) : 0;
  const local = new Date(date.getTime() + offset * MINUTE);
  if (Number.isNaN(local.getTime())) return printDate(date);
  const text = local
    .toISOString()
    .replace(/^(?:\+|(-))0{0,2}(?=\d{4})/, '$1')
    .replace(/(\.000)?Z$/, '');
  return (match && match[4] === undefined ? text.replace(/T00:00:00$/, '') : text) + zone;
}
