import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import { embedInHtml, extractFromHtml } from '../../lib/hosts/html/index.js';
import { embedInPng, extractFromPng } from '../../lib/hosts/png/index.js';
import { embed, stringify } from '../../lib/index.js';
import { scratch } from '../node/support.js';
import { pictureOf } from '../support/pictures.js';
import { command, output, refused } from './support.js';

const VALUE = { list: ['é\n', 2] };
const PAGE = Buffer.from('<!doctype html>\n<title>é</title>\n<p>text');
const HOSTS = [
  ['a page', PAGE, embedInHtml, extractFromHtml],
  [
    'a well-formed page',
    Buffer.from('<html><head></head><body></body></html>'),
    embedInHtml,
    extractFromHtml,
  ],
  ['a picture', pictureOf(), embedInPng, extractFromPng],
] as const;

for (const [kind, host, put, take] of HOSTS) {
  const both = put(put(host, VALUE, { name: 'a' }), [3], { name: 'b' });

  test(`each command that reads gives for ${kind} what it gives for the bare archive`, async () => {
    const lines = [
      'check -',
      'query - //string',
      'graph -',
      'extract -',
      'convert - --to json',
      'convert - --to archive',
    ];
    for (const words of lines.map((line) => `${line} --name a`.split(' ')))
      assert.equal(await output(words, both), await output(words, stringify(VALUE, { name: 'a' })));
    await refused(['extract', '-'], both, 1, /several archives: "a", "b"/);
    await refused(['query', '-', '.'], host, 1, /holds no archive/);
  });

  test(`embed and format change only the archives of ${kind}`, async () => {
    const file = scratch('host', host);
    await output(['embed', file, '-', '--name', 'a', '--write'], stringify(VALUE));
    await output(['embed', file, '-', '--name', 'b', '--write'], both);
    assert.deepEqual(readFileSync(file), both);
    await refused(['embed', file, '-', '--name', 'a'], stringify(1), 1, /already holds/);

    await output(['format', file, '--balance', '--write']);
    const indented = put(put(host, VALUE, { name: 'a', indent: 2 }), [3], { name: 'b', indent: 2 });
    assert.deepEqual(readFileSync(file), indented);
    assert.equal(take(indented, { name: 'b' }), stringify([3], { name: 'b', indent: 2 }));
  });
}

test('check lists the problems of each archive at their places in the page', async () => {
  const page = `${embedInHtml(PAGE, 1)}\n${embed('<svg/>', 2, { name: 'b' })}`.replace(/>\d</g, '>x<');
  const { code, out } = await command(['check', '-'], page);
  const column = page.split('\n')[1].indexOf('<number') + 1;
  assert.equal(code, 1);
  assert.match(out, new RegExp(`^<stdin>:2:${column}: .*\\n<stdin>:4:\\d+: .*\\n$`));
});

test('--at is for XML, as which a well-formed page may serve', async () => {
  const archive = scratch('state.xml', stringify(1));
  await refused(['embed', '-', archive, '--at', '//p'], PAGE, 2, /--at is for XML/);
  await refused(['extract', '-', '--at', '//p'], pictureOf(), 2, /--at is for XML/);
  const { out, err } = await command(['embed', '-', archive, '--at', 'p'], '<html><p></p></html>');
  assert.equal(out, `<html><p>${stringify(1)}</p></html>`);
  assert.match(err, /a browser would show/);
});

test.run();
