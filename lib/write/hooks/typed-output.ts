import { fits, rangeOf } from '../../archive/literals.js';
import type { TypedTag } from '../../archive/vocabulary.js';
import { refuse } from '../../errors/error.js';

/** The typed writers, for an XmlWriter and for a hook's output alike. */
export abstract class TypedOutput {
  abstract writeObject(value: unknown): void;
  /** @internal Writes what `checked` returns, which may throw instead. */
  protected abstract writeChecked(tag: TypedTag | undefined, checked: () => unknown): void;

  writeBoolean(value: boolean): void {
    this.writeChecked(undefined, () => checkType('boolean', value));
  }

  writeString(value: string): void {
    this.writeChecked(undefined, () => checkType('string', value));
  }

  writeByte(value: number): void {
    this.#writeTyped('byte', value);
  }

  writeShort(value: number): void {
    this.#writeTyped('short', value);
  }

  writeChar(value: string): void {
    this.#writeTyped('char', value);
  }

  writeInt(value: number): void {
    this.#writeTyped('int', value);
  }

  writeLong(value: bigint | number): void {
    this.#writeTyped('long', value);
  }

  writeFloat(value: number): void {
    this.#writeTyped('float', value);
  }

  writeDouble(value: number): void {
    this.#writeTyped('double', value);
  }

  #writeTyped(tag: TypedTag, value: unknown): void {
    this.writeChecked(tag, () => {
      if (fits(tag, value)) return value;
      const isNumeric = typeof value === 'number' || typeof value === 'bigint';
      const length = typeof value === 'string' && `a string of length ${value.length}`;
      const found = isNumeric ? `${value}` : length || typeOf(value);
      const remedy = 'Use a wider type, or writeObject.';
      refuse('OUT_OF_RANGE', `<${tag}> takes ${rangeOf(tag)}, not ${found}`, remedy);
    });
  }
}

function typeOf(value: unknown): string {
  return value === null || value === undefined ? `${value}` : `a value of type ${typeof value}`;
}

/** @internal */
export function checkType<T>(type: 'boolean' | 'string', value: T): T {
  if (typeof value === type) return value;
  const remedy = `Pass a ${type}. writeObject takes any value.`;
  refuse('WRONG_TYPE', `expected a ${type}, but was given ${typeOf(value)}`, remedy);
}
