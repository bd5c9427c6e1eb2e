import { badLiteral, fits } from '../../../archive/literals.js';
import { messageOf, quote, refuse, XmlArchiveError } from '../../../errors/error.js';
import { callUserCode } from '../../../errors/user-code.js';
import { fromBase64, toBase64 } from '../../../xml/base64.js';
import { isBlank } from '../../../xml/characters.js';
import { printNumber } from '../../../xml/decimal.js';
import type { TextAdapter } from '../mapping-spec.js';
import { parseDate, printDate } from './dates.js';
import type { Model, ScalarType } from './model.js';

/** What an IDREF is read as, until the whole document is there. */
export class IdReference {
  readonly id: string;

  constructor(id: string) {
    this.id = id;
  }
}

const INTEGER = /^[+-]?\d+$/;
const DOUBLE = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const SPECIAL_DOUBLES = new Map([
  ['INF', Number.POSITIVE_INFINITY],
  ['+INF', Number.POSITIVE_INFINITY],
  ['-INF', Number.NEGATIVE_INFINITY],
  ['NaN', Number.NaN],
]);
const BOOLEANS = new Map(Object.entries({ true: true, false: false, 1: true, 0: false }));

export function isScalar(type: object): type is ScalarType {
  return 'accepts' in type && 'schema' in type;
}

/** Not `instanceof`, which fails on values from another realm. */
export function isOfKind(value: unknown, kind: 'Date' | 'Uint8Array' | 'Map' | 'Set'): boolean {
  return Object.prototype.toString.call(value) === `[object ${kind}]`;
}

/** A scalar whose text is trimmed, and then is either understood by `parse` or refused. */
export function token<V>(
  type: Pick<ScalarType, 'expected' | 'schema' | 'accepts' | 'isId' | 'target'> & {
    example: string;
    print(value: V, previous?: string): string;
    parse(trimmed: string): unknown;
  },
): ScalarType {
  return {
    ...type,
    parse(text: string): unknown {
      const value = type.parse(text.trim());
      if (value === undefined) throw badLiteral(text, type.expected, type.example);
      return value;
    },
  };
}

function isWord(value: unknown): value is string {
  return typeof value === 'string' && /^\S+$/.test(value);
}

export const SCALARS = {
  string: {
    expected: 'a string',
    schema: 'string',
    keepsBlanks: true,
    accepts: (value) => typeof value === 'string',
    print: String,
    parse: String,
  },
  id: token({
    expected: 'an ID, which is a string without blanks',
    example: 'item-12',
    // Real documents have IDs that are no XML names, such as numbers.
    schema: { union: ['ID', 'token'] },
    isId: true,
    accepts: isWord,
    print: String,
    parse: (text) => (isWord(text) ? text : undefined),
  }),
  boolean: token<boolean>({
    expected: 'a boolean',
    example: 'true, false, 1 or 0',
    schema: 'boolean',
    accepts: (value) => typeof value === 'boolean',
    print: (value, previous) => `${previous === '0' || previous === '1' ? Number(value) : value}`,
    parse: (text) => BOOLEANS.get(text.toLowerCase()),
  }),
  number: token<number>({
    expected: 'a number',
    example: '-1234.5, 1e21, INF or NaN',
    schema: 'double',
    accepts: (value) => typeof value === 'number',
    // With no exponent, a finite number is an `xs:decimal` too, as coordinates and prices must be.
    print: (value) => printNumber(value).replace('Infinity', 'INF'),
    parse: (text) => (DOUBLE.test(text) ? Number(text) : SPECIAL_DOUBLES.get(text)),
  }),
  int: token({
    expected: 'an integer from -2147483648 to 2147483647',
    example: "-1234, or map a wider integer as 'bigint'",
    schema: 'int',
    accepts: (value) => fits('int', value),
    print: (value: number) => printNumber(value),
    parse: (text) => (INTEGER.test(text) && fits('int', Number(text)) ? Number(text) : undefined),
  }),
  bigint: token({
    expected: 'an integer (a bigint)',
    example: '-1234',
    schema: 'integer',
    accepts: (value) => typeof value === 'bigint',
    print: String,
    parse: (text) => (INTEGER.test(text) ? BigInt(text) : undefined),
  }),
  date: token({
    expected: 'a valid date',
    example: '2024-02-29, 2024-02-29T13:05:00Z or 2024-02-29T13:05:00.250+01:00',
    schema: { union: ['dateTime', 'date'] },
    accepts: (value) => isOfKind(value, 'Date') && !Number.isNaN((value as Date).getTime()),
    print: printDate,
    parse: parseDate,
  }),
  bytes: token({
    expected: 'bytes (a Uint8Array, spelled in Base64)',
    example: 'SGVsbG8=',
    schema: 'base64Binary',
    accepts: (value) => isOfKind(value, 'Uint8Array'),
    print: toBase64,
    parse: fromBase64,
  }),
} satisfies Record<string, ScalarType>;

