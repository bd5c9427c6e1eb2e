import type { Mapping } from './mapping.js';

/** How a class stands in a document. */
export interface MappingSpec<T> {
  /** The root's name. A mapping that only serves as a field's type needs none. */
  element?: string;
  /** The namespace of `element`, and of the fields' elements. */
  namespace?: Namespaces;
  /** The prefix that new content declares for `namespace`. Without one it is the default namespace. */
  prefix?: string;
  /** In the order in which a new document has them. */
  fields: { [K in DataKey<T>]?: FieldSpec<T[K]> };
  /** The mapping of a base class. Its fields come first. */
  extends?: BaseMapping<T>;
  /** On the base mapping: what tells its subclasses apart. `'xsi:type'` by default. */
  subclassBy?: 'xsi:type' | 'element' | { attribute: string };
  /** What `xsi:type` or the class attribute says. The class's own name by default, which minifiers change. */
  typeName?: string;
  /** `'new'`, `'blank'` (no constructor runs), or a factory given the fields that were read. */
  create?: 'new' | 'blank' | ((fields: Partial<T>) => T);
}

/** A URI, or `null` for none. Of a list, any is read: a document keeps its own, and a new one gets the first. */
export type Namespaces = string | null | ReadonlyArray<string | null>;

/** Spells values of a type of your own. */
export interface TextAdapter<V> {
  toText(value: V): string;
  fromText(text: string): V;
  /** The built-in XML Schema type of the text, such as `'decimal'`. `'string'` by default. */
  schemaType?: string;
}

/** The types that can fill a property of type `V`. */
export type TypeSpec<V> = TextType<V> | MappedType<V>;

/** Where a property of type `V` stands, and how it is spelled. */
export type FieldSpec<V> = Presence<V> &
  (unknown extends V
    ? Single<unknown> | List<unknown> | Members<unknown> | Keyed<unknown, unknown>
    : Single<NonNullable<V>, V> | Collection<NonNullable<V>>);

/** The mapping of any class that `T` extends. */
export interface BaseMapping<T> {
  readonly hash: (value: T) => number;
}

export type DataKey<T> = {
  [K in keyof T & string]: unknown extends T[K] ? K : T[K] extends (...values: never) => unknown ? never : K;
}[keyof T & string];

type TypeName<V> = unknown extends V
  ? 'string' | 'id' | 'boolean' | 'number' | 'int' | 'bigint' | 'date' | 'bytes'
  :
      | (string extends V ? 'string' | 'id' : never)
      | (boolean extends V ? 'boolean' : never)
      | (number extends V ? 'number' | 'int' : never)
      | (bigint extends V ? 'bigint' : never)
      | (Date extends V ? 'date' : never)
      | (Uint8Array<ArrayBuffer> extends V ? 'bytes' : never);

/** A function puts off naming a mapping that is not defined yet. */
type MappedType<V> = Mapping<V & object> | (() => Mapping<V & object>);

type PlainType<V> = TypeName<V> | TextAdapter<V> | { enum: readonly V[] | EnumObject<V> };

/** A numeric TypeScript enum holds its names too. */
interface EnumObject<V> {
  readonly [text: string]: V | (V extends number ? string : never);
}

type TextType<V> = PlainType<V> | { ref: MappedType<V> };

interface Presence<V> {
  /** The elements around the field, such as `'dependencies'` or `'build/plugins'`. Fields may share them. */
  wrapper?: string;
  /** By default, the field's `namespace` if its own element has one; otherwise the mapping's. */
  wrapperNamespace?: Namespaces;
  required?: boolean;
  /** The value of a field that the document lacks. It is left out of new content. */
  default?: V;
  /** Reads empty text, or a collection without items, as `null`. */
  emptyAsNull?: null extends V ? boolean : false;
}

interface Named {
  /** By default, the mapping's for an element, and none for an attribute. */
  namespace?: Namespaces;
  prefix?: string;
}

/** `W` is `V` with its `null`. */
type InElement<V, W> = Named & { attribute?: never; text?: never } & Nillable<W> &
  (
    | { element: string; type: TypeSpec<V>; choice?: never }
    | { choice: ReadonlyArray<Named & { element: string; type: TypeSpec<V> }>; element?: never; type?: never }
  );

interface Nillable<V> {
  /** `null` is an element with `xsi:nil="true"`. */
  nillable?: null extends V ? boolean : false;
}

type InText<V> = { type: TextType<V>; element?: never } & (
  | (Named & { attribute: string; text?: never })
  | { text: true; attribute?: never }
);

type Single<V, W = V> = (InElement<V, W> | InText<V>) & {
  list?: false;
  set?: false;
  sparse?: never;
  map?: never;
};

type Collection<V> =
  V extends ReadonlyArray<infer I>
    ? List<I>
    : V extends ReadonlyMap<infer K, infer I>
      ? Keyed<K, I>
      : V extends ReadonlySet<infer I>
        ? Members<I>
        : never;

type Present<V> = unknown extends V ? unknown : NonNullable<V>;

type List<I> =
  | (InElement<Present<I>, I> & {
      list: true;
      sparse?: Sparse<I>;
      /** Reads an item without text as `null`. */
      emptyItemsAsNull?: null extends I ? boolean : false;
    })
  | (InText<Present<I>> & { list: true; sparse?: never });

type Members<I> = { set: true; list?: never; sparse?: never } & (
  | (InElement<Present<I>, I> & { emptyItemsAsNull?: null extends I ? boolean : false })
  | InText<Present<I>>
);

interface Sparse<I> {
  /** The attribute that holds each item's index. */
  index: string;
  /** The wrapper's attribute that holds the array's length. */
  length?: string;
  /** The value of the slots that have no element. By default they are holes. */
  fill?: I & (string | number | bigint | boolean | null);
}

type KeyAttribute<K> = Named & { attribute: string; element?: never; type: PlainType<K> };

type Keyed<K, V> = { list?: never } & (
  | (InElement<Present<V>, V> & { map: { key: KeyAttribute<K>; value?: never } })
  | (Named & {
      element: string;
      type?: never;
      map: { key: KeyAttribute<K> | (Named & { element: string; type: PlainType<K> }); value: FieldSpec<V> };
    })
  | (Named &
      Nillable<V> & {
        wrapper: string;
        element?: never;
        type: TypeSpec<Present<V>>;
        map: { key: string extends K ? 'name' : never; value?: never };
      })
);
