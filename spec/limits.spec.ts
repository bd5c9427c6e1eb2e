import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { test } from 'uvu';
import {
  embed,
  parse,
  parseDocument,
  serializeDocument,
  stringify,
  XmlEditor,
  XmlReader,
  XmlWriter,
} from '../lib/index.js';
import { temporaryFolder } from './support/external.js';
import { fails } from './support/failure.js';
import { archive, unreadable } from './support/round-trip.js';

test('under a heap of 256 MB, each greedy file reads or is refused by the name of a limit', () => {
  const program = fileURLToPath(new URL('support/greedy-files.ts', import.meta.url));
  const flags = ['--max-old-space-size=256', '--import', 'tsx'];
  // The timeout only turns a hang into a failure.
  const { status, stdout, stderr } = spawnSync(process.execPath, [...flags, program], {
    encoding: 'utf8',
    timeout: 300_000,
  });
  assert.equal(status, 0, stderr);
  const results = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  assert.deepEqual(
    results.filter(({ outcome, expected }) => outcome !== expected),
    [],
  );
});

test('each limit admits what is at it, refuses what is past it, and can be lifted', () => {
  const withEntity = `<!DOCTYPE archive [<!ENTITY e "12">]>${archive('<string>&e;</string>')}`;
  const cases: Array<[string, string, number]> = [
    ['size', stringify(1), stringify(1).length],
    ['depth', stringify([[1]]), 4],
    ['entityGrowth', withEntity, 10],
    ['length', stringify(Array(50)), 50],
  ];
  for (const [name, xml, needed] of cases) {
    for (const limit of [needed, Number.POSITIVE_INFINITY])
      assert.deepEqual(parse(xml, { limits: { [name]: limit } }), parse(xml));
    const message = new RegExp(`limits.${name}, which is ${needed - 1}`);
    unreadable(xml, { limits: { [name]: needed - 1 } }, 'LIMIT_EXCEEDED', message);
  }
});

test('`onError` does not carry on past a limit', () => {
  unreadable(
    archive('<array><array length="9"/></array>'),
    { limits: { length: 5 }, onError() {} },
    'LIMIT_EXCEEDED',
  );
});

test('character references and predefined entities count toward no limit', () => {
  const xml = `<!DOCTYPE archive []>${archive(`<string>${'&amp;&#65;'.repeat(1000)}</string>`)}`;
  assert.equal(parse(xml, { limits: { entityGrowth: 0 } }), '&A'.repeat(1000));
});

test('a misspelt limit is refused, rather than left at its default', () => {
  for (const limits of [{ maxSize: 1 }, { size: -1 }, { size: '1' }, { depth: Number.NaN }, 1000, 'size'])
    fails(() => parse(stringify(1), { limits } as never), 'BAD_ARGUMENT', /limit/);
});

test('nothing that a DOCTYPE names is fetched or opened', async () => {
  const content = '<!ENTITY inside "opened">';
  const file = join(temporaryFolder(), 'outside.dtd');
  writeFileSync(file, content);
  const requests: unknown[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    response.end(content);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  try {
    for (const target of [`${origin}/outside.dtd`, pathToFileURL(file).href, file]) {
      const doctypes = [
        `<!DOCTYPE h SYSTEM "${target}">`,
        `<!DOCTYPE h [<!ENTITY % p SYSTEM "${target}">%p;]>`,
        `<!DOCTYPE h [<!ENTITY inside SYSTEM "${target}">]>`,
      ];
      for (const doctype of doctypes) {
        const embedded = embed(`${doctype}<h>&inside;</h>`, 1);
        assert.deepEqual([parse(embedded), new XmlReader(embedded).readObject()], [1, 1]);
        assert.match(serializeDocument(parseDocument(embedded)), /<h>&inside;<archive/);
        const inValue = `${doctype}<h>${archive('<string>&inside;</string>')}</h>`;
        unreadable(inValue, {}, 'MALFORMED_XML', /nothing external is opened/);
        assert.match(`${new XmlEditor(inValue).check()}`, /nothing external is opened/);
      }
    }
    // Any request that the library had started would arrive before this one.
    await (await fetch(`${origin}/control`)).text();
    assert.deepEqual(requests, ['/control']);
  } finally {
    server.close().closeAllConnections();
  }
});

test('writing keeps to the depth that reading allows, to the element', () => {
  const value = [new Map([[1, [1]]])];
  const xml = stringify(value, { limits: { depth: 6 } });
  assert.deepEqual(parse(xml, { limits: { depth: 6 } }), value);
  const tooLow = { limits: { depth: 5 }, onError() {} };
  fails(() => parse(xml, tooLow), 'LIMIT_EXCEEDED');
  assert.equal(
    fails(() => stringify(value, tooLow), 'LIMIT_EXCEEDED', /limits\.depth/).path,
    '[0].get(1)[0]',
  );
  const host = parseDocument('<host/>');
  fails(
    () => new XmlWriter(host, host.documentElement, { limits: { depth: 6 } }).writeObject(value),
    'LIMIT_EXCEEDED',
  );
});

test.run();
