import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { test } from 'uvu';
import { openPreferences, type PreferenceNode } from '../../../lib/node/index.js';
import { corpusFiles, corpusPath, run, temporaryFolder } from '../../support/external.js';
import { contentsOf, program, scratch } from '../support.js';

const copyOf = (file: string): string => scratch(basename(file), readFileSync(file));
const count = (file: string, xpath: string): number =>
  Number(run('xmllint', ['--nonet', '--xpath', `count(${xpath})`, file]));
const nodesOf = (node: PreferenceNode): PreferenceNode[] => [
  node,
  ...node.children().flatMap((name) => nodesOf(node.node(name))),
];

test('every real file opens, takes a change, saves and opens again with nothing else changed', async () => {
  for (const original of corpusFiles('prefs')) {
    const path = copyOf(original);
    const prefs = await openPreferences(path);
    const before = contentsOf(prefs);
    assert.equal(prefs.format, basename(path).split('-')[0]);
    assert.equal(Object.keys(before).length, count(path, '//map/*'), path);
    prefs.node('added').put('key', 'é <&>');
    await prefs.save();

    assert.deepEqual(contentsOf(await openPreferences(path)), { ...before, 'added/key': 'é <&>' });
    const rest = readFileSync(path, 'latin1').replace(/\s*<node name="added">.*?<\/node>/s, '');
    assert.equal(rest, readFileSync(original, 'latin1'));
  }
});

test('every value of every real file can be written again, as the same kind of element', async () => {
  for (const original of corpusFiles('prefs')) {
    const path = copyOf(original);
    const prefs = await openPreferences(path);
    const change = (value: unknown): unknown => {
      if (typeof value !== 'object') return typeof value === 'number' ? value + 1 : `${value}1`;
      for (const bean of [value].flat() as Array<Record<string, unknown>>) {
        const key = Object.keys(bean).find((name) => !name.startsWith('$')) as string;
        bean[key] = change(bean[key]);
      }
      return value;
    };
    for (const node of nodesOf(prefs)) for (const key of node.keys()) node.put(key, change(node.get(key)));
    await prefs.save();
    assert.deepEqual(contentsOf(await openPreferences(path)), contentsOf(prefs));
    for (const tag of ['entry', 'bean', 'beanCollection', 'beanObject', 'int', 'node'])
      assert.equal(count(path, `//${tag}`), count(original, `//${tag}`), `${tag} in ${path}`);
  }
});

test('real files hold the values that they show', async () => {
  const jaer = await openPreferences(corpusPath('prefs', 'jdk-jaer-DVS128Fast.xml'));
  assert.equal(jaer.node('jaer/chips/DVS128').get('Masterbias.rx', 0), 8200);
  const viewer = await openPreferences(corpusPath('prefs', 'xmlstore-rlauxe-RlauxeViewerDefaults.xml'));
  const { $class, x, height } = viewer.get<Record<string, unknown>>('InfoBounds', {});
  assert.deepEqual([viewer.get('FontSize'), $class, x, height], [20, 'java.awt.Rectangle', 153, 1331]);
});

test("the JDK imports ours, changed or new, and we read the JDK's export of it", async () => {
  const paths = corpusFiles('prefs')
    .filter((file) => basename(file).startsWith('jdk'))
    .map(copyOf);
  paths.push(scratch('new.xml'));
  const scalars = { int: -7, double: 1e21, long: 2n ** 62n, boolean: true, bytes: new Uint8Array([1, 2]) };
  const texts = {
    text: 'é\t"<&>\r\n',
    ['k'.repeat(80)]: 'v'.repeat(8192),
    graph: new Map([['a', [new Date(0)]]]),
  };
  const expected = {};
  for (const path of paths) {
    const prefs = await openPreferences(path, { format: 'jdk' });
    for (const [key, value] of Object.entries(texts)) prefs.node(basename(path)).put(key, value);
    Object.assign(expected, contentsOf(prefs));
    for (const [key, value] of Object.entries(scalars)) prefs.node('ours').put(key, value);
    await prefs.save();
  }
  const judge = fileURLToPath(new URL('ImportPreferences.java', import.meta.url));
  const exported = run('java', [`-Djava.util.prefs.userRoot=${temporaryFolder()}`, judge, ...paths]);
  const again = await openPreferences(scratch('exported.xml', exported));
  assert.equal(again.node('ours').get('seen'), '-7 1.0E21 4611686018427387904 true 2');
  again.node('ours').removeNode();
  assert.deepEqual(contentsOf(again), expected);
});

