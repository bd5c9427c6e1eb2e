import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parse as parseHtml, serialize } from 'parse5';
import { test } from 'uvu';
import { embedInHtml, extractFromHtml } from '../../../lib/hosts/html/index.js';
import { embed, parse, Registry, stringify, XmlReader } from '../../../lib/index.js';
import { fails } from '../../support/failure.js';

const block = (value: unknown, options = {}) =>
  `<script type="application/xml">${stringify(value, options)}</script>`;
/** What `outerHTML` gives. */
const reprinted = (page: string): string => serialize(parseHtml(page));
const WIDE = { 'clé €': 'é€😀\n日本' };

test('the block goes at the end of the head, and after the charset', () => {
  const pages = [
    '|',
    '|plain text',
    '\uFEFF<!doctype html>|\r\n<p>a',
    '<?xml version="1.0"?>|<p>',
    '<!-- <head> --><html lang=en>|<body>',
    '<html><head><meta charset=utf-8><title></head></title>|\n</head><body><script>1</script>',
    '<head><link rel=a>|<title>never closed',
    '<head>|<script><!-- <script> </script>',
    '<head>|<template><p>',
    '<head>|<noscript><img></noscript>',
    '<title>t</title><p>a<meta charset=koi8-r>|b',
    '<head></head>\n<style></style>|<frameset>',
    '|<!doctype html',
    '<html>|<!-- never closed >',
  ];
  for (const page of pages) assert.equal(embedInHtml(page.replace('|', ''), 1), page.replace('|', block(1)));
});

test('whatever the markup, the page parses as before but for the block', () => {
  const parts =
    '<!doctype html>|<html a=b>|<head>|</head>|<body>|</body>|<title>|</title>|<script>|</script>|<!--|-->|<template>|</template>|<table>|<svg>|<textarea>|<plaintext>|<frameset>|<noscript>|</noscript>|<meta charset=utf-8>|<select>|<b>|<a b="|x|<|>';
  const pages = fc.array(fc.constantFrom(...parts.split('|')), { maxLength: 9 }).map((list) => list.join(''));
  const withoutComments = (page: string) => reprinted(page).replace(/<!--.*?-->/g, '');
  const holds = (page: string): void => {
    const result = embedInHtml(page, 1);
    assert.equal(result.replace(block(1), ''), page);
    assert.equal(withoutComments(result).replace(block(1), ''), withoutComments(page));
    assert.equal(parseHtml(result).mode, parseHtml(page).mode);
    assert.equal(extractFromHtml(result), stringify(1));
  };
  fc.assert(fc.property(pages, holds), {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 300),
  });
});

test('no value, name, comment or CDATA section ends the block', () => {
  const hostile = '<!--<script></SCRIPT ><img src=x>';
  class Noisy {
    writeXml(out) {
      out.writeComment(hostile);
      const element = out.getCurrentElement();
      const note = element.appendChild(element.ownerDocument.createElementNS('urn:n', 'note'));
      note.appendChild(element.ownerDocument.createCDATASection(hostile));
    }
    readXml(input) {
      this.note = input.getCurrentElement().lastChild.textContent;
    }
  }
  const options = { registry: new Registry().register(Noisy), name: hostile };
  const page = embedInHtml('<p>a', { [hostile]: hostile, noisy: new Noisy() }, options);
  assert.match(reprinted(page), /<\/archive><\/script><\/head><body><p>a<\/p><\/body><\/html>$/);
  const copy = new XmlReader(extractFromHtml(reprinted(page), options), options).readObject();
  assert.deepEqual([copy[hostile], copy.noisy.note], [hostile, hostile]);
});

test("a hook's own `script` element is refused, and a prefix avoids that", () => {
  class Scripted {
    writeXml(out) {
      const element = out.getCurrentElement();
      element.appendChild(element.ownerDocument.createElementNS('urn:n', out.context)).textContent = '1';
    }
    readXml() {}
  }
  const registry = new Registry().register(Scripted);
  fails(
    () => embedInHtml('', new Scripted(), { registry, context: 'script' }),
    'UNSUPPORTED_VALUE',
    /prefix/,
  );
  assert.match(
    extractFromHtml(embedInHtml('', new Scripted(), { registry, context: 'n:script' })),
    /<\/archive>$/,
  );
});

