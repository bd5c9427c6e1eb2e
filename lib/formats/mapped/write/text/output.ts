import type { Task } from '../../../../classes/tasks.js';
import type { Limits } from '../../../../xml/limits.js';
import type { SourceDocument, SourceElement } from '../../document/source-document.js';
import type { Prefixes } from '../../model/qualified-names.js';

/** The document that is being written. */
export interface Output {
  /** The document that it was read as. */
  readonly source: SourceDocument | undefined;
  readonly newline: string;
  readonly encoding: string;
  readonly limits: Required<Limits>;
}

/** Where an element is going to stand. */
export interface OutputPlace {
  readonly output: Output;
  /** The old parent whose prefixes and entities still hold here, so that its children can be copied as text. */
  readonly home: SourceElement | SourceDocument | undefined;
  readonly scope: Prefixes;
  /** The outermost of the new elements around it. It declares the prefixes for all of them. */
  readonly declarer: Prefixes | undefined;
  /** The blanks before it, if it begins a line. */
  readonly indent: string | undefined;
  /** The blanks that one level adds around here. Without them, new content stays on one line. */
  readonly step: string | undefined;
  readonly depth: number;
}

/** An element to be written. */
export interface ChildDraft {
  /** The old element that it replaces. It takes over that one's comments, and its position if it can. */
  readonly predecessor: SourceElement | undefined;
  print(place: OutputPlace): string | Task<string>;
}

/** The elements of one field or wrapper. */
export interface ElementRun {
  readonly old: readonly SourceElement[];
  readonly children: readonly ChildDraft[];
  /** A list's comments go with their items. Any other element leaves its comments behind. */
  readonly isList: boolean;
}
