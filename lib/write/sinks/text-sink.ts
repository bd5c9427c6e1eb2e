import { toLatin1 } from '../../xml/base64.js';
import { printAttributeValue, printText } from '../../xml/characters.js';
import { limitExceeded } from '../../xml/limits.js';
import { NamespaceScope } from '../../xml/namespaces.js';
import { printTree } from '../../xml/serialize.js';
import { SpareBuffer } from '../../xml/spare.js';
import { TextDecoder, TextEncoder } from '../../xml/text-codecs.js';
import type { Subtree } from '../../xml/tree.js';
import type { WriteSettings } from '../options.js';
import type { Sink } from './sink.js';

const SPACE = 0x20;
const QUOTE = 0x22;
const SLASH = 0x2f;
const LESS = 0x3c;
const EQUALS = 0x3d;
const GREATER = 0x3e;

/** From here on, the engine's own encoder beats a loop. */
const LONG_TEXT = 96;
/** Room for the punctuation around any one name or value. */
const SLACK = 8;

/** 1 for each ASCII character that stands for itself, in text and in attributes alike. */
const IS_PLAIN = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(code >= SPACE && !'"&<>'.includes(String.fromCharCode(code))),
);

/** What the innermost open element holds so far. */
type Content = 'nothing' | 'text' | 'markup';

interface TextMark {
  readonly length: number;
  readonly depth: number;
  readonly content: Content;
}

const spareBytes = new SpareBuffer();

/** Prints XML into a buffer of UTF-8, which is several times as fast as joining strings. */
export class TextSink implements Sink<TextMark> {
  readonly #settings: WriteSettings;
  readonly #prefix: string;
  readonly #chunkSize: number;
  readonly #encoder = new TextEncoder();
  readonly #decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  readonly #openTags: string[] = [];
  #bytes = new Uint8Array(4096);
  #length = 0;
  #taken = 0;
  /** Whether the buffer is all ASCII, which needs no decoding. */
  #isAscii = true;
  #content: Content = 'markup';

  constructor(settings: WriteSettings, chunkSize = Number.POSITIVE_INFINITY) {
    this.#settings = settings;
    this.#prefix = settings.namespace?.prefix ? `${settings.namespace.prefix}:` : '';
    this.#chunkSize = chunkSize;
  }

  get isFull(): boolean {
    return this.#length >= this.#chunkSize;
  }

  open(tag: string): void {
    const name = this.#prefix === '' ? tag : this.#prefix + tag;
    this.#startMarkup();
    this.#reserve(0);
    this.#bytes[this.#length++] = LESS;
    this.#put(name);
    this.#openTags.push(name);
    this.#content = 'nothing';
  }

