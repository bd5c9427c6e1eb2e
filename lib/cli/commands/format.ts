import { Archive } from '../../archive/archive.js';
import { listArchives } from '../../archive/find.js';
import { balance } from '../../archive/move.js';
import { indentsArchive } from '../../archive/print-archive.js';
import { indentBefore } from '../../xml/characters.js';
import type { Element } from '../../xml/dom.js';
import { parseDocument } from '../../xml/parse-document.js';
import { parseTable } from '../../xml/parse-table.js';
import { printTree } from '../../xml/serialize.js';
import { SourceText, type TextEdit } from '../../xml/source-text.js';
import type { Table } from '../../xml/table.js';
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
  const { options, limits } = call;
  if (options.has('balance')) assertDomFits(bytes);
  const source = SourceText.open(bytes, 'NO_ARCHIVE', limits);
  const table = parseTable(source.text, limits);
  const dom = options.has('balance') && parseDocument(source.text, { limits }).documentElement;
  const edits = archivesIn(call, table).flatMap((found): TextEdit[] => {
    const { start, end } = table.span(found.root);
    // One that comes out of an entity is a part of the host's DTD.
    if (start === end) return [];
    const archive: Archive<unknown> = dom ? balancedIn(dom, table, found.root) : found;
    const lineStart = indent && source.newline + (indentBefore(source.text, start) ?? '');
    const markup = printTree(archive, { indent, lineStart, mayIndent: indentsArchive(archive) });
    return [{ start, end, markup: [markup, end === source.text.length ? '\n' : ''] }];
  });
  return source.edit(edits) as Uint8Array;
}

/** Finds a table's archive in the DOM of the same text, and balances it there. */
function balancedIn(top: Element, table: Table, root: number): Archive<Element> {
  const index = listArchives(table, table.root).indexOf(root);
  const archive = new Archive(domTree, listArchives(domTree, top)[index] as Element);
  balance(archive);
  return archive;
}
