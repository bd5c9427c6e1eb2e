import { isObject } from '../../classes/containers.js';
import { XmlArchiveError } from '../../errors/error.js';
import { stringify } from '../../write/stringify.js';
import type { Markup } from '../../xml/printer.js';
import type { FileFormat } from './formats/file-format.js';
import { parseTyped, textTypeOf } from './formats/typed-text.js';
import { atKey } from './key-errors.js';
import type { ValueOptions } from './preferences-options.js';
import type { StoredEntry } from './stored-entry.js';

/** What all the settings of a store share. */
export interface StoreContext {
  readonly format: FileFormat;
  readonly options: ValueOptions;
}

/** What one save does to one key. Without `markup`, it takes the key out of the user's file. */
export interface KeyChange {
  readonly markup?: Markup;
  readonly fingerprint?: string;
}

/** One key: its default, what the user's file has, and what the program has made of it since. */
export class Setting {
  readonly path: string;
  defaultEntry: StoredEntry | undefined;
  readonly #key: string;
  readonly #store: StoreContext;
  #saved: StoredEntry | undefined;
  /** What was put, or an object that was handed out and so may change. */
  #held: { readonly value: unknown } | undefined;
  /** Whether it was put or removed since the last call of `save`. */
  #isTouched = false;
  /** Until its change lands, every later save repeats it, since the earlier may fail. */
  #inFlight: KeyChange | undefined;

  constructor(key: string, path: string, store: StoreContext) {
    this.path = path;
    this.#key = key;
    this.#store = store;
  }

  get exists(): boolean {
    return (this.#held ?? this.#visible) !== undefined;
  }

  /** Whether the user's layer has it, or may have it at the next save. */
  get isUsers(): boolean {
    return (this.#held ?? (this.#isAhead ? undefined : this.#saved)) !== undefined;
  }

  /** Whether the program has a change that the file does not have yet. */
  get #isAhead(): boolean {
    return this.#isTouched || this.#inFlight !== undefined;
  }

  /** The entry that counts while no value is held. */
  get #visible(): StoredEntry | undefined {
    return (this.#isAhead ? undefined : this.#saved) ?? this.defaultEntry;
  }

  get(fallback?: unknown): unknown {
    const entry = this.#visible;
    if (!this.#held && !entry) return fallback;
    const value = this.#held ? this.#held.value : entry?.read();
    if (isObject(value)) this.#held = { value };
    const isUntyped = this.#held ? this.#store.format.isJavas : entry?.untypedText !== undefined;
    const type = isUntyped && typeof value === 'string' ? textTypeOf(fallback) : undefined;
    return type === undefined ? value : (parseTyped(type, value as string) ?? fallback);
  }

  put(value: unknown): void {
    this.#held = { value };
    this.#isTouched = true;
  }

  remove(): void {
    this.#held = undefined;
    this.#isTouched = true;
  }

  /** What a save must do now, if anything. It changes nothing, since another key may yet fail. */
  plan(): KeyChange | undefined {
    if (!this.#held) return this.#inFlight || (this.#isTouched && this.#saved) ? {} : undefined;
    try {
      return this.#planFor(this.#held.value);
    } catch (error) {
      throw error instanceof XmlArchiveError ? atKey(error, 'write', this.path) : error;
    }
  }

  #planFor(value: unknown): KeyChange | undefined {
    const { format, options } = this.#store;
    const archive = stringify(value, options);
    const isDefault = this.defaultEntry?.holds(value, archive);
    if (!this.#inFlight) {
      const isAsSaved = this.#saved ? this.#saved.holds(value, archive) : isDefault;
      const isNeedless = this.#isTouched && isDefault && this.#saved;
      if (isAsSaved && !isNeedless) return undefined;
    }
    if (isDefault) return {};
    const former = (this.#saved ?? this.defaultEntry)?.element;
    const markup = format.printEntry({ key: this.#key, path: this.path, value, archive, former }, options);
    return { markup, fingerprint: archive };
  }

  /** Notes that a save has begun, and will make this change. */
  send(change: KeyChange | undefined): void {
    this.#isTouched = false;
    this.#inFlight = change;
  }

  /** Learns what the file has, after a save that made `change`. Returns whether another process changed the value. */
  receive(entry: StoredEntry | undefined, change: KeyChange | undefined): boolean {
    const isOurs = change !== undefined && change === this.#inFlight;
    if (isOurs || entry?.markup === this.#saved?.markup) {
      if (entry) entry.fingerprint = isOurs ? change.fingerprint : this.#saved?.fingerprint;
      if (isOurs) this.#inFlight = undefined;
      this.#saved = entry;
      return false;
    }
    // An object that the program has in hand stays the key's value, or later changes to it would be lost.
    if (this.#isAhead || isObject(this.#held?.value)) return false;
    this.#saved = entry;
    this.#held = undefined;
    return true;
  }
}
