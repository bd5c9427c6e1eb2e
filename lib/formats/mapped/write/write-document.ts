import { isObject } from '../../../classes/containers.js';
import { checkFunction, checkOwnOptions } from '../../../errors/options.js';
import { Reporter } from '../../../errors/reporter.js';
import { callUserCode } from '../../../errors/user-code.js';
import { encodeText } from '../../../xml/encode.js';
import { limitExceeded, resolveLimits } from '../../../xml/limits.js';
import { XML_DECLARATION } from '../../../xml/printer.js';
import { resolveIndent } from '../../../xml/serialize.js';
import { originOf } from '../document/origin.js';
import type { SourceDocument } from '../document/source-document.js';
import type { MappedWriteOptions } from '../mapping.js';
import { rootNames } from '../model/layout.js';
import type { Model } from '../model/model.js';
import { isSameName, type Name, Prefixes } from '../model/qualified-names.js';
import { requireModel } from '../values/field-values.js';
import { MappedWriter } from './mapped-writer.js';
import { copied, toPieces, unmarked } from './text/byte-copies.js';
import type { Output, OutputPlace } from './text/output.js';

export function writeText(mapped: Model, value: unknown, options: MappedWriteOptions): string {
  const { text, source } = writeDocument(mapped, value, options);
  return source?.original.toText(text) ?? text;
}

export function writeBytes(mapped: Model, value: unknown, options: MappedWriteOptions): Uint8Array {
  const { text, source } = writeDocument(mapped, value, options, true);
  return source?.original.toBytes(toPieces(text, source.original.text)) ?? encodeText(text, 'utf-8');
}

/** The new text, and the document that it is a version of. `forBytes` lets the text hold the marks of `copied`. */
export function writeDocument(
  mapped: Model,
  value: unknown,
  options: MappedWriteOptions,
  forBytes = false,
): { text: string; source: SourceDocument | undefined } {
  checkOwnOptions(options, ['indent', 'unwrap', 'limits', 'onWarning']);
  rootNames(mapped);
  const unwrap = unwrapper(options.unwrap);
  const object = unwrap(value) as object;
  const model = requireModel(mapped, object, 'write');
  const origin = originOf(object, model);
  const template = origin?.element;
  // An object that was only a part of its document gets a new one around it.
  const source = template?.parent ? undefined : template?.document;
  const encoding = source?.original.encoding ?? 'utf-8';
  const output: Output = {
    source,
    parentDocument: template?.document,
    newline: template?.document.original.newline ?? '\n',
    encoding,
    isLegacyBytes: forBytes && !encoding.startsWith('utf'),
    limits: resolveLimits(options.limits),
  };
  const place: OutputPlace = {
    output,
    home: source,
    scope: Prefixes.outermost,
    declarer: undefined,
    indent: source?.root.indent ?? '',
    step: resolveIndent(options.indent ?? 2) || undefined,
    depth: 0,
  };

  const reporter = new Reporter('write', options);
  const writer = new MappedWriter(unwrap, reporter, source);
  try {
    const declared = template ? mapped : topmostBase(mapped);
    const name = declared.name as Name;
    const root = writer.root({ declared, model, object, origin, template, name }, place);
    const text = source
      ? withRoot(source, root, output)
      : [XML_DECLARATION.trim(), root, ''].join(output.newline);
    if (unmarked(text, source?.original.text).length > output.limits.size)
      throw limitExceeded("the document's size", 'size', output.limits);
    return { text, source };
  } catch (error) {
    throw reporter.release(reporter.locate(error, writer.path));
  }
}

function withRoot(source: SourceDocument, markup: string, output: Output): string {
  const { text, root, original } = source;
  const copy = (from: string, start: number, end: number) =>
    copied(from.slice(start, end), { document: source, start, end }, output);
  // Entities that hold elements were expanded. While nothing has changed, their references can stay.
  if (text !== original.text && unmarked(markup, original.text) === root.markup)
    return copy(original.text, 0, original.text.length);
  return copy(text, 0, root.start) + markup + copy(text, root.end, text.length);
}

/** The topmost base with the same root name. It would read the document too, so the root must name its subclass. */
function topmostBase(model: Model): Model {
  return model.base && isSameName(model.base.name, model.name) ? topmostBase(model.base) : model;
}

function unwrapper(unwrap: MappedWriteOptions['unwrap']): (value: unknown) => unknown {
  checkFunction('unwrap', unwrap);
  return (value) =>
    unwrap && isObject(value) ? (callUserCode('unwrap', () => unwrap(value)) ?? value) : value;
}
