import { reprintArchive } from '../../edit/host.js';
import { balance } from '../../format/balance.js';
import { decodeXml } from '../../xml/decode.js';
import { assemble } from '../../xml/encode.js';
import type { Limits } from '../../xml/limits.js';
import { domTree } from '../../xml/tree.js';
import { type Command, INDENT, UsageError } from '../command.js';
import { archivesIn, assertWritable, deliver, withEachFile } from '../files.js';

export const format: Command = {
  operands: 'FILE...',
  summary: "indent the archives in a file, and keep a host's own bytes",
  options: {
    balance: { help: 'move each definition to its shallowest mention' },
    write: { help: 'change the file, atomically, and print nothing' },
    name: { value: 'NAME', help: 'only the archive of that name (default: all)' },
    indent: INDENT,
  },
  examples: ['format state.xml --balance --write', 'format state.xml.gz | less'],

  run(call) {
    const { operands, options, limits } = call;
    if (operands.length > 1 && !options.has('write')) throw new UsageError('several files need --write');
    assertWritable(call, operands);
    const indent = options.indent();
    const change = options.has('balance') ? balance : undefined;

    return withEachFile(call, (content, file) => {
      let { bytes } = content;
      for (const archive of archivesIn(call, bytes)) {
        const name = domTree.attribute(archive, 'name');
        bytes = reprintArchive(bytes, { name, indent, limits }, change) as Uint8Array;
        if (!domTree.parent(archive)) bytes = withFinalLineEnd(bytes, limits);
      }
      return deliver(call, file, content, bytes);
    });
  },
};

function withFinalLineEnd(bytes: Uint8Array, limits: Limits): Uint8Array {
  const decoded = decodeXml(bytes, limits);
  if (!decoded.text.endsWith('>')) return bytes;
  return assemble(bytes, decoded, [{ start: 0, end: decoded.text.length }, '\n']) as Uint8Array;
}
