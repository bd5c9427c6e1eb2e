import type { Archive } from '../../archive/archive.js';
import { nameNeedsEscape } from '../../archive/escape.js';
import { openInDom } from '../../archive/find-in-dom.js';
import { spliceArchive } from '../../hosts/xml/host.js';
import type { Element } from '../../xml/dom.js';
import { assertDomFits, assertSound } from '../archives.js';
import { badValue, type Call, type Command, INDENT } from '../command.js';
import { assertWritable, deliver, withFile } from '../files.js';

export const embed: Command = {
  operands: 'HOST ARCHIVE',
  summary: "put an archive into a document, and keep the document's own bytes",
  options: {
    at: { value: 'XPATH', help: 'the element that is to hold it (default: the root)' },
    name: { value: 'NAME', help: 'its name in the host' },
    replace: { help: "replace that element's archive of the same name" },
    write: { help: 'change HOST, atomically, and print nothing' },
    indent: { ...INDENT, help: 'spaces for each level, or "tab" (default: as it is)' },
  },
  examples: [
    'embed drawing.svg state.xml --name editor > both.svg',
    `embed drawing.svg state.xml --at "//*[local-name()='metadata']" --replace --write`,
  ],

  async run(call) {
    const { options, limits } = call;
    const [host, file] = call.operands as [string, string];
    assertWritable(call, [host]);
    const name = options.text('name');
    if (name !== undefined && nameNeedsEscape(name)) throw badValue('name', 'printable text', name);
    const indent = options.has('indent') ? options.indent() : undefined;

    // A damaged archive must not replace a whole one.
    const archive = await withFile(call, file, ({ bytes }) =>
      assertSound(chosenArchive(call, bytes), limits),
    );
    if (name !== undefined) archive.root.setAttribute('name', name);
    await withFile(call, host, (content) => {
      assertDomFits(content.bytes);
      const placing = { at: options.text('at'), replace: options.has('replace'), indent, limits };
      return deliver(call, host, content, spliceArchive(content.bytes, archive, placing) as Uint8Array);
    });
  },
};

/** The archive that has the name already; or else the only one, whatever its name. */
function chosenArchive(call: Call, bytes: Uint8Array): Archive<Element> {
  assertDomFits(bytes);
  try {
    return openInDom(bytes, { name: call.options.text('name'), limits: call.limits });
  } catch {
    return openInDom(bytes, { limits: call.limits });
  }
}
