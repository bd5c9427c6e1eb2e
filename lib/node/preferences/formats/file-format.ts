import { openCompactly } from '../../../archive/find.js';
import { isObject } from '../../../classes/containers.js';
import { stringify } from '../../../write/stringify.js';
import type { Element, Source } from '../../../xml/dom.js';
import type { Markup } from '../../../xml/printer.js';
import { following } from '../../../xml/tree.js';
import type { PreferencesFormat, ValueOptions } from '../preferences-options.js';
import { parseTyped, printTyped, type TypedText } from './typed-text.js';

/** What differs between the formats. The frame of roots, nodes and maps is the same in all. */
export interface FileFormat {
  readonly name: PreferencesFormat;
  /** A new file's text, from after its declaration up to its first map. */
  readonly opening: string;
  /** In Java's formats, a node stays when it is empty, and text has no type. */
  readonly isJavas: boolean;
  /** The key of an entry, or the name of a node. */
  readName(element: Element, attribute: 'key' | 'name'): string;
  printName(attribute: 'key' | 'name', text: string): string;
  /** The archive that an `<entry>` holds, if it holds one. */
  archiveIn(entry: Element): Source | undefined;
  /** The value of an `<entry>` that holds no archive. */
  readText(entry: Element): unknown;
  /** The entry in the format's own markup if that keeps the value, and else with an archive. It may warn. */
  printEntry(entry: NewEntry): Markup;
}

/** A value that is about to be saved. */
export interface NewEntry {
  readonly key: string;
  /** Of its node and key, such as `ui/window/width`. */
  readonly path: string;
  readonly value: unknown;
  readonly archive: string;
  /** The element whose place it takes. */
  readonly former: Element | undefined;
  /** The root of the user's file. */
  readonly file: Element;
  readonly options: ValueOptions;
}

/** The value as one piece of text, if it comes back the same from that. */
export function asTypedText(entry: NewEntry): TypedText | undefined {
  const { value, archive, options } = entry;
  const typed = printTyped(value);
  if (!typed || needsArchive(entry)) return undefined;
  const isSame = !isObject(value) || stringify(parseTyped(typed.type, typed.text), options) === archive;
  return isSame ? typed : undefined;
}

/** Only an archive can keep an external or a constant as its name. */
export function needsArchive({ archive, options: { limits } }: NewEntry): boolean {
  const { tree, root } = openCompactly(archive, { limits });
  for (let node: unknown = root; node !== undefined; node = following(tree, node, root)) {
    if (['external', 'constant'].includes(tree.localName(node))) return true;
  }
  return false;
}
