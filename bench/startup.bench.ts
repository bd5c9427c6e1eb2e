// What the package costs before its first call: the time to import it, and the size of a bundle.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { median, reportRatio } from './measure.js';

// Inside the package's own folder, its name resolves as it does for a user.
const cwd = join(process.env.BENCH_BUILD, '..');

function importTime(name: string): number {
  const script = `const start = performance.now(); await import('${name}'); console.log(performance.now() - start);`;
  return Number(execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd }));
}

const runs = Array.from({ length: 31 }, () => ['domarchive', 'devalue'].map(importTime));
reportRatio(
  'import, in a new process / devalue',
  median(runs.map(([ours]) => ours)),
  median(runs.map(([, theirs]) => theirs)),
  3,
);

for (const contents of [
  "export { parse, Registry, stringify } from 'domarchive'",
  "export * from 'domarchive'",
  "export * from 'domarchive/html'",
  "export * from 'domarchive/png'",
  "export { parse, stringify } from 'devalue'",
]) {
  const options = { bundle: true, minify: true, format: 'esm', write: false, tsconfigRaw: {} } as const;
  const [{ contents: code }] = buildSync({ ...options, stdin: { contents, resolveDir: cwd } }).outputFiles;
  const [minified, gzipped] = [code, gzipSync(code)].map(({ length }) =>
    (length / 1000).toFixed(1).padStart(6),
  );
  console.log(`${contents.padEnd(58)} ${minified} kB minified, ${gzipped} kB gzipped`);
}
