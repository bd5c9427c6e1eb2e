import { checkArchive } from '../../edit/check-archive.js';
import type { XmlArchiveError } from '../../errors/error.js';
import { textInPlace } from '../../hosts/recognise-host.js';
import { archivesIn, storedIn, tableOf, textHostOf } from '../archives.js';
import type { Command } from '../command.js';
import { sourceOf, withEachFile } from '../files.js';
import { describe } from '../messages.js';

export const check: Command = {
  operands: 'FILE...',
  summary: 'list each problem as file:line:column: message',
  options: { name: { value: 'NAME', help: 'only the archive of that name (default: all)' } },
  examples: ['check state.xml drawings/*.svg'],

  run(call) {
    const list = (problem: XmlArchiveError): void => {
      if (problem.code === 'FILE_ERROR') call.fail(problem);
      else {
        // A problem of the whole file gets a place too, so that every line has the same form.
        call.terminal.print(`${describe(problem.within({ line: 1 }))}\n`);
        call.fail();
      }
    };
    return withEachFile(
      call,
      ({ bytes }, file) => {
        const host = textHostOf(call, bytes);
        const documents = host ? storedIn(call, host).map(textInPlace) : [bytes];
        for (const archive of documents.flatMap((xml) => archivesIn(call, tableOf(call, xml)))) {
          const problems = checkArchive(archive, call.limits);
          for (const problem of problems) list(problem.within({ source: sourceOf(file) }));
        }
      },
      list,
    );
  },
};
