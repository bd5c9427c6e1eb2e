import type { Class, ObjectInput, ObjectOutput } from '../../../classes/hooks.js';
import { type ErrorCode, XmlArchiveError } from '../../../errors/error.js';
import { callHook, thrownByWalk } from '../../../errors/user-code.js';
import { TypedInput } from '../../../read/hooks/typed-input.js';
import type { Element } from '../../../xml/dom.js';
import { holds, isPrimitive, type Primitive, type PrimitiveValue } from '../../java-primitives.js';

// To Java, the values that a delegate writes in order are a constructor's arguments, and its fields are properties.

function fail(code: ErrorCode, problem: string, remedy: string): never {
  const error = new XmlArchiveError(code, problem, { remedy });
  thrownByWalk.add(error);
  throw error;
}

/** Runs a delegate. What its stream throws stays our own error, which the reader or the writer then gives a path. */
export function callDelegate<T>(label: string, code: () => T): T {
  try {
    return callHook(label, code);
  } catch (thrown) {
    thrownByWalk.delete(thrown as object);
    throw thrown;
  }
}

function noElement(): never {
  const remedy = 'Use values and fields, or XmlWriter and XmlReader.';
  fail('NEEDS_DOM', "Java's formats give a hook no element", remedy);
}

export class DelegateOutput implements ObjectOutput {
  readonly context: unknown;
  readonly values: unknown[] = [];
  readonly fields = new Map<string, unknown>();
  hasDefaultData = false;

  constructor(context: unknown) {
    this.context = context;
  }

  #typed(type: Primitive): (value: unknown) => void {
    return (value) => this.values.push({ $class: type, $value: value });
  }

  readonly writeBoolean = this.#typed('boolean');
  readonly writeByte = this.#typed('byte');
  readonly writeShort = this.#typed('short');
  readonly writeChar = this.#typed('char');
  readonly writeInt = this.#typed('int');
  readonly writeLong = this.#typed('long');
  readonly writeFloat = this.#typed('float');
  readonly writeDouble = this.#typed('double');
  readonly getCurrentElement: () => Element = noElement;
  readonly getLastCreatedElement: () => Element = noElement;

  writeString(value: string): void {
    this.writeObject(value);
  }

  writeObject(value: unknown): void {
    this.values.push(value);
  }

  writeField(name: string, value: unknown): void {
    this.fields.set(name, value);
  }

  defaultWrite(): void {
    this.hasDefaultData = true;
  }

  writeComment(): void {
    // A comment is no state, and Java would drop it at its next save.
  }
}

export class DelegateInput extends TypedInput implements ObjectInput {
  readonly context: unknown;
  readonly suid: number;
  readonly #values: readonly unknown[];
  readonly #field: (name: string) => unknown;
  #next = 0;

  constructor(values: readonly unknown[], field: (name: string) => unknown, suid: number, context: unknown) {
    super();
    this.#values = values;
    this.#field = field;
    this.suid = suid;
    this.context = context;
  }

  #take<T>(expected: string, accepts: (value: unknown) => boolean): T {
    const remedy = "Make the delegate read what the Java class's constructor takes.";
    if (!this.hasNext()) fail('END_OF_DATA', `expected ${expected}, but no argument is left`, remedy);
    const value = this.#values[this.#next++];
    if (!accepts(value)) fail('WRONG_TYPE', `expected ${expected} as argument ${this.#next}`, remedy);
    return value as T;
  }

  protected override readTagged(tag: string): unknown {
    if (!isPrimitive(tag)) return this.#take('a string', (value) => typeof value === 'string');
    const value = this.#take<PrimitiveValue>(`a Java ${tag}`, (given) => holds(tag, given));
    return tag === 'long' ? BigInt(value) : typeof value === 'bigint' ? Number(value) : value;
  }

  readonly getCurrentElement: () => Element = noElement;

  readObject<T>(type?: Class<T>): T {
    if (!type) return this.#take('a value', () => true);
    const prototype = type.prototype as object;
    return this.#take(`a ${type.name}`, (value) =>
      Object.prototype.isPrototypeOf.call(prototype, value as object),
    );
  }

  readField<T>(name: string, ...fallback: [T?]): T {
    const value = this.#field(name);
    if (value !== undefined) return value as T;
    if (fallback.length > 0) return fallback[0] as T;
    const remedy = 'Give readField a fallback: Java leaves out defaults.';
    fail('MISSING_FIELD', `there is no property \`${name}\``, remedy);
  }

  defaultRead(): void {
    fail('HOOK_MISUSE', 'a delegate has no default fields', 'Read each with readField.');
  }

  hasNext(): boolean {
    return this.#next < this.#values.length;
  }
}
