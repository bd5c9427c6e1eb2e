import assert from 'node:assert/strict';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { test } from 'uvu';
import { Registry, type XmlArchiveError } from '../../../lib/index.js';
import {
  load,
  openPreferences,
  type PreferenceNode,
  type PreferencesOptions,
} from '../../../lib/node/index.js';
import { fails } from '../../support/failure.js';
import { Counter, contentsOf, FORMATS, rejects, scratch, spying } from '../support.js';

class Box {
  width = 0;
  self: Box = this;
}
const registry = new Registry().register(Box);
const text = (path: string): string => readFileSync(path, 'utf8');

async function saved(values: Record<string, unknown>, options?: PreferencesOptions): Promise<string> {
  const prefs = scratch('prefs.xml');
  const store = await openPreferences(prefs, options);
  for (const [path, value] of Object.entries(values)) put(store, path, value);
  await store.save();
  return prefs;
}

function put(root: PreferenceNode, path: string, value: unknown): void {
  const slash = path.lastIndexOf('/') + 1;
  root.node(path.slice(0, slash)).put(path.slice(slash), value);
}

const reopened = async (path: string, options?: PreferencesOptions) =>
  contentsOf(await openPreferences(path, options));

test('a missing file starts empty, and is made with its folders at the first save', async () => {
  const path = scratch('config/app/prefs.xml');
  const prefs = await openPreferences(path);
  assert.deepEqual([prefs.node('ui').get('zoom', 1), prefs.keys(), prefs.children()], [1, [], []]);
  assert.ok(!existsSync(dirname(path)));
  prefs.put('theme', 'dark');
  prefs.node('ui/window').put('width', 800);
  prefs.node('ui').put('recent', ['a\n  ']);
  await prefs.save();
  assert.equal(
    text(path),
    `<?xml version="1.0" encoding="UTF-8"?>
<preferences domarchive="1">
  <root>
    <map>
      <entry key="theme" value="dark"/>
    </map>
    <node name="ui">
      <map>
        <entry key="recent">
          <archive objectArchive="true" format="1" name="ui/recent">
            <suids/>
            <array objectID="1" length="1">
              <string>a\n  </string>
            </array>
          </archive>
        </entry>
      </map>
      <node name="window">
        <map>
          <entry key="width" type="number" value="800"/>
        </map>
      </node>
    </node>
  </root>
</preferences>
`,
  );
  assert.deepEqual(await load(path, { name: 'ui/recent' }), ['a\n  ']);
  assert.deepEqual(readdirSync(dirname(path)), ['prefs.xml']);
});

test('any archivable value comes back, in every format, and opening it changes nothing', async () => {
  const values = [
    ...['', ' ', '007', 'true', 'a\r\n\t"<&', '\0\uD800', '<archive objectArchive="true"', '--> é😀'],
    ...[0, -0, 1.5, 1e21, Number.NaN, -Infinity, 10n ** 30n, true, null, undefined, Symbol.for('s')],
    ...[new Date(5), new Uint8Array([1, 2]), Buffer.from('hi'), new Uint8Array(8).subarray(2), /a/g],
    ...[[], [1, ['\n', 'x\n</archive>']], { a: { b: 1 } }, new Map([[1, new Set([2])]]), new Box()],
  ];
  const expected = Object.fromEntries(values.map((value, at) => [`a/b/k${at}`, value]));
  for (const format of FORMATS) {
    const path = await saved(expected, { registry, format, onWarning() {} });
    const before = text(path);
    const prefs = await openPreferences(path, { registry });
    assert.equal(prefs.format, format);
    assert.deepEqual(contentsOf(prefs), expected);
    await prefs.save();
    assert.equal(text(path), before);
    assert.equal(prefs.node('a/b').get(`k${values.indexOf(undefined)}`, 'fallback'), undefined);
  }
});

