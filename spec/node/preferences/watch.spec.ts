import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { test } from 'uvu';
import type { XmlArchiveError } from '../../../lib/index.js';
import { openPreferences } from '../../../lib/node/index.js';
import { contentsOf, scratch } from '../support.js';

async function until(isDone: () => boolean): Promise<void> {
  for (let tries = 0; !isDone(); tries++) {
    assert.ok(tries < 2000, `it never came true: ${isDone}`);
    await setTimeout(5);
  }
}

const stops: Array<() => void> = [];
test.after.each(() => {
  for (const stop of stops.splice(0)) stop();
});

/** A store that watches, and another for the same file. */
async function watching(name = 'prefs.xml') {
  const [path, heard, warnings] = [scratch(name), [] as unknown[], [] as XmlArchiveError[]];
  const prefs = await openPreferences(path, { onWarning: (warning) => warnings.push(warning) });
  const other = await openPreferences(path);
  prefs.onChange(({ key, value }) => heard.push([key, value]));
  const stop = prefs.watch();
  stops.push(stop);
  /** Has the other store save a value, and waits until the listener has heard of it. */
  const arrive = async (key: string, value: unknown): Promise<void> => {
    const count = heard.length;
    if (value === undefined) other.remove(key);
    else other.put(key, value);
    await other.save();
    await until(() => heard.length > count);
  };
  return { path, prefs, other, heard, warnings, stop, arrive };
}

test("listeners hear of others' saves and removals, objects included, and once of our own", async () => {
  const { prefs, heard, arrive } = await watching();
  prefs.put('ours', 0);
  await prefs.save();
  const changes = [
    ['n', 1],
    ['list', [1]],
    ['list', [2]],
    ['list', [3]],
    ['n', undefined],
  ] as const;
  for (const [key, value] of changes) await arrive(key, value);
  assert.deepEqual(heard, [['ours', 0], ...changes]);
  assert.deepEqual(contentsOf(prefs), { ours: 0, list: [3] });
});

test('it finds a file whose folder is made later', async () => {
  const { prefs, arrive } = await watching('not/yet/prefs.xml');
  await arrive('n', 1);
  await arrive('n', 2);
  assert.equal(prefs.get('n'), 2);
});

test('it catches up at its start, and hears nothing once it is stopped', async () => {
  const { prefs, other, heard, stop } = await watching();
  stop();
  other.put('n', 1);
  await other.save();
  await setTimeout(60);
  assert.deepEqual(heard, []);
  stops.push(prefs.watch());
  await until(() => prefs.get('n') === 1);
});

test('unsaved changes are kept, and watching saves nothing', async () => {
  const { path, prefs, other, arrive } = await watching();
  await arrive('list', [1]);
  prefs.get<number[]>('list', []).push(2);
  prefs.put('n', 'ours');
  other.put('list', [9]);
  other.put('n', 'theirs');
  await arrive('signal', 1);
  assert.deepEqual(contentsOf(prefs), { list: [1, 2], n: 'ours', signal: 1 });
  assert.deepEqual(contentsOf(await openPreferences(path)), { list: [9], n: 'theirs', signal: 1 });
  await prefs.save();
  assert.deepEqual(contentsOf(await openPreferences(path)), contentsOf(prefs));
});

test('a change to an object that has been replaced is warned of, and putting it saves it', async () => {
  const { path, prefs, warnings, arrive } = await watching();
  await arrive('list', [1]);
  const old = prefs.get<number[]>('list', []);
  await arrive('list', [2]);
  await arrive('list', [3]);
  await prefs.save();
  assert.equal(warnings.length, 0);
  old.push(4);
  await prefs.save();
  assert.deepEqual(
    warnings.map(({ code, path }) => [code, path]),
    [['STATE_LOSS', 'list']],
  );
  prefs.put('list', old);
  await prefs.save();
  assert.deepEqual([(await openPreferences(path)).get('list'), warnings.length], [[1, 4], 1]);
});

test("a damaged file and a listener's error are warnings, and watching goes on", async () => {
  const { path, prefs, warnings, arrive } = await watching();
  await arrive('n', 1);
  const whole = readFileSync(path, 'utf8');
  writeFileSync(path, whole.slice(0, -9));
  await until(() => warnings.length > 0);
  assert.deepEqual([warnings[0]?.code, warnings[0]?.source, prefs.get('n')], ['MALFORMED_XML', path, 1]);
  prefs.onChange(() => assert.fail('oops'));
  writeFileSync(path, whole.replace('value="1"', 'value="2"'));
  await until(() => warnings.at(-1)?.code === 'HOOK_FAILED');
  assert.equal(prefs.get('n'), 2);
});

test.run();
