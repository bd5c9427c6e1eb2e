import { printAttributeValue, printText } from '../../../xml/characters.js';
import { type Limits, limitExceeded } from '../../../xml/limits.js';
import { NULL, VIEW } from '../model/builtin-types.js';
import { ElementNames } from '../model/type-names.js';
import { printXml11, type XmlVersion } from '../xml11.js';
import type { EncodedRecord, XmiAttributes } from './record-encoder.js';

/** What a document lists. A view is the attributes of its element. */
export interface XmiContent {
  readonly records: readonly EncodedRecord[];
  readonly views: readonly XmiAttributes[];
}

export interface Emit {
  open(name: string, attributes: XmiAttributes): void;
  text(text: string): void;
  close(name: string): void;
}

export function emitDocument({ records, views }: XmiContent, emit: Emit): void {
  const names = new ElementNames();
  const leaf = (name: string, attributes: XmiAttributes, text = ''): void => {
    emit.open(name, attributes);
    if (text !== '') emit.text(text);
    emit.close(name);
  };
  // The root declares every prefix, so all types are named before it is opened.
  const nullName = names.of(NULL);
  for (const { type } of records) names.of(type);
  const declarations = Array.from(names.prefixes, ([uri, prefix]) => [`xmlns:${prefix}`, uri] as const);

  emit.open('xmi:XMI', [...declarations, ['xmi:version', '2.0']]);
  leaf(nullName, [['xmi:id', '0']]);
  for (const { id, type, attributes, children } of records) {
    const name = names.of(type);
    emit.open(name, [['xmi:id', `${id}`], ...attributes]);
    for (const [feature, content] of children) {
      if (typeof content === 'number') leaf(feature, [['href', `#${content}`]]);
      else leaf(feature, [], content);
    }
    emit.close(name);
  }
  for (const attributes of views) leaf(names.of(VIEW), attributes);
  emit.close('xmi:XMI');
}

export function printDocument(
  content: XmiContent,
  version: XmlVersion,
  indent: string,
  limits: Required<Limits>,
): string {
  const inVersion = (print: (text: string) => string): typeof print =>
    version === '1.1' ? (text) => printXml11(text, print) : print;
  const [printValue, printContent] = [inVersion(printAttributeValue), inVersion(printText)];
  const leads = [0, 1, 2].map((depth) => indent && `\n${indent.repeat(depth)}`);
  // Joined an element at a time: a string that is only added to keeps every small piece alive.
  const chunks: string[] = [];
  const pieces = [`<?xml version="${version}" encoding="UTF-8"?>`];
  let size = 0;
  let depth = 0;
  let last: keyof Emit = 'close';

  emitDocument(content, {
    open(name, attributes) {
      pieces.push(`${last === 'open' ? '>' : ''}${leads[depth++]}<${name}`);
      for (const [attribute, value] of attributes) pieces.push(` ${attribute}="${printValue(value)}"`);
      last = 'open';
    },
    text(text) {
      pieces.push(`>${printContent(text)}`);
      last = 'text';
    },
    close(name) {
      depth--;
      pieces.push(last === 'open' ? '/>' : `${last === 'close' ? leads[depth] : ''}</${name}>`);
      last = 'close';
      const chunk = pieces.splice(0).join('');
      size += chunk.length;
      if (size > limits.size) throw limitExceeded("the document's size", 'size', limits);
      chunks.push(chunk);
    },
  });
  return chunks.join('');
}
