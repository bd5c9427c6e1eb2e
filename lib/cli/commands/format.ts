import { Archive } from '../../archive/archive.js';
import { balance } from '../../archive/move.js';
import { indentsArchive } from '../../archive/print-archive.js';
import { indentBefore } from '../../xml/characters.js';
import type { Element } from '../../xml/dom.js';
import { LazyDom } from '../../xml/lazy-dom.js';
import { parseTable } from '../../xml/parse-table.js';
import { printTree } from '../../xml/serialize.js';
import { SourceText, type TextEdit } from '../../xml/source-text.js';
import { domTree } from '../../xml/tree.js';
import { archivesIn, assertDomFits, storedIn, textHostOf } from '../archives.js';
import { type Command, INDENT, type Invocation, UsageError } from '../command.js';
import { assertWritable, deliver, withEachFile } from '../files.js';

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

function formatted(call: Invocation, bytes: Uint8Array, indent: string): Uint8Array {
  const host = textHostOf(call, bytes);
  if (!host) return formattedXml(call, bytes, indent);
  const archives = storedIn(call, host).filter(({ isReplaceable }) => isReplaceable);
  const changes = archives.map((previous) => {
    const xml = formattedXml(call, Buffer.from(previous.read()), indent);
    return { previous, text: Buffer.from(xml).toString().trimEnd() };
  });
  return host.change(changes) as Uint8Array;
}

function formattedXml(call: Invocation, bytes: Uint8Array, indent: string): Uint8Array {
  if (call.options.has('balance')) assertDomFits(bytes);
  const source = SourceText.open(bytes, 'NO_ARCHIVE', call.limits);
  const table = parseTable(source.text, call.limits);
  const dom = new LazyDom(table, call.limits);
  const edits = archivesIn(call, table).flatMap((found): TextEdit[] => {
    const { start, end } = table.span(found.root);
    // One that comes out of an entity is a part of the host's DTD.
    if (start === end) return [];
    const archive: Archive<unknown> = call.options.has('balance')
      ? balanced(dom.elementOf(found.root))
      : found;
    const lineStart = indent && `\n${indentBefore(source.text, start) ?? ''}`;
    const markup = printTree(archive, { indent, lineStart, mayIndent: indentsArchive(archive) });
    return [{ start, end, markup: [markup, end === source.text.length ? '\n' : ''] }];
  });
  return source.edit(edits) as Uint8Array;
}

function balanced(root: Element): Archive<Element> {
  const archive = new Archive(domTree, root);
  balance(archive);
  return archive;
}
