import { defaultRegistry } from '../../classes/registry.js';
import { registerXmi } from './archiving.js';

export type { SaxHandler } from '../../write/sinks/event-sink.js';
export { registerXmi } from './archiving.js';
export type { MergeXmiOptions, ReadXmiOptions } from './arguments.js';
export type { SelectOptions } from './model/annotation-spans.js';
export type { FeatureDescription, TypeDescription } from './model/builtin-types.js';
export { Cas, type CasOptions, type View, type XmiMark } from './model/cas.js';
export { type Annotation, type FeatureStructure, itemsOf, type Sofa } from './model/records.js';
export { TypeSystem } from './model/type-system.js';
export { type ReadTypeSystemOptions, readTypeSystem } from './read/descriptor.js';
export { mergeXmi, readXmi } from './read/read-xmi.js';
export { type WriteXmiOptions, writeXmi, writeXmiEvents } from './write/write-xmi.js';

registerXmi(defaultRegistry);
