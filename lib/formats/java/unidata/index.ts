import { checkCommonOptions } from '../../../classes/options.js';
import { hasIdentity } from '../../../classes/registry.js';
import type { Source } from '../../../xml/dom.js';
import type { JavaWriteOptions } from '../data.js';
import { Describer } from '../describer.js';
import { DECLARATION } from '../markup.js';
import { openElements } from './elements.js';
import { UnidataPrinter } from './print.js';
import { UnidataReader, type UnidataReadOptions } from './read.js';
import { withTrueEncoding } from './strings.js';

export type { JavaCall, JavaObject } from '../data.js';
export { asJava, type JavaValue, javaTypeOf } from '../typing.js';
export type { UnidataReadOptions };

export interface UnidataWriteOptions extends JavaWriteOptions {
  /** The objects that the application binds to IDs beforehand. Each is written as a reference. */
  externals?: Readonly<Record<string, unknown>> | undefined;
  /** The names of delegates that stand for factories. Their string fields become attributes. */
  factories?: readonly string[] | undefined;
}

/** The value in a document of Unidata's XmlEncoder, such as an IDV bundle. */
export function readUnidata(source: Source, options: UnidataReadOptions = {}): unknown {
  const reader = new UnidataReader(options);
  const { limits } = reader.builder;
  return reader.read(openElements(withTrueEncoding(source, limits.size), limits));
}

/** A document, all in ASCII, from which Unidata's XmlEncoder reads this value. */
export function writeUnidata(value: unknown, options: UnidataWriteOptions = {}): string {
  checkCommonOptions(options);
  const { externals = {}, factories } = options;
  const named = Object.entries(externals).filter(([, external]) => hasIdentity(external));
  const references = new Map(named.reverse().map(([id, external]) => [external, id]));
  const describer = new Describer(options, { hasGetters: false, references, factories });
  const root = describer.value(value);
  describer.finish();
  const takenIds = new Set([...Object.keys(externals), ...describer.references.keys()]);
  return DECLARATION + new UnidataPrinter(options, takenIds).print(root);
}
