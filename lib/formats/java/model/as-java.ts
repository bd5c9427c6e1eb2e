import { isObject } from '../../../classes/containers.js';
import { quote, XmlArchiveError } from '../../../errors/error.js';
import { type PrimitiveValue, primitiveOf } from '../../java-primitives.js';
import { canBe, kindOfValue, typedEntries, typedItems } from './item-types.js';
import { entryIn, isPlain } from './java-object.js';
import { attachMetadata, metadataOf, printMetadata } from './metadata.js';
import { assertHolds, inferType, suits } from './primitive-values.js';
import {
  classOf,
  DEFAULT_CLASSES,
  inFull,
  isUnnamed,
  kindOf,
  primitiveOfArray,
  STRING,
} from './type-table.js';

/** A number, a character, a boolean or null, together with its Java type. */
export interface JavaValue<T = unknown> {
  readonly $class: string;
  readonly $value: T;
}

/** Says which Java type an Array, Set, Map or Date has, such as `Vector<float>` or `String[]`. Returns it. */
export function asJava<T extends object>(type: string, value: T): T;
/** Pairs a value with its Java type, such as `float`. Put the pair where the value would stand. */
export function asJava<T extends string | number | bigint | boolean | null>(
  type: string,
  value: T,
): JavaValue<T>;
export function asJava(type: string, value: unknown): unknown {
  const name = typeof type === 'string' ? inFull(type) : '';
  if (!/^[^?<>,[\]]+(<.+>)?(\[\])*$/.test(name))
    throw badType(String(type), 'is not the name of a Java type');
  if (isObject(value)) return annotate(name, value);
  const primitive = primitiveOf(name);
  if (primitive && (value !== null || primitive === name)) assertHolds(primitive, value);
  else if (value !== null && (name !== STRING || typeof value !== 'string')) {
    throw badType(type, `cannot be the type of a ${typeof value}`);
  }
  return { $class: name, $value: value };
}

function annotate(type: string, value: object): object {
  const actual = isPlain(value) && value.$class === undefined ? 'map' : kindOfValue(value);
  // A class outside the table is taken to have `add` or `put`.
  const isOwnCollection = kindOf(type) === undefined && actual !== 'array' && !type.startsWith('java.lang.');
  const fitsBytes = actual !== 'array' || type === `${primitiveOfArray(value)}[]`;
  if (primitiveOf(type) || !fitsBytes || !canBe(actual, isOwnCollection ? actual : kindOf(type))) {
    throw badType(type, 'cannot be the type of this value');
  }
  const { items, entries, wrappers, cleared, ...kept } = metadataOf(value);
  const keepsItemTypes = !/[>\]]$/.test(type) || type === 'java.lang.Object[]';
  const itemTypes = keepsItemTypes ? (/<.*>$/s.exec(kept.type ?? '')?.[0] ?? '') : '';
  const metadata = { ...kept, ...(keepsItemTypes && { items, entries }) };
  const text = printMetadata({ ...metadata, type: type.endsWith('[]') ? type : type + itemTypes });
  attachMetadata(value, text, Object.hasOwn(value, '$java'));
  return value;
}

function badType(type: string, problem: string): XmlArchiveError {
  return new XmlArchiveError('BAD_ARGUMENT', `${quote(type)} ${problem}`, {
    remedy:
      "Give a type such as 'float', 'int[]' or 'TreeMap<long,float>'. A bean names its class in `$class`.",
  });
}

/**
 * The Java type of a value; or with a `key`, of that property, item or entry of it.
 * `undefined` where only a registry or the Java program can tell.
 */
export function javaTypeOf(value: unknown, ...key: [key?: unknown]): string | undefined {
  if (key.length === 0 || !isObject(value)) return typeOfValue(value, undefined);
  const metadata = metadataOf(value);
  const kind = kindOfValue(value);
  if (kind === 'array') return primitiveOfArray(value);
  const item =
    kind === 'map'
      ? typedEntries(value, metadata.type, metadata).find(([known]) => known.value === key[0])?.[1]
      : (kind === 'list' || kind === 'set') &&
        typedItems(value, metadata.type, metadata).find(
          (it) => (kind === 'set' ? it.value : it.index) === key[0],
        );
  if (item) return typeOfValue(item.value, item.type);
  const name = String(key[0]);
  return typeOfValue(Reflect.get(value, name), entryIn(metadata.types, name));
}

function typeOfValue(value: unknown, placeType: string | undefined): string | undefined {
  if (value === null || value === undefined) return isUnnamed(placeType) ? undefined : placeType;
  if (!isObject(value)) {
    if (suits(placeType, value)) return placeType;
    return typeof value === 'string' ? STRING : inferType(value as PrimitiveValue);
  }
  if (isPlain(value) && value.$class !== undefined) return value.$class;
  const kind = kindOfValue(value);
  if (kind === 'array') return `${primitiveOfArray(value)}[]`;
  const type = metadataOf(value).type ?? (canBe(kind, kindOf(placeType ?? '')) ? placeType : undefined);
  if (type === undefined) return kind && DEFAULT_CLASSES[kind];
  return isUnnamed(type) ? undefined : classOf(type);
}
