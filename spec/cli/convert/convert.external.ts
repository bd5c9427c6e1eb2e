import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import { readUnidata, writeUnidata } from '../../../lib/formats/java/unidata/index.js';
import { askUima, fileOf } from '../../formats/xmi/judge.js';
import { corpusFiles, corpusPath } from '../../support/external.js';
import { installedPackage } from '../../support/package.js';
import { command, output } from '../support.js';

test("each of Unidata's files converts to JSON with no loss, and back to the text that it has without JSON", async () => {
  for (const file of corpusFiles('unidata')) {
    const json = await output(['convert', file, '--to', 'json', '--strict']);
    const back = await output(['convert', '-', '--to', 'unidata', '--strict'], json);
    assert.ok(back === writeUnidata(readUnidata(readFileSync(file)), { indent: 2 }), file);
  }
});

test('each XMI file comes back from JSON the same to UIMA, unless it has what its types do not describe', async () => {
  const told: string[] = [];
  const commands: string[][] = [];
  for (const name of readdirSync(corpusPath('xmi'))) {
    const [data, types] = [corpusPath('xmi', name, 'data.xmi'), corpusPath('xmi', name, 'typesystem.xml')];
    const there = await command(['convert', data, '--to', 'json', '--types', types, '--strict']);
    if (there.code !== 0) {
      assert.match(there.err, /--types does not describe/);
      told.push(name);
      continue;
    }
    const back = await output(['convert', '-', '--to', 'xmi', '--types', types, '--strict'], there.out);
    commands.push(['load', types, data], ['load', types, fileOf(back)]);
  }
  assert.deepEqual(told, ['cassis-lenient_cas']);
  const answers = askUima(commands);
  for (let at = 0; at < answers.length; at += 2)
    assert.equal(answers[at + 1], answers[at], commands[at]?.[2]);
});

test('a small file that declares long arrays is converted or refused in a heap of 256 MB', () => {
  const executable = join(installedPackage(), 'node_modules/.bin/domarchive');
  const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=256' };
  const convert = (input: string, format: string) =>
    spawnSync(executable, ['convert', '-', '--to', format], {
      input,
      env,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
  const slot = '<void index="5"><int>1</int></void>';
  const sources = [
    `<java><array class="int" length="60000000">${slot}</array></java>`,
    `<java>${`<array length="400000">${slot}</array>`.repeat(40)}</java>`,
    `<java><object class="a.B"><void property="slots"><void index="9999999"><int>1</int></void></void></object></java>`,
    '<array class="a.B" length="90000000"><int>1</int></array>',
  ];
  for (const source of sources) {
    const [json, archive, unidata] = ['json', 'archive', 'unidata'].map((format) => convert(source, format));
    assert.deepEqual([json?.status, archive?.status, unidata?.status], [0, 0, 1], source);
    assert.match(unidata?.stderr as string, /empty slots/);
    const [direct, ...back] = [source, json?.stdout, archive?.stdout].map(
      (input) => convert(input as string, 'javabeans').stdout,
    );
    assert.match(direct as string, /<int>1<\/int>/);
    for (const text of back) assert.equal(text, direct);
  }
});

test.run();
