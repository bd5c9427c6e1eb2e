import assert from 'node:assert/strict';
import { test } from 'uvu';
import { type Element, positionOf } from '../../lib/xml/dom.js';
import { parseDocument } from '../../lib/xml/parse-document.js';
import { serializeDocument } from '../../lib/xml/serialize.js';
import { ILL_FORMED, WELL_FORMED } from '../support/documents.js';
import { fails } from '../support/failure.js';

const rootOf = (xml: string): Element => parseDocument(xml).documentElement as Element;

test('well-formed documents mean what XML says they mean', () => {
  for (const [xml, meaning] of WELL_FORMED) assert.equal(serializeDocument(rootOf(xml)), meaning, xml);
});

test('anything else is refused, with a place', () => {
  for (const xml of ILL_FORMED) assert.ok(fails(() => parseDocument(xml), 'MALFORMED_XML').line, xml);
});

test('an error and an element know their line and column, whatever the line ends', () => {
  for (const end of ['\n', '\r\n', '\r']) {
    assert.equal(fails(() => parseDocument(`${end}<a>${end}<b></c>`), 'MALFORMED_XML').line, 3);
    assert.deepEqual(positionOf(rootOf(`<a>${end}${end}  <b/></a>`).lastChild as Element), {
      line: 3,
      column: 3,
    });
  }
});

// Not in the table that libxml2 judges, since its release 2.9 loses the prefix.
test("an entity's elements take the namespaces of the place where it is used", () => {
  const root = rootOf('<!DOCTYPE a [<!ENTITY e "<p:b/>">]><a xmlns:p="urn:p">&e;</a>');
  assert.equal(root.firstChild?.namespaceURI, 'urn:p');
});

test('a blank line before the declaration is forgiven', () => {
  assert.equal(rootOf('\r\n <?xml version="1.0"?><a/>').nodeName, 'a');
});

test('names such as __proto__ are names like any other', () => {
  const xml = '<__proto__ constructor="1" __proto__="2"/>';
  assert.equal(serializeDocument(rootOf(xml)), xml);
  fails(() => parseDocument('<a>&constructor;</a>'), 'MALFORMED_XML');
  fails(() => parseDocument('<!DOCTYPE a><a>&__proto__;</a>'), 'MALFORMED_XML');
});

test('a reference to an external entity stays a reference in text, and is refused in an attribute', () => {
  const doctype = '<!DOCTYPE a [<!ENTITY e SYSTEM "chapter.xml">]>';
  assert.equal(serializeDocument(rootOf(`${doctype}<a>1&e;2</a>`)), '<a>1&e;2</a>');
  assert.equal(serializeDocument(rootOf('<!DOCTYPE a SYSTEM "a.dtd"><a>&nbsp;</a>')), '<a>&nbsp;</a>');
  fails(() => parseDocument(`${doctype}<a b="&e;"/>`), 'MALFORMED_XML', /nothing external is opened/);
});

test('a reference to an unread entity can be cloned and imported', () => {
  const { documentElement } = parseDocument('<!DOCTYPE p SYSTEM "unopened.dtd"><p>a&nbsp;<i>&b;</i></p>');
  const copies = [documentElement.cloneNode(true), parseDocument('<a/>').importNode(documentElement, true)];
  for (const copy of [...copies, copies[0].cloneNode(true)]) {
    copy.normalize();
    assert.equal(serializeDocument(copy), '<p>a&nbsp;<i>&b;</i></p>');
    assert.equal(copy.childNodes[1].nodeType, 5);
  }
});

test.run();