test('any text can be a key or a name', async () => {
  const names = ['__proto__', 'a b', '"<&>', '\0\\', '\t\r\n', ' ', '..'];
  const values = Object.fromEntries(names.map((name) => [`${name}/${name}`, [name]]));
  assert.deepEqual(await reopened(await saved(values)), values);
  const prefs = await openPreferences(scratch('prefs.xml'));
  prefs.put('a/b', 1);
  assert.deepEqual([prefs.keys(), prefs.children()], [['a/b'], []]);
});

test('paths lead to the same nodes however they are spelled', async () => {
  const prefs = await openPreferences(scratch('prefs.xml'));
  const window = prefs.node('ui/window');
  for (const same of [prefs.node('ui').node('window/'), window.node('/ui//window'), window.node('')])
    assert.ok(same === window);
  assert.ok(window.node('/') === prefs);
  assert.deepEqual([window.name, window.path, prefs.path], ['window', 'ui/window', '']);
  fails(() => prefs.node('a/'.repeat(200)), 'LIMIT_EXCEEDED');
  fails(() => prefs.put(1 as never, 1), 'BAD_ARGUMENT');
  await rejects(openPreferences(scratch('x'), { format: 'ini' as never }), 'BAD_ARGUMENT', /format/);
  await rejects(openPreferences(scratch('x'), { defaults: { a: 1 } as never }), 'BAD_ARGUMENT', /defaults/);
});

test('defaults lie beneath, the later over the earlier, and only differences are saved', async () => {
  const shipped = await saved({ 'ui/zoom': 1, 'ui/font': 'serif', 'ui/tools': ['pen'], 'net/port': 80 });
  const site = await saved({ 'net/port': 8080 });
  const options = { defaults: [shipped, scratch('absent.xml'), site] };
  const before = text(shipped);
  const path = scratch('prefs.xml');
  const prefs = await openPreferences(path, options);
  assert.deepEqual([prefs.children(), prefs.node('net').get('port')], [['ui', 'net'], 8080]);
  const ui = prefs.node('ui');
  ui.put('zoom', 2);
  ui.put('font', 'serif');
  ui.put('tools', ['pen']);
  await prefs.save();
  assert.deepEqual(await reopened(path), { 'ui/zoom': 2 });

  ui.put('zoom', 1);
  await prefs.save();
  assert.doesNotMatch(text(path), /ui|zoom/);
  assert.equal(text(shipped), before);
});

test('an object changed in place is saved as it now is, and remove brings back an unspoilt default', async () => {
  const defaults = await saved({ tools: ['pen'] });
  const path = await saved({ box: new Box() }, { registry });
  const prefs = await openPreferences(path, { defaults, registry });
  const [box, tools, mine] = [prefs.get('box', new Box()), prefs.get<string[]>('tools', []), { n: 0 }];
  prefs.put('mine', mine);
  for (const round of [1, 2]) {
    box.width = mine.n = round;
    tools[1] = `brush ${round}`;
    await prefs.save();
    assert.deepEqual(await reopened(path, { registry }), { box, tools, mine });
  }
  prefs.remove('tools');
  assert.deepEqual(prefs.get('tools'), ['pen']);
  await prefs.save();
  assert.deepEqual((await openPreferences(path)).keys(), ['box', 'mine']);
});

test('each save has the state at its call', async () => {
  const path = await saved({ n: 1 });
  const prefs = await openPreferences(path);
  const list = [1];
  prefs.put('list', list);
  prefs.put('n', 2);
  const first = prefs.save().then(() => text(path));
  prefs.put('n', 1);
  const second = prefs.save();
  list.push(2);
  assert.match(await first, /value="2"/);
  await second;
  assert.deepEqual(await reopened(path), { n: 1, list: [1] });
});

test('removeNode takes the nodes out, but not what another store has put there since', async () => {
  for (const format of FORMATS) {
    const path = await saved({ 'a/b/x': 1, 'a/c/y': 2, 'd/z': 3 }, { format });
    const [ours, theirs] = [await openPreferences(path), await openPreferences(path)];
    ours.node('a').removeNode();
    ours.node('d').removeNode();
    assert.deepEqual(ours.children(), []);
    theirs.node('a/c').put('new', 4);
    await theirs.save();
    await ours.save();
    assert.deepEqual(contentsOf(ours), { 'a/c/new': 4 });
    assert.deepEqual(text(path).match(/name="\w"/g), ['name="a"', 'name="c"']);
  }
});

