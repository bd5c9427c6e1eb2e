import { isObject } from '../../../classes/containers.js';
import { checkFunction, checkOwnOptions } from '../../../errors/options.js';
import { Reporter } from '../../../errors/reporter.js';
import { callUserCode } from '../../../errors/user-code.js';
import { limitExceeded, resolveLimits } from '../../../xml/limits.js';
import { XML_DECLARATION } from '../../../xml/printer.js';
import { resolveIndent } from '../../../xml/serialize.js';
import type { SourceText } from '../../../xml/source-text.js';
import { originOf } from '../document/origin.js';
import type { MappedWriteOptions } from '../mapping.js';
import { rootNames } from '../model/layout.js';
import type { Model } from '../model/model.js';
import { isSameName, type Name, Prefixes } from '../model/qualified-names.js';
import { requireModel } from '../values/field-values.js';
import { MappedWriter } from './mapped-writer.js';
import type { Output, OutputPlace } from './text/output.js';

/** The new text, and the one that it is a version of, which knows the encoding. */
export function writeDocument(
  mapped: Model,
  value: unknown,
  options: MappedWriteOptions,
): { text: string; original: SourceText | undefined } {
  checkOwnOptions(options, ['indent', 'unwrap', 'limits']);
  rootNames(mapped);
  const unwrap = unwrapper(options.unwrap);
  const object = unwrap(value) as object;
  const model = requireModel(mapped, object, 'write');
  const origin = originOf(object, model);
  const template = origin?.element;
  // An object that was only a part of its document gets a new one around it.
  const source = template?.parent ? undefined : template?.document;
  const output: Output = {
    source,
    newline: template?.document.original.newline ?? '\n',
    encoding: source?.original.encoding ?? 'utf-8',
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

  const reporter = new Reporter('write', {});
  const writer = new MappedWriter(unwrap);
  try {
    const declared = template ? mapped : topmostBase(mapped);
    const root = writer.root(
      { declared, model, object, origin, template, name: declared.name as Name },
      place,
    );
    const text = source ? source.withRoot(root) : [XML_DECLARATION.trim(), root, ''].join(output.newline);
    if (text.length > output.limits.size) throw limitExceeded("the document's size", 'size', output.limits);
    return { text, original: source?.original };
  } catch (error) {
    throw reporter.release(reporter.locate(error, writer.path));
  }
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
