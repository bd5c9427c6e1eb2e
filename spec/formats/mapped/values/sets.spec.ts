import assert from 'node:assert/strict';
import { test } from 'uvu';
import { type Mapping, mapping } from '../../../../lib/formats/mapped/index.js';
import { box, boxOf, edited, heard } from '../support.js';

class Node {
  id = '';
  next = new Set<Node>();
  peers = new Set<Node>();
}
const node: Mapping<Node> = mapping(Node, {
  fields: {
    id: { attribute: 'id', type: 'id' },
    next: { attribute: 'next', set: true, type: { ref: () => node } },
    peers: { element: 'peer', set: true, type: { ref: () => node } },
  },
});
const graph = boxOf<Set<Node>>({ element: 'n', set: true, type: node });
const tags = boxOf<Set<string>>({ element: 't', set: true, type: 'string' });
const words = boxOf<Set<string>>({ attribute: 't', set: true, type: 'string' });

test('a Set holds objects and references, in a read and in a clone', () => {
  const xml = '<box><n id="a" next="b a"><peer>b</peer></n><n id="b"/></box>';
  for (const read of [graph.read(xml), graph.clone(graph.read(xml))]) {
    const [a, b] = [...(read.value ?? [])] as [Node, Node];
    assert.ok(a.next.has(a) && a.next.has(b) && a.peers.has(b) && b.peers.size === 0);
    assert.equal(graph.write(read), xml);
  }
});

test('members keep their comments', () => {
  const source = '<box>\n <!--a-->\n <t>a</t>\n <!--b-->\n <t>b</t>\n</box>';
  assert.equal(
    edited(tags, source, ({ value }) => value?.add('c').delete('a')),
    '<box>\n <!--b-->\n <t>b</t>\n <t>c</t>\n</box>',
  );
});

test('the order does not count for equals and hash', () => {
  const nodes = (ids: string) => box(new Set([...ids].map((id) => Object.assign(new Node(), { id }))));
  const strings = (letters: string) => box(new Set(letters));
  for (const [mapped, of] of [
    [tags, strings],
    [words, strings],
    [graph, nodes],
  ] as Array<[Mapping<unknown>, typeof strings]>) {
    assert.ok(mapped.equals(of('abc'), of('cab')));
    assert.equal(mapped.hash(of('abc')), mapped.hash(of('cab')));
    assert.ok(!mapped.equals(of('abc'), of('abd')));
  }
});

test('a repeated item is warned of, and stays in the document as long as its member does', () => {
  const source = '<box t="a b a"><t>a</t><t>b</t><t>a</t></box>';
  for (const mapped of [tags, words]) {
    const warnings = heard((onWarning) => {
      const read = mapped.read(source, { onWarning });
      assert.equal(mapped.write(read), source);
      read.value?.delete('a');
      assert.deepEqual(mapped.read(mapped.write(read), { onWarning }).value, new Set('b'));
    });
    assert.deepEqual(
      warnings.map(({ code }) => code),
      ['STATE_LOSS'],
    );
  }
});

test.run();
