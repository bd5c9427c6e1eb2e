import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { test } from 'uvu';
import { load, save, saveSync } from '../../../lib/node/index.js';
import { run } from '../../support/external.js';
import { fail, program, rejects, scratch, spying } from '../support.js';

const PADDING = 400_000;
const stateAt = (count: number) => ({ count, padding: `${count % 10}`.repeat(PADDING) });

test('a process killed at 100 seeded moments always leaves the old state or the new', async () => {
  // It saves without end, and prints each count that has landed.
  const saver = program(`
    import { writeSync } from 'node:fs';
    import { save } from 'domarchive/node';
    const [path, first] = process.argv.slice(2);
    const saveAt = (count) =>
      save(path, { count, padding: String(count % 10).repeat(${PADDING}) }).then(() => {
        writeSync(1, count + '\\n');
        if (count > +first + 2) saveAt(count + 1);
      });
    for (let ahead = 0; ahead < 4; ahead++) saveAt(+first + ahead);`);
  const path = scratch('state.xml');
  let count = 0;
  let interrupted = 0;
  for (const delay of fc.sample(fc.noBias(fc.nat(25)), { seed: 8, numRuns: 100 })) {
    const child = spawn(process.execPath, [saver, path, `${count + 1}`], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    let landed = '';
    child.stdout.on('data', (chunk) => (landed += chunk));
    const closed = once(child, 'close');
    await Promise.race([once(child.stdout, 'data'), closed]);
    await setTimeout(delay);
    child.kill('SIGKILL');
    assert.deepEqual(await closed, [null, 'SIGKILL']);

    const confirmed = Number(landed.trim().split('\n').at(-1));
    const state = await load<{ count: number }>(path);
    assert.ok(
      state.count === confirmed || state.count === confirmed + 1,
      `${state.count} after ${confirmed}`,
    );
    assert.deepEqual(state, stateAt(state.count));
    count = state.count;
    // Each process sweeps up after the one before it.
    const leftovers = readdirSync(dirname(path)).length - 1;
    assert.ok(leftovers <= 1);
    interrupted += leftovers;
  }
  assert.ok(interrupted > 0, 'no kill fell inside a write');
  console.log(`\n${interrupted} of 100 kills fell between creating the temporary file and renaming it.`);
});

test('a write that the system cuts short leaves the old file, and nothing else', async () => {
  const path = scratch('state.xml');
  await save(path, 'old');
  const saver = program(`
    import { save } from 'domarchive/node';
    save(process.argv[2], 'x'.repeat(1e6)).catch((error) => console.log(error.code, error.cause.code));`);
  const printed = run('sh', ['-c', 'ulimit -f 64 && exec "$@"', 'sh', process.execPath, saver, path]);
  assert.equal(printed, 'FILE_ERROR EFBIG\n');
  assert.equal(await load(path), 'old');
  assert.deepEqual(readdirSync(dirname(path)), ['state.xml']);
});

test('a read-only file is refused, and a file keeps its owner', async () => {
  const path = scratch('state.xml');
  await save(path, 'old');
  // Root may write anything, so there the file is given away, and the child runs as its owner.
  const uid = process.getuid?.() || 65534;
  for (const owned of [path, dirname(path)]) chownSync(owned, uid, -1);
  await save(path, 'old');
  assert.equal(statSync(path).uid, uid);
  chmodSync(path, 0o444);
  const input = readFileSync(
    program(`
      import { save } from 'domarchive/node';
      save('state.xml', 'new').catch((error) => console.log(error.problem));`),
  );
  const { stdout } = spawnSync(process.execPath, { input, uid, cwd: dirname(path), encoding: 'utf8' });
  assert.match(stdout, /permission is denied/);
  assert.equal(await load(path), 'old');
});

test('a pipe is never replaced by a file', async () => {
  const path = scratch('pipe');
  run('mkfifo', [path]);
  await rejects(save(path, 1), 'FILE_ERROR', /a pipe/);
  assert.ok(statSync(path).isFIFO());
});

test('a file that stays busy, as a bind-mounted one does, is named as such and left whole', async () => {
  const path = scratch('state.xml');
  await save(path, 'old');
  await spying(
    (call) => call === 'rename' && fail('EBUSY', call),
    () => rejects(save(path, 'new'), 'FILE_ERROR', /bind-mounted.*Mount its folder/s),
  );
  assert.deepEqual([await load(path), readdirSync(dirname(path))], ['old', ['state.xml']]);
});

test('saveSync in an exit handler, or amid real renames, has the last word', async () => {
  const path = scratch('state.xml');
  const quitter = program(`
    import { save, saveSync } from 'domarchive/node';
    process.on('exit', () => saveSync(process.argv[2], 'last'));
    save(process.argv[2], 'earlier');
    setImmediate(() => process.exit());`);
  run(process.execPath, [quitter, path]);
  assert.equal(await load(path), 'last');
  for (let round = 0; round < 300; round++) {
    const earlier = save(path, 'earlier');
    // The rename has just been handed to another thread.
    await spying(
      (call) => call === 'rename' && queueMicrotask(() => saveSync(path, round)),
      () => earlier,
    );
    assert.equal(await load(path), round);
  }
});

test('a pipe is read to its end', () => {
  const reader = program(`
    import { load, loadSync } from 'domarchive/node';
    Promise.resolve((process.argv[2] === 'sync' ? loadSync : load)('/dev/stdin')).then((text) => console.log(text.length));`);
  const file = scratch('state.xml');
  saveSync(file, 'x'.repeat(1e6));
  for (const way of ['sync', 'async'])
    assert.equal(run('sh', ['-c', 'cat "$0" | "$@"', file, process.execPath, reader, way]), '1000000\n');
});

test('gzip unpacks what was saved', async () => {
  const path = scratch('state.xml.gz');
  await save(path, 'é');
  assert.match(run('gzip', ['-dc', path]), /<string>é<\/string>/);
});

test.run();
