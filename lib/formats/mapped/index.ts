export { mapping } from './define.js';
export { type SourceLocation, sourceOf } from './document/origin.js';
export type { MappedReadOptions, MappedWriteOptions, Mapping } from './mapping.js';
export type { FieldSpec, MappingSpec, TextAdapter, TypeSpec } from './mapping-spec.js';
export { loadXmlBean, type XmlBeanOptions } from './xml-bean/load.js';
