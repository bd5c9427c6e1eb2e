import { limitExceeded } from '../../xml/limits.js';
import { NamespaceScope } from '../../xml/namespaces.js';
import { attribute } from '../../xml/printer.js';
import { printTree } from '../../xml/serialize.js';
import { TextEncoder } from '../../xml/text-codecs.js';
import type { Subtree } from '../../xml/tree.js';
import type { WriteSettings } from '../options.js';
import { type PrintedTag, Sink, type StartTag } from './sink.js';

/** Recent text is flattened at this length, so that its many small pieces are collected young. */
const FLATTEN_AT = 16 * 1024;
const ANYTHING = /^/;

/** What the innermost open element holds so far. */
type Content = 'nothing' | 'text' | 'markup';

/** Prints XML into a string. */
export class TextSink extends Sink {
  readonly canFill: boolean;
  readonly indent: string;
  /** How many elements are open, and the latest text. The quick writer changes both. */
  depth = 0;
  recent = '';
  readonly #settings: WriteSettings;
  readonly #prefix: string;
  readonly #chunkSize: number;
  readonly #endTags: string[] = [];
  /** The text before `recent`, made of flat chunks. */
  #earlier = '';
  #bytesTaken = 0;
  #content: Content = 'markup';

  /** With a `chunkSize`, the sink is full whenever it holds that many characters. */
  constructor(settings: WriteSettings, chunkSize = 0) {
    super();
    this.#settings = settings;
    this.#prefix = settings.namespace?.prefix ? `${settings.namespace.prefix}:` : '';
    this.#chunkSize = chunkSize;
    this.indent = settings.indent;
    this.canFill = chunkSize > 0;
  }

  get isFull(): boolean {
    return this.canFill && this.#earlier.length + this.recent.length >= this.#chunkSize;
  }

  /** What goes before a tag at the present depth. */
  get lineBreak(): string {
    return this.indent && `\n${this.indent.repeat(this.depth)}`;
  }

  open(tag: StartTag): void {
    const { unfinished, endTag } = this.#startElement(tag);
    this.recent += unfinished;
    this.#endTags[this.depth++] = endTag;
    this.#content = 'nothing';
  }

  override leaf(tag: StartTag, text: string): void {
    const { unfinished, endTag } = this.#startElement(tag);
    this.append(unfinished, text === '' ? '/>' : `>${text}${endTag}`);
  }

  /** Adds printed markup, within an element whose start tag has been ended. */
  append(first: string, second: string): void {
    const recent = this.recent + first + second;
    this.recent = recent;
    if (recent.length >= FLATTEN_AT) this.#flattenRecent();
  }

  attribute(name: string, value: string): void {
    this.recent += attribute(name, value);
  }

  text(text: string): void {
    if (text === '') return;
    this.endStartTag();
    this.recent += printLegalText(text);
    this.#content = 'text';
  }

  comment(text: string): void {
    // Inside a long text, a line break would become part of it.
    if (this.#content !== 'text') this.#startMarkup();
    this.recent += `<!--${text}-->`;
  }

  foreign(element: Subtree): void {
    const scope = new NamespaceScope();
    const { namespace } = this.#settings;
    if (namespace) scope.bind(namespace.prefix, namespace.uri);
    this.#startMarkup();
    this.recent += printTree(element, { scope });
  }

  close(): void {
    const endTag = this.#endTags[--this.depth] as string;
    if (this.#content === 'markup') this.recent += this.lineBreak;
    this.recent += this.#content === 'nothing' ? '/>' : endTag;
    this.#content = 'markup';
  }

  checkpoint(): () => void {
    const state = [this.#earlier, this.recent, this.depth, this.#content] as const;
    return () => {
      [this.#earlier, this.recent, this.depth, this.#content] = state;
    };
  }

  /** Says that the open element will have content. */
  endStartTag(): void {
    if (this.#content !== 'nothing') return;
    this.recent += '>';
    this.#content = 'markup';
  }

  /** The text since the last call. The caller must check its size, or use `take`. */
  cut(): string {
    const text = this.#earlier + this.recent;
    this.#earlier = this.recent = '';
    return text;
  }

  /** The text since the last call, as one more piece of an archive that must stay within its limit. */
  take(): string {
    const text = this.cut();
    this.#bytesTaken += utf8Length(text);
    this.#assertWithinLimit(0);
    return text;
  }

  /** Returns a whole archive, if it is within its limit. No character takes more than three bytes. */
  checked(archive: string): string {
    if (3 * archive.length > this.#settings.limits.size) this.#assertWithinLimit(utf8Length(archive));
    return archive;
  }

  /** Before an element or a comment: ends the parent's start tag, and indents. */
  #startMarkup(): void {
    if (this.recent.length >= FLATTEN_AT) this.#flattenRecent();
    if (this.#content === 'nothing') this.recent += '>';
    this.#content = 'markup';
    if (this.depth > 0) this.recent += this.lineBreak;
  }

  #startElement(tag: StartTag): PrintedTag {
    this.#startMarkup();
    if (tag.printed?.prefix !== this.#prefix) tag.printed = printTag(tag, this.#prefix);
    return tag.printed;
  }

  #flattenRecent(): void {
    this.#assertWithinLimit(this.#earlier.length + this.recent.length);
    this.#earlier += flatten(this.recent);
    this.recent = '';
  }

  /** What the reader would refuse for its size must not be saved. */
  #assertWithinLimit(bytes: number): void {
    const { limits } = this.#settings;
    if (this.#bytesTaken + bytes > limits.size) throw limitExceeded("the archive's size", 'size', limits);
  }
}

function printTag({ name, attributes }: StartTag, prefix: string): PrintedTag {
  let printed = '';
  for (const [key, value] of attributes) printed += attribute(key, value);
  return { prefix, unfinished: flatten(`<${prefix}${name}${printed}`), endTag: `</${prefix}${name}>` };
}

/** The emitter has escaped every other character that needs it. */
export function printLegalText(text: string): string {
  const printed = text.includes('&') ? text.replaceAll('&', '&amp;') : text;
  const hasBrackets = text.includes('<') || text.includes('>');
  return hasBrackets ? printed.replaceAll('<', '&lt;').replaceAll('>', '&gt;') : printed;
}

/** Joined strings stay a tree of their pieces until something, such as a regular expression, reads them. */
function flatten(text: string): string {
  ANYTHING.test(text);
  return text;
}

function utf8Length(text: string): number {
  return /[\x80-\uFFFF]/.test(text) ? new TextEncoder().encode(text).length : text.length;
}
