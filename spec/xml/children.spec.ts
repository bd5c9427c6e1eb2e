import assert from 'node:assert/strict';
import { test } from 'uvu';
import { detachChildrenAfter, replaceChildren } from '../../lib/xml/children.js';
import { childElements, type Element } from '../../lib/xml/dom.js';
import { parseDocument } from '../../lib/xml/parse-document.js';

const names = (nodes: ArrayLike<{ nodeName: string }>): string =>
  Array.from(nodes, (node) => node.nodeName).join('');

test("relinking leaves xmldom's own lists and calls in working order", () => {
  const root = parseDocument('<r><a/><b/><c/></r>').documentElement as Element;
  const live = root.getElementsByTagName('*');
  assert.equal(live.length, 3);
  const [a, b, c] = childElements(root) as [Element, Element, Element];

  assert.equal(names(detachChildrenAfter(root, a)), 'bc');
  assert.deepEqual([live.length, names(root.childNodes), b.parentNode, a.nextSibling], [1, 'a', null, null]);
  replaceChildren(root, [c, a]);
  root.insertBefore(b, a);
  assert.deepEqual([live.length, names(root.childNodes), `${root}`], [3, 'cba', '<r><c/><b/><a/></r>']);
});

test.run();
