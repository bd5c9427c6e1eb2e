import type { ReportOptions } from '../../errors/reporter.js';
import type { WarningOptions } from '../../errors/warnings.js';
import type { SaxHandler } from '../../write/sinks/event-sink.js';
import type { Source } from '../../xml/dom.js';
import type { Limits } from '../../xml/limits.js';

export type ByName<V> = Readonly<Record<string, V>> | ReadonlyMap<string, V>;

export interface MappedReadOptions extends ReportOptions {
  /** Where the document came from. Errors name it, and `sourceOf` gives it for each object. */
  url?: string | { readonly href: string } | undefined;
  /** What each `${name}` in a value stands for. A name that is not here stays as it is written. */
  settings?: ByName<string | number | bigint | boolean | undefined> | undefined;
  /** The text of each entity that the document uses without declaring it, such as `{ oslash: 'ø' }`. */
  entities?: ByName<string> | undefined;
  limits?: Limits | undefined;
}

export interface MappedWriteOptions extends WarningOptions {
  /** The blanks for each level, or their number, where the document gives no example. 2 by default. */
  indent?: number | string | undefined;
  /** Gives the object behind a framework's proxy. */
  unwrap?: ((value: object) => unknown) | undefined;
  limits?: Limits | undefined;
}

/** A mapped document may hold processing instructions, which an archive never does. */
export type MappedSaxHandler = SaxHandler & { processingInstruction?(target: string, data: string): void };

/** Binds a class to documents of a given shape. */
export interface Mapping<T> {
  read(source: Source, options?: MappedReadOptions): T;
  /** Gives `existing` the document's values. Where the document is silent, it keeps its own. */
  readInto<E extends T>(existing: E, source: Source, options?: MappedReadOptions): E;
  /** The document that `value` was read from, but for what has changed since; or a new one. */
  write(value: T, options?: MappedWriteOptions): string;
  /** The same, in the encoding that the document was read in. A new one is in UTF-8. */
  writeBytes(value: T, options?: MappedWriteOptions): Uint8Array;
  /** Sends the same document to a SAX handler. */
  writeEvents(value: T, handler: MappedSaxHandler, options?: MappedWriteOptions): void;
  /** Compares the mapped fields, at every depth. */
  equals(a: T, b: T): boolean;
  /** An unsigned 32-bit integer that is the same for values that are `equals`. */
  hash(value: T): number;
  /** Copies the mapped fields, at every depth. The copy writes the same text. */
  clone<E extends T>(value: E): E;
  /** An XML Schema for the documents of this mapping, which must keep to one namespace. */
  xsd(): string;
  /** The same in one file for each namespace, by file name. `schema.xsd` imports the others. */
  xsdFiles(): Record<string, string>;
}
