import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';

const { exports, bin = {} } = JSON.parse(readFileSync('package.json', 'utf8'));
const outputs = [...Object.values(exports).flatMap((entry) => entry.default ?? []), ...Object.values(bin)];
const entryPoints = outputs.map((file) => file.replace('dist/', 'lib/').replace(/\.js$/, '.ts'));

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints,
  outbase: 'lib',
  outdir: 'dist',
  chunkNames: 'chunks/[hash]',
  bundle: true,
  // Entry points share chunks, so that there is one registry and one error class.
  splitting: true,
  format: 'esm',
  platform: 'neutral',
  packages: 'external',
  target: 'node20.19',
  logLevel: 'warning',
});

const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));
execFileSync(process.execPath, [join(typescript, 'bin/tsc'), '--emitDeclarationOnly'], { stdio: 'inherit' });
