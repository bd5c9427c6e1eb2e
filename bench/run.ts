// Runs every `*.bench.ts` file, each in its own process; arguments keep those whose name holds one of them.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const filters = process.argv.slice(2);
const names = readdirSync(new URL('.', import.meta.url))
  .filter((name) => name.endsWith('.bench.ts'))
  .filter((name) => filters.length === 0 || filters.some((filter) => name.includes(filter)));

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}`);
for (const name of names) {
  console.log(`\n## ${name}`);
  const file = fileURLToPath(new URL(name, import.meta.url));
  const flags = ['--expose-gc', '--max-old-space-size=12000', '--import', 'tsx'];
  if (spawnSync(process.execPath, [...flags, file], { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
