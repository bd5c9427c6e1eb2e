import type { Class } from '../../classes/hooks.js';
import type { Mapping } from './mapping.js';
import type { MappingSpec } from './mapping-spec.js';
import { compileModel } from './model/compile-model.js';
import { type Model, models } from './model/model.js';
import type { LooseMapping } from './model/spec-checker.js';
import { readDocument } from './read/read-document.js';
import { cloneObject } from './values/clone.js';
import { hashOf, isSameState, stateOfObject } from './values/field-state.js';
import { requireModel } from './values/field-values.js';
import { writeBytes, writeText } from './write/write-document.js';
import { sendDocument } from './write/write-events.js';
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
    write: (value, options = {}) => writeText(model, value, options),
    writeBytes: (value, options = {}) => writeBytes(model, value, options),
    writeEvents: (value, handler, options = {}) => sendDocument(model, value, handler, options),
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
