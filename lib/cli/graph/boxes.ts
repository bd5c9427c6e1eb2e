import type { Archive } from '../../archive/archive.js';
import { IdIndex } from '../../archive/id-index.js';
import { membersOf } from '../../archive/select.js';
import { CATEGORIES } from '../../archive/vocabulary.js';
import { printable, shorten } from '../messages.js';

const MAX_ROWS = 16;
const MAX_TEXT = 60;
/** Built-ins that are one piece of text. Such a value is a row in its parent's box, unless it is shared. */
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

type LabelledValue<N> = readonly [label: string, mention: N];

/** The objects within `depth` references of a top-level value, nearest first. */
export function listBoxes<N>(archive: Archive<N>, depth: number): Box[] {
  return new BoxLister(archive).run(depth);
}

class BoxLister<N> {
  readonly #archive: Archive<N>;
  readonly #index: IdIndex<N>;
  /** The IDs that are referred to. */
  readonly #shared = new Set<string | undefined>();
  readonly #boxes = new Map<N, Box & { readonly depth: number }>();

  constructor(archive: Archive<N>) {
    this.#archive = archive;
    this.#index = new IdIndex(archive);
    archive.forEachWith('objectREF', (id) => this.#shared.add(id));
  }

  run(maxDepth: number): Box[] {
    for (const [, mention] of this.#labelledValuesOf(this.#archive.root))
      this.#boxFor(this.#index.resolve(mention), 0);
    // The map grows while it is worked through, which makes the walk breadth-first.
    for (const [element, box] of this.#boxes) {
      const { rows, arrows, depth } = box;
      const members = this.#labelledValuesOf(element);
      const text = members.length === 0 ? this.#textOf(element) : '';
      if (text !== '') rows.push(text);
      for (const [label, mention] of members) {
        const value = this.#index.resolve(mention);
        if (this.#isRow(value)) rows.push(`${label}: ${this.#textOf(value)}`);
        else if (depth >= maxDepth && !this.#boxes.has(value))
          rows.push(`${label} → ${this.#titleOf(value)} …`);
        else arrows.push({ label, to: this.#boxFor(value, depth + 1).id });
      }
      if (rows.length > MAX_ROWS) rows.push(`… and ${rows.splice(MAX_ROWS - 1).length} more`);
    }
    return [...this.#boxes.values()];
  }

  #boxFor(element: N, depth: number): Box {
    const known = this.#boxes.get(element);
    if (known) return known;
    const title = this.#titleOf(element);
    const box = { id: this.#boxes.size, title, isRoot: depth === 0, rows: [], arrows: [], depth };
    this.#boxes.set(element, box);
    return box;
  }

  #labelledValuesOf(holder: N): LabelledValue<N>[] {
    const archive = this.#archive;
    const isValue = (element: N): boolean => archive.isValueElement(element);
    let position = 0;
    return membersOf(archive, holder).flatMap((child): LabelledValue<N>[] => {
      const [key, value] = archive.kindOf(child) === 'entry' ? archive.childrenOf(child).filter(isValue) : [];
      if (key !== undefined && value !== undefined) return this.#entry(key, value, position++);
      if (!isValue(child)) return [];
      const field = archive.name(child, 'field');
      const label = field === undefined ? `[${archive.count(child, 'index') ?? position++}]` : tidy(field);
      return [[label, child]];
    });
  }

  #entry(key: N, value: N, position: number): LabelledValue<N>[] {
    if (this.#isRow(this.#index.resolve(key))) return [[this.#textOf(key), value]];
    return [
      [`key ${position}`, key],
      [`value ${position}`, value],
    ];
  }

  #isRow(value: N): boolean {
    const kind = this.#archive.kindOf(value);
    if (CATEGORIES.get(kind) !== 'object') return true;
    const isBare =
      this.#archive.classOf(value) === undefined && this.#archive.tree.firstChild(value) === undefined;
    return isBare && TEXT_KINDS.has(kind) && !this.#shared.has(this.#archive.idOf(value));
  }

  #titleOf(value: N): string {
    const archive = this.#archive;
    return tidy(archive.classOf(value) ?? archive.tree.attribute(value, 'type') ?? archive.kindOf(value));
  }

  #textOf(value: N): string {
    const archive = this.#archive;
    const kind = archive.kindOf(value);
    const text = archive.text(value);
    if (kind === 'null' || kind === 'undefined') return kind;
    if (CATEGORIES.get(kind) === 'named') return `${kind} ${tidy(archive.name(value, 'name') ?? '')}`;
    if (kind === 'regexp') return `/${tidy(text)}/${tidy(archive.tree.attribute(value, 'flags') ?? '')}`;
    return kind === 'string' || kind === 'char' ? `"${tidy(text)}"` : tidy(text.trim());
  }
}

function tidy(text: string): string {
  return printable(shorten(text, MAX_TEXT));
}
