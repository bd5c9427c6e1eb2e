import assert from 'node:assert/strict';
import { test } from 'uvu';
import { embed, parse, parseDocument, stringify, XmlWriter } from '../../../lib/index.js';
import { fails } from '../../support/failure.js';

const ONE = stringify(1);
const WIDE = { 'clé €': 'é€😀\\~\n日本', text: 'a\nb' };
const declaring = (encoding: string, body: string): string =>
  `<?xml version='1.0' encoding='${encoding}' ?>\r\n${body}\r\n`;

test('adds the archive as the last child, and leaves every other character', () => {
  const [head, tail] = [
    '\uFEFF\n<?xml version="1.0"?>\r\n<!DOCTYPE a [<!ENTITY e "</a>">]><!-- </a> --><a  b = \'>&#65;\'><![CDATA[</a>]]><c></c >\r\n',
    '</a\t>\r\n<!-- </a> --><?p </a>?>\n',
  ];
  assert.equal(embed(head + tail, 1), head + ONE + tail);
});

test('opens an empty start element', () => {
  assert.equal(
    embed('<a><p:é xmlns:p="u" b="/>" /></a>', 1, { at: '*' }),
    `<a><p:é xmlns:p="u" b="/>" >${ONE}</p:é></a>`,
  );
});

test('`at` knows prefixes, the default namespace and variables', () => {
  const host = '<svg xmlns="urn:s" xmlns:x="urn:x"><g id="a"/><g id="b\'"></g><x:y></x:y></svg>';
  const own = ONE.replace('<archive', '<archive xmlns=""');
  assert.equal(
    embed(host, 1, { at: '/svg/g[@id = $id]', variables: { id: "b'" } }),
    host.replace('</g>', `${own}</g>`),
  );
  assert.equal(embed(host, 1, { at: '//x:y' }), host.replace('</x:y>', `${own}</x:y>`));
});

test('`at` must select one element of the host', () => {
  const host = `<a><b/><b/>${ONE}</a>`;
  fails(() => embed(host, 1, { at: 'c' }), 'BAD_XPATH', /`c` selects no element/);
  fails(() => embed(host, 1, { at: 'b' }), 'BAD_XPATH', /2 elements/);
  fails(() => embed(host, 1, { at: '1' }), 'BAD_XPATH');
  fails(() => embed(host, 1, { at: '//number' }), 'BAD_ARGUMENT', /part of an archive/);
  fails(() => embed('<!DOCTYPE a [<!ENTITY e "<b/>">]><a>&e;</a>', 1, { at: 'b' }), 'BAD_ARGUMENT', /entity/);
  fails(() => embed('<a>', 1), 'MALFORMED_XML');
  fails(() => embed('<a/>', () => {}), 'UNSUPPORTED_VALUE');
});

test('`replace` saves over the archive of that name, where it stands', () => {
  const first = embed(embed('<a></a>', 1, { name: 'x' }), 2, { name: 'y' }).replace('</a>', ' <b/></a>');
  fails(() => embed(first, 3, { name: 'x' }), 'ARCHIVE_EXISTS', /named "x"/);
  const second = embed(first, 3, { name: 'x', replace: true });
  assert.equal(second, first.replace('>1<', '>3<'));
  assert.equal(embed('<a></a>', 1, { replace: true }), `<a>${ONE}</a>`);
  fails(() => embed(`<a>${ONE}${ONE}</a>`, 1, { replace: true }), 'AMBIGUOUS_ARCHIVE');
});

test('a host never gets two archives of one name, as text or as a DOM', () => {
  const throughDom = (host: string, value: unknown, { at, ...options }) => {
    const document = parseDocument(host);
    const writer = new XmlWriter(document, document.getElementsByTagName(at.slice(2))[0], options);
    writer.writeObject(value);
    return writer.toString();
  };
  for (const save of [embed, throughDom]) {
    const saveTwice = (first: string, second: string, name?: string) =>
      save(save('<a><b/><c/></a>', 1, { at: first, name }), 2, { at: second, name, replace: true });
    for (const name of ['s', undefined]) {
      fails(() => saveTwice('//b', '//a', name), 'ARCHIVE_EXISTS', /Another element, <b>/);
      fails(() => saveTwice('//a', '//b', name), 'ARCHIVE_EXISTS', /Another element, <a>/);
      assert.equal(parse(saveTwice('//b', '//b', name)), 2);
    }
    fails(() => saveTwice('//b', '//c', 's'), 'ARCHIVE_EXISTS');
    const sideBySide = parseDocument(saveTwice('//b', '//c')).documentElement.childNodes;
    assert.deepEqual(
      Array.from(sideBySide, (element) => parse(element)),
      [1, 2],
    );
  }
});

