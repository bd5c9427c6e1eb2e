import { badStructure, quote, XmlArchiveError } from '../../../errors/error.js';

export function missingAttribute(tag: string, name: string): XmlArchiveError {
  return badStructure(`<${tag}> has no \`${name}\``, 'Add the attribute.');
}

export function strayText(tag: string, text: string): XmlArchiveError {
  return badStructure(
    `<${tag}> holds the stray text ${quote(text.trim())}`,
    'Remove it, or put it in a <string>.',
  );
}

export function unsupported(problem: string, remedy: string): XmlArchiveError {
  return new XmlArchiveError('UNSUPPORTED_VALUE', problem, { remedy });
}

export function unclosableCycle(problem: string, remedy: string): XmlArchiveError {
  return new XmlArchiveError('UNCLOSABLE_CYCLE', problem, { remedy });
}

/** A name is noted for each object that has it, so a huge one would cost far more memory than its file. */
const MAX_NAME_LENGTH = 1024;

export function assertName(name: string): void {
  if (name.length <= MAX_NAME_LENGTH) return;
  throw badStructure(`the name ${quote(name)} is over ${MAX_NAME_LENGTH} characters long`, 'Correct it.');
}
