import { type FieldSpec, type Mapping, mapping } from '../../../lib/formats/mapped/index.js';
import type { XmlArchiveError } from '../../../lib/index.js';

export class Box<V> {
  value?: V;
}

/** A mapping of `<box>` with one field. */
export function boxOf<V>(value: FieldSpec<V | undefined>): Mapping<Box<V>> {
  return mapping(Box<V>, { element: 'box', fields: { value } as never });
}

export function box<V>(value: V): Box<V> {
  return Object.assign(new Box<V>(), { value });
}

/** A new document on one line, without its declaration. */
export function compact<T>(mapped: Mapping<T>, value: T): string {
  return mapped.write(value, { indent: 0 }).replace(/^<\?xml.*\n|\n$/g, '');
}

/** What is written after `source` is read and `change` is made. */
export function edited<T>(mapped: Mapping<T>, source: string, change: (value: T) => unknown): string {
  const value = mapped.read(source);
  change(value);
  return mapped.write(value);
}

/** The lines that differ between two texts with as many lines, as they are in the second. */
export function changedLines(before: string, after: string): string[] {
  const [old, now] = [before.split('\n'), after.split('\n')];
  if (old.length !== now.length) throw new Error(`${old.length} lines became ${now.length}.`);
  return now.filter((line, index) => line !== old[index]).map((line) => line.trim());
}

export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

/** The errors that `run` hands to the listener that it is given. */
export function heard(run: (listener: (error: XmlArchiveError) => void) => unknown): XmlArchiveError[] {
  const errors: XmlArchiveError[] = [];
  run((error) => errors.push(error));
  return errors;
}
