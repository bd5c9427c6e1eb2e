// Archives in live documents, and what other tools and people do to them.
import assert from 'node:assert/strict';
import { DOMParser, XMLSerializer } from '@xmldom/xmldom';
import { test } from 'uvu';
import {
  parse,
  parseDocument,
  serializeDocument,
  stringify,
  XmlReader,
  XmlWriter,
} from '../../../lib/index.js';
import { Account, Odd, registry } from '../../support/cases.js';
import { fails } from '../../support/failure.js';
import { archive, bytesOf, unreadable } from '../../support/round-trip.js';
import { assertSameGraph } from '../../support/same-graph.js';

function pair(owner = 'Zoë €') {
  const [first, second] = [new Account().withPin(1), new Account().withPin(2)];
  return [
    Object.assign(first, { id: 1, owner, partner: second }),
    Object.assign(second, { id: 2, partner: first }),
  ];
}

function writeInto(document, element, value: unknown, options = {}): XmlWriter {
  const writer = new XmlWriter(document, element, { registry, ...options });
  writer.writeObject(value);
  return writer;
}

test('under a default namespace, an archive keeps its own, and one query finds the same nodes', () => {
  for (const namespace of [undefined, { uri: 'urn:a' }, { uri: 'urn:a', prefix: 'a' }, { uri: 'urn:h' }]) {
    for (const document of [
      parseDocument('<host xmlns="urn:h"><b/>text</host>'),
      new DOMParser().parseFromString('<host xmlns="urn:h"><b/>text</host>', 'text/xml'),
    ]) {
      const writer = writeInto(document, document.documentElement.firstChild, pair(), { namespace });
      for (const printed of [bytesOf(document), serializeDocument(document), writer.toString()]) {
        const reader = new XmlReader(printed, { registry });
        assert.equal(reader.getCurrentElement().namespaceURI, namespace?.uri ?? null);
        for (const source of [writer, reader])
          assert.equal(source.select('count(//object/superclass/number)'), 2);
        assertSameGraph(reader.readObject(), pair());
      }
    }
  }
});

test('the references and queries of two archives in one host never cross', () => {
  const document = parseDocument('<h class="bank.Account" objectID="2"><p/></h>');
  const root = document.documentElement;
  writeInto(document, root, pair('A'), { name: 'a' });
  writeInto(document, root.firstChild, pair('B'), { name: 'b' });
  for (const name of ['a', 'b']) {
    const reader = new XmlReader(bytesOf(document), { registry, name });
    assertSameGraph(reader.query("//*[@class = 'bank.Account']"), pair(name.toUpperCase()));
  }
  assertSameGraph(parse(root.firstChild, { registry }), pair('B'));
  fails(() => new XmlReader(document), 'AMBIGUOUS_ARCHIVE', /"b", "a"/);
  fails(() => new XmlReader(document, { name: 'c' }), 'NO_ARCHIVE', /"c", only "b", "a"/);
});

test('`replace` saves again in the same place, once a write has succeeded', () => {
  const document = parseDocument(`<h><before/>${stringify(1, { name: 'a' })}<after/></h>`);
  const [root, saved] = [document.documentElement, serializeDocument(document)];
  fails(() => writeInto(document, root, 2, { name: 'a' }), 'ARCHIVE_EXISTS');
  fails(() => writeInto(document, root, [Symbol()], { name: 'a', replace: true }), 'UNSUPPORTED_VALUE');
  assert.equal(serializeDocument(document), saved);
  writeInto(document, root, 2, { name: 'a', replace: true });
  assert.equal(serializeDocument(document), saved.replace('>1<', '>2<'));
});

test('comments, values and class names full of markup stay text', () => {
  const document = parseDocument('<h/>');
  const value = { '"><b/>': '</string><b/><![CDATA[', odd: new Odd() };
  writeInto(document, document.documentElement, value, { classNameAsTagName: true }).writeComment(
    'a --> <b/>',
  );
  const copy = parseDocument(bytesOf(document));
  assert.equal(copy.getElementsByTagName('b').length, 0);
  assertSameGraph(parse(copy, { registry }), value);
});

test('a host whose attributes use entities means the same afterwards', () => {
  const document = parseDocument(
    '<!DOCTYPE h [<!ENTITY ns "urn:h"><!ENTITY who "R&amp;D">]><h xmlns="&ns;" by="&who;"/>',
  );
  writeInto(document, document.documentElement, 1);
  for (const printed of [serializeDocument(document), new XMLSerializer().serializeToString(document)]) {
    const root = parseDocument(printed).documentElement;
    assert.deepEqual([root.namespaceURI, root.getAttribute('by'), parse(root)], ['urn:h', 'R&D', 1]);
  }
});

test('query gives the very objects that readObject does, before it or after', () => {
  const reader = new XmlReader(stringify({ accounts: pair(), when: new Date(0) }, { registry }), {
    registry,
  });
  const [second] = reader.query("//*[@class = 'bank.Account'][field('id') = $id]", { id: 2 });
  const { accounts, when } = reader.readObject();
  assert.equal(second, accounts[1]);
  assert.equal(second.partner, accounts[0]);
  assert.equal(reader.query('//date')[0], when);
  const mentioned = reader.query('//array/*');
  assert.deepEqual(
    mentioned.map((account) => accounts.indexOf(account)),
    [0, 1],
  );
  assert.deepEqual(reader.query("field(//*[@class], 'id')"), [1, 2]);
  assert.deepEqual(reader.query('//nothing'), []);
  fails(() => reader.query('//superclass'), 'BAD_XPATH', /no value/);
  fails(() => reader.query('//*['), 'BAD_XPATH', /`\/\/\*\[`/);
});

