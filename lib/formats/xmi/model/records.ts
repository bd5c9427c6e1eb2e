import { refuse, type XmlArchiveError } from '../../../errors/error.js';
import { BUILTIN_RANGES, isArrayType } from './builtin-types.js';
import { wrongType } from './feature-values.js';

/** A record of a CAS: a plain object with a property for each feature. */
export interface FeatureStructure {
  /** The full name of its type. */
  readonly $type: string;
  [feature: string]: unknown;
}

/** A record about a stretch of text. Offsets count UTF-16 units, as JavaScript's strings do. */
export interface Annotation extends FeatureStructure {
  sofa: Sofa;
  begin: number;
  end: number;
}

/** The subject of a view: a text, a URI or an array. */
export interface Sofa extends FeatureStructure {
  readonly sofaNum: number;
  readonly sofaID: string;
  mimeType: string | null;
  sofaString: string | null;
  sofaURI: string | null;
  sofaArray: unknown[] | null;
}

/** Whether `value` is the items of an inline feature, and not an array that is a record of its own. */
export function isPlainArray(value: unknown): value is unknown[] {
  return Array.isArray(value) && !('$type' in value);
}

export function notARecord(value: unknown): XmlArchiveError {
  const remedy =
    "Make it with cas.create(type, …), give it a `$type`, or register its class under a type's name.";
  return wrongType('a feature structure', value, remedy);
}

/** A record with no class and no features yet. */
export function plainRecord(type: string): object {
  return isArrayType(type) ? createCollection(type, []) : { $type: type };
}

/** An array or a linked list that is a record of its own. `type` is any type of its family. */
export function createCollection(type: string, items: Iterable<unknown>): object {
  if (isArrayType(type)) return Object.assign([...items], { $type: type });
  const family = type.replace(/^uima\.cas\.(NonEmpty|Empty)?/, '');
  const $type = `uima.cas.NonEmpty${family}`;
  return [...items].reduceRight<object>((tail, head) => ({ $type, head, tail }), {
    $type: `uima.cas.Empty${family}`,
  });
}

/** The items of an array or list feature, whether it is inline, linked or null. */
export function itemsOf<T = unknown>(collection: unknown): T[] {
  if (Array.isArray(collection)) return [...collection];
  const nodes = new Set<FeatureStructure>();
  for (let node = collection as FeatureStructure | null; node; node = node.tail as FeatureStructure | null) {
    if (BUILTIN_RANGES.get(node.$type)?.collection !== 'list') {
      throw wrongType('an array or a list', node, 'Pass the value of an array or list feature.');
    }
    if (!node.$type.startsWith('uima.cas.NonEmpty')) break;
    if (nodes.has(node))
      refuse('BAD_ARGUMENT', 'the list runs in a circle', 'Follow `head` and `tail` yourself.');
    nodes.add(node);
  }
  return Array.from(nodes, ({ head }) => head as T);
}
