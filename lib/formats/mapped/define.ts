import type { Class } from '../../classes/hooks.js';
import { encodeText } from '../../xml/encode.js';
import type { Mapping } from './mapping.js';
import { compileModel } from './model/compile-model.js';
import { type Model, models } from './model/model.js';
import type { LooseMapping } from './model/spec-checker.js';
import { readDocument } from './read/mapped-reader.js';
import type { MappingSpec } from './spec.js';
import { cloneObject } from './values/clone.js';
import { hashOf, isSameState, stateOfObject } from './values/compare.js';
import { requireModel } from './values/field-values.js';
import { writeDocument } from './write/write-document.js';
import { printSchema, printSchemas } from './xsd/schemas.js';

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
      const { text, original } = writeDocument(model, value, options);
      return original?.toText(text) ?? text;
    },
    writeBytes(value, options = {}) {
      const { text, original } = writeDocument(model, value, options);
      return original?.toBytes(text) ?? encodeText(text, 'utf-8');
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
