import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import { run } from '../support/external.js';
import { installedPackage } from '../support/package.js';
import { ROOT } from '../support/pages.js';

const IMPORTS = `
  import type * as xmldom from '@xmldom/xmldom';
  import { embed, parse, parseDocument, Registry, serializeDocument, XmlEditor, XmlReader, XmlWriter } from 'domarchive';
  import type { ObjectInput, ObjectOutput, XPathValue } from 'domarchive';`;

const WITH_NATIVE_TYPES = `
  declare const page: Document, holder: SVGMetadataElement;
  const empty = page.implementation.createDocument(null, null);
  const writer = new XmlWriter(empty, empty, { onElement: (element: Element) => element.matches('a') });
  const written: Element[] = [writer.writeField('a', 1), writer.getCurrentElement(), writer.getLastCreatedElement()];
  const reader = new XmlReader(holder);
  const editor = new XmlEditor(new DOMParser().parseFromString('', 'text/xml'));
  for (const one of [writer, reader, editor, new XmlWriter(page, page.querySelector('div'))]) {
    const own: Document = one.getDocument();
    new XMLSerializer().serializeToString(own);
  }
  holder.append(...reader.select('*', { node: holder, nodes: written }), reader.getCurrentElement());
  const names: string[] = editor.select<Attr[]>('//@*').map(({ name }) => name);
  const created: HTMLElement = writer.getDocument().createElement('p');
  editor.moveDefinition(editor.select('//*[@objectREF]')[0]).closest('array');
  parse(page);
  serializeDocument(holder);
  class Shape {
    writeXml(out: ObjectOutput<Node>) { out.getCurrentElement().append(holder); }
    readXml(input: ObjectInput<Node>) { holder.append(input.getCurrentElement()); }
  }
  new Registry().register(Shape).delegate(URL, {
    name: 'URL',
    write: (_: URL, out: ObjectOutput<Node>) => out.getCurrentElement().append(holder),
    create: (input: ObjectInput<Node>) => new URL(input.getCurrentElement().id),
  });
  // @ts-expect-error xmldom's nodes do not pass for the browser's.
  holder.append(new XmlReader('').getCurrentElement());
  // @ts-expect-error
  holder.append(new XmlReader(parseDocument('')).getCurrentElement());

  // What programs did before these types came out.
  let either = new XmlWriter(page, holder);
  either = new XmlWriter();
  const plain: [XmlWriter, XmlReader, XmlEditor, ObjectOutput] = [writer, reader, editor, writer];
  const readers = [new XmlReader(page)];
  readers.push(new XmlReader(''));
  const theirs: xmldom.Element[] = [...reader.select('*'), writer.getCurrentElement()];
  const cast = writer.getDocument() as unknown as Document;
  const value: XPathValue = reader.select<XPathValue>('1');
  const older: xmldom.Document = writer.getDocument();`;

const WITH_XMLDOM_TYPES = `
  declare const document: xmldom.Document, element: xmldom.Element, anything: any;
  let reader = new XmlReader(document);
  reader = new XmlReader(element);
  reader = new XmlReader('');
  reader = new XmlReader(new Uint8Array());
  let node = new XmlWriter(document, element).getCurrentElement();
  node = element;
  node = new XmlEditor(anything).select('*')[0];
  const line: number | undefined = reader.getDocument().lineNumber;
  const attributes = reader.select<xmldom.Attr[]>('//@*');
  class Logged extends XmlReader {}
  new Logged({ nodeType: 1, nodeName: 'a' });
  embed('', 1, { onElement: (one: xmldom.Element) => one.setAttribute('a', 'b') });`;

function compiles(source: string, libraries: string): void {
  const project = installedPackage();
  writeFileSync(join(project, 'types.mts'), IMPORTS + source);
  const flags = ['--strict', '--noEmit', '--module', 'nodenext', '--types', '', '--lib', libraries];
  run(join(ROOT, 'node_modules/.bin/tsc'), [...flags, 'types.mts'], { cwd: project });
}

test("a browser's DOM types go in and come out with no cast", () =>
  compiles(WITH_NATIVE_TYPES, 'es2022,dom'));

test("xmldom's types do too, with the browser's library and without it", () => {
  for (const libraries of ['es2022,dom', 'es2022']) compiles(WITH_XMLDOM_TYPES, libraries);
});

test.run();