test("listeners hear of changes at and below their node, also other stores', until they stop", async () => {
  const path = scratch('prefs.xml');
  const prefs = await openPreferences(path, { defaults: await saved({ 'ui/window/width': 640 }) });
  const heard: unknown[] = [];
  const stop = prefs.node('ui').onChange(({ node, key, value }) => heard.push([node.path, key, value]));
  const window = prefs.node('ui/window');
  window.put('width', 800);
  window.put('width', 800);
  prefs.put('elsewhere', 1);
  window.remove('width');
  window.remove('width');
  const other = await openPreferences(path);
  other.node('ui').put('zoom', 2);
  await other.save();
  await prefs.save();
  stop();
  window.put('width', 1);
  assert.deepEqual(heard, [
    ['ui/window', 'width', 800],
    ['ui/window', 'width', 640],
    ['ui', 'zoom', 2],
  ]);
});

test('a listener that throws stops neither the change nor the other listeners', async () => {
  const prefs = await openPreferences(scratch('prefs.xml'));
  const heard: string[] = [];
  prefs.onChange(() => assert.fail('oops'));
  prefs.onChange(({ key }) => heard.push(key));
  assert.throws(() => prefs.put('a', 1), /oops/);
  assert.deepEqual([heard, prefs.get('a')], [['a'], 1]);
});

test('a damaged file is an error when opened and when saved, and is never overwritten', async () => {
  const path = await saved({ n: 1, list: [7] });
  const whole = text(path);
  const prefs = await openPreferences(path);
  prefs.put('mine', true);
  const damages = [
    ['', 'MALFORMED_XML'],
    [whole.slice(0, -30), 'MALFORMED_XML'],
    ['<archive objectArchive="true"/>', 'WRONG_FORMAT'],
    ['<preferences/>', 'BAD_STRUCTURE'],
    [whole.replace('key="n"', ''), 'BAD_STRUCTURE'],
    [whole.replace('value="1"', 'value="1,5"'), 'BAD_LITERAL'],
    [whole.replace('>7<', '>x<'), 'BAD_LITERAL'],
    [whole.replace('domarchive="1"', 'domarchive="2"'), 'NEWER_FORMAT'],
  ] as const;
  for (const [damaged, code] of damages) {
    writeFileSync(path, damaged);
    await rejects(openPreferences(path), code, /prefs\.xml, line \d/);
    await rejects(openPreferences(scratch('other.xml'), { defaults: path }), code, /prefs\.xml/);
    await rejects(prefs.save(), code, /prefs\.xml/);
    assert.equal(text(path), damaged);
  }
  writeFileSync(path, whole);
  await prefs.save();
  assert.deepEqual(await reopened(path), { n: 1, list: [7], mine: true });
  assert.deepEqual(readdirSync(dirname(path)), ['prefs.xml']);
});

test('a value that cannot be written fails the save with its key, and loses no other change', async () => {
  const path = await saved({});
  const prefs = await openPreferences(path);
  prefs.put('good', 1);
  prefs.node('ui').put('bad', { lock: new WeakMap() });
  const error = await rejects(prefs.save(), 'UNSUPPORTED_VALUE', /prefs\.xml/);
  assert.equal(error.path, 'ui/bad.lock');
  assert.deepEqual(await reopened(path), {});
  prefs.node('ui').remove('bad');
  await prefs.save();
  assert.deepEqual(await reopened(path), { good: 1 });
});

test('a value of an unknown class fails only when it is asked for, and stays in the file', async () => {
  const path = await saved({ box: new Box() }, { registry });
  const prefs = await openPreferences(path);
  assert.equal(fails(() => prefs.get('box'), 'UNKNOWN_CLASS', /prefs\.xml, line \d/).path, 'box');
  prefs.put('n', 1);
  await prefs.save();
  assert.deepEqual(await reopened(path, { registry }), { box: new Box(), n: 1 });
});

