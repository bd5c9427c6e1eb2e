import type { Primitive } from '../../java-primitives.js';

export const TOP = 'uima.cas.TOP';
export const STRING = 'uima.cas.String';
export const SOFA = 'uima.cas.Sofa';
export const ANNOTATION_BASE = 'uima.cas.AnnotationBase';
export const ANNOTATION = 'uima.tcas.Annotation';
export const DOCUMENT_ANNOTATION = 'uima.tcas.DocumentAnnotation';

// Elements that look like records, but are part of a document's frame.
export const NULL = 'uima.cas.NULL';
export const VIEW = 'uima.cas.View';

export const INITIAL_VIEW = '_InitialView';
/** The features of a sofa that hold its subject. */
export const SOFA_DATA: readonly string[] = ['sofaString', 'sofaURI', 'sofaArray'];

export type ValueKind = Exclude<Primitive, 'char'> | 'string' | 'reference';

export interface FeatureDescription {
  readonly name: string;
  /** The full name of the values' type. */
  readonly range: string;
  /** The type of the items of an FSArray or FSList. As in UIMA, it is not enforced. */
  readonly elementType?: string;
  /** Whether an array or list is a record of its own, which several features may share. */
  readonly multipleReferencesAllowed?: boolean;
}

export interface TypeDescription {
  readonly name: string;
  readonly supertype: string;
  /** Those that the type adds to its supertype's. */
  readonly features?: readonly FeatureDescription[];
  /** For a subtype of `uima.cas.String`. */
  readonly allowedValues?: readonly string[];
}

/** What the values of a built-in type are made of. */
export interface BuiltinRange {
  /** Of the value, or of each item. */
  readonly kind: ValueKind;
  readonly collection?: 'array' | 'list';
}

const KINDS: Record<string, ValueKind> = {
  Boolean: 'boolean',
  Byte: 'byte',
  Short: 'short',
  Integer: 'int',
  Long: 'long',
  Float: 'float',
  Double: 'double',
  String: 'string',
  FS: 'reference',
};
const LIST_STEMS = ['FS', 'Integer', 'Float', 'String'];

const builtinRanges = new Map<string, BuiltinRange>();
const types: TypeDescription[] = [];

function define(
  name: string,
  supertype: string,
  ranges: Record<string, string> = {},
  range?: BuiltinRange,
): void {
  // A built-in feature never holds its collection inline.
  const features = Object.entries(ranges).map(([name, range]) => ({
    name,
    range,
    multipleReferencesAllowed: true,
  }));
  types.push({ name, supertype, features });
  if (range) builtinRanges.set(name, range);
}

define('uima.cas.ArrayBase', TOP);
define('uima.cas.ListBase', TOP);
define(SOFA, TOP, {
  sofaNum: 'uima.cas.Integer',
  sofaID: STRING,
  mimeType: STRING,
  sofaArray: TOP,
  sofaString: STRING,
  sofaURI: STRING,
});
define(ANNOTATION_BASE, TOP, { sofa: SOFA });
define(ANNOTATION, ANNOTATION_BASE, { begin: 'uima.cas.Integer', end: 'uima.cas.Integer' });
define(DOCUMENT_ANNOTATION, ANNOTATION, { language: STRING });

for (const [stem, kind] of Object.entries(KINDS)) {
  const item = kind === 'reference' ? TOP : `uima.cas.${stem}`;
  if (item !== TOP) define(item, TOP, {}, { kind });
  define(`uima.cas.${stem}Array`, 'uima.cas.ArrayBase', {}, { kind, collection: 'array' });
  if (!LIST_STEMS.includes(stem)) continue;
  const list = `uima.cas.${stem}List`;
  const range = { kind, collection: 'list' } as const;
  define(list, 'uima.cas.ListBase', {}, range);
  define(`uima.cas.Empty${stem}List`, list, {}, range);
  define(`uima.cas.NonEmpty${stem}List`, list, { head: item, tail: list }, range);
}

/** All but TOP, which has no supertype. */
export const BUILTIN_TYPES: readonly TypeDescription[] = types;
export const BUILTIN_RANGES: ReadonlyMap<string, BuiltinRange> = builtinRanges;

export function isArrayType(type: string): boolean {
  return BUILTIN_RANGES.get(type)?.collection === 'array';
}
