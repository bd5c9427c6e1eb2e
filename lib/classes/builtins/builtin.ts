import type { ObjectTag } from '../../archive/vocabulary.js';
import type { Limits } from '../../xml/limits.js';

/** The part of a built-in value that is not in its properties. */
export interface Contents {
  readonly attributes?: Readonly<Record<string, string | undefined>>;
  readonly text?: string;
  /** The one value that it is made from, such as a view's buffer. */
  readonly part?: unknown;
}

/** Saved contents. Each method throws, with the place, where they are not what is asked for. */
export interface SavedContents {
  attribute(name: string): string | undefined;
  count(name: string): number | undefined;
  text(): string;
  part(): unknown;
  /** Counts against the limits the memory that a value sets aside beyond its saved bytes. */
  reserve(bytes: number): void;
}

export type Constructor = new (...parameters: never[]) => object;

/** One built-in type. The walks handle the items of arrays, maps and sets; all else is said here. */
export interface Builtin<T extends object = object> {
  readonly tag: ObjectTag;
  /** The constructor's name. */
  readonly name: string;
  /** The `type` attribute, where several built-ins share a tag. */
  readonly variant?: string;
  /** Absent where this runtime lacks the type. */
  readonly type: Constructor | undefined;
  /** What its element holds besides properties. */
  readonly holds?: 'text' | 'part' | 'items' | 'entries';
  /** Own properties that are state although they are not enumerable. */
  readonly hiddenFields?: readonly string[];
  /** Throws for an object that only has the prototype. */
  describe(value: T, limits: Required<Limits>): Contents;
  /** Its own enumerable keys, less those that its contents account for. */
  keys?(value: T): string[];
  /** What to call the constructor with. */
  argumentsFor(saved: SavedContents): unknown[];
  /** Whether a subclass that has no constructor of its own needs those arguments too. */
  readonly needsArguments?: boolean;
  /** In place of `new`, where that is not how an instance is made. */
  construct?(parameters: unknown[]): T;
  /** Sets what the constructor could not. */
  finish?(value: T, saved: SavedContents): void;
  /** Gives `target` the contents of `source`. Absent where contents never change. */
  copy?(target: T, source: T): void;
  /** A new value with these contents, for `copy` to restore them from. */
  clone?(value: T): T;
}

/** Reads a built-in getter past whatever a subclass or an own property puts in its way. */
export function intrinsic<T>(type: { prototype: object }, getter: string, value: object): T {
  return Reflect.get(type.prototype, getter, value);
}
