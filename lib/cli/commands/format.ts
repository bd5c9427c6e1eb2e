import { Archive } from '../../archive/archive.js';
import { balance } from '../../archive/move.js';
import { indentsArchive } from '../../archive/print-archive.js';
import { printMarkup } from '../../xml/printer.js';
import type { Span } from '../../xml/scan.js';
import type { TextEdit } from '../../xml/source-text.js';
import { domTree } from '../../xml/tree.js';
import { type Call, type Command, INDENT, UsageError } from '../command.js';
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
    const { operands, options } = call;
    if (operands.length > 1 && !options.has('write')) throw new UsageError('several files need --write');
    assertWritable(call, operands);
    const indent = options.indent();
    return withEachFile(call, (content, file) =>
      deliver(call, file, content, formatted(call, content.bytes, indent)),
    );
  },
};

function formatted(call: Call, bytes: Uint8Array, indent: string): Uint8Array {
  const { roots, source, tags } = archivesIn(call, bytes);
  const edits = roots.flatMap((root): TextEdit[] => {
    const { open, close } = tags.get(root) as { open: Span; close: Span };
    // One that comes out of an entity is a part of the host's DTD.
    if (open.start === open.end) return [];
    const archive = new Archive(domTree, root);
    if (call.options.has('balance')) balance(archive);
    const dom = { dom: root, mayIndent: indentsArchive(archive) };
    const markup = printMarkup([dom], indent, source.marginAt(open.start));
    return [
      {
        start: open.start,
        end: close.end,
        markup: close.end === source.text.length ? `${markup}\n` : markup,
      },
    ];
  });
  return source.edit(edits) as Uint8Array;
}
