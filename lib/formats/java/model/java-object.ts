import { isObject } from '../../../classes/containers.js';
import type { CommonOptions } from '../../../classes/options.js';
import type { Registry } from '../../../classes/registry.js';

/** A Java object whose class is not registered. Keys without a leading `$` are its properties and fields. */
export interface JavaObject {
  [property: string]: unknown;
  /** Absent where the file reaches the object through a getter, and so never names its class. */
  $class?: string;
  /** What its constructor, or `$method`, is given. */
  $arguments?: unknown[];
  /** The static method of `$class` that makes it. */
  $method?: string;
  /** The name of the enum constant that it is. */
  $enum?: string;
  /** The static field of `$class` that holds it. */
  $field?: string;
  /** For a `java.lang.Class`, the class that it stands for. */
  $name?: string;
  /** The name of an object that the Java program supplies: `owner`, or an ID that the file does not bind. */
  $ref?: string;
  /** The calls made on it that are no property, item or entry, in order. */
  $calls?: JavaCall[];
  /** Unidata: Base64 of its Java serial form. */
  $serial?: string;
  /** Unidata: `$class` is a factory, which makes the value from this element. */
  $factory?: boolean;
  /** Unidata: the attributes that its class put on its element. */
  $attributes?: Record<string, string>;
  /** Unidata: the values, elements (`$tag`) and text (`$text`) that its class put in its element. */
  $content?: unknown[];
  /** The Java types of its properties. Copy it along with them; `javaTypeOf` reads it. */
  $java?: string;
}

/** A call that is kept as data, and never made. */
export interface JavaCall {
  method?: string;
  /** In place of `method`: assigns the one argument to this field, or with none, reads it. */
  field?: string;
  /** The class of a static method or field. */
  class?: string;
  arguments: unknown[];
  /** Stands for what the call returns, where the file goes on to use that. */
  result?: unknown;
}

export interface JavaOptions extends Pick<CommonOptions, 'limits' | 'onError' | 'onWarning' | 'context'> {
  /** The classes that are built as themselves, under their Java names. */
  registry?: Registry | undefined;
}

export interface JavaWriteOptions extends JavaOptions {
  /** The Java types of properties, by class: `{ 'shop.Product': { price: 'float' } }`. */
  types?: Readonly<Record<string, Readonly<Record<string, string>>>> | undefined;
  /** The properties that are public fields in Java, by class: `{ 'java.awt.Point': ['x', 'y'] }`. */
  publicFields?: Readonly<Record<string, readonly string[]>> | undefined;
  /** Blanks for each level, or their number. */
  indent?: number | string | undefined;
}

/** @internal Whether `value` has no class, in this realm or another. */
export function isPlain(value: unknown): value is JavaObject {
  if (!isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** @internal A table's own entry: names come from files, and may be `constructor` or `__proto__`. */
export function entryIn<T>(table: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  return table !== undefined && Object.hasOwn(table, name) ? table[name] : undefined;
}

/** @internal The key for a Java name. Keys such as `$class` are reserved, so Java's `$x` becomes `$$x`. */
export function keyOfName(name: string): string {
  return name.startsWith('$') ? `$${name}` : name;
}

/** @internal The Java name that a key stands for; `undefined` for a reserved key. */
export function nameOfKey(key: string): string | undefined {
  if (!key.startsWith('$')) return key;
  return key.startsWith('$$') ? key.slice(1) : undefined;
}

/** @internal */
export function capitalize(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** @internal The JavaBeans rule: `Name` becomes `name`, but `URL` stays. */
export function decapitalize(name: string): string {
  return /^\p{Lu}{2}/u.test(name) ? name : name.charAt(0).toLowerCase() + name.slice(1);
}