test('bytes are kept in every encoding, valid or not', () => {
  const latin1 = (text: string) => Buffer.from(text, 'latin1');
  const pages: Array<[(text: string) => Buffer, string, string]> = [
    [(text) => Buffer.from(text), '\uFEFF<title>😀é</title>', '<p>é'],
    [latin1, '<meta charset=utf-8><title>\xFF\xE2\x82 \xF0\x9F\x98\x80\xC3</title>', '\xC3'],
    [latin1, '<title>\xE9\x80</title>', '\xE9'],
    [latin1, '<meta charset=nonsense><title>\xC3\xA9</title>', ''],
    [latin1, '<meta charset=utf-16><title>\xC3\xA9</title>', ''],
    [latin1, '<meta content="text/html; charset=Shift_JIS"><title>\x95\x5C\x87\x90\x81</title>', '\x93\xFA'],
    [latin1, '<meta charset=gb18030><title>\x90\x30\x81\x30\x81\x30\x81</title>', ''],
    [latin1, '<meta charset=iso-2022-jp><title>\x1B$B<!>!\x1B(B</title>', '\x1B$B<!\x1B(B'],
    [(text) => Buffer.from(text, 'utf16le'), '\uFEFF<title>😀\uD800</title>', '<p>é'],
    [(text) => Buffer.from(text, 'utf16le').swap16(), '\uFEFF', '<p>é'],
  ];
  for (const [encode, head, tail] of pages) {
    const result = embedInHtml(encode(head + tail), WIDE, { name: 'é' });
    assert.deepEqual(result, encode(head + embedInHtml('', WIDE, { name: 'é' }) + tail), head);
    assert.deepEqual(parse(extractFromHtml(result, { name: 'é' })), WIDE);
    assert.deepEqual(embedInHtml(result, WIDE, { name: 'é', replace: true }), result);
  }
});

test("names tell archives apart, from each other and from the page's own XML", () => {
  const own = `<script type="application/xml"><archive a="</script><!--${block(0)}--><template>${block(0)}</template>`;
  const page = embedInHtml(embedInHtml(own, 1, { name: 'a' }), 2, { name: 'b' });
  assert.equal(parse(extractFromHtml(page, { name: 'b' })), 2);
  assert.equal(embedInHtml(page, 3, { name: 'a', replace: true }), page.replace('>1<', '>3<'));
  fails(() => embedInHtml(page, 3, { name: 'a' }), 'ARCHIVE_EXISTS', /page already holds.*"a"/);
  fails(() => extractFromHtml(page), 'AMBIGUOUS_ARCHIVE', /"a", "b"/);
  fails(() => extractFromHtml(own), 'NO_ARCHIVE', /page holds no archive/);
  fails(() => embedInHtml(block(1) + block(2), 3, { replace: true }), 'AMBIGUOUS_ARCHIVE');
  assert.equal(embedInHtml(`<p>${block(1).slice(0, -30)}`, 2, { replace: true }), `<p>${block(2)}`);
});

test('archives are found far down a long page, and after a long head', () => {
  const filler = '<div>text'.repeat(300);
  for (const archive of [block(1), block(1).replace('<script', '<script id=a'), embed('<svg/>', 1)])
    assert.equal(parse(extractFromHtml(filler + archive + filler)), 1);
  const head = '<style></style>'.repeat(200);
  assert.equal(embedInHtml(head + filler, 1), head + block(1) + filler);
});

test('what only looks like a block is parsed as what it is', () => {
  const hidden = `<!-- <script type="application/xml"> --><title>t</title><!-- </script> -->`;
  assert.equal(embedInHtml(hidden, 1), hidden.replace('</title>', `</title>${block(1)}`));
  const spelled = `<SCRIPT id=state type='Application/XML'>\n${stringify(1)}\n</script >`;
  assert.equal(embedInHtml(spelled, 2, { replace: true }), spelled.replace(/\n.*\n/, stringify(2)));
});

