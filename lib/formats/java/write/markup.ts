import { printAttributeValue } from '../../../xml/characters.js';
import { type Limits, limitExceeded } from '../../../xml/limits.js';

export const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
/** Deeper levels are not indented further, or a long chain would grow with the square of its length. */
const MAX_INDENTED_DEPTH = 64;
const MAX_KNOWN_LINES = 16_384;
const MAX_KNOWN_LENGTH = 200;

export function attribute(name: string, value: string | number | undefined): string {
  return value === undefined ? '' : ` ${name}="${printAttributeValue(`${value}`)}"`;
}

/** XML text with one element on each line. An element may get an ID long after it was written. */
export class Markup {
  /** By turns, the break before a line and the line. */
  readonly #pieces: string[] = [];
  /** The positions of the open elements, and their tags. */
  readonly #openAt: number[] = [];
  readonly #openTags: string[] = [];
  readonly #breaks: string[];
  /** Most lines repeat. With one copy of each, the collector has little to move. */
  readonly #lines = new Map<string, string>();
  readonly #limits: Required<Limits>;
  /** The positions just after text, where a break would become part of it. */
  readonly #afterText = new Set([0]);
  #size = 0;

  constructor(indent: string, limits: Required<Limits>) {
    this.#breaks = Array.from({ length: MAX_INDENTED_DEPTH + 1 }, (_, depth) => `\n${indent.repeat(depth)}`);
    this.#limits = limits;
  }

  get depth(): number {
    return this.#openAt.length;
  }

  /** Where the next line goes. */
  get position(): number {
    return this.#pieces.length;
  }

  open(tag: string, attributes = ''): void {
    const { position } = this;
    this.#addElement(`<${tag}${attributes}>`);
    this.#openAt.push(position);
    this.#openTags.push(tag);
  }

  close(): void {
    const start = this.#openAt.pop() as number;
    const tag = this.#openTags.pop();
    if (start + 2 < this.position) this.#add(`</${tag}>`);
    else this.#pieces[start + 1] = `${this.#pieces[start + 1]?.slice(0, -1)}/>`;
  }

  /** An element whose `content` is markup already. */
  leaf(tag: string, attributes = '', content?: string): void {
    this.#addElement(`<${tag}${attributes}${content === undefined ? '/>' : `>${content}</${tag}>`}`);
  }

  /** Text, as markup, with no blanks around it. */
  text(markup: string): void {
    this.#afterText.add(this.#pieces.push('', markup));
  }

  #add(markup: string): void {
    const lineBreak = this.#breaks[Math.min(this.depth, MAX_INDENTED_DEPTH)] as string;
    this.#size += lineBreak.length + markup.length;
    if (this.#size > this.#limits.size) throw limitExceeded("the document's size", 'size', this.#limits);
    const known = this.#lines.get(markup);
    if (known === undefined && this.#lines.size < MAX_KNOWN_LINES && markup.length < MAX_KNOWN_LENGTH)
      this.#lines.set(markup, markup);
    this.#pieces.push(lineBreak, known ?? markup);
  }

  #addElement(markup: string): void {
    if (this.depth >= this.#limits.depth)
      throw limitExceeded('the nesting of elements', 'depth', this.#limits);
    this.#add(markup);
  }

  addAttribute(position: number, name: string, value: string): void {
    const line = this.#pieces[position + 1] as string;
    this.#pieces[position + 1] = line.replace(/\/?>/, (end) => attribute(name, value) + end);
  }

  /** Takes back all that was written from `position` on. */
  truncate(position: number): void {
    for (let at = this.position; at > position; at -= 2) this.#afterText.delete(at);
    this.#pieces.length = position;
    while ((this.#openAt.at(-1) ?? -1) >= position) this.#openAt.pop();
    this.#openTags.length = this.depth;
  }

  /** The whole text. Nothing can be added afterwards. */
  finish(): string {
    this.#pieces.push('\n');
    for (const position of this.#afterText) this.#pieces[position] = '';
    return this.#pieces.join('');
  }
}
