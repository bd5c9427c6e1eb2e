import type { OrdinaryClass } from './ordinary-class.js';
import type { StartTag } from './scan/start-tags.js';

export interface Piece {
  readonly start: number;
  readonly end: number;
}

/** An archive's elements, one row for each in the order of the text. So a row's first child is the next row. */
export interface Outline {
  readonly text: string;
  /** By row: its start tag. The role is `island` wherever the scanner has found that the element is not ordinary. */
  readonly tags: StartTag[];
  /** By row: the `objectID` or `objectREF` of an element that has one, and else its value. */
  readonly values: unknown[];
  /** By row: the first row that is not within it. That is its next sibling, if it has one. */
  readonly nexts: number[];
  /** By ID: the object; or null, while it is still to be made. A container starts empty. */
  readonly objects: unknown[];
  /** By ID: where its definition starts in the text. */
  readonly offsets: number[];
  /** By ID: what a delegate is to make an object from. */
  readonly texts: Map<number, string>;
  /** The IDs that have a reference before their definition. */
  readonly forwardIds: Set<number>;
  /** By name, the classes that were met. One that is not ordinary is null. */
  readonly classes: Map<string | undefined, OrdinaryClass | null>;
  /** The `archive` element's two tags, and the table of versions. */
  readonly envelope: Piece[];
  /** The row of the archive's one value, and its ID if it has one. */
  root: number;
  rootId: number;
}

export function valueAt({ tags, values, objects }: Outline, row: number): unknown {
  return (tags[row] as StartTag).hasId ? objects[values[row] as number] : values[row];
}

/** The class of the ordinary instance at a row. */
export function classAt({ tags, classes }: Outline, row: number): OrdinaryClass {
  return classes.get((tags[row] as StartTag).type.className) as OrdinaryClass;
}

/** The rows of an element's children. The loops that each value goes through do without this list. */
export function childrenOf({ nexts }: Outline, row: number, end = nexts[row] as number): number[] {
  const children: number[] = [];
  for (let child = row + 1; child < end; child = nexts[child] as number) children.push(child);
  return children;
}
