// Builds the package, and runs each `*.bench.ts` file against it in a process of its own.
//
//   npm run bench -- peers xpath          only the files whose names hold one of these words
//   npm run bench -- peers --shape=shop   only the shapes whose names hold this word
//   npm run bench -- --build=../old/dist  another build, in place of this checkout's
//   npm run bench -- peers --against=../old/dist   another build, as one more contender
import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const here = (name: string): string => fileURLToPath(new URL(name, import.meta.url));
const { values: options, positionals: words } = parseArgs({
  allowPositionals: true,
  options: { build: { type: 'string' }, against: { type: 'string' }, shape: { type: 'string' } },
});
const names = readdirSync(here('.'))
  .filter((name) => name.endsWith('.bench.ts'))
  .filter((name) => words.length === 0 || words.some((word) => name.includes(word)));

if (!options.build) execFileSync(process.execPath, ['build.mjs'], { cwd: here('..'), stdio: 'inherit' });
const env = {
  ...process.env,
  BENCH_BUILD: resolve(options.build ?? here('../dist')),
  BENCH_AGAINST: options.against && resolve(options.against),
  BENCH_SHAPE: options.shape,
};
const flags = [
  '--expose-gc',
  '--max-old-space-size=12000',
  '--import',
  'tsx',
  '--import',
  here('use-build.mjs'),
];

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}`);
for (const name of names) {
  console.log(`\n## ${name}`);
  const { status } = spawnSync(process.execPath, [...flags, here(name)], { env, stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
