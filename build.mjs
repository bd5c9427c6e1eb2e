// Builds the package in three forms. `exports` in package.json says who gets which.
//
//   dist/          ES modules, one for each source file, so that a bundler can leave out what an app does not use
//   dist/bundled/  the same code in a few files, which Node loads several times faster
//   dist/cjs/      CommonJS, for tools such as Jest, and the type declarations
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, posix } from 'node:path';
import { build } from 'esbuild';

const require = createRequire(import.meta.url);
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const { paths } = JSON.parse(readFileSync('tsconfig.json', 'utf8')).compilerOptions;
/** The source file of each entry point, by its short name. */
const entryPoints = Object.fromEntries(Object.entries(paths).map(([name, [file]]) => [basename(name), file]));
const common = { platform: 'neutral', target: 'node20.19', logLevel: 'warning' };

function write(file, text, options) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text, options);
}

function buildModules(format, outdir) {
  const sources = readdirSync('lib', { recursive: true }).filter((name) => name.endsWith('.ts'));
  // The command is only ever run, so it needs no CommonJS form.
  const wanted = sources.filter((name) => format === 'esm' || !name.startsWith('cli'));
  return build({
    ...common,
    format,
    outdir,
    outbase: 'lib',
    entryPoints: wanted.map((name) => `lib/${name}`),
  });
}

/** Puts a module of getters in place of each dependency, so that Node loads it when it is first used. */
const lazyDependencies = {
  name: 'lazy-dependencies',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[^.]/ }, ({ path }) => {
      if (path.startsWith('node:')) return { external: true };
      if (path === 'lazy:loader') return { path, namespace: 'loader' };
      return Object.hasOwn(dependencies, path) ? { path, namespace: 'lazy' } : undefined;
    });
    onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => {
      const loaded = require(path);
      const getters = Object.keys(loaded).map((name) => `get ${name}() { return load().${name}; }`);
      const stub =
        typeof loaded === 'function' ? '(...values) => load()(...values)' : `{ ${getters.join()} }`;
      const contents = `let loaded;
        const load = () => (loaded ??= require('lazy:loader').load('${path}'));
        module.exports = ${stub};`;
      return { contents };
    });
    onLoad({ filter: /./, namespace: 'loader' }, () => ({
      contents: `import { createRequire } from 'node:module';
        const loaded = {};
        export const load = (name) => (loaded[name] ??= createRequire(import.meta.url)(name));`,
    }));
  },
};

/** A service that opens its files after giving up root may no longer be allowed to read node_modules. */
const PRELOAD = `import { load } from 'lazy:loader'; ['@xmldom/xmldom', 'js-tokens', 'saxes'].forEach(load);`;

/** Makes every entry point import the whole core. esbuild then keeps the core in one file, and not in a dozen. */
const wholeCore = {
  name: 'whole-core',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^entry:/ }, ({ path }) => ({
      path: path.slice('entry:'.length),
      namespace: 'entry',
    }));
    onLoad({ filter: /./, namespace: 'entry' }, ({ path }) => ({
      contents: `import '${entryPoints.domarchive}'; export * from '${path}'; ${path === entryPoints.node ? PRELOAD : ''}`,
      resolveDir: '.',
    }));
  },
};

async function buildBundled() {
  const entries = Object.entries({ ...entryPoints, cli: './lib/cli/index.ts' });
  const { outputFiles, metafile } = await build({
    ...common,
    format: 'esm',
    outdir: 'dist/bundled',
    entryPoints: entries.map(([out, file]) => ({ in: `entry:${file}`, out })),
    plugins: [wholeCore, lazyDependencies],
    ignoreAnnotations: true,
    bundle: true,
    // Entry points share chunks, so that there is one registry and one error class.
    splitting: true,
    metafile: true,
    write: false,
  });
  const names = readableChunkNames(metafile.outputs);
  const renamed = (text) => text.replace(/chunk-\w{8}\.js/g, (name) => names.get(name) ?? name);
  for (const { path, text } of outputFiles) {
    if (basename(path) === 'cli.js') write(path, `#!/usr/bin/env node\n${renamed(text)}`, { mode: 0o755 });
    else write(renamed(path), renamed(text));
  }
}

/** Stack traces show these names, so each chunk is named after the folder that most of its code is from. */
function readableChunkNames(outputs) {
  const names = new Map();
  for (const [file, { inputs }] of Object.entries(outputs)) {
    if (!basename(file).startsWith('chunk-')) continue;
    const sources = Object.keys(inputs).sort((a, b) => inputs[b].bytesInOutput - inputs[a].bytesInOutput);
    const [, folder = 'support'] = /^lib\/(?:formats\/|hosts\/)?([^/.]+)/.exec(sources[0]) ?? [];
    const stem = sources.includes('lib/errors/error.ts') ? 'core' : folder;
    const count = [...names.values()].filter((name) => name.startsWith(`shared-${stem}`)).length;
    names.set(basename(file), `shared-${stem}${count > 0 ? `-${count + 1}` : ''}.js`);
  }
  return names;
}

/** The ES modules point to the CommonJS declarations. With two sets, a Registry would be two different types. */
function buildDeclarations() {
  const tsc = join(dirname(require.resolve('typescript/package.json')), 'bin/tsc');
  execFileSync(process.execPath, [tsc, '--emitDeclarationOnly', '--outDir', 'dist/cjs'], {
    stdio: 'inherit',
  });
  rmSync('dist/cjs/cli', { recursive: true });
  for (const file of Object.values(entryPoints)) {
    const module = posix.relative('lib', file).replace(/\.ts$/, '');
    const target = posix.relative(posix.dirname(module), `cjs/${module}.js`);
    write(`dist/${module}.d.ts`, `export * from '${target.replace(/^cjs/, './cjs')}';\n`);
  }
}

rmSync('dist', { recursive: true, force: true });
await Promise.all([buildModules('esm', 'dist'), buildModules('cjs', 'dist/cjs'), buildBundled()]);
write('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n');
buildDeclarations();
