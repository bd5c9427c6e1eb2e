import { smallInteger } from './literals.js';

/** A map from IDs. They are opaque strings, but nearly always count from 1, and an array finds those faster. */
export class IdMap<T> {
  readonly #counted: Array<T | undefined> = [];
  readonly #others = new Map<string, T>();

  get(id: string): T | undefined {
    const index = smallInteger(id);
    return (
      (index >= 0 && index < this.#counted.length ? this.#counted[index] : undefined) ?? this.#others.get(id)
    );
  }

  set(id: string, value: T): void {
    const index = smallInteger(id);
    // A file must not be able to ask for a long array.
    if (index < 0 || index > this.#counted.length + 64) this.#others.set(id, value);
    else {
      while (this.#counted.length < index) this.#counted.push(undefined);
      this.#counted[index] = value;
    }
  }
}
