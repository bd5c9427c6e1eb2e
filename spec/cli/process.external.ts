import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { test } from 'uvu';
import { readJavaBeans } from '../../lib/formats/java/javabeans/index.js';
import { readUnidata } from '../../lib/formats/java/unidata/index.js';
import { parse, parseDocument, Registry, stringify } from '../../lib/index.js';
import { scratch } from '../node/support.js';
import { corpusFiles, run } from '../support/external.js';
import { installedPackage } from '../support/package.js';
import { bankArchive, command, output, registry, sampleBank, TRICKY_TEXTS } from './support.js';

const executable = (): string => join(installedPackage(), 'node_modules/.bin/domarchive');
const domarchive = (words: string[], input = '') =>
  spawnSync(executable(), words, { input, encoding: 'utf8' });

/** The text that Graphviz draws. */
function rendered(dot: string): string[] {
  const svg = parseDocument(run('dot', ['-Tsvg'], { input: dot }));
  return Array.from(svg.getElementsByTagName('text'), ({ textContent }) =>
    `${textContent}`.replaceAll('\xA0', ' '),
  );
}

test('the installed command has its exit codes, and keeps results and messages apart', () => {
  const outcomes = [['--version'], ['check', '-'], ['extract', 'absent.xml'], ['extract']].map((words) => {
    const { status, stdout, stderr } = domarchive(words, '<a/>');
    assert.doesNotMatch(stdout + stderr, /\n\s+at /);
    return [status, stdout !== '', stderr !== ''];
  });
  assert.deepEqual(outcomes, [
    [0, true, false],
    [1, true, false],
    [1, false, true],
    [2, false, true],
  ]);
  assert.match(domarchive(['--version']).stdout, /^\d+\.\d+\.\d+\n$/);
});

test('the installed commands work as a pipeline', () => {
  const host = scratch('host.svg', '<svg xmlns="http://www.w3.org/2000/svg"/>');
  const steps = [
    ['embed', host, '-'],
    ['format', '-', '--balance'],
    ['extract', '-'],
    ['convert', '-', '--to', 'javabeans'],
    ['convert', '-', '--to', 'archive'],
    ['query', '-', "field(//*, 'owner')", '--json'],
  ];
  const result = steps.reduce((input, words) => run(executable(), words, { input }), bankArchive());
  assert.deepEqual(JSON.parse(result), ['Ada', 'Grace']);
});

test('a large result arrives whole, and a closed pipe makes no noise', async () => {
  const value = Array.from({ length: 30_000 }, (_, index) => `item ${index}`);
  const file = scratch('large.xml', stringify(value));
  assert.deepEqual(parse(run(executable(), ['format', file])), value);
  const child = spawn(executable(), ['format', file]);
  let messages = '';
  child.stderr.on('data', (chunk) => (messages += chunk));
  await once(child.stdout, 'data');
  child.stdout.destroy();
  assert.deepEqual([await once(child, 'close'), messages], [[0, null], '']);
});

test("Graphviz draws users' quotes and markup as text: in values, fields, arrows and classes", () => {
  for (const text of TRICKY_TEXTS) {
    class Tricky {}
    const value = [{ [text]: text }, { [text]: new Tricky(), '': {} }];
    const archive = stringify(value, { registry: new Registry().register(Tricky, { name: text }) });
    const texts = rendered(run(executable(), ['graph', '-'], { input: archive }));
    const own = texts.filter((drawn) => !/^(array|object|\[\d\]|\s*)$/.test(drawn));
    assert.deepEqual(own.sort(), [text, text, `${text}: "${text}"`].sort());
  }
});

test("the manual's picture is what the command draws", async () => {
  const picture = parseDocument(readFileSync(new URL('../../docs/images/graph.svg', import.meta.url)));
  const texts = Array.from(picture.getElementsByTagName('text'), ({ textContent }) => textContent);
  assert.deepEqual(texts.sort(), rendered(await output(['graph', '-'], bankArchive())).sort());
});

test('every real host takes an archive, and gives it back', async () => {
  const archive = scratch('bank.xml', bankArchive());
  for (const host of corpusFiles('hosts')) {
    const { bytes } = await command(['embed', host, archive, '--name', 'bank']);
    run('xmllint', ['--nonet', '--noout', '-'], { input: bytes });
    const formatted = (await command(['format', '-', '--balance'], bytes)).bytes;
    assert.equal(await output(['check', '-'], formatted), '');
    assert.deepEqual(parse(await output(['extract', '-'], formatted), { registry }), sampleBank(), host);
  }
});

test('every real Java file is recognised, and converts to JSON, and through an archive to itself', async () => {
  const readers = {
    javabeans: (text: string | Uint8Array) => [...readJavaBeans(text)],
    unidata: readUnidata,
  };
  for (const [format, read] of Object.entries(readers)) {
    for (const file of corpusFiles(format)) {
      JSON.parse((await command(['convert', file, '--to', 'json'])).out);
      const there = await command(['convert', file, '--to', 'archive']);
      if (there.err !== '') assert.match(there.err, /its owner/);
      else
        assert.equal(
          stringify(read(await output(['convert', '-', '--to', format], there.out))),
          stringify(read(readFileSync(file))),
          file,
        );
    }
  }
  for (const file of corpusFiles('xmi').filter((path) => basename(path) === 'data.xmi')) {
    const types = ['--types', join(dirname(file), 'typesystem.xml')];
    const archive = await output(['convert', file, '--to', 'archive', ...types]);
    assert.equal(
      await output(['convert', '-', '--to', 'xmi'], archive),
      await output(['convert', file, '--to', 'xmi', ...types]),
    );
  }
});

test.run();
