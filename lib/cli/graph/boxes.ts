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

/** The objects within `maxDepth` references of a top-level value, nearest first. */
export function listBoxes<N>(archive: Archive<N>, maxDepth: number): Box[] {
  const index = new IdIndex(archive);
  const sharedIds = new Set<string | undefined>();
  archive.forEachWith('objectREF', (id) => sharedIds.add(id));
  const boxes = new Map<N, Box & { readonly depth: number }>();

  function boxFor(element: N, depth: number): Box {
    const known = boxes.get(element);
    if (known) return known;
    const title = titleOf(archive, element);
    const box = { id: boxes.size, title, isRoot: depth === 0, rows: [], arrows: [], depth };
    boxes.set(element, box);
    return box;
  }

  function isRow(value: N): boolean {
    const kind = archive.kindOf(value);
    if (CATEGORIES.get(kind) !== 'object') return true;
    const isBare = archive.classOf(value) === undefined && archive.tree.firstChild(value) === undefined;
    return isBare && TEXT_KINDS.has(kind) && !sharedIds.has(archive.idOf(value));
  }

  function valuesOf(holder: N): LabelledValue<N>[] {
    const values: LabelledValue<N>[] = [];
    const isValue = (element: N): boolean => archive.isValueElement(element);
    let position = 0;
    for (const child of membersOf(archive, holder)) {
      const [key, value] = archive.kindOf(child) === 'entry' ? archive.childrenOf(child).filter(isValue) : [];
      if (key !== undefined && value !== undefined) {
        if (isRow(index.resolve(key))) values.push([textOf(archive, key), value]);
        else values.push([`key ${position}`, key], [`value ${position}`, value]);
        position++;
      } else if (isValue(child)) {
        const field = archive.name(child, 'field');
        const label = field === undefined ? `[${archive.count(child, 'index') ?? position++}]` : tidy(field);
        values.push([label, child]);
      }
    }
    return values;
  }

  for (const [, mention] of valuesOf(archive.root)) boxFor(index.resolve(mention), 0);
  // The map grows while it is worked through, which makes the walk breadth-first.
  for (const [element, { rows, arrows, depth }] of boxes) {
    const values = valuesOf(element);
    const text = values.length === 0 ? textOf(archive, element) : '';
    if (text !== '') rows.push(text);
    for (const [label, mention] of values) {
      const value = index.resolve(mention);
      if (isRow(value)) rows.push(`${label}: ${textOf(archive, value)}`);
      else if (depth >= maxDepth && !boxes.has(value)) rows.push(`${label} → ${titleOf(archive, value)} …`);
      else arrows.push({ label, to: boxFor(value, depth + 1).id });
    }
    if (rows.length > MAX_ROWS) rows.push(`… and ${rows.splice(MAX_ROWS - 1).length} more`);
  }
  return [...boxes.values()];
}

function titleOf<N>(archive: Archive<N>, value: N): string {
  return tidy(archive.classOf(value) ?? archive.tree.attribute(value, 'type') ?? archive.kindOf(value));
}

function textOf<N>(archive: Archive<N>, value: N): string {
  const kind = archive.kindOf(value);
  const text = archive.text(value);
  if (kind === 'null' || kind === 'undefined') return kind;
  if (CATEGORIES.get(kind) === 'named') return `${kind} ${tidy(archive.name(value, 'name') ?? '')}`;
  if (kind === 'regexp') return `/${tidy(text)}/${tidy(archive.tree.attribute(value, 'flags') ?? '')}`;
  return kind === 'string' || kind === 'char' ? `"${tidy(text)}"` : tidy(text.trim());
}

function tidy(text: string): string {
  return printable(shorten(text, MAX_TEXT));
}
