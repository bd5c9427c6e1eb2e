import { archiveIn, tableOf, xmlOf } from '../archives.js';
import { type Command, NAME } from '../command.js';
import { printLines, withFile } from '../files.js';
import { listBoxes } from '../graph/boxes.js';
import { printDot, printMermaid } from '../graph/notations.js';

export const graph: Command = {
  operands: 'FILE',
  summary: 'draw the objects and their references, for Graphviz or Mermaid',
  options: {
    format: { value: 'FORMAT', help: 'dot (the default) or mermaid' },
    depth: { value: 'N', help: 'only the objects within N references of a top-level value' },
    name: NAME,
  },
  examples: ['graph state.xml --depth 3 | dot -Tsvg > state.svg', 'graph state.xml --format mermaid'],

  run(call) {
    const print = call.options.choice('format', ['dot', 'mermaid']) === 'mermaid' ? printMermaid : printDot;
    const depth = call.options.count('depth') ?? Number.POSITIVE_INFINITY;
    return withFile(call, call.operands[0], ({ bytes }) =>
      printLines(call, print(listBoxes(archiveIn(call, tableOf(call, xmlOf(call, bytes))), depth))),
    );
  },
};
