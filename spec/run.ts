// Runs every `*.spec.ts` or `*.external.ts` file; further arguments keep those whose path holds one of them.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const [kind, ...filters] = process.argv.slice(2);
const root = fileURLToPath(new URL('.', import.meta.url));
// run-parallel.ts gives each of its processes a share of the files, such as 1/2.
const [share, shares] = (process.env.SHARE ?? '0/1').split('/').map(Number);
const names = readdirSync(root, { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith(`.${kind}.ts`))
  .filter((name) => filters.length === 0 || filters.some((filter) => name.includes(filter)))
  .sort()
  .filter((_, index) => index % shares === share);
if (names.length === 0) throw new Error(`No *.${kind}.ts file matches.`);

// uvu's own protocol for running many files as one: each `test.run()` joins its file's queue.
globalThis.UVU_DEFER = 1;
const { exec } = await import('uvu');
for (const [index, name] of names.entries()) {
  const file = join(root, name);
  globalThis.UVU_INDEX = index;
  globalThis.UVU_QUEUE[index] = [name];
  await import(pathToFileURL(file).href);
  if (globalThis.UVU_QUEUE[index].length < 2) throw new Error(`${name} never calls test.run().`);
  globalThis.UVU_QUEUE[index] = globalThis.UVU_QUEUE[index].map((one) =>
    one === name ? one : strictly(one),
  );
}
await exec(false);

/** Where uvu fails to print a failure, as for some cyclic values, it drops the rest of the file and passes. */
function strictly(runSuite) {
  return async () => {
    const [errors, passed, skipped, total] = await runSuite();
    const isSilent = errors === true && (passed < total || skipped > 0);
    return [
      isSilent ? `  FAIL  test ${passed + 1} of this file failed or was skipped` : errors,
      passed,
      skipped,
      total,
    ];
  };
}
