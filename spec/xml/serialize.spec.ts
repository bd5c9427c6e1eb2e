import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { isLegalText } from '../../lib/xml/characters.js';
import type { Element, Node } from '../../lib/xml/dom.js';
import { parseDocument } from '../../lib/xml/parse-document.js';
import { serializeDocument } from '../../lib/xml/serialize.js';
import { createDocument } from '../../lib/xml/xmldom.js';
import { fails } from '../support/failure.js';

const document = createDocument();

function holding(child: Node, parent = document.createElement('a')): Element {
  parent.appendChild(child);
  return parent;
}

test('any legal text comes back from content, CDATA and attributes', () => {
  const unit = fc.constantFrom(...'<>&"\']\t\n\r \u0085\u2028\uFEFFé😀', ']]>');
  fc.assert(
    fc.property(fc.string({ unit }).filter(isLegalText), (text) => {
      const element = holding(document.createTextNode(text));
      element.appendChild(document.createCDATASection('')).appendData(text);
      element.setAttribute('b', text);
      const copy = parseDocument(Buffer.from(serializeDocument(element))).documentElement;
      assert.deepEqual([copy?.textContent, copy?.getAttribute('b')], [text + text, text]);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('keeps the prolog, and declares the encoding that a string is stored in', () => {
  const rest = '\n<!--c-->\n<!DOCTYPE a PUBLIC "p" \'s"\' [<!ENTITY e "x">]>\n<?p d?>\n<a/>';
  const printed = serializeDocument(
    parseDocument(`<?xml version="1.0" encoding='latin1' standalone="no"?>${rest}`),
  );
  assert.equal(printed, `<?xml version="1.0" encoding='UTF-8' standalone="no"?>${rest}`);
});

test('declares the namespaces that a DOM uses without saying so', () => {
  const svg = holding(document.createElement('plain'), document.createElementNS('urn:s', 'svg'));
  svg.setAttributeNS('urn:l', 'l:href', '1');
  assert.equal(
    serializeDocument(svg),
    '<svg xmlns="urn:s" xmlns:l="urn:l" l:href="1"><plain xmlns=""/></svg>',
  );

  const clash = document.createElementNS('urn:1', 'p:a');
  clash.setAttributeNS('urn:2', 'p:b', '1');
  assert.equal(parseDocument(serializeDocument(clash)).documentElement?.getAttributeNS('urn:2', 'b'), '1');

  const inner = parseDocument('<a xmlns:p="urn:p"><p:b/></a>').documentElement?.firstChild as Node;
  assert.equal(serializeDocument(inner), '<p:b xmlns:p="urn:p"/>');
});

test('indents only where no text is changed by it', () => {
  const xml = '<a><b><c/></b><p>x<i><j/></i></p><s> </s><k xml:space="preserve"><c/></k></a>';
  const indented =
    '<a>\n  <b>\n    <c/>\n  </b>\n  <p>x<i><j/></i></p>\n  <s> </s>\n  <k xml:space="preserve"><c/></k>\n</a>';
  assert.equal(serializeDocument(parseDocument(xml), { indent: 2 }), indented);
  assert.equal(serializeDocument(parseDocument(indented), { indent: '  ' }), indented);
  fails(() => serializeDocument(document, { indent: '<' }), 'BAD_ARGUMENT');
});

test('refuses a DOM that would print as other markup, or as no XML', () => {
  const instruction = document.createProcessingInstruction('p', '');
  instruction.appendData('?><b/>');
  for (const child of [document.createComment('--><b/>'), instruction, document.createElement('p:b')])
    fails(() => serializeDocument(holding(child)), 'MALFORMED_XML');
  fails(() => serializeDocument(holding(document.createTextNode('\0'))), 'UNSUPPORTED_VALUE', /U\+0000/);
  fails(() => serializeDocument('<a/>' as never), 'BAD_ARGUMENT');
});

test('needs no stack for a deep document', () => {
  const xml = `${'<a>'.repeat(20_000)}x${'</a>'.repeat(20_000)}`;
  assert.equal(serializeDocument(parseDocument(xml, { limits: { depth: Number.POSITIVE_INFINITY } })), xml);
});

test.run();
