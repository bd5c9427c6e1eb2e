import { defaultRegistry } from '../../classes/registry.js';
import { registerXmi } from './archiving.js';

export type { SaxHandler } from '../../write/event-sink.js';
export { registerXmi } from './archiving.js';
export type { SelectOptions, View } from './model/annotation-spans.js';
export { Cas, type CasOptions } from './model/cas.js';
export { type Annotation, type FeatureStructure, itemsOf, type Sofa } from './model/records.js';
export { type FeatureDescription, type TypeDescription, TypeSystem } from './model/type-system.js';
export { type ReadTypeSystemOptions, readTypeSystem } from './read/descriptor.js';
export { type MergeXmiOptions, mergeXmi, type ReadXmiOptions, readXmi } from './read/read-xmi.js';
export { type WriteXmiOptions, writeXmi, writeXmiEvents } from './write/write-xmi.js';
export type { XmiMark } from './write/xmi-delta.js';

registerXmi(defaultRegistry);
