import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { test } from 'uvu';
import { readJavaBeans } from '../../lib/formats/java/javabeans/index.js';
import { embedInHtml } from '../../lib/hosts/html/index.js';
import { embedInPng } from '../../lib/hosts/png/index.js';
import { embed, parse, parseDocument, XmlEditor, XmlReader } from '../../lib/index.js';
import { load, loadSync, saveSync } from '../../lib/node/index.js';
import { rejects, scratch } from '../node/support.js';
import { fails } from '../support/failure.js';
import { pictureOf } from '../support/pictures.js';

const PAGE = '<!doctype html><meta charset="utf-8"><p>é';
const SVG = '<svg xmlns="http://www.w3.org/2000/svg"/>';

test('`load` knows a page and a picture by their content', async () => {
  const options = { name: 'a', onWarning() {} };
  const files = [
    embedInHtml(PAGE, 1, options),
    embedInHtml('plain text', 1, options),
    embedInHtml('<!-- c --><html><head></head></html>', 1, options),
    embedInHtml(Buffer.from(`\uFEFF${PAGE}`, 'utf16le'), 1, options),
    gzipSync(embedInHtml(PAGE, 1, options)),
    PAGE + embed(SVG, 1, options),
    embed('<html xmlns="http://www.w3.org/1999/xhtml"><body/></html>', 1, options),
    embed('<html><body/></html>', 1, options),
    embedInPng(embedInPng(pictureOf(), 0), 1, options),
  ];
  for (const content of files) {
    const file = scratch('state.xml', content);
    assert.deepEqual([await load(file, options), loadSync(file, options)], [1, 1]);
  }
  await rejects(load(scratch('empty.html', PAGE)), 'NO_ARCHIVE', /page holds no archive.*empty\.html/);
});

test('a page that begins like no other is known by its block, and `save` keeps it', () => {
  const starts = ['Notice: x<br><html><head>', '<center>', '<table>', '<!DOCTYPE>', '<!doctype other>'];
  for (const page of starts.map((start) => `${start}<meta charset=utf-8>é`)) {
    const file = scratch('page.html', embedInHtml(page, 1));
    assert.equal(loadSync(file), 1);
    saveSync(file, 2);
    assert.equal(readFileSync(file, 'utf8').replace(/<script.*script>/s, ''), page);
    assert.equal(loadSync(file), 2);
    assert.throws(() => parse(readFileSync(file)), /extractFromHtml/);
  }
});

test("an error in a page's archive has the page's line and column", async () => {
  const page = embedInHtml('<html>\n<head>\n<meta a=b>', 1).replace('>1<', '>x<');
  const { line, column } = await load(scratch('page.html', page)).catch((error) => error);
  assert.deepEqual([line, column], [3, page.split('\n')[2].indexOf('<number') + 1]);
});

test('the functions that take XML name HTML, PNG, gzip and zip, and the way to read them', () => {
  const sources: Array<[string | Uint8Array, string, RegExp]> = [
    [PAGE, 'MALFORMED_XML', /extractFromHtml/],
    ['<!DOCTYPE html>\n<html><p>&nbsp;</p></html>', 'MALFORMED_XML', /extractFromHtml/],
    [Buffer.from(PAGE, 'latin1'), 'BAD_ENCODING', /extractFromHtml/],
    [pictureOf(), 'BAD_ENCODING', /PNG.*\n.*extractFromPng/],
    [pictureOf().toString(), 'BAD_ENCODING', /PNG/],
    [gzipSync(SVG), 'BAD_ENCODING', /gzip.*\n.*load/],
    [zipSync({ 'a.xml': Buffer.from(SVG) }), 'BAD_ENCODING', /zip file.*\n.*Unzip/],
  ];
  const entryPoints = [
    parse,
    parseDocument,
    readJavaBeans,
    (source) => embed(source, 1),
    (source) => new XmlReader(source),
    (source) => new XmlEditor(source),
  ];
  for (const [source, code, message] of sources)
    for (const open of entryPoints) fails(() => open(source), code, message);
  fails(() => parse('<html><p/></html>'), 'NO_ARCHIVE', /extractFromHtml/);
  assert.doesNotMatch(fails(() => parse('<a><b></a>'), 'MALFORMED_XML').message, /HTML/);
});

test('`embed` warns of well-formed HTML, but not of XHTML', () => {
  const warnings: string[] = [];
  const onWarning = ({ remedy }) => warnings.push(remedy);
  embed('<html xmlns="http://www.w3.org/1999/xhtml"/>', 1, { onWarning });
  embed('<html/>', 1, { onWarning });
  assert.match(warnings.join('|'), /^[^|]*embedInHtml[^|]*$/);
});

test.run();