/** `values` by their spellings. Of two spellings for one value, the first is written. */
export function enumeration(values: ReadonlyMap<string, unknown>): ScalarType {
  const spellings = new Map([...values].reverse().map(([text, value]) => [value, text]));
  const all = [...values.keys()];
  const expected = `one of ${all.slice(0, 20).map(quote).join(', ')}${all.length > 20 ? ', …' : ''}`;
  return token({
    expected,
    example: all[0] as string,
    schema: { enumeration: all },
    accepts: (value) => spellings.has(value),
    print: (value) => spellings.get(value) as string,
    parse: (text) => values.get(text),
  });
}

export function adapted(adapter: TextAdapter<unknown>): ScalarType {
  return {
    expected: 'a value for its adapter',
    schema: adapter.schemaType ?? 'string',
    keepsBlanks: (adapter.schemaType ?? 'string') === 'string',
    isOpaque: true,
    accepts: () => true,
    print(value: unknown): string {
      const text: unknown = callUserCode('toText', () => adapter.toText(value));
      if (typeof text === 'string') return text;
      refuse('HOOK_MISUSE', `toText returned a value of type ${typeof text}`, 'Make it return a string.');
    },
    parse(text: string): unknown {
      try {
        return adapter.fromText(this.keepsBlanks ? text : text.trim());
      } catch (cause) {
        throw new XmlArchiveError('BAD_LITERAL', `fromText refused ${quote(text)}: ${messageOf(cause)}`, {
          remedy: "Mend the text, or the field's adapter.",
          cause,
        });
      }
    },
  };
}

export function reference(target: Model): ScalarType {
  const idOf = (value: unknown): unknown =>
    value instanceof IdReference ? value.id : target.modelOf(value)?.idField?.get(value as object);
  return token({
    expected: `an instance of ${target.type.name} that has an ID`,
    example: 'item-12',
    schema: { union: ['IDREF', 'token'] },
    target,
    accepts: (value) => isWord(idOf(value)),
    print: (value) => idOf(value) as string,
    parse: (text) => (isWord(text) ? new IdReference(text) : undefined),
  });
}

/** Items with blanks between them, as in `xs:list` and IDREFS. An array holds them, or a Set. */
export function collectionOf(item: ScalarType, isSet: boolean): ScalarType {
  const split = (text = ''): string[] => (isBlank(text) ? [] : text.trim().split(/[ \t\r\n]+/));
  const canonical = (text: string): string => item.print(item.parse(text));
  return {
    expected: `${isSet ? 'a Set' : 'an array'} in which each item is ${item.expected}`,
    schema: item.schema,
    collection: { item, isSet },
    target: item.target,
    accepts: (value) =>
      (isSet ? isOfKind(value, 'Set') : Array.isArray(value)) &&
      [...(value as unknown[])].every(item.accepts),
    print(values: Iterable<unknown>, previous?: string): string {
      const spellings = new Map(split(previous).map((text) => [canonical(text), text]));
      const texts = Array.from(values, (value) => item.print(value));
      const unfit = texts.find((text) => !isWord(text));
      if (unfit === undefined) return texts.map((text) => spellings.get(text) ?? text).join(' ');
      refuse(
        'UNSUPPORTED_VALUE',
        `blanks part the items, so none can be ${quote(unfit)}`,
        'Map the list to elements.',
      );
    },
    parse(text: string): unknown {
      const items = split(text).map((entry) => item.parse(entry));
      return isSet ? new Set(items) : items;
    },
  };
}
