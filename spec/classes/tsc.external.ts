import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { test } from 'uvu';
import { assertSameBehaviour, importText, TABLE } from '../support/builds.js';
import { run, temporaryFolder } from '../support/external.js';
import { installedPackage } from '../support/package.js';
import { ROOT } from '../support/pages.js';

const TSC = join(ROOT, 'node_modules/.bin/tsc');

for (const target of ['es2017', 'es2022']) {
  test(`classes behave alike when tsc compiles them for ${target}, minified afterwards or not`, async () => {
    const cwd = temporaryFolder();
    writeFileSync(join(cwd, 'table.mts'), TABLE);
    run(TSC, ['--target', target, '--module', 'nodenext', '--types', '', 'table.mts'], { cwd });
    const code = readFileSync(join(cwd, 'table.mjs'), 'utf8');
    const reference = await importText(transformSync(TABLE, { loader: 'ts' }).code);
    for (const build of [code, transformSync(code, { minify: true, format: 'esm' }).code])
      assertSameBehaviour(await importText(build), reference);
  });
}

const PROGRAM = `
import { archivable, type ClassSpec, Registry } from 'domarchive';
import * as module from 'domarchive';

class Page { title = ''; private draft = ''; #cache = 0; get size() { return this.#cache + this.draft.length; } }
class Post extends Page { likes = 0; }
abstract class Box<T> { protected constructor(public content: T) {} }

// An editor offers the string literals of the type that it expects.
type Offered<List> = List extends ReadonlyArray<infer Name> ? (Name extends string ? (string extends Name ? never : Name) : never) : never;
type Same<A, B> = [A, B] extends [B, A] ? true : false;
type Spec = NonNullable<Parameters<typeof Registry.prototype.register<Page>>[1]>;
export const offered: Same<Offered<Spec['fields']>, 'title' | 'size'>
  & Same<Offered<Spec['transient']>, 'title' | 'size'>
  & Same<Offered<Spec['accessors']>, 'title' | 'size'>
  & Same<Offered<Spec['constructorFields']>, 'title' | 'size'> = true;

// Any name compiles, and specs of related classes stay assignable to each other.
const names: string[] = ['draft'];
const general: ClassSpec = { fields: names, transient: ['#cache', Symbol.iterator], fieldAliases: { old: 'new' } };
const ofPost: ClassSpec<Post> = { fields: ['likes', 'other'], create: () => new Post() };
export const wider: [ClassSpec<Page>, ClassSpec] = [ofPost, ofPost];
export const listed: readonly string[] | undefined = ofPost.constructorFields;
export const aliases: Readonly<Record<string, string>> | undefined = ofPost.fieldAliases;
export const registry = new Registry()
  .register(Page, general)
  .register(Page, ofPost)
  .register(Page, { accessors: names, transient: ['draft'] as const })
  .register(Box, { constructorFields: ['content'] })
  .registerAll(module);
export function add<T extends object>(type: new () => T, fields: string[]) {
  return registry.register(type, { fields, transient: ['cache'] });
}
@archivable({ transient: ['anything'] }) export class Note {}
`;

test("editors complete a spec's field names, and any other name still compiles", () => {
  const cwd = installedPackage();
  writeFileSync(join(cwd, 'specs.mts'), PROGRAM);
  const options = ['--strict', '--module', 'nodenext', '--target', 'es2022', '--types', '', '--noEmit'];
  assert.equal(run(TSC, [...options, 'specs.mts'], { cwd }), '');
});

test.run();
