import { transformSync } from 'esbuild';
import { test } from 'uvu';
import { assertSameBehaviour, importText, TABLE } from '../../support/builds.js';

const compiled = (options) =>
  importText(transformSync(TABLE, { loader: 'ts', format: 'esm', ...options }).code);

for (const target of ['es2017', 'es2022']) {
  for (const minify of [false, true]) {
    test(`classes behave alike when esbuild compiles them for ${target}${minify ? ', minified' : ''}`, async () => {
      assertSameBehaviour(await compiled({ target, minify }), await compiled({ target: 'esnext' }));
    });
  }
}

test.run();