test('an external is saved by its name, in every format', async () => {
  for (const format of FORMATS) {
    const path = await saved({ token: 'secret' }, { format, externals: { token: 'secret' } });
    assert.doesNotMatch(text(path), /secret/);
    assert.deepEqual(await reopened(path, { externals: { token: 'new' } }), { token: 'new' });
  }
});

test("reading a value, or putting it back, does not undo another store's change", async () => {
  const path = await saved({ list: [1], n: 1 });
  const [ours, theirs] = [await openPreferences(path), await openPreferences(path)];
  const list = ours.get<number[]>('list', []);
  ours.put('n', 1);
  theirs.put('list', [2]);
  theirs.put('n', 2);
  await Promise.all([theirs.save(), ours.save(), ours.save()]);
  assert.deepEqual(await reopened(path), { list: [2], n: 2 });
  list.push(3);
  await ours.save();
  assert.deepEqual(await reopened(path), { list: [1, 3], n: 2 });
});

test('a file that has vanished is made again; one in another format is left alone', async () => {
  const path = await saved({ n: 1 });
  const prefs = await openPreferences(path);
  rmSync(path);
  await prefs.save();
  assert.deepEqual(await reopened(path), { n: 1 });
  writeFileSync(path, text(await saved({}, { format: 'jdk' })));
  await rejects(prefs.save(), 'WRONG_FORMAT');
});

test('an object under two keys is warned of at each save, and either remedy ends that', async () => {
  const [path, heard] = [scratch('prefs.xml'), [] as XmlArchiveError[]];
  const [shared, live, constant] = [{ n: 1 }, {}, {}];
  const options = { externals: { live }, registry: new Registry().constant('c', constant) };
  const prefs = await openPreferences(path, { ...options, onWarning: (warning) => heard.push(warning) });
  prefs.put('a', [shared, shared, live, constant]);
  prefs.node('ui').put('b', { deep: new Map([[shared, live]]), constant });
  await prefs.save();
  await prefs.save();
  assert.deepEqual(
    heard.map(({ code, path, source }) => [code, path, source]),
    Array(2).fill(['STATE_LOSS', 'ui/b', path]),
  );
  assert.match(`${heard[0]?.message}`, /the key a, which will come back as two/);

  const strict = await openPreferences(scratch('prefs.xml'), { verify: true });
  for (const key of ['a', 'b']) strict.put(key, shared);
  await rejects(strict.save(), 'STATE_LOSS', /the key a/);
  strict.put('b', { ...shared });
  await strict.save();
  prefs.node('ui').put('b', { live, constant });
  await prefs.save();
  assert.equal(heard.length, 2);
  const [one, two] = (await openPreferences(path, options)).get<unknown[]>('a', []);
  assert.equal(one, two);
});

test("a class's warnings have the key's path, in saving and in reading, and may stop a save", async () => {
  class Volume {
    #level = 0;
    static limit = 99;
    constructor() {
      Object.defineProperty(this, 'cache', { value: [] });
    }
    get level() {
      return this.#level;
    }
    set level(level: number) {
      this.#level = Math.min(level, Volume.limit);
    }
  }
  const [path, heard] = [scratch('prefs.xml'), [] as unknown[]];
  const registry = new Registry().register(Volume, { accessors: ['level'] });
  const open = (onWarning: (warning: XmlArchiveError) => unknown) =>
    openPreferences(path, { registry, onWarning });
  const listen = ({ path }: XmlArchiveError) => heard.push(path);
  const [stopped, prefs] = [await open(assert.fail), await open(listen)];
  for (const store of [stopped, prefs])
    store.node('ui').put('audio', [Object.assign(new Volume(), { level: 11 })]);
  assert.equal((await rejects(stopped.save(), 'STATE_LOSS', /cache/)).path, 'ui/audio[0]');
  assert.ok(!existsSync(path));
  await prefs.save();
  Volume.limit = 10;
  (await open(listen)).node('ui').get('audio');
  assert.deepEqual(heard, ['ui/audio[0]', 'ui/audio[0].level']);
});

