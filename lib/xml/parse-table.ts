import { CDATA_NODE, COMMENT_NODE, ENTITY_REFERENCE_NODE, INSTRUCTION_NODE, TEXT_NODE } from './dom.js';
import { type Limits, resolveLimits } from './limits.js';
import { scanXml } from './scan.js';
import { scanPlainXml } from './scan-plain.js';
import { Table } from './table.js';

/** Parses decoded text into a table. It accepts and refuses what `parseDocument` does. */
export function parseTable(text: string, limits?: Limits): Table {
  const table = new Table(text);
  return scanPlainXml(table, resolveLimits(limits).depth) ? table : parseTableFully(text, limits);
}

export function parseTableFully(text: string, limits?: Limits): Table {
  const table = new Table(text);
  const { names } = table;
  let depth = 0;
  const addLeaf = (type: number, value: string, name?: string): void => {
    if (depth > 0) table.addLeaf(type, value, name);
  };
  scanXml(
    text,
    {
      open({ name, namespace, attributes, start }) {
        depth++;
        table.open(names.idOf(name, namespace), start);
        for (const { name, namespace, value } of attributes)
          table.addAttribute(names.idOf(name, namespace), table.keep(value), 0);
      },
      close({ end }) {
        depth--;
        table.close(end);
      },
      text: (value) => addLeaf(TEXT_NODE, value),
      cdata: (value) => addLeaf(CDATA_NODE, value),
      comment: (value) => addLeaf(COMMENT_NODE, value),
      instruction: (target, value) => addLeaf(INSTRUCTION_NODE, value, target),
      unreadEntity: (name) => addLeaf(ENTITY_REFERENCE_NODE, '', name),
    },
    limits,
  );
  return table;
}
