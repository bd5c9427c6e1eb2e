import { Registry } from '../../classes/registry.js';
import { XmlEditor } from '../../edit/editor.js';
import { amendingErrors, unlessRefused, type XmlArchiveError } from '../../errors/error.js';
import { parse } from '../../read/parse.js';
import { stringify } from '../../write/stringify.js';
import { type Element, positionOf, type Source } from '../../xml/dom.js';
import { readBeans } from './formats/bean-reader.js';
import { requiredAttribute, tagOf } from './formats/frame-elements.js';
import { parseTyped, textTypeOf, typesOf } from './formats/typed-text.js';
import { atKey, holdingWarnings, locating } from './key-errors.js';
import type { PreferencesDocument } from './preferences-document.js';
import type { StoreOptions, ValueOptions } from './preferences-options.js';

const NO_CLASSES = new Registry();

/** One key's value, as a file has it. */
export class StoredEntry {
  readonly element: Element;
  /** The archive of its value, as we would write it. Two values count as the same if their archives are. */
  fingerprint: string | undefined;
  readonly #document: PreferencesDocument;
  readonly #path: string;
  readonly #store: StoreOptions;

  constructor(document: PreferencesDocument, element: Element, path: string, store: StoreOptions) {
    this.element = element;
    this.#document = document;
    this.#path = path;
    this.#store = store;
  }

  get markup(): string {
    const { start, end } = this.#document.spanOf(this.element);
    return this.#document.sourceText.text.slice(start, end);
  }

  /** Its text, if nothing says what type that has, as in an entry that Java wrote. */
  get untypedText(): string | undefined {
    const { element } = this;
    const isText = this.#document.format.isJavas && tagOf(element) === 'entry' && !this.#archive;
    return isText && !typesOf(element).has('value') ? requiredAttribute(element, 'value') : undefined;
  }

  /** A new copy of its value. */
  read(): unknown {
    const value = holdingWarnings(this.#store, this.#document.source, (options) => this.#read(options));
    // Taken from the copy that the user gets, since a class may fill in the time or a random ID.
    if (typeof value === 'object') this.fingerprint ??= fingerprintOf(value, this.#store);
    return value;
  }

  holds(value: unknown, fingerprint: string): boolean {
    const { values } = this.#store;
    const text = this.untypedText;
    const type = textTypeOf(value);
    if (text !== undefined)
      return type !== undefined && stringify(parseTyped(type, text), values) === fingerprint;
    this.fingerprint ??= unlessRefused(() => stringify(this.#read(values), values));
    return this.fingerprint === fingerprint;
  }

  /** Throws if it is damaged in a way that shows without its classes. */
  check(): void {
    const archive = this.#archive;
    const { limits, onWarning } = this.#store.values;
    if (archive === undefined) return void this.#read({ registry: NO_CLASSES, limits, onWarning });
    const [problem] = amendingErrors(() => new XmlEditor(archive, { limits }).check(), this.#locate);
    if (problem) throw this.#locate(problem);
  }

  get #archive(): Source | undefined {
    return tagOf(this.element) === 'entry' ? this.#document.format.archiveIn(this.element) : undefined;
  }

  #read(given: ValueOptions): unknown {
    return locating(given, this.#locate, (options) => {
      if (tagOf(this.element) !== 'entry') return readBeans(this.element, options);
      const archive = this.#archive;
      return archive === undefined ? this.#document.format.readText(this.element) : parse(archive, options);
    });
  }

  readonly #locate = (error: XmlArchiveError): XmlArchiveError => {
    // Lines in an archive that is an attribute's text are not those of the file.
    const isPlaced = error.line !== undefined && typeof this.#archive !== 'string';
    const { line, column } = (isPlaced ? error : positionOf(this.element)) ?? {};
    return atKey(error, 'read', this.#path).amended({ source: this.#document.source, line, column });
  };
}

export function fingerprintOf(value: unknown, { values }: StoreOptions): string | undefined {
  return unlessRefused(() => stringify(value, values));
}
