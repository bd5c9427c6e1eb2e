// What one call learns serves the next, and must never change what the next one writes.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { parse, Registry, stringify, stringifyChunks, XmlWriter } from '../../lib/index.js';

class Base {
  id = 1;
}
class Note extends Base {
  text = 'a';
}

test('each change to the registry shows in the next call', () => {
  const registry = new Registry().register(Note);
  const write = (): string => stringify([new Note(), new Note()], { registry });
  assert.match(write(), /class="Note"><number field="id">1<\/number><string field="text">/);
  registry.register(Base, { fields: ['id'] });
  assert.match(write(), /<superclass name="Base"><number field="id">/);
  registry.register(Note, { name: 'Memo', transient: ['text'], suid: 2, replace: true });
  assert.match(write(), /<suid name="Memo" value="2"\/>.*class="Memo">/);
  assert.doesNotMatch(write(), /field="text"/);
  registry.delegate(Note, { name: 'Memo', toText: () => 'x', fromText: () => new Note() });
  assert.match(write(), /form="text">x</);

  const shared = {};
  assert.doesNotMatch(stringify([{}, shared], { registry }), /<constant/);
  registry.constant('shared', shared);
  assert.match(stringify([{}, shared], { registry }), /<constant name="shared"\/>/);
});

test('a key that was plain data in one call may be hidden in the next, and plain again', () => {
  const options = { registry: new Registry().register(Note, { fields: ['id', 'text'] }) };
  const plain = stringify(new Note(), options);
  const hidden = Object.defineProperty(new Note(), 'text', { enumerable: false });
  assert.match(stringify(hidden, options), /field="text" property="hidden"/);
  assert.equal(stringify(new Note(), options), plain);
});

test('calls with other options may take turns, even in the middle of a stream', () => {
  const registry = new Registry().register(Base, { fields: ['id'] }).register(Note);
  const value = { notes: Array.from({ length: 700 }, () => new Note()), '07': ' a', none: null };
  const variants = [
    {},
    { namespace: { uri: 'urn:a', prefix: 'a' } },
    { escapeBlanks: true, indent: 1 },
    { classNameAsTagName: true, fullClassNameAsAttribute: false },
  ].map((options) => ({ ...options, registry, suidCheck: false }));
  const streams = variants.map((options) => stringifyChunks(value, options));
  const starts = streams.map((stream) => stream.next().value);
  for (const [index, options] of variants.entries()) {
    const writer = new XmlWriter(options);
    writer.writeObject(value);
    assert.notEqual(starts[index], writer.toString());
    assert.equal([starts[index], ...streams[index]].join(''), writer.toString());
  }
});

test('the shortcut for ordinary values writes what the full walk does', () => {
  const values = fc.anything({
    withDate: true,
    withMap: true,
    withSet: true,
    withSparseArray: true,
    withNullPrototype: true,
  });
  fc.assert(
    // A filter that keeps everything still turns the shortcut off.
    fc.property(fc.array(values), (value) =>
      assert.equal(stringify(value), stringify(value, { filter: () => true })),
    ),
    { seed: 12, numRuns: 50 },
  );
});

test('dates are printed as toISOString prints them, and decimals are read as Number reads them', () => {
  const edges = ['1970-01-01', '2000-02-29', '2100-03-01', '2400-02-29', '+010000-01-01'].map(Date.parse);
  const times = fc.sample(fc.noBias(fc.integer({ min: -1e12, max: 2.6e14 })), { seed: 12, numRuns: 2000 });
  const dates = [...edges.flatMap((time) => [time - 1, time]), ...times].map((time) => new Date(time));
  const printed = Array.from(stringify(dates).matchAll(/>([^<]+)<\/date>/g), ([, text]) => text);
  assert.deepEqual(
    printed,
    dates.map((date) => date.toISOString()),
  );

  const decimals = times.map((time, index) =>
    Number((time / 10 ** (index % 16)).toPrecision(1 + (index % 17))),
  );
  assert.deepEqual(parse(stringify([...decimals, -0])), [...decimals, -0]);
});

test('the size limit counts bytes, in one text and in a stream', () => {
  const value = ['é'.repeat(70_000), '€'.repeat(70_000)];
  const size = Buffer.byteLength(stringify(value));
  for (const write of [stringify, (...given) => [...stringifyChunks(...given)].join('')]) {
    assert.equal(Buffer.byteLength(write(value, { limits: { size } })), size);
    assert.throws(() => write(value, { limits: { size: size - 1 } }), { code: 'LIMIT_EXCEEDED' });
  }
});

test.run();