test('`limits.size` bounds the page, before and after', () => {
  fails(() => extractFromHtml(block(1), { limits: { size: 50 } }), 'LIMIT_EXCEEDED');
  fails(() => embedInHtml('x'.repeat(150), 1, { limits: { size: 200 } }), 'LIMIT_EXCEEDED');
});

class ClipPath {
  view = new DataView(new ArrayBuffer(4), 1);
}
class Entry {
  pattern = Object.assign(/a/g, { lastIndex: 1 });
}
const registry = new Registry().register(ClipPath, { name: 'draw.ClipPath' }).register(Entry);
const pasted = (value: unknown, options = {}): string =>
  `<p>${embed('<svg xmlns="http://www.w3.org/2000/svg"><metadata/></svg>', value, { registry, at: 'metadata', ...options })}`;

test('the archive of a pasted SVG is recovered in every layout, also once its names are in lower case', () => {
  const clip = new ClipPath();
  const value = [
    clip,
    clip,
    new Entry(),
    new Map([[null, new URLSearchParams('a=b')]]),
    WIDE,
    ' \u00A0<\r',
    '',
  ];
  const layouts = [
    {},
    { indent: 2, omitDefaults: true },
    { namespace: { uri: 'urn:s', prefix: 'myState' } },
    { classNameAsTagName: true },
    { classNameAsTagName: true, fullClassName: true, fullClassNameAsAttribute: false },
  ];
  for (const layout of layouts) {
    for (const page of [pasted(value, layout), reprinted(pasted(value, layout))]) {
      const copy = parse(extractFromHtml(Buffer.from(page)), { registry });
      assert.equal(stringify(copy, { registry }), stringify(value, { registry }));
    }
  }
});

test("a pasted archive is read in the page's charset, or refused if its bytes may be misread", () => {
  const stored = (charset: string, bytes: string) =>
    Buffer.from(`<meta charset=${charset}>${pasted(bytes)}`, 'latin1');
  assert.equal(parse(extractFromHtml(stored('koi8-r', '\xD1'))), 'я');
  assert.equal(parse(extractFromHtml(stored('gbk', '\xA2\xE3'))), '€');
  assert.equal(parse(extractFromHtml(stored('utf-8', '\xEF\xBF\xBD'))), '\uFFFD');
  fails(() => extractFromHtml(stored('utf-8', '\xE9')), 'BAD_ENCODING', /not valid UTF-8/);
  fails(() => extractFromHtml(stored('windows-874', '\xDB')), 'BAD_ENCODING');
});

test('a declaration that a tool moved up to the `svg` still counts', () => {
  const page = pasted(1, { namespace: { uri: 'urn:s', prefix: 's' } }).replace(' xmlns:s="urn:s"', '');
  assert.equal(parse(extractFromHtml(page.replace('<svg', '<svg xmlns:s="urn:s"'))), 1);
});

test('what cannot be recovered for certain is refused', () => {
  class Stamp {}
  const layout = { classNameAsTagName: true, fullClassName: true, fullClassNameAsAttribute: false };
  const clashing = { ...layout, registry: new Registry().register(Stamp, { name: 'DATE' }) };
  fails(() => extractFromHtml(reprinted(pasted(new Stamp(), clashing))), 'BAD_STRUCTURE', /<date> or <DATE>/);
  const bare = pasted(new Entry(), { ...layout, suidCheck: false });
  assert.ok(parse(extractFromHtml(bare), { registry, suidCheck: false }) instanceof Entry);
  fails(() => extractFromHtml(reprinted(bare)), 'BAD_STRUCTURE', /case of those is lost/);
  fails(() => extractFromHtml(`<p>${stringify([null, 1])}`), 'BAD_STRUCTURE', /parsed as HTML/);
  fails(() => embedInHtml(pasted(1), 2, { replace: true }), 'ARCHIVE_EXISTS', /SVG/);
});

test.run();
