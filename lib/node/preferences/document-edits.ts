import { indentBefore, startOfBlanks } from '../../xml/characters.js';
import { type Element, firstElement } from '../../xml/dom.js';
import { element, type Markup, printMarkup } from '../../xml/printer.js';
import type { SourceText, TextEdit } from '../../xml/source-text.js';
import { childrenNamed, damaged } from './formats/frame-elements.js';
import type { FileNode, PreferencesDocument } from './preferences-document.js';

/** What one save does to one key. Without `markup`, it takes the key out of the user's file. */
export interface KeyChange {
  readonly markup?: Markup;
  readonly fingerprint?: string;
}

/** What one save does to a node. */
export interface NodeEdits {
  readonly entries: ReadonlyMap<string, KeyChange>;
  readonly children: ReadonlyMap<string, NodeEdits>;
  /** Whether the node goes too, if nothing is left in it. */
  readonly isRemoved: boolean;
}

/** The bytes of `document` after these edits. Every other byte stays as it was. */
export function applyEdits(document: PreferencesDocument, edits: NodeEdits): Uint8Array {
  const editor = new FrameEditor(document);
  editor.edit(document.root, edits);
  return document.sourceText.edit(editor.textEdits) as Uint8Array;
}

class FrameEditor {
  readonly textEdits: TextEdit[] = [];
  readonly #document: PreferencesDocument;
  readonly #text: SourceText;
  readonly #indent: string;

  constructor(document: PreferencesDocument) {
    this.#document = document;
    this.#text = document.sourceText;
    this.#indent = this.#marginOf(document.root.elements[0] as Element) || '  ';
  }

  edit(node: FileNode, edits: NodeEdits): void {
    const newEntries: Markup[] = [];
    for (const [key, { markup }] of edits.entries) {
      const old = node.entries.get(key) ?? [];
      for (const entry of old) this.#replace(entry, entry === old.at(-1) ? markup : undefined);
      if (markup && old.length === 0) newEntries.push(markup);
    }
    const newNodes: Markup[] = [];
    for (const [name, childEdits] of edits.children) {
      const child = node.children.get(name);
      if (!child) newNodes.push(this.#newNode(name, childEdits));
      else if (!this.#vanishes(child, childEdits)) this.edit(child, childEdits);
      else for (const each of child.elements) this.#replace(each, undefined);
    }

    const holder = node.elements.at(-1) as Element;
    const [map] = childrenNamed(holder, 'map');
    if (map) this.#insert(map, [], newEntries.flat());
    const newMap = map || newEntries.length === 0 ? [] : element('map', '', newEntries.flat());
    this.#insert(holder, newMap, newNodes.flat());
  }

  #newNode(name: string, { entries, children }: NodeEdits): Markup {
    const values = [...entries.values()].flatMap(({ markup }) => markup ?? []);
    const nodes = [...children].flatMap((child) => this.#newNode(...child));
    if (values.length + nodes.length === 0) return [];
    return element('node', this.#document.format.printName('name', name), [
      ...element('map', '', values),
      ...nodes,
    ]);
  }

  /** Whether the edits leave the node empty, and it is not one that stays when empty. */
  #vanishes(node: FileNode, edits: NodeEdits | undefined): boolean {
    if (!edits || (this.#document.format.isJavas && !edits.isRemoved) || writes(edits)) return false;
    return (
      [...node.entries.keys()].every((key) => edits.entries.has(key)) &&
      [...node.children].every(([name, child]) => this.#vanishes(child, edits.children.get(name)))
    );
  }

  #replace(old: Element, markup: Markup | undefined): void {
    this.#assertNotFromEntity(old);
    const { start, end } = this.#document.spanOf(old);
    if (markup)
      this.textEdits.push({ start, end, markup: this.#print(markup, this.#marginOf(old)).trimStart() });
    else this.textEdits.push({ start: startOfBlanks(this.#text.text, start), end, markup: '' });
  }

  /** Adds lines before and after the children of `parent`. */
  #insert(parent: Element, first: Markup, last: Markup): void {
    if (first.length + last.length === 0) return;
    this.#assertNotFromEntity(parent);
    const { open, close } = this.#document.tagsOf(parent);
    const outer = this.#marginOf(parent);
    const child = firstElement(parent);
    const inner = (child && this.#marginOf(child)) || outer + this.#indent;
    const [before, after] = [this.#print(first, inner), this.#print(last, inner)];
    if (open.end === close.end) {
      const start = startOfBlanks(this.#text.text, open.end - '/>'.length);
      this.textEdits.push({
        start,
        end: open.end,
        markup: `>${before}${after}\n${outer}</${parent.nodeName}>`,
      });
      return;
    }
    const end = startOfBlanks(this.#text.text, close.start);
    this.textEdits.push(
      { start: open.end, end: open.end, markup: before },
      { start: end, end, markup: end === close.start ? `${after}\n${outer}` : after },
    );
  }

  #print(markup: Markup, margin: string): string {
    return markup.length === 0 ? '' : `\n${margin}${printMarkup(markup, this.#indent, margin)}`;
  }

  #marginOf(element: Element): string {
    return indentBefore(this.#text.text, this.#document.tagsOf(element).open.start) ?? '';
  }

  #assertNotFromEntity(element: Element): void {
    const { start, end } = this.#document.tagsOf(element).open;
    if (start === end)
      throw damaged(element, `<${element.nodeName}> comes out of an entity, and cannot be changed`);
  }
}

function writes({ entries, children }: NodeEdits): boolean {
  return [...entries.values()].some(({ markup }) => markup) || [...children.values()].some(writes);
}