  attribute(name: string, value: string): void {
    this.#bytes[this.#length++] = SPACE;
    this.#put(name);
    this.#bytes[this.#length++] = EQUALS;
    this.#bytes[this.#length++] = QUOTE;
    if (!this.#putIfPlain(value)) this.#encode(printAttributeValue(value));
    this.#bytes[this.#length++] = QUOTE;
  }

  text(text: string): void {
    if (text === '') return;
    this.endStartTag();
    if (!this.#putIfPlain(text)) this.#encode(printText(text));
    this.#content = 'text';
  }

  comment(text: string): void {
    // Inside a long text, a line break would become part of it.
    if (this.#content !== 'text') this.#startMarkup();
    this.#encode(`<!--${text}-->`);
  }

  foreign(element: Subtree): void {
    const scope = new NamespaceScope();
    const { namespace } = this.#settings;
    if (namespace) scope.bind(namespace.prefix, namespace.uri);
    this.#startMarkup();
    this.#encode(printTree(element, { scope }));
  }

  close(): void {
    const name = this.#openTags.pop() as string;
    if (this.#content === 'markup' && this.#settings.indent !== '') this.#newLine();
    this.#reserve(0);
    if (this.#content === 'nothing') this.#bytes[this.#length++] = SLASH;
    else {
      this.#bytes[this.#length++] = LESS;
      this.#bytes[this.#length++] = SLASH;
      this.#put(name);
    }
    this.#bytes[this.#length++] = GREATER;
    this.#content = 'markup';
  }

  mark(): TextMark {
    return { length: this.#length, depth: this.#openTags.length, content: this.#content };
  }

  rollback({ length, depth, content }: TextMark): void {
    this.#length = length;
    this.#openTags.length = depth;
    this.#content = content;
  }

  /** Says that the open element will have content. */
  endStartTag(): void {
    if (this.#content !== 'nothing') return;
    this.#bytes[this.#length++] = GREATER;
    this.#content = 'markup';
  }

  /** The text since the last call. */
  take(): string {
    this.#assertWithinLimit(0);
    const bytes = this.#bytes.subarray(0, this.#length);
    const text = this.#isAscii ? toLatin1(bytes) : this.#decoder.decode(bytes);
    this.#isAscii = true;
    this.#taken += this.#length;
    this.#length = 0;
    return text;
  }

  /** The rest of the text. The sink is of no use afterwards. */
  finish(): string {
    const text = this.take();
    spareBytes.giveBack(this.#bytes.buffer);
    return text;
  }

  /** Moves what was written since one mark back to an earlier one. */
  moveTail(from: TextMark, to: TextMark): void {
    const tail = this.#bytes.slice(from.length, this.#length);
    this.#bytes.copyWithin(to.length + tail.length, to.length, from.length).set(tail, to.length);
  }

  #startMarkup(): void {
    this.endStartTag();
    if (this.#settings.indent !== '' && this.#openTags.length > 0) this.#newLine();
  }

  #newLine(): void {
    const { indent } = this.#settings;
    const width = indent.length * this.#openTags.length;
    this.#reserve(width);
    this.#bytes[this.#length++] = 0x0a;
    for (let column = 0; column < width; column++)
      this.#bytes[this.#length++] = indent.charCodeAt(column % indent.length);
  }

  #put(name: string): void {
    const { length } = name;
    this.#reserve(length);
    const bytes = this.#bytes;
    const start = this.#length;
    let allCodes = 0;
    for (let index = 0; index < length; index++) {
      const code = name.charCodeAt(index);
      bytes[start + index] = code;
      allCodes |= code;
    }
    if (allCodes < 0x80) this.#length = start + length;
    else this.#encode(name);
  }

  #putIfPlain(text: string): boolean {
    const { length } = text;
    if (length > LONG_TEXT) return false;
    this.#reserve(length);
    const bytes = this.#bytes;
    const start = this.#length;
    for (let index = 0; index < length; index++) {
      const code = text.charCodeAt(index);
      if (code > 0x7f || IS_PLAIN[code] === 0) return false;
      bytes[start + index] = code;
    }
    this.#length = start + length;
    return true;
  }

  #encode(text: string): void {
    // Most text is ASCII, so room for the rest is made only when it turns out to be needed.
    for (let rest = text, perCharacter = 1; rest !== ''; perCharacter = 3) {
      this.#reserve(rest.length * perCharacter);
      const { read, written } = this.#encoder.encodeInto(rest, this.#bytes.subarray(this.#length, -SLACK));
      this.#length += written;
      if (written !== read) this.#isAscii = false;
      rest = rest.slice(read);
    }
  }

  #reserve(count: number): void {
    if (this.#length + count + SLACK > this.#bytes.length) this.#grow(count);
  }

  #grow(count: number): void {
    this.#assertWithinLimit(count / 3);
    // Pages that are never written to cost nothing, and each copy does.
    const larger = new Uint8Array(spareBytes.take(4 * this.#length + count + SLACK));
    larger.set(this.#bytes.subarray(0, this.#length));
    this.#bytes = larger;
  }

  /** What the reader would refuse for its size must not be saved. */
  #assertWithinLimit(coming: number): void {
    const { limits } = this.#settings;
    if (this.#taken + this.#length + coming > limits.size)
      throw limitExceeded("the archive's size", 'size', limits);
  }
}
