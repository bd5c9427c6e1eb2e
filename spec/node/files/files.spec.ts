import assert from 'node:assert/strict';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import { test } from 'uvu';
import { embed, parse, Registry, stringify, type XmlArchiveError } from '../../../lib/index.js';
import { load, loadSync, save, saveSync } from '../../../lib/node/index.js';
import { fails } from '../../support/failure.js';
import { Counter, fail, rejects, scratch, spying } from '../support.js';

const siblings = (path: string): string[] => fs.readdirSync(dirname(path)).sort();

test('a graph comes back from a path or a file URL, and no other file is left', async () => {
  class Note {
    text = 'é😀\0\r';
    self = this;
  }
  const registry = new Registry().register(Note);
  const path = scratch('my state.xml');
  await save(pathToFileURL(path), new Note(), { registry });
  assert.deepEqual(await load(path, { registry }), new Note());
  assert.deepEqual(siblings(path), ['my state.xml']);
});

test('save gives onElement each element, and otherwise writes what it always does', async () => {
  const path = scratch('marked.xml');
  const onElement = (element, value) => value === 2 && element.setAttribute('even', 'yes');
  for (const write of [save, saveSync]) {
    fs.rmSync(path, { force: true });
    await write(path, [1, 2], { onElement, indent: 2, verify: true });
    const expected = stringify([1, 2], { indent: 2 }).replace('<number>2', '<number even="yes">2');
    assert.equal(fs.readFileSync(path, 'utf8'), expected);
  }
});

test('load finds an archive in a host, in any encoding', async () => {
  const host = embed(embed('\uFEFF<svg/>', 'é', { name: 'a' }), 'ü', { name: 'b' });
  assert.equal(await load(scratch('host.svg', Buffer.from(host, 'utf16le')), { name: 'b' }), 'ü');
});

test('the data is synced before the rename, and the folder after it', async () => {
  const calls: string[] = [];
  await spying(
    (call) => calls.push(call),
    () => save(scratch('state.xml'), 1),
  );
  assert.deepEqual(calls, ['writeFile', 'sync', 'rename', 'sync']);
});

test('a full disk, at any step, leaves the old file and nothing else', async () => {
  for (const step of ['writeFile', 'sync', 'rename']) {
    const path = scratch('state.xml', stringify('old'));
    const fill = (call: string): void => {
      if (call === step) fail('ENOSPC', call);
    };
    await spying(fill, () => rejects(save(path, 'new'), 'FILE_ERROR', /disk is full \(.*state\.xml\)/));
    assert.equal(await load(path), 'old');
    assert.deepEqual(siblings(path), ['state.xml']);
  }
});

test('a value that cannot be written leaves the old file, and the error names both', async () => {
  const path = scratch('state.xml', stringify('old'));
  const error = await rejects(save(path, { jobs: [new WeakMap()] }), 'UNSUPPORTED_VALUE', /state\.xml/);
  assert.deepEqual([error.path, error.source], ['jobs[0]', path]);
  assert.equal(await load(path), 'old');
});

test('permissions are kept, and a new file has the usual ones', async () => {
  const path = scratch('state.xml');
  await save(path, 0);
  assert.equal(fs.statSync(path).mode, fs.statSync(scratch('usual', '')).mode);
  for (const mode of [0o600, 0o640, 0o666, 0o755]) {
    fs.chmodSync(path, mode);
    await save(path, mode);
    assert.equal(fs.statSync(path).mode & 0o7777, mode);
  }
});

test('symbolic links are followed and kept, even where they lead to no file yet', async () => {
  const folder = dirname(scratch('any'));
  fs.mkdirSync(join(folder, 'deep/er'), { recursive: true });
  fs.symlinkSync('deep/er', join(folder, 'short'));
  fs.symlinkSync('short/../real.xml', join(folder, 'second'));
  fs.symlinkSync('second', join(folder, 'first'));
  for (const value of ['created', 'replaced']) {
    await save(join(folder, 'first'), value);
    assert.equal(await load(join(folder, 'deep/real.xml')), value);
    assert.ok(fs.lstatSync(join(folder, 'first')).isSymbolicLink());
  }
  fs.symlinkSync('loop', join(folder, 'loop'));
  await rejects(save(join(folder, 'loop'), 1), 'FILE_ERROR', /circle/);
});

