import assert from 'node:assert/strict';
import { test } from 'uvu';
import { parse, stringify, XmlReader } from '../../lib/index.js';
import { CHAINS, lengthOf, chainRegistry as registry } from '../support/chains.js';
import { writerOf } from '../support/round-trip.js';

for (const [name, make] of Object.entries(CHAINS)) {
  const length = ['plain links', 'links with hooks'].includes(name) ? 100_000 : 10_000;
  test(`a chain of ${length} ${name} comes back`, () => {
    const xml = stringify(make(length), { registry });
    assert.equal(lengthOf(parse(xml, { registry, limits: { depth: 128 } })), length);
  });

  test(`a chain of ${name} comes back from a DOM, balanced or not`, () => {
    const writer = writerOf(make(3000), { registry });
    for (let round = 0; round < 2; round++) {
      assert.equal(
        lengthOf(new XmlReader(writer.toString(), { registry, limits: { depth: 128 } }).readObject()),
        3000,
      );
      writer.balanceDOM();
    }
  });
}

test.run();
