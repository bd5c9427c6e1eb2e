import type { TypeDescription } from './type-system.js';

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
export const SOFA_DATA = ['sofaString', 'sofaURI', 'sofaArray'] as const;

export type Primitive = 'boolean' | 'byte' | 'short' | 'int' | 'long' | 'float' | 'double' | 'string';
export type Kind = Primitive | 'reference';

/** What the values of a built-in type are made of. */
export interface Shape {
  /** Of the value, or of each item. */
  readonly kind: Kind;
  readonly collection?: 'array' | 'list';
}

const KINDS: Record<string, Kind> = {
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

const shapes = new Map<string, Shape>();
const types: TypeDescription[] = [];

function define(name: string, supertype: string, ranges: Record<string, string> = {}, shape?: Shape): void {
  // A built-in feature never holds its collection inline.
  const features = Object.entries(ranges).map(([name, range]) => ({
    name,
    range,
    multipleReferencesAllowed: true,
  }));
  types.push({ name, supertype, features });
  if (shape) shapes.set(name, shape);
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
  const shape = { kind, collection: 'list' } as const;
  define(list, 'uima.cas.ListBase', {}, shape);
  define(`uima.cas.Empty${stem}List`, list, {}, shape);
  define(`uima.cas.NonEmpty${stem}List`, list, { head: item, tail: list }, shape);
}

/** All but TOP, which has no supertype. */
export const BUILTIN_TYPES: readonly TypeDescription[] = types;
export const SHAPES: ReadonlyMap<string, Shape> = shapes;

export function isArrayType(type: string): boolean {
  return SHAPES.get(type)?.collection === 'array';
}
