export { type Mapping, mapping } from './mapping.js';
export type { MappedReadOptions, MappedWriteOptions } from './options.js';
export { type SourceLocation, sourceOf } from './origin.js';
export type { FieldSpec, MappingSpec, TextAdapter, TypeSpec } from './spec.js';
export { loadXmlBean, type XmlBeanOptions } from './xml-bean/load.js';
