import type { Archive } from '../../archive/archive.js';
import { printAlone } from '../../archive/print-archive.js';
import { selectInArchive } from '../../archive/select.js';
import { printNumber } from '../../xml/decimal.js';
import { ELEMENT_NODE } from '../../xml/dom.js';
import { Scope } from '../../xpath/scope.js';
import { archiveIn, tableOf, xmlOf } from '../archives.js';
import { readerOf } from '../classless-reader.js';
import { type Command, INDENT, type Invocation, NAME } from '../command.js';
import { writeJson } from '../convert/json-write.js';
import { Losses } from '../convert/losses.js';
import { toData } from '../convert/plain-data.js';
import { printLines, withFile } from '../files.js';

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
    await withFile(call, call.operands[0], ({ bytes }) =>
      printLines(call, answer(call, archiveIn(call, tableOf(call, xmlOf(call, bytes))), variables, indent)),
    );
  },
};

function* answer(
  call: Invocation,
  archive: Archive<number>,
  variables: Record<string, string>,
  indent: string,
) {
  const xpath = call.operands[1] as string;
  const found = selectInArchive(archive, xpath, variables);
  if (call.options.has('json')) {
    const values = Array.isArray(found) ? readerOf(archive, call.limits).query(xpath, variables) : found;
    const unheard = new Losses();
    yield writeJson(toData(values, unheard), indent, unheard);
  } else if (Array.isArray(found)) {
    const scope = new Scope(archive);
    for (const match of found) {
      const node = match === scope.root ? archive.root : match;
      yield scope.typeOf(node) === ELEMENT_NODE ? printAlone(archive, node, indent) : scope.stringValue(node);
    }
  } else yield typeof found === 'number' ? printNumber(found) : `${found}`;
}
