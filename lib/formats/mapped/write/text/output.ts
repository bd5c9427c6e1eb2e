import type { Task } from '../../../../classes/tasks.js';
import type { Limits } from '../../../../xml/limits.js';
import type { Encoding } from '../../document/encoding.js';
import type { SourceDocument, SourceElement } from '../../document/source-document.js';
import type { Prefixes } from '../../model/qualified-names.js';

/** The document that is being written. */
export interface Output {
  /** The document that it was read as. */
  readonly source: SourceDocument | undefined;
  readonly newline: string;
  readonly encoding: Encoding;
  readonly limits: Required<Limits>;
}

/** Where an element is going to stand. */
export interface OutputPlace {
  readonly output: Output;
  /** The element or document whose children's text means the same here as where it was read. */
  readonly home: SourceElement | SourceDocument | undefined;
  readonly scope: Prefixes;
  /** The outermost of the new elements right around it, which declares the prefixes that any of them needs. */
  readonly declarer: Prefixes | undefined;
  /** The blanks before it, if it begins a line. */
  readonly indent: string | undefined;
  /** The blanks that one level adds around here. Without them, new content stays on one line. */
  readonly step: string | undefined;
  readonly depth: number;
}

/** An element to be written. */
export interface ChildDraft {
  /** The element of a source that it continues. It takes that one's comments, and its position if it can. */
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
