import { isObject } from '../../../classes/containers.js';
import { XmlArchiveError } from '../../../errors/error.js';
import { checkFunction, checkOwnOptions } from '../../../errors/options.js';
import { printPath } from '../../../errors/path.js';
import { callUserCode } from '../../../errors/user-code.js';
import { limitExceeded, resolveLimits } from '../../../xml/limits.js';
import { resolveIndent } from '../../../xml/serialize.js';
import { type Encoding, UTF_8 } from '../document/encoding.js';
import { originOf } from '../document/origin.js';
import type { MappedWriteOptions } from '../mapping.js';
import { rootNames } from '../model/layout.js';
import type { Model } from '../model/model.js';
import { isSameName, type Name, Prefixes } from '../model/qualified-names.js';
import { requireModel } from '../values/field-values.js';
import { MappedWriter } from './mapped-writer.js';
import type { Output, OutputPlace } from './text/output.js';

export function writeDocument(
  mapped: Model,
  value: unknown,
  options: MappedWriteOptions,
): { text: string; encoding: Encoding } {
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
    newline: template?.document.newline ?? '\n',
    encoding: source?.encoding ?? UTF_8,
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

  const writer = new MappedWriter(unwrap);
  try {
    const declared = template ? mapped : firstOfItsName(mapped);
    const root = writer.root(
      { declared, model, object, origin, template, name: declared.name as Name },
      place,
    );
    const text = source
      ? source.withRoot(root)
      : ['<?xml version="1.0" encoding="UTF-8"?>', root, ''].join(output.newline);
    if (text.length > output.limits.size) throw limitExceeded("the document's size", 'size', output.limits);
    return { text, encoding: output.encoding };
  } catch (error) {
    if (!(error instanceof XmlArchiveError)) throw error;
    throw error.within({ action: 'write', path: printPath(writer.path) });
  }
}

/** A root that a base mapping would read too must say which subclass it is. */
function firstOfItsName(model: Model): Model {
  return model.base && isSameName(model.base.name, model.name) ? firstOfItsName(model.base) : model;
}

function unwrapper(unwrap: MappedWriteOptions['unwrap']): (value: unknown) => unknown {
  checkFunction('unwrap', unwrap);
  return (value) =>
    unwrap && isObject(value) ? (callUserCode('unwrap', () => unwrap(value)) ?? value) : value;
}
