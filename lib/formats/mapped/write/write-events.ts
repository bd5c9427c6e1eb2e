import { callUserCode } from '../../../errors/user-code.js';
import { assertSaxHandler } from '../../../write/sinks/event-sink.js';
import { type ScanHandler, scanXml } from '../../../xml/scan.js';
import { scanSettings } from '../document/source-document.js';
import type { MappedSaxHandler, MappedWriteOptions } from '../mapping.js';
import type { Model } from '../model/model.js';
import { writeDocument } from './write-document.js';

/** Sends the document that `writeDocument` makes to a SAX handler. If a value is refused, nothing is sent. */
export function sendDocument(
  model: Model,
  value: unknown,
  handler: MappedSaxHandler,
  options: MappedWriteOptions,
): void {
  assertSaxHandler(handler);
  const { text, source } = writeDocument(model, value, options);
  const send = (event: () => void): void => callUserCode('the SAX handler', event);
  const openNames: string[] = [];
  const scanHandler: ScanHandler = {
    ...scanSettings(source?.entities),
    open({ name, attributes }) {
      openNames.push(name);
      const values = Object.fromEntries(attributes.map(({ name, value }) => [name, value]));
      send(() => handler.startElement?.(name, values));
    },
    close() {
      const name = openNames.pop() as string;
      send(() => handler.endElement?.(name));
    },
    text: (characters) => send(() => handler.characters?.(characters)),
    comment: (comment) => send(() => handler.comment?.(comment)),
    instruction: (target, body) =>
      target === 'xml' || send(() => handler.processingInstruction?.(target, body)),
  };
  scanXml(text, scanHandler, options.limits);
}