test('after seeded edits to real exports, the JDK sees just those edits', async () => {
  const values = [undefined, '', ' é\t"<&>\r\n😀 ', 'v'.repeat(8192), -7, 0.5, true, 2n ** 62n];
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(),
    fc.constantFrom('', '', 'new', 'é/<&>'),
    fc.constantFrom(...values),
  );
  const originals = corpusFiles('prefs').filter((file) => basename(file).startsWith('jdk'));
  const scripts = fc.sample(fc.noBias(fc.array(edit, { minLength: 1 })), {
    seed: 15,
    numRuns: 10 * originals.length,
  });
  const paths: string[] = [];
  const edits: Array<Record<string, unknown>> = [];
  for (const [index, script] of scripts.entries()) {
    const path = copyOf(originals[index % originals.length] as string);
    const prefs = await openPreferences(path);
    const made: Record<string, unknown> = {};
    for (const [nodeIndex, keyIndex, below, value] of script) {
      const nodes = nodesOf(prefs);
      const node = (nodes[nodeIndex % nodes.length] as PreferenceNode).node(below);
      const keys = [...node.keys(), 'fresh <é>'];
      const key = keys[keyIndex % keys.length] as string;
      if (value === undefined) node.remove(key);
      else node.put(key, value);
      made[`${node.path}\0${key}`] = value === undefined ? undefined : `${value}`;
    }
    await prefs.save();
    paths.push(path);
    edits.push(made);
  }

  const judge = fileURLToPath(new URL('ListPreferences.java', import.meta.url));
  const lists = run('java', [
    `-Djava.util.prefs.userRoot=${temporaryFolder()}`,
    judge,
    ...originals,
    ...paths,
  ])
    .trimEnd()
    .split('\n');
  const decode = (word: string): string => decodeURIComponent(word.replaceAll('+', ' '));
  const tables = lists.map((line) =>
    Object.fromEntries(
      line
        .split(' ')
        .slice(1)
        .map((pair) => pair.split('=').map(decode)),
    ),
  );
  for (const [index, made] of edits.entries()) {
    const expected = Object.entries({ ...tables[index % originals.length], ...made }).filter(
      ([, text]) => text !== undefined,
    );
    assert.deepEqual(tables[originals.length + index], Object.fromEntries(expected));
  }
});

const writer = () =>
  program(`
    import { openPreferences } from 'domarchive/node';
    const [path, name, rounds] = process.argv.slice(2);
    openPreferences(path).then(async (prefs) => {
      for (let round = 0; round < rounds; round++) {
        prefs.node('shared').put(name + round, round);
        await prefs.save();
        console.log(round);
      }
    });`);

test('processes that save different keys at the same time all keep their changes', async () => {
  const [path, script, names] = [scratch('prefs.xml'), writer(), ['a', 'b', 'c', 'd']];
  await Promise.all(names.map((name) => promisify(execFile)(process.execPath, [script, path, name, '50'])));
  const expected = names.flatMap((name) =>
    Array.from({ length: 50 }, (_, round) => [`shared/${name}${round}`, round]),
  );
  assert.deepEqual(contentsOf(await openPreferences(path)), Object.fromEntries(expected));
  assert.deepEqual(readdirSync(dirname(path)), ['prefs.xml']);
});

test('two users of one group share the lock, whatever their umask, and one breaks what the other left', async () => {
  assert.equal(process.getuid?.(), 0, 'Only root can run programs as other users.');
  const script = readFileSync(
    program(`
      import { openPreferences } from 'domarchive/node';
      const user = process.env.AS_USER;
      process.umask(0o077);
      process.setgroups([4000]);
      process.setgid(Number(user));
      process.setuid(Number(user));
      openPreferences('prefs.xml').then(async (prefs) => {
        for (let round = 0; round <= 40; round++) {
          prefs.put(user, round);
          await prefs.save();
        }
      });`),
  );
  // With the set-group-ID bit, and without.
  for (const mode of [0o2770, 0o770]) {
    const path = scratch('prefs.xml');
    await (await openPreferences(path, { mode: 0o660 })).save();
    for (const each of [path, dirname(path)]) chownSync(each, 0, 4000);
    chmodSync(dirname(path), mode);
    // As if its maker had been killed before it could share it.
    mkdirSync(join(dirname(path), '.prefs.xml.saving'), 0o700);
    const exits = ['4001', '4002'].map((AS_USER) => {
      const child = spawn(process.execPath, {
        cwd: dirname(path),
        env: { AS_USER },
        stdio: ['pipe', 'inherit', 'inherit'],
      });
      child.stdin.end(script);
      return once(child, 'close');
    });
    assert.deepEqual(await Promise.all(exits), Array(2).fill([0, null]));
    assert.deepEqual(contentsOf(await openPreferences(path)), { 4001: 40, 4002: 40 });
    assert.deepEqual(readdirSync(dirname(path)), ['prefs.xml']);
  }
});

test("a watching process hears of another's save, and ends once it stops watching", async () => {
  const path = scratch('prefs.xml');
  const watcher = program(`
    import { openPreferences } from 'domarchive/node';
    openPreferences(process.argv[2]).then((prefs) => {
      const stop = prefs.watch();
      prefs.onChange(({ node, key }) => (console.log(node.path, key), stop()));
      console.log('ready');
    });`);
  const child = spawn(process.execPath, [watcher, path], { timeout: 60_000 });
  let printed = '';
  child.stdout.on('data', (chunk) => (printed += chunk));
  const closed = once(child, 'close');
  await once(child.stdout, 'data');
  await promisify(execFile)(process.execPath, [writer(), path, 'other', '1']);
  assert.deepEqual([await closed, printed], [[0, null], 'ready\nshared other0\n']);
});

test('the lock of a killed process does not stop the next', async () => {
  const [path, script] = [scratch('prefs.xml'), writer()];
  for (let isLocked = false; !isLocked; isLocked = readdirSync(dirname(path)).includes('.prefs.xml.saving')) {
    const child = spawn(process.execPath, [script, path, 'killed', 'Infinity']);
    await once(child.stdout, 'data');
    await setTimeout(5);
    child.kill('SIGKILL');
    await once(child, 'close');
  }
  run(process.execPath, [script, path, 'next', '1']);
  assert.equal((await openPreferences(path)).node('shared').get('next0'), 0);
  assert.deepEqual(readdirSync(dirname(path)), ['prefs.xml']);
});

test.run();