test('edits made with plain DOM calls read back', () => {
  const document = parseDocument(stringify({ list: [1, 2], accounts: pair() }, { registry }));
  const find = (query: string) => new XmlReader(document).select(query)[0];
  const list = find("//*[@field = 'list']");
  list.removeChild(list.firstChild);
  list.appendChild(document.createElement('string')).textContent = 'added';
  list.appendChild(document.createElement('object'));
  // A reference before its definition, and fields in another order.
  list
    .appendChild(document.createElement('object'))
    .setAttribute('objectREF', find("//*[field('id') = 2]").getAttribute('objectID'));
  const owner = find("//*[@field = 'owner']");
  owner.parentNode.insertBefore(find("//*[@field = 'partner']"), owner);
  owner.textContent = 'Ada';
  const accounts = pair('Ada');
  for (const source of [document, bytesOf(document)])
    assertSameGraph(parse(source, { registry }), { list: [2, 'added', {}, accounts[1]], accounts });
});

const VALUE = () => ({
  n: -1.5,
  yes: true,
  text: ' a <b>\n',
  big: 5n,
  when: new Date(0),
  bytes: Uint8Array.of(1, 2, 3, 4),
  accounts: pair(),
});
const CLEAN = stringify(VALUE(), { registry });
const declared = (encoding: string, xml = CLEAN): string =>
  `<?xml version="1.0" encoding="${encoding}"?>\n${xml}`;

test('a file reads as the clean one does, however it was edited or saved', () => {
  const variants: Record<string, string | Uint8Array> = {
    'blanks around literals': CLEAN.replace(/>(-1.5|true|5|1970[^<]*|AQIDBA==)</g, '>\n  $1\t<'),
    capitals: CLEAN.replace('>true<', '>TRUE<'),
    'an exponent': CLEAN.replace('-1.5', '-15E-1'),
    comments: CLEAN.replaceAll('><', '><!-- c --><').replace('-1.5', '-1<!---->.5'),
    CDATA: CLEAN.replace('&lt;b&gt;', '<![CDATA[<b>]]>'),
    'character references': CLEAN.replace('ë', '&#xEB;').replace('"yes"', "'&#121;es'"),
    CRLF: stringify(VALUE(), { registry, indent: '\t' }).replaceAll('\n', '\r\n'),
    're-indented': serializeDocument(parseDocument(CLEAN), { indent: 4 }),
    'end tags for empty elements': CLEAN.replace(/<(\w+)([^<>]*)\/>/g, '<$1$2></$1>'),
    'a byte-order mark': Buffer.from(`\uFEFF${CLEAN}`),
    'a byte-order mark in text': `\uFEFF${CLEAN}`,
    'UTF-16LE': Buffer.from(`\uFEFF${declared('UTF-16')}`, 'utf16le'),
    'UTF-16BE': Buffer.from(`\uFEFF${CLEAN}`, 'utf16le').swap16(),
    'Latin-1': Buffer.from(declared('ISO-8859-1').replace('€', '&#8364;'), 'latin1'),
    'Windows-1252': Buffer.from(declared('windows-1252').replace('€', '\x80'), 'latin1'),
    'a blank line before the declaration': Buffer.from(`\r\n${declared('UTF-8')}`),
  };
  for (const [name, variant] of Object.entries(variants)) {
    assert.notEqual(variant, CLEAN, name);
    assertSameGraph(parse(variant, { registry }), VALUE());
    assertSameGraph(new XmlReader(variant, { registry }).readObject(), VALUE());
  }
});

test('a damaged file is refused with its line, and what was expected', () => {
  const faults: Array<[string, string, RegExp]> = [
    [archive('<array>\n<object objectREF="9"/></array>'), 'DANGLING_REFERENCE', /"9"/],
    [archive('<array objectID="1">\n<set objectID="1"/></array>'), 'DUPLICATE_ID', /"1"/],
    [archive('<array>\n<number>1</number></array>').slice(0, -20), 'MALFORMED_XML', /not well-formed/],
    [archive('\n<number>1,5</number>'), 'BAD_LITERAL', /with a point.*"1,5"/],
    [archive('\n<date>03/04/2020</date>'), 'BAD_LITERAL', /ISO 8601.*"03\/04\/2020"/],
  ];
  for (const [xml, code, message] of faults) assert.equal(unreadable(xml, {}, code, message).line, 2);
  fails(
    () => parse(Buffer.from(declared('UTF-8'), 'latin1')),
    'BAD_ENCODING',
    /declares the encoding "UTF-8"/,
  );
});

test('a file that holds no archive says what it holds', () => {
  unreadable('<order><qty>3</qty></order>', {}, 'NO_ARCHIVE', /holds no archive: found the element <order>/);
  unreadable('', {}, 'NO_ARCHIVE', /empty/);
  unreadable('{"qty": 3}', {}, 'NO_ARCHIVE', /JSON/);
});

test.run();
