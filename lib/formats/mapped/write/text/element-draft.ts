import type { Task } from '../../../../classes/tasks.js';
import { isBlank, printText } from '../../../../xml/characters.js';
import { XML_NAMESPACE } from '../../../../xml/dom.js';
import { withReferences } from '../../../../xml/encode.js';
import { limitExceeded } from '../../../../xml/limits.js';
import { SourceElement } from '../../document/source-document.js';
import type { ScalarType } from '../../model/model.js';
import type { Name } from '../../model/qualified-names.js';
import { Arrangement, type Spacing } from './arrange.js';
import { copied } from './byte-copies.js';
import { type NewText, reindent, replaceText } from './gaps.js';
import { editMixedText } from './mixed-text.js';
import type { ElementRun, OutputPlace } from './output.js';
import { TagDraft } from './tag-draft.js';

const XML_SPACE: Name = { localName: 'space', namespace: XML_NAMESPACE };

/** An element being written: the text of its template, but for what is changed here. */
export class ElementDraft {
  readonly tag: TagDraft;
  /** Set where a field maps the text, so that blanks between the children count. */
  holdsText = false;
  readonly #place: OutputPlace;
  readonly #runs: ElementRun[] = [];
  /** The template's gaps, once they have been given a new text. */
  #newGaps: string[] | undefined;

  constructor(name: Name, template: SourceElement | undefined, place: OutputPlace) {
    const { limits } = place.output;
    if (place.depth >= limits.depth) throw limitExceeded('the nesting of elements', 'depth', limits);
    this.tag = new TagDraft(name, template, place);
    this.#place = place;
  }

  /** Without a `type`, the text is taken as it is, blanks and all. */
  setText(text: string, type: Pick<ScalarType, 'keepsBlanks' | 'collection'> = { keepsBlanks: true }): void {
    const print = (part: string): NewText => this.#printText(part, !type.keepsBlanks);
    const { template } = this.tag;
    const whole = print(text);
    if (!template) this.#newGaps = [whole.printed];
    else this.#newGaps = editMixedText(template, text, print, type) ?? replaceText(template.gaps(), whole);
  }

  #printText(text: string, ignoresBlanks: boolean): NewText {
    const { newline, encoding } = this.#place.output;
    const printed = withReferences(printText(text), encoding);
    const fitsSection = text !== '' && !text.includes(']]>') && !printed.includes('&#');
    return {
      printed: printed.replaceAll('\n', newline),
      section: fitsSection ? `<![CDATA[${text.replaceAll('\n', newline)}]]>` : undefined,
      ignoresBlanks,
    };
  }

  /** Puts `run.children` in place of `run.old`. Call it in the mapping's order. */
  replace(run: ElementRun): void {
    if (run.old.length > 0 || run.children.length > 0) this.#runs.push(run);
  }

  *print(): Task<string> {
    const { output, depth } = this.#place;
    const { template, keepsMeaning, conversion } = this.tag;
    const declarer = template ? undefined : this.tag.declarer;
    // Empty scopes are left out of the chain, or each look-up of a prefix would cost as much as the depth.
    const mayDeclare = !this.tag.scope.isEmpty || declarer === this.tag.scope;
    const scope = mayDeclare ? this.tag.scope : this.#place.scope;
    const isMixed = this.isMixed;
    const isShifted = !isMixed && this.#isShifted();
    const ownStep = (isShifted ? undefined : stepOf(template)) ?? this.#place.step;
    // A new child is laid out like its siblings, which may differ from their parent.
    const step = (isShifted ? undefined : stepOf(template?.children.find(isLaidOut))) ?? ownStep;
    const spacing = this.#spacing(isMixed, ownStep);
    // Text from another document may use that one's DTD, so each of its elements is checked rather than copied.
    const isSound = keepsMeaning && (template?.document === output.source || !template?.document.doctype);
    const copiesAsIs = isSound && !isShifted;
    const home = isSound ? template : undefined;
    const inside = { output, home, scope, declarer, indent: undefined, step, depth: depth + 1, conversion };

    let content = '';
    const gaps = this.#gaps(isShifted, spacing).map((gap, at) => copied(gap, template?.gapSpan(at), output));
    for (const piece of new Arrangement(template, gaps, spacing).place(this.#runs)) {
      if (typeof piece === 'string') content += piece;
      else if (piece.child instanceof SourceElement && copiesAsIs)
        content += copied(piece.child.markup, piece.child, output);
      else {
        const { child } = piece;
        const place = { ...inside, indent: isMixed ? undefined : piece.indent };
        const printed =
          child instanceof SourceElement ? new ElementDraft(child, child, place).print() : child.print(place);
        content += typeof printed === 'string' ? printed : ((yield printed) as string);
      }
    }

    const { name } = this.tag;
    const endTag = template?.endTag;
    const isEmpty = content === '' && !endTag;
    const open = this.tag.print(isEmpty);
    const close = isEmpty ? '' : endTag && template.name === name ? endTag : `</${name}>`;
    return copied(open, template, output) + content + copied(close, template, output);
  }

  /** Whether it has text among its children, so that blanks are data and positions matter. */
  get isMixed(): boolean {
    const { template } = this.tag;
    if (this.holdsText || this.#newGaps) return true;
    return !isBlank(template?.text ?? '') || template?.findAttribute(XML_SPACE)?.value === 'preserve';
  }

  /** Whether the template has moved to where its own indentation would look wrong. */
  #isShifted(): boolean {
    const { template } = this.tag;
    const { indent, output } = this.#place;
    if (!template?.children.length || indent === undefined || template.indent === undefined) return false;
    return template.indent !== indent || template.document.original.newline !== output.newline;
  }

  #spacing(isMixed: boolean, step: string | undefined): Spacing {
    const { indent, output } = this.#place;
    const inner = isMixed || indent === undefined || step === undefined ? undefined : indent + step;
    return { output, outer: indent ?? '', inner, isMixed };
  }

  #gaps(isShifted: boolean, { output, outer, inner = outer }: Spacing): string[] {
    const gaps = this.#newGaps ?? this.tag.template?.gaps() ?? [''];
    if (!isShifted) return gaps;
    const { newline } = output;
    const shifted = gaps.map((gap) => reindent(gap, newline, inner));
    const last = shifted.at(-1) as string;
    if (!last.endsWith(newline + inner)) return shifted;
    return shifted.with(-1, last.slice(0, last.length - inner.length) + outer);
  }
}

/** The blanks that an element adds for its children, if any of them begins a line. */
function stepOf(element: SourceElement | undefined): string | undefined {
  const inner = element?.children.find((child) => child.indent !== undefined)?.indent;
  if (inner === undefined) return undefined;
  const outer = element?.indent;
  return outer !== undefined && inner.startsWith(outer) ? inner.slice(outer.length) : undefined;
}

function isLaidOut(element: SourceElement): boolean {
  return stepOf(element) !== undefined;
}
