// Serves the editor on this machine: npx tsx docs/examples/diagram-editor/serve.ts [port]
import { fileURLToPath } from 'node:url';
import { context } from 'esbuild';

const folder = fileURLToPath(new URL('.', import.meta.url));
const bundler = await context({
  absWorkingDir: folder,
  entryPoints: ['main.ts'],
  outdir: '.',
  bundle: true,
  format: 'esm',
  minify: true,
  write: false,
});
const { port } = await bundler.serve({
  servedir: '.',
  host: '127.0.0.1',
  port: Number(process.argv[2] ?? 0),
});
console.log(`http://127.0.0.1:${port}/`);
