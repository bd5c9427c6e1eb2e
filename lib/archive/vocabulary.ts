export const FORMAT_VERSION = 1;

/** No archive nests deeper, `archive` itself counting as 1. libxml2 refuses documents past 256. */
export const MAX_DEPTH = 128;
/** A definition needs two more levels: a section or an entry, and a value in it. */
export const MAX_DEFINITION_DEPTH = MAX_DEPTH - 2;

/** What the typed writers add to JavaScript's own primitives. */
export const TYPED_TAGS = ['byte', 'short', 'char', 'int', 'long', 'float', 'double'] as const;
export type TypedTag = (typeof TYPED_TAGS)[number];

const LITERAL_TAGS = [
  'null',
  'undefined',
  'boolean',
  'number',
  'bigint',
  'string',
  'symbol',
  ...TYPED_TAGS,
] as const;
export type LiteralTag = (typeof LITERAL_TAGS)[number];

/** Values that the program supplies, and the archive only names. */
const NAMED_TAGS = ['constant', 'external'] as const;

/** Values with identity. `object` is also the tag of every reference. */
const OBJECT_TAGS = [
  'object',
  'array',
  'map',
  'set',
  'date',
  'regexp',
  'boxed',
  'error',
  'arrayBuffer',
  'typedArray',
  'dataView',
  'buffer',
  'url',
  'urlSearchParams',
] as const;
export type ObjectTag = (typeof OBJECT_TAGS)[number];

const STRUCTURE_TAGS = [
  'archive',
  'suids',
  'suid',
  'deferred',
  'superclass',
  'entry',
  'endDefaultData',
  'absent',
] as const;

export type Tag = LiteralTag | ObjectTag | (typeof NAMED_TAGS)[number] | (typeof STRUCTURE_TAGS)[number];
type Category = 'literal' | 'named' | 'object' | 'structure';

export const CATEGORIES: ReadonlyMap<string, Category> = new Map([
  ...LITERAL_TAGS.map((tag) => [tag, 'literal'] as const),
  ...NAMED_TAGS.map((tag) => [tag, 'named'] as const),
  ...OBJECT_TAGS.map((tag) => [tag, 'object'] as const),
  ...STRUCTURE_TAGS.map((tag) => [tag, 'structure'] as const),
]);

/** The same as `CATEGORIES.get`, but quicker for the commonest tags. */
export function categoryOf(tag: string): Category | undefined {
  if (tag === 'object' || tag === 'array') return 'object';
  return tag === 'number' || tag === 'string' ? 'literal' : CATEGORIES.get(tag);
}

/** Attributes that say where a value stands. They stay with the mention when a definition moves. */
export const SLOT_ATTRIBUTES = ['field', 'custom', 'index', 'property'] as const;

const RESERVED = [
  ...SLOT_ATTRIBUTES,
  'objectID',
  'objectREF',
  'class',
  'extends',
  'form',
  'suid',
  'prototype',
  'annotation',
  'escaped',
  'foreign',
] as const;
export type ReservedAttribute = (typeof RESERVED)[number];
/** Attributes that mean something on any element, so that a hook cannot have them for itself. */
export const RESERVED_ATTRIBUTES: ReadonlySet<string> = new Set(RESERVED);

const OWN = {
  array: ['length'],
  regexp: ['flags', 'lastIndex'],
  boxed: ['type'],
  error: ['type'],
  arrayBuffer: ['type', 'maxByteLength'],
  typedArray: ['type', 'byteOffset', 'length'],
  dataView: ['byteOffset', 'length'],
  constant: ['name'],
  external: ['name'],
  superclass: ['name'],
} as const;
export type OwnAttribute = (typeof OWN)[keyof typeof OWN][number];
/** Attributes that mean something on one kind of element. */
export const OWN_ATTRIBUTES: Readonly<Record<string, readonly string[] | undefined>> = OWN;

/** How a class took over its whole element: `writeXmlExternal`, one string, or a delegate's `write`. */
export type Form = 'external' | 'text' | 'delegate';

/** The options that shape an archive. Those that differ from these defaults are recorded on `archive`. */
export const DEFAULT_LAYOUT = {
  classNameAsTagName: false,
  fullClassName: false,
  fullClassNameAsAttribute: true,
  ignoreSerializable: false,
  mapDescription: false,
  collectionDescription: false,
  omitDefaults: false,
  escapeBlanks: false,
};
export type Layout = Readonly<typeof DEFAULT_LAYOUT>;

/** Whether a layout keeps each class's full name, without which it only describes its objects. */
export function isReadable(layout: Layout): boolean {
  return layout.fullClassNameAsAttribute || (layout.classNameAsTagName && layout.fullClassName);
}
