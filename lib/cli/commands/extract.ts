import { openInDom } from '../../archive/find-in-dom.js';
import { printAlone } from '../../archive/print-archive.js';
import { XmlArchiveError } from '../../errors/error.js';
import { type Element, isElement } from '../../xml/dom.js';
import type { Limits } from '../../xml/limits.js';
import { parseDocument } from '../../xml/parse.js';
import { domTree } from '../../xml/tree.js';
import { evaluateXPath } from '../../xpath/evaluate.js';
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
    const { options, limits } = call;
    const indent = options.has('indent') ? options.indent() : '';
    const at = options.text('at');
    return withFile(call, call.operands[0], ({ bytes }) => {
      const start = at === undefined ? bytes : elementAt(at, bytes, limits);
      const archive = openInDom(start, { name: options.text('name'), limits });
      call.terminal.print(`${printAlone(archive, archive.root, indent)}\n`);
    });
  },
};

function elementAt(xpath: string, host: Uint8Array, limits: Limits): Element {
  const found = evaluateXPath(
    { tree: domTree, root: parseDocument(host, { limits }).documentElement as Element },
    xpath,
  );
  const elements = Array.isArray(found) ? found.filter(isElement) : [];
  if (elements.length === 1) return elements[0] as Element;
  throw new XmlArchiveError(
    'BAD_XPATH',
    `--at must select one element, but \`${xpath}\` selects ${elements.length}`,
    { remedy: "Narrow or correct it. For any namespace, write a name like //*[local-name() = 'metadata']." },
  );
}
