import type { Archive } from '../../archive/archive.js';
import { nameNeedsEscape } from '../../archive/escape.js';
import { openInDom } from '../../archive/find-in-dom.js';
import type { XmlArchiveError } from '../../errors/error.js';
import { xmlIn } from '../../hosts/recognise-host.js';
import { storeArchive } from '../../hosts/text-host.js';
import { spliceArchive } from '../../hosts/xml/xml-host.js';
import type { Element } from '../../xml/dom.js';
import { assertDomFits, assertSound, textHostOf } from '../archives.js';
import { badValue, type Command, INDENT, type Invocation } from '../command.js';
import { assertWritable, deliver, sourceOf, withFile } from '../files.js';
import { printable } from '../messages.js';

export const embed: Command = {
  operands: 'HOST ARCHIVE',
  summary: "put an archive into XML, HTML or a PNG, and keep the host's own bytes",
  options: {
    at: { value: 'XPATH', help: 'in XML, the element that is to hold it (default: the root)' },
    name: { value: 'NAME', help: 'its name in the host' },
    replace: { help: 'replace the archive of the same name' },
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
      const onWarning = ({ problem }: XmlArchiveError): void =>
        call.terminal.tell(printable(`${sourceOf(host)}: ${problem}.`));
      const placing = { at: options.text('at'), replace: options.has('replace'), indent, limits, onWarning };
      const textHost = textHostOf(call, content.bytes);
      if (!textHost) assertDomFits(content.bytes);
      const bytes = textHost
        ? storeArchive(textHost, archive, placing)
        : spliceArchive(content.bytes, archive, placing);
      return deliver(call, host, content, bytes as Uint8Array);
    });
  },
};

/** The archive that has the name already; or else the only one, whatever its name. */
function chosenArchive({ options, limits }: Invocation, bytes: Uint8Array): Archive<Element> {
  const open = (name: string | undefined): Archive<Element> => {
    const xml = Buffer.from(xmlIn(bytes, { name, limits }));
    assertDomFits(xml);
    return openInDom(xml, { name, limits });
  };
  try {
    return open(options.text('name'));
  } catch {
    return open(undefined);
  }
}
