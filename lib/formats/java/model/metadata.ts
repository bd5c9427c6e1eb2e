import { annotations } from '../../../classes/annotations.js';
import { XmlArchiveError } from '../../../errors/error.js';
import { entryIn, isObject, isPlain, type JavaObject } from './java-object.js';

/** An item's or key's mark, which finds it again after a change; its type; and for a key, its value's type. */
export type Marked = readonly [mark: string, type: string, valueType?: string];

/** How many of an object's statements come before one of its holder's `$calls`, and that call's index. */
export type Pause = readonly [statements: number, turn: number];

/**
 * What Java knew about an object, and JavaScript does not show. It travels as one string: on plain data
 * under `$java`, where a copy takes it along, and on anything else as an annotation, which archives keep.
 */
export interface Facts {
  /** The type of a collection, map, array or date. */
  type?: string;
  /** The methods of `Collections` that were applied to it, innermost first. */
  wrappers?: string[];
  /** It is of a registered class, and was emptied before its items went in. */
  cleared?: boolean;
  /** The types of items that differ from one another. */
  items?: Marked[];
  /** The types of a map's entries, or of an array's slots by index. */
  entries?: Marked[];
  /** The types in a list of arguments. */
  parameters?: string[];
  /** The types of properties. */
  types?: Record<string, string>;
  /** The properties that are public fields, each with the class that declares it, if the file said. */
  fields?: Record<string, string>;
  /** The properties that a file spells otherwise than their key would suggest. */
  spellings?: Record<string, string>;
  /** How many of `$calls` come before a property is set, where any do. */
  turns?: Record<string, number>;
  /** How many of `$calls` come before the items. */
  itemsTurn?: number;
  /** Where the file left it for a call on the object that it came from. */
  pauses?: Pause[];
  /** Properties that the file set to the registered class's default, which so cannot be Java's. */
  pinned?: string[];
  /** The fields of a delegate that were attributes. */
  attributes?: string[];
  /** Which of a format's spellings it had, where the usual one might mean something else. */
  form?: 'valueOf' | 'varargs' | 'factory' | 'content';
}

type Check = (value: unknown) => boolean;

const isString: Check = (value) => typeof value === 'string';
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
const tableOf =
  (check: Check): Check =>
  (value) =>
    isObject(value) && Object.values(value).every(check);
const isMarked: Check = (value) => listOf(isString)(value) && (value as string[]).length >= 2;

const CHECKS: Record<keyof Facts, Check> = {
  type: isString,
  wrappers: listOf(isString),
  cleared: (value) => typeof value === 'boolean',
  items: listOf(isMarked),
  entries: listOf(isMarked),
  parameters: listOf(isString),
  types: tableOf(isString),
  fields: tableOf(isString),
  spellings: tableOf(isString),
  turns: tableOf(Number.isInteger),
  itemsTurn: Number.isInteger,
  pauses: listOf(listOf(Number.isInteger)),
  pinned: listOf(isString),
  attributes: listOf(isString),
  form: isString,
};

const NAMES = Object.keys(CHECKS) as Array<keyof Facts>;
const NO_FACTS: Readonly<Facts> = {};

/** Many objects have the same facts, so a walk passes one `cache` for all. */
export function factsOf(value: object, cache?: Map<unknown, Facts>): Readonly<Facts> {
  const text = Object.hasOwn(value, '$java') ? Reflect.get(value, '$java') : annotations.get(value);
  if (text === undefined) return NO_FACTS;
  const facts = cache?.get(text) ?? parseFacts(text);
  cache?.set(text, facts);
  return facts;
}

function parseFacts(text: unknown): Facts {
  let facts: unknown;
  try {
    facts = JSON.parse(text as string);
  } catch {
    // Refused below, like any other damage.
  }
  const isSound = ([name, value]: [string, unknown]): boolean => entryIn(CHECKS, name)?.(value) ?? true;
  if (isPlain(facts) && Object.entries(facts).every(isSound)) return facts as Facts;
  throw new XmlArchiveError('BAD_STRUCTURE', 'the record of its Java types is damaged', {
    remedy:
      'Restore its `$java` property, or its `annotation` in the archive that it came from; or remove that.',
  });
}

/** Empty where there are none. */
export function printFacts(facts: Facts): string {
  // In a fixed order, so that the same facts make the same string however they were learnt.
  const names = NAMES.filter((name) => facts[name] !== undefined);
  if (names.length === 0) return '';
  const json = `{${names.map((name) => `"${name}":${JSON.stringify(facts[name])}`).join()}}`;
  // In printable ASCII, it passes through any XML attribute unchanged.
  return json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function attachFacts(target: object, text: string, isVisible: boolean): void {
  if (text === '') return;
  if (isVisible && Object.isExtensible(target)) (target as JavaObject).$java = text;
  else annotations.set(target, text);
}
