import type { Task } from '../../../../classes/tasks.js';
import { printAttributeValue } from '../../../../xml/characters.js';
import { withReferences } from '../../../../xml/encode.js';
import type { Limits } from '../../../../xml/limits.js';
import { ENTITY_REFERENCE, type SourceDocument, type SourceElement } from '../../document/source-document.js';
import type { Prefixes } from '../../model/qualified-names.js';
import { withNewline } from './gaps.js';

/** The document that is being written. */
export interface Output {
  /** The document that it was read as. */
  readonly source: SourceDocument | undefined;
  /** The document whose namespaces it keeps: `source`, or the one that its root was a part of. */
  readonly parentDocument: SourceDocument | undefined;
  readonly newline: string;
  readonly encoding: string;
  /** Whether it becomes bytes in an encoding other than Unicode's, so that `copied` has work to do. */
  readonly isLegacyBytes: boolean;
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
  readonly conversion?: NamespaceConversion | undefined;
}

/** Holds inside an element that comes from a document in another of its mapping's namespaces. */
export interface NamespaceConversion {
  readonly from: string | null;
  readonly to: string | null;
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

/** Markup that may come from another document, with this one's line ends, and no entity that only the other knew. */
export function fitToOutput(markup: string, from: SourceDocument, output: Output): string {
  if (from === output.source) return markup;
  const text = from.original.newline === output.newline ? markup : withNewline(markup, output.newline);
  if (from.entities.size === 0) return text;
  return text.replace(ENTITY_REFERENCE, (found, name = '') => {
    const supplied = from.suppliedEntity(name);
    if (supplied === undefined) return found;
    // This spelling is right between tags, and between quotes of either kind.
    return withReferences(printAttributeValue(supplied).replaceAll("'", '&apos;'), output.encoding);
  });
}
