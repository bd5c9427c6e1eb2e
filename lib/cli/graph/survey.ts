import type { Archive } from '../../archive/archive.js';
import { CATEGORIES } from '../../archive/vocabulary.js';
import { childElements, type Element } from '../../xml/dom.js';
import { printable, shorten } from '../messages.js';

const MAX_ROWS = 16;
const MAX_TEXT = 60;
/** Built-ins that are one piece of text. Each is a row of its holder, unless it is shared. */
const TEXT_KINDS = new Set(['date', 'regexp', 'url', 'urlSearchParams']);

/** One object. All text is printable, and not yet escaped for any notation. */
export interface Box {
  /** Its place in the list of boxes. */
  readonly id: number;
  readonly title: string;
  readonly isRoot: boolean;
  readonly rows: string[];
  readonly arrows: Array<{ readonly label: string; readonly to: number }>;
}

type Member = readonly [label: string, mention: Element];

/** The objects within `depth` references of a top-level value, nearest first. */
export function surveyGraph(archive: Archive<Element>, depth: number): Box[] {
  return new Survey(archive).run(depth);
}

class Survey {
  readonly #archive: Archive<Element>;
  readonly #definitions = new Map<string, Element>();
  readonly #shared = new Set<string | null>();
  readonly #boxes = new Map<Element, Box & { readonly depth: number }>();

  constructor(archive: Archive<Element>) {
    this.#archive = archive;
    archive.forEachDefinition((id, element) => {
      if (this.#definitions.has(id)) throw archive.duplicateId(element, id);
      this.#definitions.set(id, element);
    });
    for (const element of Array.from(archive.root.getElementsByTagName('*')))
      this.#shared.add(element.getAttribute('objectREF'));
  }

  run(maxDepth: number): Box[] {
    for (const [, mention] of this.#membersOf(this.#archive.root))
      this.#boxFor(this.#definitionOf(mention), 0);
    // The map grows while it is worked through, which makes the walk breadth-first.
    for (const [element, box] of this.#boxes) {
      const { rows, arrows, depth } = box;
      const members = this.#membersOf(element);
      const text = members.length === 0 ? this.#textOf(element) : '';
      if (text !== '') rows.push(text);
      for (const [label, mention] of members) {
        const value = this.#definitionOf(mention);
        if (this.#isRow(value)) rows.push(`${label}: ${this.#textOf(value)}`);
        else if (depth >= maxDepth && !this.#boxes.has(value))
          rows.push(`${label} → ${this.#titleOf(value)} …`);
        else arrows.push({ label, to: this.#boxFor(value, depth + 1).id });
      }
      if (rows.length > MAX_ROWS) rows.push(`… and ${rows.splice(MAX_ROWS - 1).length} more`);
    }
    return [...this.#boxes.values()];
  }

  #boxFor(element: Element, depth: number): Box {
    const known = this.#boxes.get(element);
    if (known) return known;
    const title = this.#titleOf(element);
    const box = { id: this.#boxes.size, title, isRoot: depth === 0, rows: [], arrows: [], depth };
    this.#boxes.set(element, box);
    return box;
  }

  #definitionOf(mention: Element): Element {
    const id = this.#archive.tree.attribute(mention, 'objectREF');
    const definition = id === undefined ? mention : this.#definitions.get(id);
    if (!definition) throw this.#archive.danglingReference(mention, id as string);
    return definition;
  }

  #membersOf(holder: Element): Member[] {
    const archive = this.#archive;
    const children = childElements(holder).flatMap((child) =>
      archive.kindOf(child) === 'superclass' ? childElements(child) : child,
    );
    const isValue = (element: Element): boolean => archive.isValue(archive.kindOf(element));
    let position = 0;
    return children.flatMap((child): Member[] => {
      const [key, value] = archive.kindOf(child) === 'entry' ? childElements(child).filter(isValue) : [];
      if (key && value) return this.#entry(key, value, position++);
      if (!isValue(child)) return [];
      const field = archive.name(child, 'field');
      return [
        [field === undefined ? `[${archive.count(child, 'index') ?? position++}]` : tidy(field), child],
      ];
    });
  }

  #entry(key: Element, value: Element, position: number): Member[] {
    if (this.#isRow(this.#definitionOf(key))) return [[this.#textOf(key), value]];
    return [
      [`key ${position}`, key],
      [`value ${position}`, value],
    ];
  }

  #isRow(value: Element): boolean {
    const kind = this.#archive.kindOf(value);
    if (CATEGORIES.get(kind) !== 'object') return true;
    const isBare = this.#archive.classOf(value) === undefined && childElements(value).length === 0;
    return isBare && TEXT_KINDS.has(kind) && !this.#shared.has(value.getAttribute('objectID') ?? '');
  }

  #titleOf(value: Element): string {
    const archive = this.#archive;
    return tidy(archive.classOf(value) ?? archive.tree.attribute(value, 'type') ?? archive.kindOf(value));
  }

  #textOf(value: Element): string {
    const archive = this.#archive;
    const kind = archive.kindOf(value);
    const text = archive.text(value);
    if (kind === 'null' || kind === 'undefined') return kind;
    if (CATEGORIES.get(kind) === 'named') return `${kind} ${tidy(archive.name(value, 'name') ?? '')}`;
    if (kind === 'regexp') return `/${tidy(text)}/${tidy(value.getAttribute('flags') ?? '')}`;
    return kind === 'string' || kind === 'char' ? `"${tidy(text)}"` : tidy(text.trim());
  }
}

function tidy(text: string): string {
  return printable(shorten(text, MAX_TEXT));
}
