import { annotations } from '../../../classes/annotations.js';
import { isObject } from '../../../classes/containers.js';
import { equalByStructure } from '../../../classes/equal.js';
import type { Registry } from '../../../classes/registry.js';
import { XmlArchiveError } from '../../../errors/error.js';
import { entryIn, isPlain, type JavaObject } from './java-object.js';

/** The fingerprint of an item or a key, its type, and for a key, the type of its value. */
export type ItemRecord = readonly [fingerprint: string, type: string, valueType?: string];

/**
 * When a statement ran. It has `via` if the file reached its object by a getter, and not by its ID,
 * after that property had been set or got once already. `via` is the time of that earlier statement.
 */
export type Timing = readonly [label: string, time: number, via?: number];

/**
 * What Java knew about an object, and JavaScript does not show. It travels as one string: on plain data
 * under `$java`, where a copy takes it along, and on anything else as an annotation, which archives keep.
 */
export interface Metadata {
  /** The type of a collection, map, array or date. */
  type?: string;
  /** The methods of `Collections` that were applied to it, innermost first. */
  wrappers?: string[];
  /** It is of a registered class, and was emptied before its items went in. */
  cleared?: boolean;
  /** The types of items that differ from one another. */
  items?: ItemRecord[];
  /** The types of a map's entries, or of an array's slots by index. */
  entries?: ItemRecord[];
  /** The types in a list of arguments; empty for an object or null. */
  parameters?: string[];
  /** The types of properties. */
  types?: Record<string, string> | undefined;
  /** The properties that are public fields, each with the class that declares it, if the file said. */
  fields?: Record<string, string>;
  /** The properties that a file spells otherwise than their key would suggest. */
  spellings?: Record<string, string>;
  /** Unidata: the properties without an entry in `types` that held an object, a string or null. */
  references?: string[];
  /** When each statement ran, if the writer's usual order would differ. `order-labels.ts` names the statements. */
  order?: Timing[] | undefined;
  /** The times at which it was an argument. If this is present, all times count through the whole document. */
  passedAt?: number[];
  // The next three are no longer recorded, but stored graphs have them in place of `order`.
  /** How many of `$calls` come before a property is set, where any do. */
  turns?: Record<string, number>;
  /** How many of `$calls` come before the items. */
  itemsTurn?: number;
  /** For a getter's result: how many of its statements come before which of its holder's `$calls`. */
  pauses?: Array<readonly [statements: number, turn: number]>;
  /** Properties that the file set to the registered class's default. Java's default must differ, so they are written. */
  pinned?: string[];
  /** The fields of a delegate that were attributes. */
  attributes?: string[];
  /** How the file spelt it, where the usual spelling might mean something else to Java. */
  form?: 'valueOf' | 'varargs' | 'factory' | 'content';
}

type Check = (value: unknown) => boolean;

export const isString: Check = (value) => typeof value === 'string';
export const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
export const tableOf =
  (check: Check): Check =>
  (value) =>
    isObject(value) && Object.values(value).every(check);
const isItemRecord: Check = (value) => listOf(isString)(value) && (value as string[]).length >= 2;

const isTiming: Check = (value) =>
  Array.isArray(value) && isString(value[0]) && value.length > 1 && value.slice(1).every(Number.isInteger);

const CHECKS: Record<keyof Metadata, Check> = {
  type: isString,
  wrappers: listOf(isString),
  cleared: (value) => typeof value === 'boolean',
  items: listOf(isItemRecord),
  entries: listOf(isItemRecord),
  parameters: listOf(isString),
  types: tableOf(isString),
  fields: tableOf(isString),
  spellings: tableOf(isString),
  references: listOf(isString),
  order: listOf(isTiming),
  passedAt: listOf(Number.isInteger),
  turns: tableOf(Number.isInteger),
  itemsTurn: Number.isInteger,
  pauses: listOf(listOf(Number.isInteger)),
  pinned: listOf(isString),
  attributes: listOf(isString),
  form: isString,
};

const NAMES = Object.keys(CHECKS) as Array<keyof Metadata>;
const NO_METADATA: Readonly<Metadata> = {};

/** Many objects have the same metadata, so a walk passes one `cache` for all. */
export function metadataOf(value: object, cache?: Map<unknown, Metadata>): Readonly<Metadata> {
  const text = Object.hasOwn(value, '$java') ? Reflect.get(value, '$java') : annotations.get(value);
  if (text === undefined) return NO_METADATA;
  const metadata = cache?.get(text) ?? parseMetadata(text);
  cache?.set(text, metadata);
  return metadata;
}

function parseMetadata(text: unknown): Metadata {
  let metadata: unknown;
  try {
    metadata = JSON.parse(text as string);
  } catch {
    // Refused below, like any other damage.
  }
  const isSound = ([name, value]: [string, unknown]): boolean => entryIn(CHECKS, name)?.(value) ?? true;
  if (isPlain(metadata) && Object.entries(metadata).every(isSound)) return metadata as Metadata;
  throw new XmlArchiveError('BAD_STRUCTURE', 'the record of its Java types is damaged', {
    remedy:
      'Restore its `$java` property, or its `annotation` in the archive that it came from; or remove that.',
  });
}

/** The string for `$java` or an annotation; empty if there is nothing to record. */
export function printMetadata(metadata: Metadata): string {
  // In a fixed order, so that the same metadata make the same string however they were learnt.
  const names = NAMES.filter((name) => metadata[name] !== undefined);
  if (names.length === 0) return '';
  const json = `{${names.map((name) => `"${name}":${JSON.stringify(metadata[name])}`).join()}}`;
  // In printable ASCII, it passes through any XML attribute unchanged.
  return json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function attachMetadata(target: object, text: string, isVisible: boolean): void {
  if (text === '') return;
  if (isVisible && Object.isExtensible(target)) (target as JavaObject).$java = text;
  else annotations.set(target, text);
}

/** Whether two values have the same state, whatever is known of their Java types. */
export function isSame(first: unknown, second: unknown, registry: Registry): boolean {
  if (!isObject(first) || !isObject(second)) return Object.is(first, second);
  if (Array.isArray(first) && first.length !== (second as unknown[]).length) return false;
  return equalByStructure(first, second, registry, '$java');
}
