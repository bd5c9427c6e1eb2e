import { type Limits, resolveLimits } from './limits.js';
import { scanXml } from './scan.js';
import { scanPlainXml } from './scan-plain.js';
import { Table } from './table.js';

/** Parses decoded text into a table. It accepts and refuses what `parseDocument` does. */
export function parseTable(text: string, limits?: Limits): Table {
  const table = new Table(text, limits);
  return scanPlainXml(text, table, resolveLimits(limits).depth) ? table : parseTableFully(text, limits);
}

export function parseTableFully(text: string, limits?: Limits): Table {
  const table = new Table(text, limits);
  scanXml(
    text,
    {
      open({ localName, namespace, attributes, start }) {
        table.open(table.nameId(localName, namespace), start);
        for (const { name, value } of attributes) table.addAttribute(table.nameId(name), value);
      },
      close: () => table.close(),
      text: (content) => table.addText(content),
      comment: (content) => table.addComment(content),
      unreadEntity: (name) => table.addUnreadEntity(name),
    },
    limits,
  );
  return table;
}
