import { printAlone } from '../../archive/print-archive.js';
import { ELEMENT_NODE } from '../../xml/dom.js';
import type { Table } from '../../xml/table.js';
import { evaluateXPath, onlyElement } from '../../xpath/evaluate.js';
import { Scope } from '../../xpath/scope.js';
import { archiveIn, tableOf, xmlOf } from '../archives.js';
import { type Command, INDENT, NAME } from '../command.js';
import { withFile } from '../files.js';

export const extract: Command = {
  operands: 'HOST',
  summary: 'print the archive in a document, as a file of its own',
  options: {
    at: { value: 'XPATH', help: 'look only at or below this element' },
    name: NAME,
    indent: { ...INDENT, help: 'spaces for each level, or "tab" (default: as it is)' },
  },
  examples: ['extract both.svg --name editor > state.xml'],

  run(call) {
    const { options } = call;
    const indent = options.has('indent') ? options.indent() : '';
    const at = options.text('at') ?? '.';
    return withFile(call, call.operands[0], ({ bytes }) => {
      const table = tableOf(call, xmlOf(call, bytes));
      const archive = archiveIn(call, table, elementAt(table, at));
      call.terminal.print(`${printAlone(archive, archive.root, indent)}\n`);
    });
  },
};

function elementAt(table: Table, xpath: string): number {
  const top = { tree: table, root: table.root };
  const [found, scope] = [evaluateXPath(top, xpath), new Scope(top)];
  const elements = Array.isArray(found) ? found.filter((node) => scope.typeOf(node) === ELEMENT_NODE) : [];
  return onlyElement(elements, '--at', xpath);
}
