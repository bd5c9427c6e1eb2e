import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Mapping } from '../../../../lib/formats/mapped/index.js';
import { run, temporaryFolder } from '../../../support/external.js';

/** Throws unless xmllint accepts each document against the mapping's schema. */
export function assertValid(mapped: Pick<Mapping<unknown>, 'xsdFiles'>, documents: string[]): void {
  const cwd = temporaryFolder();
  const files = Object.fromEntries(documents.map((text, index) => [`${index}.xml`, text]));
  for (const [name, text] of Object.entries({ ...mapped.xsdFiles(), ...files }))
    writeFileSync(join(cwd, name), text);
  run('xmllint', ['--nonet', '--noout', '--quiet', '--schema', 'schema.xsd', ...Object.keys(files)], { cwd });
}
