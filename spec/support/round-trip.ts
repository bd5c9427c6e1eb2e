import assert from 'node:assert/strict';
import { XMLSerializer } from '@xmldom/xmldom';
import { SaxesParser } from 'saxes';
import { parse, stringify, XmlReader, XmlWriter } from '../../lib/index.js';
import { fails } from './failure.js';

export function writerOf(value: unknown, options = {}): XmlWriter {
  const writer = new XmlWriter(options);
  writer.writeObject(value);
  return writer;
}

/** A document as xmldom's own serializer prints it, in UTF-8, once a strict parser has accepted it. */
export function bytesOf(document): Uint8Array {
  const bytes = new TextEncoder().encode(new XMLSerializer().serializeToString(document));
  new SaxesParser({ xmlns: true }).write(new TextDecoder().decode(bytes)).close();
  return bytes;
}

/** Writes a value, prints it, parses it and reads it. */
export function comesBack<T>(value: T, options = {}): T {
  return new XmlReader(bytesOf(writerOf(value, options).getDocument()), options).readObject();
}

/** Asserts that both ways of writing refuse a value, with one message. */
export function refuses(value: unknown, options: object, code: string, message?: RegExp) {
  const error = fails(() => writerOf(value, options), code, message);
  assert.equal(fails(() => stringify(value, options), code).message, error.message);
  assert.ok(error.remedy, 'it has a remedy');
  return error;
}

/** Asserts that both ways of reading refuse a text, with one message. */
export function unreadable(xml: string, options: object, code: string, message?: RegExp) {
  const error = fails(() => new XmlReader(xml, options).readObject(), code, message);
  assert.equal(fails(() => parse(xml, options), code).message, error.message);
  return error;
}

/** An archive around hand-written values. */
export function archive(values: string, suids: Record<string, number> = {}): string {
  const rows = Object.entries(suids).map(([name, value]) => `<suid name="${name}" value="${value}"/>`);
  return `<archive objectArchive="true" format="1"><suids>${rows.join('')}</suids>${values}</archive>`;
}

/** An archive's text, less `archive` and `suids`. */
export function valuesOf(xml: string): string {
  return xml.replace(/^<archive[^>]*>(<suids\/>|<suids>.*?<\/suids>)?/s, '').replace(/<\/archive>$/, '');
}
