import type { TypedTag } from '../archive/vocabulary.js';
import type { Subtree } from '../xml/tree.js';

/** @internal */
export type Attributes = ReadonlyArray<readonly [name: string, value: string]>;

/** @internal A value inside something that we do not understand, with all it takes to write it again. */
export interface KeptValue {
  readonly is: 'value';
  value: unknown;
  readonly field: string | undefined;
  readonly isCustom: boolean;
  readonly index: number | undefined;
  readonly property: string | undefined;
  readonly typedTag: TypedTag | undefined;
  /** What a hook put on the value's element. */
  readonly attributes: Attributes;
}

/** @internal A section, an entry or a marker. */
export interface KeptElement {
  readonly is: 'element';
  readonly tag: string;
  /** The `name` of a section, or the `field` of an `absent`. */
  readonly name: string | undefined;
  readonly suid: number | undefined;
  readonly attributes: Attributes;
  readonly parts: readonly KeptPart[];
}

/** @internal */
export type KeptPart =
  | KeptValue
  | KeptElement
  | { readonly is: 'comment'; readonly text: string }
  | { readonly is: 'foreign'; readonly element: Subtree };

/** @internal */
export interface KeptObject {
  readonly tag: string;
  readonly attributes: Attributes;
  /** The SUID table of its archive, which alone knows the versions of sections that were left out as empty. */
  readonly suids: ReadonlyMap<string, number>;
  parts: readonly KeptPart[];
}

/** Stands for an object or a constant whose name is not registered. It is written back as it was read. */
export class UnknownObject {
  /** The saved name of its class, or of the constant. */
  readonly className: string;
  /** The saved version of its class, where the archive had a table. */
  readonly suid: number | undefined;
  /** Its fields, from all sections. Changes to them are saved. */
  readonly fields: Record<string, unknown> = {};
  /** What its hooks wrote, and the items of a collection, in order. */
  readonly values: readonly unknown[] = [];
  /** Its text, where it was saved as one string. */
  readonly text: string | undefined;
  readonly #kept: KeptObject;

  /** @internal */
  constructor(className: string, suid: number | undefined, text: string | undefined, kept: KeptObject) {
    this.className = className;
    this.suid = suid;
    this.text = text;
    this.#kept = kept;
  }

  /** @internal */
  get kept(): KeptObject {
    return this.#kept;
  }
}

/** @internal What a known object was saved with, and its class has no place for. */
export interface Leftovers {
  /** Each with the name of the section that it was saved in. */
  readonly fields: Array<{ readonly section: string; readonly name: string; readonly value: unknown }>;
  /** The sections of superclasses that it does not have, less their fields. */
  readonly sections: KeptElement[];
}

/** @internal Kept beside the objects and not in them, so that a user's own comparisons see nothing of it. */
export const leftovers = new WeakMap<object, Leftovers>();
