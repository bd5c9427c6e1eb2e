import { indentBefore } from '../../../../xml/characters.js';
import type { SourceElement } from '../../document/source-document.js';
import { copied } from './byte-copies.js';
import { continueText, countNewlines, divideGap, type Gap, lastIndent, reindent } from './gaps.js';
import type { ChildDraft, ElementRun, Output } from './output.js';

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
  readonly output: Output;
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
  /** Set where its element has gone, but not that element's comments. */
  keepsComments?: boolean;
  /** The blanks between the items of its list. */
  between?: string | undefined;
}

function isUndisturbed({ old, children }: ElementRun): boolean {
  return old.length === children.length && children.every((child, index) => child.predecessor === old[index]);
}

/** The content of one element: its template's children and `gaps`, with the mapped elements among them. */
export class Arrangement {
  readonly #template: SourceElement | undefined;
  readonly #gaps: readonly string[];
  readonly #spacing: Spacing;
  readonly #pieces: ContentPart[] = [];
  /** How the text since the last element ends. */
  #tail = '';

  constructor(template: SourceElement | undefined, gaps: readonly string[], spacing: Spacing) {
    this.#template = template;
    this.#gaps = gaps;
    this.#spacing = spacing;
  }

  /** `runs` come in the mapping's order. */
  place(runs: readonly ElementRun[]): ContentPart[] {
    const template = this.#template;
    if (!template?.children.length) this.#append(runs.flatMap((run) => run.children));
    else if (runs.every(isUndisturbed)) this.#keep(template, runs);
    else this.#rearrange(template, runs);
    return this.#pieces;
  }

  /** Into an element that had no children. */
  #append(children: readonly ChildDraft[]): void {
    const { output, outer, inner } = this.#spacing;
    const { detached, blank } = this.#divide(0);
    this.#pieces.push(detached);
    for (const child of children) this.#add(inner === undefined ? '' : output.newline + inner, child);
    this.#pieces.push(inner === undefined || children.length === 0 ? blank : output.newline + outer);
  }

  /** The usual case, in which no element comes, goes or moves. */
  #keep(template: SourceElement, runs: readonly ElementRun[]): void {
    const occupants: Array<ChildDraft | SourceElement> = [...template.children];
    for (const { children } of runs) {
      for (const child of children) occupants[(child.predecessor as SourceElement).index] = child;
    }
    for (const [index, child] of occupants.entries()) {
      const gap = this.#gaps[index] as string;
      this.#pieces.push(gap, { child, indent: indentBefore(gap) });
    }
    this.#pieces.push(this.#gaps.at(-1) as string);
  }

  #rearrange(template: SourceElement, runs: readonly ElementRun[]): void {
    const { isMixed, output } = this.#spacing;
    /** The blanks before a slot that was vacated. */
    let vacated: string | undefined;
    let isFirst = true;
    for (const [index, slot] of this.#assign(template, runs).entries()) {
      const { detached, blank, leading } = this.#divide(index);
      const { before, occupant, after, between } = slot;
      const row = [...before, ...(occupant ? [occupant] : []), ...after];
      const left = slot.keepsComments ? [leading, this.#divide(index + 1).trailing].join('').trim() : '';
      this.#addText(detached + (left && blank + left));
      if (detached || left) [vacated, isFirst] = [undefined, false];

      for (const [at, child] of row.entries()) {
        const usual = isMixed ? '' : (between ?? oneLine(blank, output.newline));
        this.#add(at === 0 ? mergeBlanks(vacated, blank, isFirst) : usual, child);
      }
      vacated = row.length === 0 && !left ? mergeBlanks(vacated, blank, isFirst) : undefined;
      if (row.length > 0) isFirst = false;
    }
    const { detached, blank } = this.#divide(template.children.length);
    this.#addText(detached + blank);
  }

  /** The elements that stay fill each other's slots, in their new order. A new one goes after the one before it. */
  #assign(template: SourceElement, runs: readonly ElementRun[]): ChildSlot[] {
    const slots = template.children.map((occupant): ChildSlot => ({ before: [], occupant, after: [] }));
    const slotOf = (element: SourceElement): ChildSlot => slots[element.index] as ChildSlot;
    const firstMapped = runs.find((run) => run.old.length > 0)?.old[0];
    let newcomers = firstMapped ? slotOf(firstMapped).before : (slots.at(-1) as ChildSlot).after;

    for (const { old, children, isList } of runs) {
      const [first] = old;
      const successors = new Map(children.toReversed().map((child) => [child.predecessor, child]));
      const survivors = old.filter((element) => successors.has(element));
      const surviving = new Set(survivors.map((element) => successors.get(element)));
      for (const [at, element] of old.entries()) {
        const between = this.#blankBetween(old[at - 1], element) ?? this.#blankBetween(element, old[at + 1]);
        const keepsComments = !isList && !successors.has(element);
        Object.assign(slotOf(element), { occupant: undefined, keepsComments, between });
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
    const indent = indentBefore(blank);
    const element = 'predecessor' in child ? child.predecessor : child;
    const home = element?.parent;
    if (!element || !home || this.#spacing.isMixed) {
      this.#pieces.push(blank, { child, indent });
      return;
    }
    const isHome = home === this.#template;
    const { output } = this.#spacing;
    const divide = (index: number): Gap =>
      isHome
        ? this.#divide(index)
        : divideGap(home, index, copied(home.gap(index), home.gapSpan(index), output));
    let { leading } = divide(element.index);
    if (!isHome && indent !== undefined) leading = reindent(leading, output.newline, indent);
    const lead = blank + leading;
    this.#pieces.push(lead, { child, indent: indentBefore(lead) }, divide(element.index + 1).trailing);
  }

  #divide(index: number): Gap {
    const gap = this.#gaps[index] ?? '';
    if (this.#template && !this.#spacing.isMixed) return divideGap(this.#template, index, gap);
    return { trailing: '', detached: gap, blank: '', leading: '' };
  }
}

function oneLine(blank: string, newline: string): string {
  return countNewlines(blank) > 0 ? newline + lastIndent(blank) : blank;
}

/** Where an element has gone, a blank line above it is kept. A parent's content never comes to start with one. */
function mergeBlanks(vacated: string | undefined, own: string, isFirst: boolean): string {
  if (vacated === undefined || (!isFirst && countNewlines(vacated) <= countNewlines(own))) return own;
  if (countNewlines(vacated) === 0 || countNewlines(own) === 0) return vacated;
  return vacated.slice(0, vacated.length - lastIndent(vacated).length) + lastIndent(own);
}