test('the same `at` serves again, although the archive has elements of that name too', () => {
  const options = { at: '//string', replace: true };
  assert.equal(parse(embed(embed('<a><string/></a>', 'first', options), 'second', options)), 'second');
});

test('bytes stay in their encoding, and characters that it lacks come back', () => {
  const utf16be = (text: string) => Buffer.from(text, 'utf16le').swap16();
  const latin1 = (text: string) => Buffer.from(text, 'latin1');
  const hosts: Array<[(text: string) => Buffer, string, string]> = [
    [(text) => Buffer.from(text), '\uFEFF<é>😀', '</é>'],
    [(text) => Buffer.from(text, 'utf16le'), `\uFEFF${declaring('UTF-16', '<é>😀')}`, '</é>'],
    [utf16be, declaring('UTF-16', '<é>😀'), '</é>'],
    [latin1, declaring('ISO-8859-1', '<é>ÿ'), '</é><!--é-->'],
    [latin1, declaring('windows-1252', '<a>\x80'), '</a>'],
    [latin1, declaring('US-ASCII', '<a>'), '</a>'],
    [latin1, declaring('Shift_JIS', '<a>\x93\xFA\x95\x5C'), '</a><!--\x96\x7B-->'],
    [latin1, `${declaring('ISO-2022-JP', '<a>')}\x1B$BF|\x1B(B`, '</a>'],
  ];
  for (const [encode, head, tail] of hosts) {
    const [before, after] = [encode(head), encode(tail)];
    const result = embed(Buffer.concat([before, after]), WIDE, { indent: 2 });
    assert.deepEqual(
      [result.subarray(0, before.length), result.subarray(-after.length)],
      [before, after],
      head,
    );
    assert.deepEqual(parse(result), WIDE);
    assert.deepEqual(embed(embed(result, 0, { replace: true }), WIDE, { replace: true, indent: 2 }), result);
  }
});

test('text that declares a narrow encoding can still be stored in it', () => {
  const result = embed(declaring('ISO-8859-1', '<a>é</a>'), WIDE);
  assert.deepEqual(parse(Buffer.from(result, 'latin1')), WIDE);
});

test("a name that the host's encoding lacks is refused", () => {
  const host = Buffer.from(declaring('US-ASCII', '<a/>'));
  fails(() => embed(host, 1, { namespace: { uri: 'urn:a', prefix: 'é' } }), 'BAD_ENCODING', /us-ascii/);
});

test("the archive takes the host's line ends", () => {
  const result = embed('<a>\r\n</a>', WIDE, { indent: 1 });
  assert.doesNotMatch(result, /[^\r]\n/);
  assert.deepEqual(parse(result), WIDE);
});

test('gives a Buffer for a Buffer, and leaves the bytes that it was given', () => {
  const host = new TextEncoder().encode('<a/>');
  assert.equal(embed(host, 1).constructor, Uint8Array);
  assert.equal(embed(host.buffer, 1).constructor, Uint8Array);
  assert.equal(embed(Buffer.from(host), 1).toString(), `<a>${ONE}</a>`);
  assert.equal(new TextDecoder().decode(host), '<a/>');
});

test("a DTD that would alter the archive's attributes is refused, and a prefix avoids it", () => {
  const host = '<!DOCTYPE a [<!ATTLIST object class CDATA "Host">]><a/>';
  fails(() => embed(host, {}), 'BAD_ARGUMENT', /"class" of the archive's <object>/);
  assert.deepEqual(parse(embed(host, {}, { namespace: { uri: 'urn:a', prefix: 'a' } })), {});
});

test('refuses a result that the same limits would not let be read', () => {
  fails(() => embed('<a/>', 'x'.repeat(200), { limits: { size: 200 } }), 'LIMIT_EXCEEDED', /limits.size/);
  fails(
    () => embed('<a><b/></a>', [[1]], { at: 'b', limits: { depth: 5 } }),
    'LIMIT_EXCEEDED',
    /limits.depth/,
  );
  assert.deepEqual(
    parse(embed('<a><b/></a>', [[1]], { at: 'b', limits: { depth: 6 } }), { limits: { depth: 6 } }),
    [[1]],
  );
});

test.run();
