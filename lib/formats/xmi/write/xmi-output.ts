import { callUserCode } from '../../../errors/user-code.js';
import type { SaxHandler } from '../../../write/sinks/event-sink.js';
import { printAttributeValue, printText } from '../../../xml/characters.js';
import type { Limits } from '../../../xml/limits.js';
import { XmlPrinter } from '../../../xml/printer.js';
import { printXml11, type XmlVersion } from '../xml11.js';
import type { XmiAttributes, XmiElement } from './feature-encoder.js';

const ROOT = 'xmi:XMI';
/** So many elements are joined into one string. The garbage collector moves that far faster than their lines. */
const BATCH_SIZE = 128;

/** Where a document goes. The root's attributes come last, since only then are all prefixes known. */
export interface XmiOutput<T> {
  add(element: XmiElement): void;
  finish(rootAttributes: XmiAttributes): T;
}

export function textOutput(
  version: XmlVersion,
  indent: string,
  limits: Limits | undefined,
): XmiOutput<string> {
  const inVersion = (print: (text: string) => string): typeof print =>
    version === '1.1' ? (text) => printXml11(text, print) : print;
  const [printValue, printContent] = [inVersion(printAttributeValue), inVersion(printText)];
  const options = { indent: indent || undefined, limits: { ...limits, depth: Infinity } };
  const printer = new XmlPrinter(options);
  const printInto = (batch: XmlPrinter, { name, attributes, children = [], text }: XmiElement): void => {
    let printed = '';
    for (const [attribute, value] of attributes) printed += ` ${attribute}="${printValue(value)}"`;
    if (children.length === 0) batch.leaf(name, printed, text ? printContent(text) : undefined);
    else {
      batch.open(name, printed);
      for (const child of children) printInto(batch, child);
      batch.close();
    }
  };
  const waiting: XmiElement[] = [];
  const flush = (): void => {
    const batch = new XmlPrinter({ ...options, margin: indent });
    for (const element of waiting.splice(0)) printInto(batch, element);
    printer.add([batch.finish()]);
  };
  printer.open(ROOT);
  return {
    add(element) {
      if (waiting.length === BATCH_SIZE) flush();
      waiting.push(element);
    },
    finish(rootAttributes) {
      flush();
      for (const [name, value] of rootAttributes) printer.addAttribute(0, name, value);
      printer.close();
      return `<?xml version="${version}" encoding="UTF-8"?>${indent && '\n'}${printer.finish()}`;
    },
  };
}

/** Holds the elements back until the end, so that nothing is sent for a CAS that is refused. */
export function eventOutput(handler: SaxHandler): XmiOutput<void> {
  const send = ({ name, attributes, children, text }: XmiElement): void => {
    handler.startElement?.(name, Object.fromEntries(attributes));
    if (text) handler.characters?.(text);
    children?.forEach(send);
    handler.endElement?.(name);
  };
  const children: XmiElement[] = [];
  return {
    add: (element) => children.push(element),
    finish: (attributes) => callUserCode('the SAX handler', () => send({ name: ROOT, attributes, children })),
  };
}
