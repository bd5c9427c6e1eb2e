import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run, temporaryFolder } from '../../../support/external.js';

const classes = temporaryFolder();
// Not in a `before` hook, whose failure uvu swallows.
run('javac', ['-d', classes, fileURLToPath(new URL('Judge.java', import.meta.url))]);

/** Runs Judge.java. With a folder of `stubs`, those classes are on its path, and one of them is the owner. */
export function judge(args: string[], stubs?: string): string {
  const path = stubs ? ['-Downer=stubs.Stub', '-cp', classes + delimiter + stubs] : ['-cp', classes];
  return run('java', ['-Djava.awt.headless=true', '-XX:TieredStopAtLevel=1', ...path, 'Judge', ...args]);
}

/** A line for what XMLDecoder makes of each document. It holds EXCEPTION if XMLDecoder reported one. */
export function shown(documents: readonly string[], stubs?: string): string[] {
  const folder = temporaryFolder();
  const files = documents.map((xml, index) => {
    writeFileSync(join(folder, `${index}.xml`), xml);
    return join(folder, `${index}.xml`);
  });
  return judge(['show', ...files], stubs).split('\n', documents.length);
}

/** What XMLDecoder makes of each document, having reported no exception. */
export function decoded(...documents: string[]): string[] {
  const lines = shown(documents);
  for (const [index, line] of lines.entries()) {
    assert.ok(line !== '' && !line.includes('EXCEPTION'), `${line}\n${documents[index]?.slice(0, 3000)}`);
  }
  return lines;
}
