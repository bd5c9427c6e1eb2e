import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run, temporaryFolder } from '../../support/external.js';

const CLASSPATH = process.env.UIMA_CLASSPATH ?? '/usr/share/java/uimaj-core.jar';
const SOURCE = fileURLToPath(new URL('Judge.java', import.meta.url));

let folder: string | undefined;
let count = 0;

/** The path of a new temporary file. */
export function fileOf(content = ''): string {
  folder ??= temporaryFolder();
  const path = join(folder, `${++count}.xml`);
  writeFileSync(path, content);
  return path;
}

/** UIMA's answer to each command of Judge.java. They go together, since a JVM is slow to start. */
export function askUima(commands: ReadonlyArray<readonly string[]>): string[] {
  const input = commands.map((words) => words.join('\t')).join('\n');
  const answers = run('java', ['-cp', CLASSPATH, SOURCE], { input }).split('\0').slice(0, -1);
  if (answers.length !== commands.length) throw new Error(`UIMA gave ${answers.length} answers.`);
  const refused = answers.findIndex((answer) => answer.startsWith('REFUSED'));
  if (refused >= 0) throw new Error(`${commands[refused]?.join(' ')}: ${answers[refused]}`);
  return answers;
}
