import type { Class } from '../../classes/hooks.js';
import type { Source } from '../../xml/dom.js';
import { cloneObject } from './clone.js';
import { hashOf, isSameState, stateOfObject } from './compare.js';
import { compileModel, type LooseMapping } from './model/compile.js';
import { type Model, models } from './model/model.js';
import type { MappedReadOptions, MappedWriteOptions } from './options.js';
import { readDocument } from './read.js';
import type { MappingSpec } from './spec.js';
import { asBytes, asText } from './text/encoding.js';
import { requireModel } from './values.js';
import { writeDocument } from './write.js';
import { printSchema, printSchemas } from './xsd/schemas.js';

/** Binds a class to documents of a given shape. */
export interface Mapping<T> {
  read(source: Source, options?: MappedReadOptions): T;
  /** Gives `existing` the document's values. Where the document is silent, it keeps its own. */
  readInto<E extends T>(existing: E, source: Source, options?: MappedReadOptions): E;
  /** The document that `value` was read from, but for what has changed since; or a new one. */
  write(value: T, options?: MappedWriteOptions): string;
  /** The same, in the encoding that the document was read in. A new one is in UTF-8. */
  writeBytes(value: T, options?: MappedWriteOptions): Uint8Array;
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

export function mapping<T extends object>(type: Class<T>, spec: MappingSpec<NoInfer<T>>): Mapping<T> {
  return publish(compileModel(type, spec as LooseMapping));
}

/** @internal */
export function publish<T extends object>(model: Model): Mapping<T> {
  const stateOf = (value: T, action: string) => stateOfObject(requireModel(model, value, action), value);
  const published: Mapping<T> = {
    read: (source, options = {}) => readDocument(model, source, options) as T,
    readInto(existing, source, options = {}) {
      requireModel(model, existing, 'read into');
      readDocument(model, source, options, existing);
      return existing;
    },
    write(value, options = {}) {
      const { text, encoding } = writeDocument(model, value, options);
      return asText(text, encoding);
    },
    writeBytes(value, options = {}) {
      const { text, encoding } = writeDocument(model, value, options);
      return asBytes(text, encoding);
    },
    equals: (a, b) =>
      a === b || (a != null && b != null && isSameState(stateOf(a, 'compare'), stateOf(b, 'compare'))),
    hash: (value) => hashOf(stateOf(value, 'hash')),
    clone: (value) => cloneObject(requireModel(model, value, 'clone'), value) as typeof value,
    xsd: () => printSchema(model),
    xsdFiles: () => printSchemas(model),
  };
  models.set(published, model);
  return Object.freeze(published);
}
