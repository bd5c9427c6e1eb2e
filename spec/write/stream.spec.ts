import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { SaxesParser } from 'saxes';
import { test } from 'uvu';
import { parse, stringifyChunks, writeEvents } from '../../lib/index.js';
import { Account, CASES, registry } from '../support/cases.js';
import { fails } from '../support/failure.js';
import { assertSameGraph } from '../support/same-graph.js';

const accounts = () =>
  Array.from({ length: 3000 }, (_, id) => Object.assign(new Account(), { id, owner: 'é😀' }));

test("chunks suit Node's streams and web streams, with the table last", async () => {
  const xml = await text(Readable.from(stringifyChunks(accounts(), { registry })));
  assert.match(xml, /<\/suids><\/archive>$/);
  assertSameGraph(parse(xml, { registry }), accounts());
  const stream = ReadableStream.from(stringifyChunks(accounts(), { registry })).pipeThrough(
    new TextEncoderStream(),
  );
  assert.equal(await new Response(stream).text(), xml);
});

test('a chunk is written only when it is asked for, in each kind of container', () => {
  for (const contain of [
    (items) => items,
    (items) => new Set(items),
    (items) => new Map(items.entries()),
    (items) => ({ ...items }),
  ]) {
    let visited = 0;
    const items = Array.from({ length: 20_000 }, () => ({
      get a() {
        return visited++;
      },
    }));
    const chunks = stringifyChunks({ nested: [contain(items)] });
    assert.ok(chunks.next().value.length < 70_000);
    assert.ok(visited > 0 && visited < 2000, `${visited}`);
  }
});

test('a failure ends the stream with its path', () => {
  const error = fails(
    () => [...stringifyChunks([accounts(), new WeakMap()], { registry })],
    'UNSUPPORTED_VALUE',
  );
  assert.equal(error.path, '[1]');
});

test('SAX events are those that a parser finds in the streamed text', () => {
  for (const { make } of CASES) {
    const [ours, theirs] = [[], []];
    const record =
      (events, type) =>
      (...values) =>
        events.push(JSON.stringify([type, ...values]));
    const handler = Object.fromEntries(
      ['startElement', 'characters', 'comment', 'endElement'].map((type) => [type, record(ours, type)]),
    );
    writeEvents(make(), handler, { registry });

    const parser = new SaxesParser();
    parser.on('opentag', ({ name, attributes }) => record(theirs, 'startElement')(name, attributes));
    parser.on('text', record(theirs, 'characters'));
    parser.on('comment', record(theirs, 'comment'));
    parser.on('closetag', ({ name }) => record(theirs, 'endElement')(name));
    parser.write([...stringifyChunks(make(), { registry })].join('')).close();
    assert.deepEqual(ours, theirs);
  }
});

test('SAX events need a handler', () => {
  fails(() => writeEvents([1]), 'BAD_ARGUMENT', /handler/);
});

test.run();
