import { callHook } from '../errors/user-code.js';
import type { DomNode } from '../xml/dom.js';
import type { ElementIn } from '../xml/native-types.js';

/** A class, abstract or not, whatever its constructor takes and whoever may call it. */
export interface Class<T = object> {
  readonly prototype: T;
  readonly name: string;
}

/** What a write hook is given. An XmlWriter is one too. For a browser's elements, declare `ObjectOutput<Node>`. */
export interface ObjectOutput<N = DomNode> {
  /** The `context` option. */
  readonly context: unknown;
  writeObject(value: unknown): void;
  /** Writes a value that `readField` finds by name. */
  writeField(name: string, value: unknown): void;
  /** Writes the fields of the class whose `writeXml` is running. */
  defaultWrite(): void;
  writeComment(text: string): void;
  writeBoolean(value: boolean): void;
  /** -128 to 127. */
  writeByte(value: number): void;
  /** -32,768 to 32,767. */
  writeShort(value: number): void;
  /** One UTF-16 code unit. */
  writeChar(value: string): void;
  /** A signed 32-bit integer. */
  writeInt(value: number): void;
  /** A signed 64-bit integer. It is read as a bigint. */
  writeLong(value: bigint | number): void;
  /** A number in the range of 32-bit floats. It is not rounded. */
  writeFloat(value: number): void;
  writeDouble(value: number): void;
  writeString(value: string): void;
  /** The element being written into. A hook may add attributes and elements of its own. */
  getCurrentElement(): ElementIn<N>;
  /** The element of the value written last; before any, the current element. */
  getLastCreatedElement(): ElementIn<N>;
}

/** What a read hook is given. An XmlReader is one too. */
export interface ObjectInput<N = DomNode> {
  /** The `context` option. */
  readonly context: unknown;
  /** The saved version of the section being read; 0 outside a hook. */
  readonly suid: number;
  /** The next value. With a class, it must be an instance of that class. */
  readObject<T>(type: Class<T>): T;
  readObject<T = unknown>(): T;
  /** The value of that name. Without a fallback, a missing one is an error. */
  readField<T = unknown>(name: string, fallback?: T): T;
  /** Restores the fields of the class whose `readXml` is running. */
  defaultRead(): void;
  /** Whether `readObject` has a value left. */
  hasNext(): boolean;
  readBoolean(): boolean;
  readByte(): number;
  readShort(): number;
  readChar(): string;
  readInt(): number;
  readLong(): bigint;
  readFloat(): number;
  readDouble(): number;
  readString(): string;
  getCurrentElement(): ElementIn<N>;
}

/** @internal The methods that act on a whole object. */
export const OBJECT_HOOKS = [
  'writeReplace',
  'readResolve',
  'marshal',
  'unmarshal',
  'writeXmlExternal',
  'readXmlExternal',
  'beforeXmlWrite',
  'afterXmlWrite',
  'beforeXmlRead',
  'afterXmlRead',
] as const;

/** @internal A hook, bound to its name so that whatever it throws can say whose it was. */
export type Hook = (target: object, argument?: unknown) => unknown;

/** @internal Gives nothing where `method` is no function. */
export function bindHook(className: string, name: string, method: unknown): Hook | undefined {
  if (typeof method !== 'function') return undefined;
  const label = `${className}.${name}`;
  return (target, argument) => callHook(label, () => method.call(target, argument));
}
