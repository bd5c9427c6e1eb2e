import { defaultRegistry } from '../../classes/registry.js';
import { registerXmi } from './archiving.js';

export type { SaxHandler } from '../../write/event-sink.js';
export { registerXmi } from './archiving.js';
export { Cas, type CasOptions } from './cas.js';
export type { XmiMark } from './delta.js';
export { type ReadTypeSystemOptions, readTypeSystem } from './descriptor.js';
export { type MergeXmiOptions, mergeXmi, type ReadXmiOptions, readXmi } from './read.js';
export { type Annotation, type FeatureStructure, itemsOf, type Sofa } from './records.js';
export { type FeatureDescription, type TypeDescription, TypeSystem } from './type-system.js';
export type { SelectOptions, View } from './view.js';
export { type WriteXmiOptions, writeXmi, writeXmiEvents } from './write.js';

registerXmi(defaultRegistry);
