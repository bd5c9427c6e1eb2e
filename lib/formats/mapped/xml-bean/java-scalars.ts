// How Coherence spells the values of Java's own types.

import { fits, rangeOf } from '../../../archive/literals.js';
import { printNumber } from '../../../xml/decimal.js';
import { isPrimitive, PRIMITIVES, parsePrimitive, primitiveOf } from '../../java-primitives.js';
import { parseDate } from '../model/dates.js';
import type { ScalarType } from '../model/model.js';
import { SCALARS, token } from '../model/scalars.js';

const DECIMAL = '[+\\-]?([0-9]+(\\.[0-9]*)?|\\.[0-9]+)([eE][+\\-]?[0-9]+)?';
const DAY = '[0-9]{4}-[0-9]{2}-[0-9]{2}';
const TIME = '[0-9]{2}:[0-9]{2}:[0-9]{2}';

/** The pattern serves both JavaScript and XML Schema. */
function matcher(pattern: string): (text: unknown) => boolean {
  const expression = new RegExp(`^(${pattern})$`);
  return (text) => typeof text === 'string' && expression.test(text);
}

function integer(name: 'byte' | 'short' | 'long'): ScalarType {
  const isLong = name === 'long';
  return token({
    expected: isLong ? 'a 64-bit integer (a bigint)' : rangeOf(name),
    example: '-12',
    schema: name,
    accepts: (value) => typeof value === (isLong ? 'bigint' : 'number') && fits(name, value),
    print: String,
    parse: (text) => parsePrimitive(name, text),
  });
}

function floating(name: 'float' | 'double'): ScalarType {
  return token<number>({
    expected: rangeOf(name),
    example: '-1234.5, 1.0E21, Infinity or NaN',
    schema: { pattern: `${DECIMAL}|NaN|[+\\-]?Infinity` },
    accepts: (value) => fits(name, value),
    print: (value) => printNumber(value).replace(/^-?\d+$/, '$&.0'),
    parse: (text) => parsePrimitive(name, text),
  });
}

/** JDBC's text has no zone, so it is taken as UTC. A Date that the text would not bring back is refused. */
function jdbc(
  expected: string,
  pattern: string,
  cut: (iso: string) => string,
  complete = (text: string) => text,
): ScalarType {
  const matches = matcher(pattern);
  const print = (value: Date): string => cut(value.toISOString());
  const parse = (text: string): Date | undefined => (matches(text) ? parseDate(complete(text)) : undefined);
  const accepts = (value: unknown): boolean =>
    SCALARS.date.accepts(value) && parse(print(value as Date))?.getTime() === (value as Date).getTime();
  const example = print(new Date('2024-02-29T13:05:00.250Z'));
  return token({ expected, example, schema: { pattern }, accepts, print, parse });
}

const isDecimal = matcher(DECIMAL);

const TYPES: Record<string, ScalarType> = {
  boolean: token({
    ...SCALARS.boolean,
    example: 'true or false',
    parse: (text) =>
      /^(t|true|y|yes|1)$/i.test(text) || (/^(f|false|n|no|0)$/i.test(text) ? false : undefined),
  }),
  char: token<string>({
    expected: 'one UTF-16 code unit, spelled as its number',
    example: '65',
    schema: 'unsignedShort',
    accepts: (value) => fits('char', value),
    print: (value) => `${value.charCodeAt(0)}`,
    parse: (text) =>
      /^\d+$/.test(text) && Number(text) <= 0xffff ? String.fromCharCode(Number(text)) : undefined,
  }),
  byte: integer('byte'),
  short: integer('short'),
  int: SCALARS.int,
  long: integer('long'),
  float: floating('float'),
  double: floating('double'),
  String: SCALARS.string,
  BigInteger: SCALARS.bigint,
  // As a string, since a number would round it.
  BigDecimal: token({
    expected: 'a decimal number (in a string)',
    example: '-1234.50',
    schema: { pattern: DECIMAL },
    accepts: isDecimal,
    print: String,
    parse: (text) => [text].find(isDecimal),
  }),
  Date: jdbc('a date at midnight in UTC', DAY, (iso) => iso.slice(0, 10)),
  Time: jdbc(
    'a time in whole seconds on 1970-01-01 in UTC',
    TIME,
    (iso) => iso.slice(11, 19),
    (text) => `1970-01-01T${text}`,
  ),
  Timestamp: jdbc(
    'a date in the years 0 to 9999',
    `${DAY} ${TIME}(\\.[0-9]+)?`,
    (iso) => iso.replace('T', ' ').replace(/0{0,2}Z$/, ''),
    (text) => text.replace(' ', 'T'),
  ),
  'boolean[]': token<boolean[]>({
    expected: 'an array of booleans, spelled as a run of 0 and 1',
    example: '0110',
    schema: { pattern: '[01]*' },
    accepts: (value) => Array.isArray(value) && value.findIndex((bit) => typeof bit !== 'boolean') < 0,
    print: (value) => value.map(Number).join(''),
    parse: (text) => (/^[01]*$/.test(text) ? Array.from(text, (bit) => bit === '1') : undefined),
  }),
  'byte[]': SCALARS.bytes,
  'char[]': SCALARS.string,
};

/** Coherence writes a `java.util.Date` as a Timestamp. A `Binary` is Base64, whose bytes we leave as they are. */
const SAME_TEXT_AS = new Map([
  ['java.util.Date', 'Timestamp'],
  ['com.tangosol.util.Binary', 'byte[]'],
  ['Binary', 'byte[]'],
]);

/** The type that a declaration means by `name`, if its values are one text. */
export function javaScalar(name: string): ScalarType | undefined {
  const short = name.replace(/^java\.(lang|math|sql)\./, '');
  const key = SAME_TEXT_AS.get(name) ?? primitiveOf(`java.lang.${short}`) ?? short;
  return Object.hasOwn(TYPES, key) ? TYPES[key] : undefined;
}

/** What a new Java array of that type is filled with. */
export function javaZero(name: unknown): unknown {
  return typeof name === 'string' && isPrimitive(name) ? PRIMITIVES[name].zero : null;
}
