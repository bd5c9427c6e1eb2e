import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { printAlone } from '../../archive/print-archive.js';
import { readTypeSystem, type TypeSystem } from '../../formats/xmi/index.js';
import { archiveIn, assertSound, tableOf, xmlOf } from '../archives.js';
import { type Command, INDENT, type Invocation, NAME, UsageError } from '../command.js';
import { FORMATS, type FormatName } from '../convert/format-table.js';
import { Losses } from '../convert/losses.js';
import { recognise } from '../convert/recognise.js';
import { sourceOf, withFile } from '../files.js';
import { printable } from '../messages.js';

const NAMES = Object.keys(FORMATS) as FormatName[];

export const convert: Command = {
  operands: 'FILE',
  summary: 'print it in another format, and say what that cannot hold',
  options: {
    to: { value: 'FORMAT', help: `one of ${NAMES.join(', ')}` },
    from: { value: 'FORMAT', help: 'the format of FILE (default: recognised from its content)' },
    types: { value: 'FILE', help: "for xmi, UIMA's type system descriptor" },
    strict: { help: 'fail, and print nothing, if the target cannot hold everything' },
    name: NAME,
    indent: INDENT,
  },
  examples: [
    'convert settings.xml --to archive',
    'convert state.xml --to json --strict',
    'convert data.xmi --types typesystem.xml --to json',
  ],

  async run(call) {
    const { options, limits, terminal } = call;
    const [file] = call.operands;
    const [to, from] = [formatOption(call, 'to'), formatOption(call, 'from')];
    if (!to) throw new UsageError(`convert needs --to, with one of ${NAMES.join(', ')}`);
    const [indent, losses] = [options.indent(), new Losses()];
    const settings = {
      name: options.text('name'),
      indent,
      limits,
      losses,
      typeSystem: await typeSystemOf(call),
    };

    const text = await withFile(call, file, (content) => {
      const bytes = xmlOf(call, content.bytes);
      const source = from ?? recognise(bytes);
      if (source === 'archive' && to === 'archive') {
        // As it stands, it keeps its comments and its layout.
        const archive = assertSound(archiveIn(call, tableOf(call, bytes)), limits);
        return printAlone(archive, archive.root, indent);
      }
      const conversion = { ...settings, from: source };
      return FORMATS[to].write(FORMATS[source].read(bytes, conversion), conversion);
    });

    const lost = losses.lines();
    if (lost.length > 0) terminal.tell(printable(`${sourceOf(file)}: ${to} cannot hold all of it:`));
    for (const loss of lost) terminal.tell(`  ${printable(loss)}`);
    if (lost.length > 0 && options.has('strict')) call.fail();
    else terminal.print(text.endsWith('\n') ? text : `${text}\n`);
  },
};

function formatOption({ options }: Invocation, name: string): FormatName | undefined {
  return options.text(name) === 'domarchive' ? 'archive' : options.choice(name, NAMES);
}

async function typeSystemOf(call: Invocation): Promise<TypeSystem | undefined> {
  const file = call.options.text('types');
  if (file === undefined) return undefined;
  const resolveImport = (path: string): Uint8Array | undefined => {
    const imported = join(dirname(file), path);
    if (existsSync(imported)) return readFileSync(imported);
    call.terminal.tell(printable(`${sourceOf(file)}: the import ${path} is not beside it, and is skipped`));
    return undefined;
  };
  return withFile(call, file, ({ bytes }) => readTypeSystem(bytes, { resolveImport, limits: call.limits }));
}
