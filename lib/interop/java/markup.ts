import { printAttributeValue } from '../../xml/characters.js';
import { type Limits, limitExceeded } from '../../xml/limits.js';

export const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
/** Deeper levels are not indented further, or a long chain would grow with the square of its length. */
const MAX_INDENTED_DEPTH = 64;

export function attribute(name: string, value: string | number | undefined): string {
  return value === undefined ? '' : ` ${name}="${printAttributeValue(`${value}`)}"`;
}

/** XML text with one element on each line. An element may get an ID long after it was written. */
export class Markup {
  readonly #lines: string[] = [];
  readonly #open: Array<{ readonly tag: string; readonly line: number }> = [];
  /** The lines of text, which no line break or margin may come next to. */
  readonly #touching = new Set<number>();
  readonly #margins: string[];
  readonly #limits: Required<Limits>;
  #size = 0;

  constructor(indent: string, limits: Required<Limits>) {
    this.#margins = Array.from({ length: MAX_INDENTED_DEPTH + 1 }, (_, depth) => indent.repeat(depth));
    this.#limits = limits;
  }

  get depth(): number {
    return this.#open.length;
  }

  /** The number of the next line. */
  get length(): number {
    return this.#lines.length;
  }

  open(tag: string, attributes = ''): void {
    const line = this.length;
    this.#addElement(`<${tag}${attributes}>`);
    this.#open.push({ tag, line });
  }

  close(): void {
    const { tag, line } = this.#open.pop() as { tag: string; line: number };
    if (line < this.length - 1) this.#add(`</${tag}>`);
    else this.#lines[line] = `${this.#lines[line]?.slice(0, -1)}/>`;
  }

  /** An element whose `content` is markup already. */
  leaf(tag: string, attributes = '', content?: string): void {
    this.#addElement(`<${tag}${attributes}${content === undefined ? '/>' : `>${content}</${tag}>`}`);
  }

  /** Text, as markup, with no blanks around it. */
  text(markup: string): void {
    this.#touching.add(this.length);
    this.#lines.push(markup);
  }

  #add(markup: string): void {
    const line = this.#margins[Math.min(this.depth, MAX_INDENTED_DEPTH)] + markup;
    this.#size += line.length + 1;
    if (this.#size > this.#limits.size) throw limitExceeded("the document's size", 'size', this.#limits);
    this.#lines.push(line);
  }

  #addElement(markup: string): void {
    if (this.depth >= this.#limits.depth)
      throw limitExceeded('the nesting of elements', 'depth', this.#limits);
    this.#add(markup);
  }

  addAttribute(line: number, name: string, value: string): void {
    this.#lines[line] = (this.#lines[line] as string).replace(/\/?>/, (end) => attribute(name, value) + end);
  }

  /** Takes back all that was written from `line` on. */
  truncate(line: number): void {
    for (let at = line; at < this.length; at++) this.#touching.delete(at);
    this.#lines.length = line;
    while ((this.#open.at(-1)?.line ?? -1) >= line) this.#open.pop();
  }

  toString(): string {
    const touching = this.#touching;
    if (touching.size === 0) return `${this.#lines.join('\n')}\n`;
    const lines = this.#lines.map((line, at) => {
      const text = touching.has(at - 1) && !touching.has(at) ? line.trimStart() : line;
      return touching.has(at) || touching.has(at + 1) ? text : `${text}\n`;
    });
    return lines.join('');
  }
}
