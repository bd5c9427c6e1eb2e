import { isObject } from '../../classes/containers.js';
import { stateLoss, type XmlArchiveError } from '../../errors/error.js';
import { stringify } from '../../write/stringify.js';
import type { Element } from '../../xml/dom.js';
import { verifyBeforeSaving } from '../verify.js';
import type { KeyChange } from './document-edits.js';
import type { FileFormat } from './formats/file-format.js';
import { parseTyped, textTypeOf } from './formats/typed-text.js';
import { atKey, locating } from './key-errors.js';
import type { StoreOptions, ValueOptions } from './preferences-options.js';
import { fingerprintOf, type StoredEntry } from './stored-entry.js';

/** What all the settings of a store share. */
export interface StoreContext {
  readonly format: FileFormat;
  readonly options: StoreOptions;
  /** How many calls of `watch` are in force. */
  watchers: number;
}

/** What the settings share while one save is planned. */
export interface SaveContext {
  /** The root of the user's file, as it was last read. */
  readonly file: Element;
  readonly options: ValueOptions;
  /** The setting in whose value each object was first found. */
  readonly owners: Map<object, Setting>;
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
  /** The change that a save has begun to write. That save may fail, so later ones repeat the change until it lands. */
  #inFlight: KeyChange | undefined;
  /** Objects that the program may still have, although another process's value has taken their place. */
  #outdated: Array<{ readonly object: WeakRef<object>; readonly fingerprint: string }> = [];

  constructor(key: string, path: string, store: StoreContext) {
    this.path = path;
    this.#key = key;
    this.#store = store;
  }

  get exists(): boolean {
    return (this.#held ?? this.#visible) !== undefined;
  }

  /** Whether the user's file has a value for it, or may have one after the next save. */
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
  plan(save: SaveContext): KeyChange | undefined {
    const locate = (error: XmlArchiveError) => atKey(error, 'write', this.path);
    return locating(save.options, locate, (options) => {
      this.#checkOutdated(options);
      if (this.#held) return this.#planFor(this.#held.value, save, options);
      return this.#inFlight || (this.#isTouched && this.#saved) ? {} : undefined;
    });
  }

  #planFor(value: unknown, save: SaveContext, options: ValueOptions): KeyChange | undefined {
    const archive = this.#archiveOf(value, save, options);
    const isDefault = this.defaultEntry?.holds(value, archive);
    if (!this.#inFlight) {
      const isAsSaved = this.#saved ? this.#saved.holds(value, archive) : isDefault;
      const isNeedless = this.#isTouched && isDefault && this.#saved;
      if (isAsSaved && !isNeedless) return undefined;
    }
    if (isDefault) return {};
    const former = (this.#saved ?? this.defaultEntry)?.element;
    const entry = { key: this.#key, path: this.path, value, archive, former, file: save.file, options };
    return { markup: this.#store.format.printEntry(entry), fingerprint: archive };
  }

  /** Each key is an archive of its own, so this also looks for objects that an earlier key has too. */
  #archiveOf(value: unknown, { owners }: SaveContext, options: ValueOptions): string {
    const { verify } = this.#store.options;
    verifyBeforeSaving(value, { ...options, verify });
    const externals = Object.values(options.externals ?? {});
    let other: Setting | undefined;
    const filter = (part: unknown): boolean => {
      if (!isObject(part) || externals.includes(part) || options.registry.constantNames.has(part))
        return true;
      const owner = owners.get(part) ?? this;
      owners.set(part, owner);
      if (owner !== this) other ??= owner;
      return true;
    };
    const archive = stringify(value, { ...options, filter });
    if (other && verify) throw sharedWith(other);
    if (other) options.onWarning(sharedWith(other));
    return archive;
  }

  #checkOutdated(options: ValueOptions): void {
    this.#outdated = this.#outdated.filter(({ object, fingerprint }) => {
      const outdated = object.deref();
      if (!outdated || outdated === this.#held?.value) return false;
      if (fingerprintOf(outdated, this.#store.options) === fingerprint) return true;
      options.onWarning(changedTooLate(this.path));
      return false;
    });
  }

  /** Notes that a save has begun, and will make this change. */
  send(change: KeyChange | undefined): void {
    this.#isTouched = false;
    this.#inFlight = change;
  }

  /** Takes in what the file has; after a save, `change` is what that made. Returns whether another process changed the value. */
  receive(entry: StoredEntry | undefined, change: KeyChange | undefined): boolean {
    const isOurs = change !== undefined && change === this.#inFlight;
    if (isOurs || entry?.markup === this.#saved?.markup) {
      if (entry) entry.fingerprint = isOurs ? change.fingerprint : this.#saved?.fingerprint;
      if (isOurs) this.#inFlight = undefined;
      this.#saved = entry;
      return false;
    }
    const held = this.#held?.value;
    if (this.#isAhead || (isObject(held) && !this.#letGo(held))) return false;
    this.#saved = entry;
    this.#held = undefined;
    return true;
  }

  /**
   * An object that the program has in hand stays the key's value, or its later changes would not be saved.
   * But a program that watches the file expects new values, so there an unchanged object gives way.
   */
  #letGo(held: object): boolean {
    const fingerprint = this.#store.watchers > 0 ? fingerprintOf(held, this.#store.options) : undefined;
    if (fingerprint === undefined || !this.#visible?.holds(held, fingerprint)) return false;
    this.#outdated = this.#outdated.filter(({ object }) => object.deref());
    this.#outdated.push({ object: new WeakRef(held), fingerprint });
    return true;
  }
}

function sharedWith({ path }: Setting): XmlArchiveError {
  const problem = `it shares an object with the key ${path}, which will come back as two objects`;
  return stateLoss(
    problem,
    'Store all that shares the object under one key, or give each key a copy of its own.',
  );
}

function changedTooLate(path: string): XmlArchiveError {
  return stateLoss(
    `an object was changed after another process had replaced it as the value of ${path}, so the change is not saved`,
    'Call `get` again before you change it; or `put` the old object, to save it over the new one.',
  );
}