test('verify finds a lost #private field, and nothing is saved', async () => {
  for (const format of FORMATS) {
    const path = scratch('prefs.xml');
    const prefs = await openPreferences(path, {
      format,
      registry: new Registry().register(Counter),
      verify: true,
    });
    prefs.node('ui').put('clicks', new Counter());
    await prefs.save();
    const before = text(path);
    prefs.node('ui').get<Counter>('clicks')?.bump();
    prefs.put('other', 1);
    assert.match(`${(await rejects(prefs.save(), 'STATE_LOSS', /#count/)).path}`, /^ui\/clicks/);
    assert.equal(text(path), before);
  }
});

test('a new file gets its mode, and each new folder is synced into its parent', async () => {
  const [path, calls] = [scratch('a/b/prefs.xml'), [] as string[]];
  const prefs = await openPreferences(path, { mode: 0o660 });
  prefs.put('n', 1);
  await spying(
    (call) => calls.push(call),
    () => prefs.save(),
  );
  assert.deepEqual(calls, ['sync', 'sync', 'writeFile', 'sync', 'rename', 'sync']);
  assert.equal(statSync(path).mode & 0o777, 0o660);
});

test('.gz is compressed', async () => {
  const path = scratch('prefs.xml.gz');
  for (const key of ['a', 'b']) {
    const prefs = await openPreferences(path);
    prefs.put(key, 1);
    await prefs.save();
  }
  assert.match(gunzipSync(readFileSync(path)).toString(), /key="a".*key="b"/s);
});

test("a save is stopped neither by the longest name, nor by the application's own lock file", async () => {
  const locked = scratch('prefs.xml');
  writeFileSync(`${locked}.lock`, '');
  for (const path of [locked, scratch('x'.repeat(255))]) {
    const prefs = await openPreferences(path);
    prefs.put('a', 1);
    await prefs.save();
    assert.equal((await openPreferences(path)).get('a'), 1);
  }
});

test('an old lock from another machine is broken', async () => {
  const path = scratch('prefs.xml');
  const claim = join(dirname(path), '.prefs.xml.saving', '00000000-1-00000000');
  mkdirSync(dirname(claim));
  writeFileSync(claim, '');
  utimesSync(claim, 0, 0);
  await (await openPreferences(path)).save();
  assert.deepEqual(readdirSync(dirname(path)), ['prefs.xml']);
});

test('two stores that change their own keys, in any order, end as a table would', async () => {
  const step = fc.record({
    store: fc.nat(1),
    node: fc.constantFrom('', 'a/', 'a/b/', 'c/'),
    key: fc.constantFrom('x', 'y'),
    value: fc.constantFrom<unknown>(1, 2, 'text', [1], { a: 1 }).map((value) => structuredClone(value)),
    action: fc.constantFrom('put', 'put', 'remove', 'save', 'wait'),
  });
  const presets = { 'a/x0': 1, 'c/y1': [1] };
  const defaults = await saved(presets);
  const property = fc.asyncProperty(
    fc.constantFrom(...FORMATS),
    fc.array(step, { maxLength: 30, size: 'max' }),
    async (format, steps) => {
      const path = scratch('prefs.xml');
      const open = () => openPreferences(path, { format, defaults });
      const stores = [await open(), await open()] as const;
      const table: Record<string, unknown> = {};
      const saves: Promise<void>[] = [];
      for (const { store, node, key, value, action } of steps) {
        const prefs = stores[store as 0 | 1];
        if (action === 'save') saves.push(prefs.save());
        else if (action === 'wait') await Promise.all(saves);
        else if (action === 'put') {
          table[node + key + store] = value;
          prefs.node(node).put(key + store, value);
        } else {
          delete table[node + key + store];
          prefs.node(node).remove(key + store);
        }
        assert.deepEqual(prefs.node(node).get(key + store), { ...presets, ...table }[node + key + store]);
      }
      await Promise.all([...saves, ...stores.map((prefs) => prefs.save())]);
      assert.deepEqual(contentsOf(await open()), { ...presets, ...table });
    },
  );
  await fc.assert(property, { seed: 8, numRuns: 60 });
});

test.run();
