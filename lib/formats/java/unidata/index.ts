import { hasIdentity } from '../../../classes/registry.js';
import { childElements, type DomNode, type Source } from '../../../xml/dom.js';
import { readElements } from '../../../xml/elements.js';
import { openXml } from '../../../xml/open.js';
import { XML_DECLARATION } from '../../../xml/printer.js';
import type { JavaWriteOptions } from '../model/java-object.js';
import { describeObject } from '../write/describe-object.js';
import { Describer } from '../write/describer.js';
import { assertHost, parseFor, replaceInHost } from '../write/host-element.js';
import { UnidataElement } from './unidata-element.js';
import { UnidataPrinter } from './unidata-printer.js';
import { UnidataReader, type UnidataReadOptions } from './unidata-reader.js';
import { withTrueEncoding } from './unidata-strings.js';
import { isValueTag } from './unidata-tags.js';

export { asJava, type JavaValue, javaTypeOf } from '../model/as-java.js';
export type { JavaCall, JavaObject } from '../model/java-object.js';
export type { UnidataReadOptions };

export interface UnidataWriteOptions extends JavaWriteOptions {
  /** The objects that the application binds to IDs beforehand. Each is written as a reference. */
  externals?: Readonly<Record<string, unknown>> | undefined;
  /** The names of delegates that stand for factories. Their string fields become attributes. */
  factories?: readonly string[] | undefined;
  /** Also put the result into this element of a host, in place of the value that it has. */
  into?: DomNode | undefined;
}

/** The value in a document of Unidata's XmlEncoder, such as an IDV bundle. */
export function readUnidata(source: Source, options: UnidataReadOptions = {}): unknown {
  const reader = new UnidataReader(options);
  const { limits } = reader.builder;
  const opened = openXml(withTrueEncoding(source, limits.size), 'WRONG_FORMAT', limits);
  return reader.read(readElements(opened, (tag, origin) => new UnidataElement(tag, origin), limits));
}

/** A document, all in ASCII, from which Unidata's XmlEncoder reads this value. */
export function writeUnidata(value: unknown, options: UnidataWriteOptions = {}): string {
  // The describer checks the options.
  const [externals, factories, into] = [options?.externals ?? {}, options?.factories, options?.into];
  if (into !== undefined) assertHost(into);
  const named = Object.entries(externals).filter(([, external]) => hasIdentity(external));
  const references = new Map(named.reverse().map(([id, external]) => [external, id]));
  const describer = new Describer(options, {
    hasGetters: false,
    contentsGoFirst: false,
    references,
    factories,
  });
  const root = describer.value(value);
  describer.finish(describeObject);
  const takenIds = new Set([...Object.keys(externals), ...describer.references.keys()]);
  const markup = new UnidataPrinter(options, takenIds).print(root);
  if (into) {
    const old = childElements(into).filter(({ localName, nodeName }) => isValueTag(localName ?? nodeName));
    replaceInHost(into, new Set(old), parseFor(into, markup));
  }
  return XML_DECLARATION + markup;
}
