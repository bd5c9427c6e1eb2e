import type { SourceElement } from '../../document/source-document.js';
import { continueText, countNewlines, divideGap, type Gap, lastIndent, reindent } from './gaps.js';
import type { ChildDraft, ElementRun } from './output.js';

/** An element in its final position. */
export interface PlacedChild {
  /** An element that no field maps stands for itself. */
  readonly child: ChildDraft | SourceElement;
  /** The blanks before it, if it begins a line. */
  readonly indent: string | undefined;
}

export type ContentPart = string | PlacedChild;

/** How the content of an element is laid out. */
export interface Spacing {
  readonly newline: string;
  /** The indentation of the end tag, and of a first child; without the second, nothing begins a line. */
  readonly outer: string;
  readonly inner: string | undefined;
  /** Whether blanks are data, so that none may come or go. */
  readonly isMixed: boolean;
}

/** The position of one of the template's children. */
interface ChildSlot {
  readonly before: ChildDraft[];
  occupant: ChildDraft | SourceElement | undefined;
  readonly after: ChildDraft[];
  keepsComments: boolean;
  /** The blanks between the items of its list. */
  spacing: string | undefined;
}

/** Lays out `runs`, which come in the mapping's order, among the template's children and its `gaps`. */
export function arrange(
  template: SourceElement | undefined,
  gaps: readonly string[],
  runs: readonly ElementRun[],
  setting: Spacing,
): ContentPart[] {
  const layout = new Arrangement(template, gaps, setting);
  if (!template?.children.length) return layout.append(runs.flatMap((run) => run.children));
  return runs.every(isUndisturbed) ? layout.keep(template, runs) : layout.rearrange(template, runs);
}

function isUndisturbed({ old, children }: ElementRun): boolean {
  return old.length === children.length && children.every((child, index) => child.predecessor === old[index]);
}

class Arrangement {
  readonly #template: SourceElement | undefined;
  readonly #gaps: readonly string[];
  readonly #setting: Spacing;
  readonly #pieces: ContentPart[] = [];
  /** How the text since the last element ends. */
  #tail = '';

  constructor(template: SourceElement | undefined, gaps: readonly string[], setting: Spacing) {
    this.#template = template;
    this.#gaps = gaps;
    this.#setting = setting;
  }

  /** Into an element that had no children. */
  append(children: readonly ChildDraft[]): ContentPart[] {
    if (children.length === 0) return this.#gaps.filter((gap) => gap !== '');
    const { newline, outer, inner } = this.#setting;
    const { detached, blank } = this.#divide(0);
    this.#pieces.push(detached);
    for (const child of children) this.#add(inner === undefined ? '' : newline + inner, child);
    this.#pieces.push(inner === undefined ? blank : newline + outer);
    return this.#pieces;
  }

  /** The usual case, in which no element comes, goes or moves. */
  keep(template: SourceElement, runs: readonly ElementRun[]): ContentPart[] {
    const occupants: Array<ChildDraft | SourceElement> = [...template.children];
    for (const { children } of runs) {
      for (const child of children) occupants[(child.predecessor as SourceElement).index] = child;
    }
    for (const [index, child] of occupants.entries()) {
      const gap = this.#gaps[index] as string;
      this.#pieces.push(gap, { child, indent: indentAfter(gap) });
    }
    this.#pieces.push(this.#gaps.at(-1) as string);
    return this.#pieces;
  }

