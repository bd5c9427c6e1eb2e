// A module hook that gives the benchmarks the built package where they import one of lib's entry points.
// Users run the build, and tsx compiles the source differently: it wraps each closure to keep its name.
import { readFileSync } from 'node:fs';
import { register } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) register(import.meta.url);

const lib = new URL('../lib/', import.meta.url).href;
const build = process.env.BENCH_BUILD;
const exportsIn = (manifest) => JSON.parse(readFileSync(manifest, 'utf8')).exports;
const ours = exportsIn(new URL('../package.json', import.meta.url));
// Another release may keep an entry point in another folder.
const theirs = exportsIn(join(build, '../package.json'));

const builtFiles = new Map();
for (const [name, { default: file }] of Object.entries(ours)) {
  if (typeof file !== 'string' || !theirs[name]) continue;
  builtFiles.set(
    file.replace('./dist/', lib),
    pathToFileURL(join(build, '..', theirs[name].node?.import ?? theirs[name].default)).href,
  );
}

export function resolve(specifier, context, next) {
  const isFromOutside = specifier.startsWith('.') && !context.parentURL.startsWith(lib);
  const built = isFromOutside ? builtFiles.get(new URL(specifier, context.parentURL).href) : undefined;
  return next(built ?? specifier, context);
}
