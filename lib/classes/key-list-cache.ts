type Key = string | symbol;

const MAX_KEYS = 4096;

/** Remembers something for each list of keys that a class's objects have. When it is full, it starts again. */
export class KeyListCache<T> {
  /** Few lists end in the same key, so few need comparing. */
  readonly #byLastKey = new Map<Key | undefined, Array<{ readonly keys: readonly Key[]; value: T }>>();
  #keyCount = 0;

  get(keys: readonly Key[]): T | undefined {
    return this.#find(keys)?.value;
  }

  set(keys: readonly Key[], value: T): T {
    const known = this.#find(keys);
    if (known) known.value = value;
    else if (keys.length <= MAX_KEYS) {
      if (this.#keyCount + keys.length > MAX_KEYS) {
        this.#byLastKey.clear();
        this.#keyCount = 0;
      }
      this.#keyCount += keys.length;
      this.#byLastKey.set(keys.at(-1), [...(this.#byLastKey.get(keys.at(-1)) ?? []), { keys, value }]);
    }
    return value;
  }

  #find(keys: readonly Key[]): { value: T } | undefined {
    const candidates = this.#byLastKey.get(keys[keys.length - 1]);
    if (candidates) for (const entry of candidates) if (areSameKeys(entry.keys, keys)) return entry;
    return undefined;
  }
}

function areSameKeys(first: readonly Key[], second: readonly Key[]): boolean {
  if (first.length !== second.length) return false;
  for (let index = 0; index < first.length; index++) if (first[index] !== second[index]) return false;
  return true;
}
