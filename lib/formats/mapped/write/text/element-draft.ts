import type { Task } from '../../../../classes/tasks.js';
import { isBlank, printText } from '../../../../xml/characters.js';
import { XML_NAMESPACE } from '../../../../xml/dom.js';
import { withReferences } from '../../../../xml/encode.js';
import { limitExceeded } from '../../../../xml/limits.js';
import { SourceElement } from '../../document/source-document.js';
import type { ScalarType } from '../../model/model.js';
import type { Name } from '../../model/qualified-names.js';
import { arrange, type ContentPart, type Spacing } from './arrange.js';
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
  readonly #template: SourceElement | undefined;
  readonly #place: OutputPlace;
  readonly #runs: ElementRun[] = [];
  #text: NewText | undefined;
  /** The template's gaps with the new text, where that had to be fitted around its children. */
  #mixedGaps: string[] | undefined;

  constructor(name: Name, template: SourceElement | undefined, place: OutputPlace) {
    const { limits } = place.output;
    if (place.depth >= limits.depth) throw limitExceeded('the nesting of elements', 'depth', limits);
    this.tag = new TagDraft(name, template, place);
    this.#template = template;
    this.#place = place;
  }

  /** Without a `type`, the text is taken as it is, blanks and all. */
  setText(text: string, type: Pick<ScalarType, 'keepsBlanks' | 'collection'> = { keepsBlanks: true }): void {
    const print = (part: string): NewText => this.#printText(part, !type.keepsBlanks);
    this.#text = print(text);
    this.#mixedGaps = this.#template && editMixedText(this.#template, text, print, type);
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
    const template = this.#template;
    const { output, depth } = this.#place;
    const { declarer, keepsMeaning, conversion } = this.tag;
    // Empty scopes are left out of the chain, or each look-up of a prefix would cost as much as the depth.
    const mayDeclare = !this.tag.scope.isEmpty || (!template && declarer === this.tag.scope);
    const scope = mayDeclare ? this.tag.scope : this.#place.scope;
    const isMixed = this.isMixed;
    const isShifted = !isMixed && this.#isShifted();
    const ownStep = (isShifted ? undefined : stepOf(template)) ?? this.#place.step;
    // A new child is laid out like its siblings, which may differ from their parent.
    const step = (isShifted ? undefined : stepOf(template?.children.find(isLaidOut))) ?? ownStep;
    const setting = this.#setting(isMixed, ownStep);
    // Text from another document may use that one's DTD, so each of its elements is checked rather than copied.
    const isSound = keepsMeaning && (template?.document === output.source || !template?.document.doctype);
    const copiesAsIs = isSound && !isShifted;
    const home = isSound ? template : undefined;

    let content = '';
    const pieces = arrange(template, this.#gaps(isShifted, setting), this.#runs, setting);
    for (const [index, piece] of pieces.entries()) {
      if (typeof piece === 'string') content += output.isLegacyBytes ? this.#copiedGap(pieces, index) : piece;
      else if (piece.child instanceof SourceElement && copiesAsIs)
        content += copied(piece.child.markup, piece.child.document, piece.child, output);
      else {
        const { child } = piece;
        const indent = isMixed ? undefined : piece.indent;
        const place = {
          output,
          home,
          scope,
          declarer: template ? undefined : declarer,
          indent,
          step,
          depth: depth + 1,
          conversion,
        };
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
    if (!template || !output.isLegacyBytes) return open + content + close;
    const { document, start, contentStart, contentEnd, end } = template;
    return (
      copied(open, document, { start, end: contentStart }, output) +
      content +
      copied(close, document, { start: contentEnd, end }, output)
    );
  }

  /** Text between children comes from before the next child's old element, or else from after the last one's. */
  #copiedGap(pieces: readonly ContentPart[], index: number): string {
    const oldOf = (piece: ContentPart | undefined): SourceElement | undefined =>
      typeof piece !== 'object'
        ? undefined
        : piece.child instanceof SourceElement
          ? piece.child
          : piece.child.predecessor;
    const [next, previous] = [oldOf(pieces[index + 1]), oldOf(pieces[index - 1])];
    const parent = (next ?? previous)?.parent ?? this.#template;
    const text = pieces[index] as string;
    if (!parent) return text;
    const gap = next?.parent ? next.index : previous?.parent && !next ? previous.index + 1 : 0;
    return copied(text, parent.document, parent.gapSpan(gap), this.#place.output);
  }

  /** Whether it has text among its children, so that blanks are data and positions matter. */
  get isMixed(): boolean {
    const template = this.#template;
    if (this.holdsText || this.#text || !template) return this.holdsText || this.#text !== undefined;
    return !isBlank(template.text) || template.findAttribute(XML_SPACE)?.value === 'preserve';
  }

  /** Whether the template has moved to where its own indentation would look wrong. */
  #isShifted(): boolean {
    const template = this.#template;
    const { indent, output } = this.#place;
    if (!template?.children.length || indent === undefined || template.indent === undefined) return false;
    return template.indent !== indent || template.document.original.newline !== output.newline;
  }

  #setting(isMixed: boolean, step: string | undefined): Spacing {
    const { indent, output } = this.#place;
    const inner = isMixed || indent === undefined || step === undefined ? undefined : indent + step;
    return { newline: output.newline, outer: indent ?? '', inner, isMixed };
  }

  #gaps(isShifted: boolean, { newline, outer, inner = outer }: Spacing): string[] {
    const template = this.#template;
    if (!template) return [this.#text?.printed ?? ''];
    const count = template.children.length;
    const gaps = template.gaps();
    if (this.#text) return this.#mixedGaps ?? replaceText(gaps, this.#text);
    if (!isShifted) return gaps;
    const shifted = gaps.map((gap) => reindent(gap, newline, inner));
    const last = shifted[count] as string;
    if (last.endsWith(newline + inner)) shifted[count] = last.slice(0, last.length - inner.length) + outer;
    return shifted;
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
