import { Registry } from '../../classes/registry.js';
import { XmlEditor } from '../../edit/editor.js';
import { quote, XmlArchiveError } from '../../errors/error.js';
import { parse } from '../../read/parse.js';
import { stringify } from '../../write/stringify.js';
import { type Element, positionOf, type Source } from '../../xml/dom.js';
import { domTree } from '../../xml/tree.js';
import { readBeans } from './formats/beans.js';
import { parseScalar, scalarTypeOf } from './formats/typed-text.js';
import { atKey, attempt } from './key-errors.js';
import {
  childrenNamed,
  damaged,
  type PreferencesDocument,
  requiredAttribute,
  tagOf,
} from './preferences-document.js';
import type { ValueOptions } from './preferences-options.js';

/** In Java's formats, text that starts so is an archive. That holds after Java has exported it again. */
export const ARCHIVE_START = '<archive objectArchive="true"';

const NO_CLASSES = new Registry();

/** One key's value, as a file has it. */
export class Entry {
  readonly element: Element;
  /** The archive of its value, as we would write it. Values are the same if these are. */
  fingerprint: string | undefined;
  readonly #document: PreferencesDocument;
  readonly #path: string;
  readonly #options: ValueOptions;

  constructor(document: PreferencesDocument, element: Element, path: string, options: ValueOptions) {
    this.element = element;
    this.#document = document;
    this.#path = path;
    this.#options = options;
  }

  get markup(): string {
    const { start, end } = this.#document.spanOf(this.element);
    return this.#document.sourceText.text.slice(start, end);
  }

  /** Its text, where it is one of Java's, which says nothing of its type. */
  get untypedText(): string | undefined {
    const { element } = this;
    const isText = this.#document.format !== 'domarchive' && tagOf(element) === 'entry' && !this.#archive;
    return isText && !this.#document.typesOf(element).has('value')
      ? requiredAttribute(element, 'value')
      : undefined;
  }

  /** A new copy of its value. */
  read(): unknown {
    const value = this.#located(() => this.#read(this.#options));
    // Taken from the copy that the user gets, since a class may fill in the time or a random ID.
    if (typeof value === 'object') this.fingerprint ??= attempt(() => stringify(value, this.#options));
    return value;
  }

  holds(value: unknown, fingerprint: string): boolean {
    const text = this.untypedText;
    const type = scalarTypeOf(value);
    if (text !== undefined)
      return type !== undefined && stringify(parseScalar(type, text), this.#options) === fingerprint;
    this.fingerprint ??= attempt(() => stringify(this.#read(this.#options), this.#options));
    return this.fingerprint === fingerprint;
  }

  /** Throws if it is damaged in a way that shows without its classes. */
  check(): void {
    this.#located(() => {
      const archive = this.#archive;
      const { limits } = this.#options;
      if (archive === undefined) return this.#read({ registry: NO_CLASSES, limits });
      const [problem] = new XmlEditor(archive, { limits }).check();
      if (problem) throw problem;
    });
  }

  get #archive(): Source | undefined {
    const { element } = this;
    if (this.#document.format === 'domarchive') return childrenNamed(element, 'archive')[0];
    const text = tagOf(element) === 'entry' ? domTree.attribute(element, 'value') : undefined;
    return text?.startsWith(ARCHIVE_START) ? text : undefined;
  }

  #read(options: ValueOptions): unknown {
    const { element } = this;
    if (tagOf(element) !== 'entry') return readBeans(this.#document, element, options);
    const archive = this.#archive;
    if (archive !== undefined) return parse(archive, options);

    const text = requiredAttribute(element, 'value');
    // A comment is only a hint: who edits the value may not know of it.
    if (this.#document.format !== 'domarchive')
      return parseScalar(this.#document.typesOf(element).get('value') ?? 'string', text) ?? text;
    const type = domTree.attribute(element, 'type') ?? 'string';
    const value = parseScalar(type, text);
    if (value === undefined)
      throw damaged(element, `${quote(text)} is not of type ${quote(type)}`, 'BAD_LITERAL');
    return value;
  }

  #located<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof XmlArchiveError)) throw error;
      const isPlaced = error.line !== undefined && typeof this.#archive !== 'string';
      const { line, column } = (isPlaced ? error : positionOf(this.element)) ?? {};
      throw atKey(error, 'read', this.#path).within({ source: this.#document.source, line, column });
    }
  }
}
