import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import render from 'dom-serializer';
import { CDATA, Comment, Document, Element, ProcessingInstruction, Text } from 'domhandler';
import { DomUtils, parseDocument } from 'htmlparser2';
import { test } from 'uvu';
import { Registry, stringify, XmlReader } from '../lib/index.js';
import { CHAINS, chainRegistry } from './support/chains.js';
import { corpusFiles, run } from './support/external.js';
import { writerOf } from './support/round-trip.js';
import { assertSameGraph } from './support/same-graph.js';

const registry = new Registry().registerAll({
  CDATA,
  Comment,
  Document,
  Element,
  ProcessingInstruction,
  Text,
});
const xmllint = (xml: string, ...args: string[]): string =>
  run('xmllint', ['--nonet', ...args, '-'], { input: xml });

// Whatever a file's encoding, it is decoded as UTF-8, which fills some with NULs and replacement characters.
for (const file of corpusFiles('hosts')) {
  test(`htmlparser2's graph of ${basename(file)} comes back`, () => {
    for (const xmlMode of [false, true]) {
      const page = parseDocument(readFileSync(file, 'utf8'), { xmlMode });
      const writer = writerOf(page, { registry });
      writer.balanceDOM();
      const xml = writer.toString();
      const copy = new XmlReader(xml, { registry }).readObject(Document);
      assertSameGraph(copy, page);
      assert.equal(render(copy), render(page));
      const count = xmllint(xml, '--xpath', "count(//*[@class='Element'])");
      assert.equal(Number(count), DomUtils.findAll(() => true, page.children).length);
    }
  });
}

test('xmllint takes a chain of 100,000 without --huge', () => {
  for (const name of ['plain links', 'links with hooks']) {
    const xml = stringify(CHAINS[name](100_000), { registry: chainRegistry });
    assert.equal(Number(xmllint(xml, '--xpath', 'count(//*[@class])')), 100_000);
  }
});

test('xmllint finds very small and very large numbers', () => {
  assert.equal(
    Number(xmllint(stringify({ gap: 2.5e-7, far: 1e21 }), '--xpath', 'count(//number[. > 0])')),
    2,
  );
});

test.run();
