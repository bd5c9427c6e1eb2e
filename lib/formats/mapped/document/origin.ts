import type { Field, Model } from '../model/model.js';
import type { SourceElement } from './source-document.js';

/** @internal What an object was read from. It is kept in a WeakMap, so the object gets no extra property. */
export interface ObjectOrigin {
  readonly element: SourceElement;
  readonly model: Model;
  /** What each field that was absent or unread held after reading. It is written only once that changes. */
  absent: Map<Field, readonly unknown[]> | undefined;
  /** The fields that failed to read, with `onError`. */
  readonly unread: Field[];
}

/** @internal */
export const origins = new WeakMap<object, ObjectOrigin>();

/** @internal The origin, if `model` read the object. What another mapping read has another shape. */
export function originOf(object: object, model: Model): ObjectOrigin | undefined {
  const origin = origins.get(object);
  return origin?.model === model ? origin : undefined;
}

/** Where an object's element stood. */
export interface SourceLocation {
  /** The `url` that was passed to `read`. */
  readonly url: string | undefined;
  /** Absent only for a DOM whose parser recorded no positions. */
  readonly line: number | undefined;
  readonly column: number | undefined;
}

/** Where a mapping read `value`, or the object that it is a clone of. Read hooks may ask already. */
export function sourceOf(value: object): SourceLocation | undefined {
  const element = origins.get(value)?.element;
  if (!element) return undefined;
  const { source, line, column } = element.document.locate(element);
  return { url: source, line, column };
}
