import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** The figures that `contender.ts` prints for these arguments; `undefined` if the contender fails. */
export function compete(args: string[], build = process.env.BENCH_BUILD) {
  const contender = fileURLToPath(new URL('contender.ts', import.meta.url));
  const { status, stdout, stderr } = spawnSync(process.execPath, [...process.execArgv, contender, ...args], {
    encoding: 'utf8',
    env: { ...process.env, BENCH_BUILD: build },
  });
  if (status === 0) return JSON.parse(stdout);
  console.log(`${args[0]} fails on ${args[1]}: ${/^\w*Error.*/m.exec(stderr)?.[0] ?? stderr}`);
}

export const both = ({ write, read }): number => write + read;