test('saves land in call order under any name of the file, each with the state at its call', async () => {
  const path = scratch('state.xml', stringify({ count: -1 }));
  const link = scratch('link.xml');
  fs.symlinkSync(path, link);
  const state = { count: 0, padding: '' };
  const saves: Promise<void>[] = [];
  for (; state.count < 12; state.count++) {
    state.padding = 'x'.repeat(state.count % 3 === 0 ? 1e6 : 0);
    saves.push(save(state.count % 2 ? link : path, state));
  }
  const landed: number[] = [];
  const note = (call: string): unknown =>
    call === 'rename' && landed.push(parse<typeof state>(fs.readFileSync(path)).count);
  await spying(note, () => Promise.all(saves));
  assert.deepEqual(landed, [-1, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
  assert.equal((await load<typeof state>(path)).count, 11);
});

test('a save that fails does not hold up the next, and load waits for both', async () => {
  const path = scratch('state.xml');
  const failing = rejects(save(path, 'é'.repeat(200), { limits: { size: 350 } }), 'LIMIT_EXCEEDED');
  void save(path, 'second');
  assert.equal(await load(path), 'second');
  await failing;
});

test('a name as long as the system allows can be saved to', async () => {
  const path = scratch('😀'.repeat(63));
  await save(path, 1);
  assert.equal(await load(path), 1);
});

test('.gz is compressed, and limits apply to the unpacked size', async () => {
  const path = scratch('state.xml.gz');
  const value = 'a'.repeat(100_000);
  await save(path, value);
  const unpacked = gunzipSync(fs.readFileSync(path));
  assert.equal(unpacked.toString(), stringify(value));
  assert.equal(await load(path, { limits: { size: unpacked.length } }), value);
  assert.equal(await load(path, { limits: { size: Infinity } }), value);
  for (const size of [unpacked.length - 1, 5000, 0])
    await rejects(load(path, { limits: { size } }), 'LIMIT_EXCEEDED', /state\.xml\.gz/);
  await rejects(save(path, value, { limits: { size: 5000 } }), 'LIMIT_EXCEEDED');
});

test('compression is known by the content, and damage to it is an error', async () => {
  const packed = gzipSync(stringify('text'));
  assert.equal(await load(scratch('renamed.xml', packed)), 'text');
  assert.equal(await load(scratch('unpacked.gz', stringify('text'))), 'text');
  await rejects(load(scratch('cut.gz', packed.subarray(0, -9))), 'BAD_ENCODING', /damaged.*cut\.gz/);
});

test('errors name the file, also those that go to onError', async () => {
  const missing = await rejects(load(scratch('none.xml')), 'FILE_ERROR', /does not exist.*none\.xml/);
  assert.equal((missing.cause as { code: string }).code, 'ENOENT');
  await rejects(save(scratch('no/folder.xml'), 1), 'FILE_ERROR', /folder does not exist/);
  await rejects(save(dirname(scratch('x')), 1), 'FILE_ERROR', /is a folder/);
  await rejects(load(dirname(scratch('x'))), 'FILE_ERROR', /is a folder/);
  await rejects(load(scratch('empty.xml', '')), 'NO_ARCHIVE', /empty\.xml/);
  await rejects(load(scratch('cut.xml', '<archive>\n<a')), 'MALFORMED_XML', /cut\.xml, line 2/);

  const path = scratch('bad.xml', stringify({ n: 7 }).replace('>7<', '>x<'));
  const heard: XmlArchiveError[] = [];
  await load(path, { onError: (error) => heard.push(error) });
  await save(path, { f() {} }, { onError: (error) => heard.push(error) });
  assert.deepEqual(
    heard.map(({ source }) => source),
    [path, path],
  );
});

test('bad arguments reject, and never throw', async () => {
  const urls = ['data:,x', 'file:///a%2Fb', 'file:///a%00b'].map((url) => new URL(url));
  for (const path of ['', 'a\0b', `${scratch('folder')}/`, 7, null, ...urls]) {
    await rejects(save(path as string, 1), 'BAD_ARGUMENT');
    await rejects(load(path as string), 'BAD_ARGUMENT');
  }
  await rejects(save(scratch('x'), 1, new Registry() as object), 'BAD_ARGUMENT');
});

test('a fallback serves for a missing file, and for nothing else', async () => {
  const fallback = () => 'first run';
  for (const read of [load, async (...given: Parameters<typeof load>) => loadSync(...given)]) {
    assert.equal(await read(scratch('none.xml'), { fallback }), 'first run');
    assert.equal(await read(scratch('no/folder.xml'), { fallback }), 'first run');
    assert.equal(await read(scratch('state.xml', stringify(undefined)), { fallback }), undefined);
    await rejects(read(scratch('empty.xml', ''), { fallback }), 'NO_ARCHIVE');
    await rejects(read(scratch('cut.xml', '<archive'), { fallback }), 'MALFORMED_XML');
    await rejects(read(dirname(scratch('x')), { fallback }), 'FILE_ERROR', /is a folder/);
    await rejects(read(scratch('x', stringify(1)), { fallback: {} as never }), 'BAD_ARGUMENT', /fallback/);
    const own = { fallback: () => fs.readFileSync(scratch('defaults.json')) };
    await assert.rejects(read(scratch('none.xml'), own), { code: 'ENOENT' });
  }
});

test('saveSync and loadSync take the same steps, compress, and name the file in errors', async () => {
  const [path, calls] = [scratch('state.xml.gz'), [] as string[]];
  await spying(
    (call) => calls.push(call),
    () => saveSync(path, ['é']),
  );
  assert.deepEqual(calls, ['writeFileSync', 'fsyncSync', 'renameSync', 'fsyncSync']);
  assert.equal(gunzipSync(fs.readFileSync(path)).toString(), stringify(['é']));
  for (const step of calls.slice(0, 3)) {
    await spying(
      (call) => call === step && fail('ENOSPC', call),
      () => fails(() => saveSync(path, 'new'), 'FILE_ERROR', /disk is full \(.*state\.xml/),
    );
  }
  assert.deepEqual([loadSync(path), siblings(path)], [['é'], ['state.xml.gz']]);
  fails(() => loadSync(path, { limits: { size: 10 } }), 'LIMIT_EXCEEDED', /state\.xml\.gz/);
  fails(() => loadSync(scratch('none.xml')), 'FILE_ERROR', /does not exist/);
});

test('a save never lands on a later saveSync, however far it has come', async () => {
  for (const moment of ['queued', 'writeFile', 'sync', 'rename']) {
    const path = scratch('state.xml', stringify('old'));
    let quitting = 0;
    const quit = (call: string) => call === moment && quitting++ === 0 && saveSync(path, 'last');
    await spying(quit, () => {
      const saves = Promise.all([save(path, 'first'), save(path, 'second')]);
      quit('queued');
      return saves;
    });
    assert.deepEqual([loadSync(path), siblings(path)], ['last', ['state.xml']], moment);
    await save(path, 'later');
    assert.equal(loadSync(path), 'later');
  }
});

test('a saveSync that fails does not cancel the saves before it', async () => {
  for (const step of ['writeFileSync', 'renameSync']) {
    const path = scratch('state.xml');
    await spying(
      (call) => call === step && fail('ENOSPC', call),
      () => {
        const earlier = save(path, 'earlier');
        fails(() => saveSync(path, 'last'), 'FILE_ERROR');
        return earlier;
      },
    );
    assert.equal(loadSync(path), 'earlier');
  }
});

test('loadSync sees the last earlier save that can be written', async () => {
  const path = scratch('state.xml', stringify('old'));
  const saves = [save(path, 'first'), save(path, 'second')];
  const failing = rejects(save(path, 'é'.repeat(200), { limits: { size: 350 } }), 'LIMIT_EXCEEDED');
  assert.equal(loadSync(path), 'second');
  await Promise.all([...saves, failing]);
  assert.deepEqual([loadSync(path), siblings(path)], ['second', ['state.xml']]);
});

test("mode sets a new file's permissions whatever the umask, and leaves an old file's", async () => {
  for (const write of [save, saveSync]) {
    for (const mode of [0o600, 0o666]) {
      const path = scratch('state.xml');
      await write(path, 1, { mode });
      await write(path, 2, { mode: 0o644 });
      assert.equal(fs.statSync(path).mode & 0o7777, mode);
    }
  }
  for (const mode of ['600', -1, 0.5, 0o10000])
    await rejects(save(scratch('x'), 1, { mode } as never), 'BAD_ARGUMENT', /mode/);
});

test('a rename that is refused for a moment is tried again', async () => {
  for (const write of [save, saveSync]) {
    const [path, refusals] = [scratch('state.xml'), ['EPERM', 'EACCES', 'EBUSY']];
    await spying(
      (call) => call.startsWith('rename') && refusals.length > 0 && fail(refusals.pop(), call),
      () => write(path, 'new'),
    );
    assert.deepEqual([loadSync(path), refusals], ['new', []]);
  }
});

test('save and load take a path to the same file', async () => {
  const folder = dirname(scratch('any'));
  fs.mkdirSync(join(folder, 'deep/er'), { recursive: true });
  fs.symlinkSync('deep/er', join(folder, 'short'));
  for (const path of ['missing/../a.xml', 'short/../b.xml', 'c.xml'].map((name) => `${folder}/${name}`)) {
    await save(path, path);
    assert.deepEqual([await load(path, { fallback: () => 'lost' }), loadSync(path)], [path, path]);
  }
});

test('verify finds a lost #private field, and nothing is written', async () => {
  const options = { registry: new Registry().register(Counter), verify: true };
  const [path, counter] = [scratch('state.xml'), new Counter()];
  await save(path, { counter }, options);
  const before = fs.readFileSync(path);
  counter.bump();
  await rejects(save(path, { counter, n: 1 }, options), 'STATE_LOSS', /counter.*#count.*state\.xml/s);
  fails(() => saveSync(path, { counter, n: 1 }, options), 'STATE_LOSS', /#count/);
  assert.deepEqual(fs.readFileSync(path), before);
});

test('onWarning is told the file, and may stop the save', async () => {
  const [path, heard] = [scratch('state.xml'), [] as XmlArchiveError[]];
  const options = { regsitry: 1, onWarning: (warning: XmlArchiveError) => heard.push(warning) };
  await save(path, 1, options);
  await load(path, options);
  assert.deepEqual(
    heard.map(({ source }) => source),
    [path, path],
  );
  await assert.rejects(save(path, 2, { ...options, onWarning: () => assert.fail('stop') }), /stop/);
  assert.equal(loadSync(path), 1);
});

test.run();