  rearrange(template: SourceElement, runs: readonly ElementRun[]): ContentPart[] {
    const { isMixed } = this.#setting;
    /** The blanks before a slot that was vacated. */
    let vacated: string | undefined;
    let isFirst = true;
    for (const [index, slot] of this.#assign(template, runs).entries()) {
      const { detached, blank, leading } = this.#divide(index);
      const { before, occupant, after, spacing } = slot;
      const row = [...before, ...(occupant ? [occupant] : []), ...after];
      const left = slot.keepsComments ? [leading, this.#divide(index + 1).trailing].join('').trim() : '';
      this.#addText(detached + (left && blank + left));
      if (detached || left) [vacated, isFirst] = [undefined, false];

      for (const [at, child] of row.entries()) {
        const usual = isMixed ? '' : (spacing ?? oneLine(blank, this.#setting.newline));
        this.#add(at === 0 ? mergeBlanks(vacated, blank, isFirst) : usual, child);
      }
      vacated = row.length === 0 && !left ? mergeBlanks(vacated, blank, isFirst) : undefined;
      if (row.length > 0) isFirst = false;
    }
    const { detached, blank } = this.#divide(template.children.length);
    this.#addText(detached + blank);
    return this.#pieces;
  }

  /** Survivors take the survivors' slots, in their new order. A newcomer follows whatever precedes it. */
  #assign(template: SourceElement, runs: readonly ElementRun[]): ChildSlot[] {
    const slots = template.children.map(
      (occupant): ChildSlot => ({
        before: [],
        occupant,
        after: [],
        keepsComments: false,
        spacing: undefined,
      }),
    );
    const slotOf = (element: SourceElement): ChildSlot => slots[element.index] as ChildSlot;
    const firstMapped = runs.find((run) => run.old.length > 0)?.old[0];
    let newcomers = firstMapped ? slotOf(firstMapped).before : (slots.at(-1) as ChildSlot).after;

    for (const { old, children, isList } of runs) {
      const [first] = old;
      const successors = new Map(children.toReversed().map((child) => [child.predecessor, child]));
      const survivors = old.filter((element) => successors.has(element));
      const surviving = new Set(survivors.map((element) => successors.get(element)));
      for (const [at, element] of old.entries()) {
        const spacing = this.#blankBetween(old[at - 1], element) ?? this.#blankBetween(element, old[at + 1]);
        const keepsComments = !isList && !successors.has(element);
        Object.assign(slotOf(element), { occupant: undefined, keepsComments, spacing });
      }

      if (first) newcomers = slotOf(survivors[0] ?? first).before;
      let next = 0;
      for (const child of children) {
        if (surviving.has(child)) {
          const slot = slotOf(survivors[next++] as SourceElement);
          slot.occupant = child;
          newcomers = slot.after;
        } else newcomers.push(child);
      }
    }
    return slots;
  }

  #blankBetween(first: SourceElement | undefined, second: SourceElement | undefined): string | undefined {
    return first && second?.index === first.index + 1 ? this.#divide(second.index).blank : undefined;
  }

  /** Where an element has gone, the texts on either side of it meet. */
  #addText(text: string): void {
    const sound = continueText(this.#tail, text);
    this.#pieces.push(sound);
    this.#tail = (this.#tail + sound).slice(-2);
  }

  /** Adds an element with the comments that belong to it. */
  #add(blank: string, child: ChildDraft | SourceElement): void {
    this.#tail = '';
    const indent = indentAfter(blank);
    const element = 'predecessor' in child ? child.predecessor : child;
    const home = element?.parent;
    if (!element || !home || this.#setting.isMixed) {
      this.#pieces.push(blank, { child, indent });
      return;
    }
    const isHome = home === this.#template;
    const divide = (index: number): Gap => (isHome ? this.#divide(index) : divideGap(home, index));
    let { leading } = divide(element.index);
    if (!isHome && indent !== undefined) leading = reindent(leading, this.#setting.newline, indent);
    const lead = blank + leading;
    this.#pieces.push(lead, { child, indent: indentAfter(lead) }, divide(element.index + 1).trailing);
  }

  #divide(index: number): Gap {
    const gap = this.#gaps[index] ?? '';
    if (this.#template && !this.#setting.isMixed) return divideGap(this.#template, index, gap);
    return { trailing: '', detached: gap, blank: '', leading: '' };
  }
}

function indentAfter(gap: string): string | undefined {
  const indent = lastIndent(gap);
  return indent.length < gap.length && /^[ \t]*$/.test(indent) ? indent : undefined;
}

function oneLine(blank: string, newline: string): string {
  return countNewlines(blank) > 0 ? newline + lastIndent(blank) : blank;
}

/** Where an element has gone, a blank line before it still parts its neighbours, but none opens the parent. */
function mergeBlanks(vacated: string | undefined, own: string, isFirst: boolean): string {
  if (vacated === undefined || (!isFirst && countNewlines(vacated) <= countNewlines(own))) return own;
  if (countNewlines(vacated) === 0 || countNewlines(own) === 0) return vacated;
  return vacated.slice(0, vacated.length - lastIndent(vacated).length) + lastIndent(own);
}
