// Shares the `*.spec.ts` files out among a few runs of run.ts, and adds up their results.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';

const runner = fileURLToPath(new URL('run.ts', import.meta.url));
const filters = process.argv.slice(2);
// A filter may match fewer files than there are shares.
const count = filters.length > 0 ? 1 : Math.min(availableParallelism(), 4);

async function runShare(index: number) {
  const env = { ...process.env, SHARE: `${index}/${count}` };
  const child = spawn(process.execPath, [...process.execArgv, runner, 'spec', ...filters], { env });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => {
      output += text;
    });
  }
  const [status] = await once(child, 'close');
  const plain = stripVTControlCharacters(output);
  const [total, passed] = ['Total', 'Passed'].map((word) =>
    Number(new RegExp(`^  ${word}: +(\\d+)`, 'm').exec(plain)?.[1] ?? 0),
  );
  process.stdout.write(plain.replace(/^ {2}(Total|Passed|Skipped|Duration): .*\n/gm, ''));
  return { total, passed, isGood: status === 0 && total > 0 };
}

const results = await Promise.all(Array.from({ length: count }, (_, index) => runShare(index)));
const sum = (key: string): number => results.reduce((all, result) => all + result[key], 0);
console.log(`  Total:     ${sum('total')}\n  Passed:    ${sum('passed')}`);
process.exitCode = results.every(({ isGood }) => isGood) ? 0 : 1;
