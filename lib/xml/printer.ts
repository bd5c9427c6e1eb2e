import { printAttributeValue } from './characters.js';
import type { Element } from './dom.js';
import { type Limits, limitExceeded, resolveLimits } from './limits.js';
import { type PrintOptions, printNode } from './serialize.js';

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
const MAX_SHARED_LINES = 16_384;
const MAX_SHARED_LENGTH = 200;

/** An attribute with the blank before it; nothing if it has no value. */
export function attribute(name: string, value: string | number | undefined): string {
  return value === undefined ? '' : ` ${name}="${printAttributeValue(`${value}`)}"`;
}

/** Elements to be printed later, at whatever depth they land. A string is one line that is printed already. */
export type Markup = ReadonlyArray<
  | string
  | { readonly tag: string; readonly attributes: string; readonly children: Markup }
  | { readonly dom: Element; readonly mayIndent: NonNullable<PrintOptions['mayIndent']> }
>;

export function element(tag: string, attributes: string, children: Markup = []): Markup {
  return [{ tag, attributes, children }];
}

/** `margin` goes before each line but the first. With no `indent`, all is one line. */
export function printMarkup(markup: Markup, indent: string, margin = ''): string {
  const printer = new XmlPrinter({
    indent: indent || undefined,
    margin,
    limits: { size: Infinity, depth: Infinity },
  });
  printer.add(markup);
  return printer.finish();
}

export interface PrinterOptions {
  /** The blanks for each level. Without them, no line is broken. */
  readonly indent: string | undefined;
  readonly margin?: string;
  /** Deeper levels are not indented further, so that a long chain does not grow with the square of its length. */
  readonly maxIndentedDepth?: number;
  readonly limits?: Limits | undefined;
}

type OpenElement = { readonly position: number; readonly tag: string };

/** Prints XML with one element on each line. A start tag can be given an attribute long after it was printed. */
export class XmlPrinter {
  /** Two pieces for each line: the break before it, and its markup. */
  readonly #pieces: string[] = [];
  readonly #openElements: OpenElement[] = [];
  readonly #breaksByDepth: string[] = [];
  /** Most lines repeat. With one copy of each, the garbage collector has little to move. */
  readonly #sharedLines = new Map<string, string>();
  /** The positions that get no break: the first, and those after text, where it would join the text. */
  readonly #unbroken = new Set([0]);
  readonly #options: PrinterOptions;
  readonly #limits: Required<Limits>;
  #size = 0;

  constructor(options: PrinterOptions) {
    this.#options = options;
    this.#limits = resolveLimits(options.limits);
  }

  get depth(): number {
    return this.#openElements.length;
  }

  /** Where the next line goes. */
  get position(): number {
    return this.#pieces.length;
  }

  open(tag: string, attributes = ''): void {
    const { position } = this;
    this.#addElement(`<${tag}${attributes}>`);
    this.#openElements.push({ position, tag });
  }

  close(): void {
    const { position: start, tag } = this.#openElements.pop() as OpenElement;
    if (start + 2 < this.position) this.#addLine(`</${tag}>`);
    else this.#pieces[start + 1] = `${this.#pieces[start + 1]?.slice(0, -1)}/>`;
  }

  /** An element whose `content` is printed already. */
  leaf(tag: string, attributes = '', content?: string): void {
    this.#addElement(`<${tag}${attributes}${content === undefined ? '/>' : `>${content}</${tag}>`}`);
  }

  /** Text that is printed already. It gets no blanks around it. */
  text(printed: string): void {
    this.#unbroken.add(this.#pieces.push('', printed));
  }

  add(markup: Markup): void {
    for (const part of markup) {
      if (typeof part === 'string') this.#addLine(part);
      else if ('dom' in part) {
        const options = { indent: this.#options.indent ?? '', lineStart: this.#lineBreak() };
        this.#addLine(printNode(part.dom, { ...options, mayIndent: part.mayIndent }));
      } else {
        this.open(part.tag, part.attributes);
        this.add(part.children);
        this.close();
      }
    }
  }

  addAttribute(position: number, name: string, value: string): void {
    const line = this.#pieces[position + 1] as string;
    this.#pieces[position + 1] = line.replace(/\/?>/, (end) => attribute(name, value) + end);
  }

  /** Takes back all that was printed from `position` on. */
  truncate(position: number): void {
    for (let at = this.position; at > position; at -= 2) this.#unbroken.delete(at);
    this.#pieces.length = position;
    while ((this.#openElements.at(-1)?.position ?? -1) >= position) this.#openElements.pop();
  }

  /** The whole text, with no break at either end. Nothing can be added afterwards. */
  finish(): string {
    for (const position of this.#unbroken) this.#pieces[position] = '';
    return this.#pieces.join('');
  }

  #addElement(line: string): void {
    if (this.depth >= this.#limits.depth)
      throw limitExceeded('the nesting of elements', 'depth', this.#limits);
    this.#addLine(line);
  }

  #addLine(line: string): void {
    const lineBreak = this.#lineBreak();
    this.#size += lineBreak.length + line.length;
    if (this.#size > this.#limits.size) throw limitExceeded("the document's size", 'size', this.#limits);
    const shared = this.#sharedLines.get(line);
    if (shared === undefined && this.#sharedLines.size < MAX_SHARED_LINES && line.length < MAX_SHARED_LENGTH)
      this.#sharedLines.set(line, line);
    this.#pieces.push(lineBreak, shared ?? line);
  }

  #lineBreak(): string {
    const { indent, margin = '', maxIndentedDepth = Infinity } = this.#options;
    const depth = Math.min(this.depth, maxIndentedDepth);
    this.#breaksByDepth[depth] ??= indent === undefined ? '' : `\n${margin}${indent.repeat(depth)}`;
    return this.#breaksByDepth[depth];
  }
}
