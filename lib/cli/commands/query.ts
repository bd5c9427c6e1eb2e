import type { Archive } from '../../archive/archive.js';
import { printAlone } from '../../archive/print-archive.js';
import { selectInArchive } from '../../archive/select.js';
import { printNumber } from '../../xml/decimal.js';
import { type Element, isElement, type Node } from '../../xml/dom.js';
import type { XPathValue } from '../../xpath/evaluate.js';
import { readerOf } from '../classless-reader.js';
import { type Call, type Command, INDENT, NAME } from '../command.js';
import { writeJson } from '../convert/json-write.js';
import { Losses } from '../convert/losses.js';
import { toData } from '../convert/plain-data.js';
import { archiveIn, withFile } from '../files.js';

export const query: Command = {
  operands: 'FILE XPATH',
  summary: 'print what an XPath 1.0 expression finds; it knows field() and deref()',
  options: {
    var: { value: 'NAME=VALUE', help: 'give $NAME a string value; may be repeated' },
    json: { help: 'print the values of the matches as JSON' },
    name: NAME,
    indent: INDENT,
  },
  examples: [
    `query state.xml "//*[@class='bank.Account'][field('id') = \\$id]" --var id=7`,
    `query state.xml "field(//*[@class='bank.Account'], 'owner')" --json`,
    `query state.xml "count(//*[@objectID])"`,
  ],

  async run(call) {
    const variables = Object.fromEntries(call.options.pairs('var'));
    const indent = call.options.indent();
    await withFile(call, call.operands[0], ({ bytes }) => {
      const lines = answer(call, archiveIn(call, bytes), variables, indent);
      call.terminal.print(lines.map((line) => `${line}\n`).join(''));
    });
  },
};

function answer(
  call: Call,
  archive: Archive<Element>,
  variables: Record<string, string>,
  indent: string,
): string[] {
  const xpath = call.operands[1] as string;
  const found: XPathValue = selectInArchive(archive, xpath, variables);
  if (call.options.has('json')) {
    const values = Array.isArray(found) ? readerOf(archive, call.limits).query(xpath, variables) : found;
    const unheard = new Losses();
    return [writeJson(toData(values, unheard), indent, unheard)];
  }
  if (!Array.isArray(found)) return [typeof found === 'number' ? printNumber(found) : `${found}`];
  const print = (node: Node): string =>
    isElement(node)
      ? printAlone(archive, node, indent)
      : (node.nodeValue ?? printAlone(archive, archive.root, indent));
  return found.map(print);
}
