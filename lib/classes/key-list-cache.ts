type Key = string | symbol;

interface Entry<T> {
  readonly keys: readonly Key[];
  value: T;
  /** Another whose keys end alike. */
  readonly next: Entry<T> | undefined;
}

const MAX_KEYS = 4096;

/** Remembers something for each list of keys that a class's objects have. When it is full, it starts again. */
export class KeyListCache<T> {
  /** Few lists end in the same key, so few need comparing. */
  readonly #byLastKey = new Map<Key | undefined, Entry<T>>();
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
      this.#byLastKey.set(keys.at(-1), { keys, value, next: this.#byLastKey.get(keys.at(-1)) });
    }
    return value;
  }

  #find(keys: readonly Key[]): Entry<T> | undefined {
    let entry = this.#byLastKey.get(keys[keys.length - 1]);
    for (; entry; entry = entry.next) {
      let same = 0;
      while (same < keys.length && entry.keys[same] === keys[same]) same++;
      if (same === keys.length && same === entry.keys.length) break;
    }
    return entry;
  }
}
